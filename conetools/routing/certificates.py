"""Turn a finished search into a certificate. docs/certificates.md specifies the format."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import add, le
from typing import Any

from gmpy2 import mpq

from conetools.cones.numbers import as_fraction
from conetools.cones.vectors import IntVector
from conetools.errors import InputError, LimitError
from conetools.routing.network import Network
from conetools.routing.query import Findings, Query, Trace, transformed_costs

FORMAT = "conetools-certificate"
VERSION = 1
MAX_CERTIFIED_FACETS = 2048
#: Potentials are JSON integers, and Python's JSON reader stops at 4300 digits.
MAX_POTENTIAL_BITS = 14_000


@dataclass(frozen=True)
class CanonicalNetwork:
    """The order of nodes and arcs that a certificate refers to. It does not depend on the file's row order."""

    nodes: list[int]
    arcs: list[int]
    sha256: str


@dataclass(frozen=True)
class CoverProblem:
    """What naming the covers needs. `outgoing` lists, in canonical order, the arcs that can reach the target."""

    query: Query
    trace: Trace
    costs: list[IntVector]
    outgoing: list[list[int]]
    claimed: list[IntVector]


def canonical(network: Network) -> CanonicalNetwork:
    """Sort the nodes that have arcs by name and the arcs by (source, target, costs), and hash the arcs."""
    if "canonical" not in network.prepared:
        names = list(map(str, network.nodes))
        if len(set(names)) < len(names):
            raise InputError("two nodes have the same name as text, so a certificate cannot tell them apart")
        tails, heads, kinds, vectors = network.tails, network.heads, network.kinds, network.vectors
        arcs = sorted(range(len(tails)), key=lambda a: (names[tails[a]], names[heads[a]], vectors[kinds[a]]))
        texts = [[as_fraction(mpq(x, network.scale)) for x in vector] for vector in vectors]
        rows = [[names[tails[a]], names[heads[a]], *texts[kinds[a]]] for a in arcs]
        digest = hashlib.sha256(json.dumps(rows, separators=(",", ":")).encode()).hexdigest()
        nodes = sorted({*tails, *heads}, key=names.__getitem__)
        network.prepared["canonical"] = CanonicalNetwork(nodes, arcs, digest)
    found: CanonicalNetwork = network.prepared["canonical"]
    return found


def build_certificate(query: Query, paths: Sequence[Sequence[int]], found: Findings) -> dict[str, Any]:
    """The certificate, as JSON data, that `paths` are all the non-dominated routes of the query."""
    network, trace, objectives = query.network, found.trace, query.objectives
    assert trace is not None
    assert objectives is not None
    if max((max(row) for row in trace.potentials if row), default=0).bit_length() > MAX_POTENTIAL_BITS:
        raise LimitError("the potentials are past a certificate's limit of 4200 digits")
    order = canonical(network)
    number = {arc: i for i, arc in enumerate(order.arcs)}
    outgoing: list[list[int]] = [[] for _ in network.nodes]
    for arc in order.arcs:
        if trace.potentials[network.heads[arc]] is not None:
            outgoing[network.tails[arc]].append(arc)
    costs, zero = transformed_costs(network, objectives), (0,) * len(objectives)
    claimed = [tuple(map(sum, zip(zero, *(costs[network.kinds[arc]] for arc in path)))) for path in paths]
    problem = CoverProblem(query, trace, costs, outgoing, claimed)
    if found.engine == "plain":
        covers = name_covers(problem)
    else:
        from conetools.routing.compiled.covers import name_covers as name_covers_compiled

        covers = name_covers_compiled(problem)
    nodes = sorted({*order.nodes, query.source, query.target}, key=lambda node: str(network.nodes[node]))
    return {
        "format": FORMAT,
        "version": VERSION,
        "network": {"sha256": order.sha256, "categories": network.categories and list(network.categories)},
        "source": str(network.nodes[query.source]),
        "target": str(network.nodes[query.target]),
        "K": network.K,
        "cone": query.cone.definition,
        "normals": [list(map(as_fraction, normal)) for normal in objectives],
        "routes": [
            {"outcome": list(map(as_fraction, network.outcome(path))), "arcs": [number[arc] for arc in path]}
            for path in paths
        ],
        "potentials": [None if (row := trace.potentials[node]) is None else list(row) for node in nodes],
        "parents": list(trace.parents[1:]),
        "arcs": [number[arc] for arc in trace.arcs[1:]],
        "covers": covers,
    }


def name_covers(problem: CoverProblem) -> list[int]:
    """For each label along each arc, the label i ≥ 0 or the route -1 - i that weakly dominates it."""
    query, trace = problem.query, problem.trace
    network = query.network
    if not trace.arcs:
        return []
    nodes = [query.source, *(network.heads[arc] for arc in trace.arcs[1:])]
    values: list[IntVector] = [(0,) * len(problem.claimed[0])]
    for parent, arc in zip(trace.parents[1:], trace.arcs[1:]):
        values.append(tuple(map(add, values[parent], problem.costs[network.kinds[arc]])))
    children = {step: label for label, step in enumerate(zip(trace.parents, trace.arcs))}
    at_node = defaultdict(list)
    for label, node in enumerate(nodes):
        at_node[node].append(label)

    def route_below(cost: IntVector) -> int:
        return -1 - next(i for i, claim in enumerate(problem.claimed) if all(map(le, claim, cost)))

    def cover(label: int, arc: int) -> int:
        if (label, arc) in children:
            return children[label, arc]
        head = network.heads[arc]
        cost = tuple(map(add, values[label], problem.costs[network.kinds[arc]]))
        for rival in at_node[head]:
            if all(map(le, values[rival], cost)):
                return rival
        return route_below(tuple(map(add, cost, trace.potentials[head] or ())))

    covers = []
    for label, node in enumerate(nodes):
        if node == query.target:
            covers.append(route_below(values[label]))
        else:
            covers += [cover(label, arc) for arc in problem.outgoing[node]]
    return covers
