"""Turn a finished search into a certificate. docs/certificates.md specifies the format."""

import hashlib
import json
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import add, itemgetter, le
from typing import Any

from gmpy2 import mpq

from conetools.cones.numbers import as_fraction
from conetools.cones.vectors import IntVector
from conetools.errors import InputError, LimitError
from conetools.routing.budget import Budget
from conetools.routing.network import Network
from conetools.routing.query import Findings, Query, Trace, transformed_costs

FORMAT = "conetools-certificate"
VERSION = 1
MAX_CERTIFIED_FACETS = 2048
#: Potentials are JSON integers, and Python's JSON reader stops at 4300 digits.
MAX_POTENTIAL_BITS = 14_000
#: About what a label and its covers take as Python data.
_BYTES_PER_LABEL = 300


@dataclass(frozen=True)
class CanonicalNetwork:
    """The order of arcs that a certificate refers to. It does not depend on the file's row order."""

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
    budget: Budget


def arc_rows(network: Network) -> list[tuple[str, ...]]:
    """Each arc as text: its source, its target and its K costs in lowest terms."""
    names = list(map(str, network.nodes))
    if len(set(names)) < len(names):
        raise InputError("two nodes have the same name as text, so a certificate cannot tell them apart")
    costs = [[as_fraction(mpq(x, network.scale)) if x else "0" for x in vector] for vector in network.vectors]
    return [(names[t], names[h], *costs[kind]) for t, h, kind in zip(network.tails, network.heads, network.kinds)]


def canonical(network: Network) -> CanonicalNetwork:
    """Sort the arcs as text, and hash them."""
    if "canonical" not in network.prepared:
        rows = arc_rows(network)
        arcs = sorted(range(len(rows)), key=rows.__getitem__)
        digest = hashlib.sha256(json.dumps([rows[arc] for arc in arcs], separators=(",", ":")).encode())
        network.prepared["canonical"] = CanonicalNetwork(arcs, digest.hexdigest())
    found: CanonicalNetwork = network.prepared["canonical"]
    return found


def build_certificate(query: Query, paths: Sequence[Sequence[int]], found: Findings, budget: Budget) -> dict[str, Any]:
    """The certificate, as JSON data, that `paths` are all the non-dominated routes of the query."""
    network, trace, objectives = query.network, found.trace, query.objectives
    assert trace is not None
    assert objectives is not None
    if max((max(row) for row in trace.potentials if row), default=0).bit_length() > MAX_POTENTIAL_BITS:
        raise LimitError("the potentials are past a certificate's limit of 4200 digits")
    budget.check(_BYTES_PER_LABEL * len(trace.arcs))
    order = canonical(network)
    number = {arc: i for i, arc in enumerate(order.arcs)}
    outgoing: list[list[int]] = [[] for _ in network.nodes]
    for arc in order.arcs:
        if trace.potentials[network.heads[arc]] is not None:
            outgoing[network.tails[arc]].append(arc)
    costs, zero = transformed_costs(network, objectives), (0,) * len(objectives)
    claimed = [tuple(map(sum, zip(zero, *(costs[network.kinds[arc]] for arc in path)))) for path in paths]
    problem = CoverProblem(query, trace, costs, outgoing, claimed, budget)
    if found.engine == "plain":
        covers = name_covers(problem)
    else:
        from conetools.routing.compiled.covers import name_covers as name_covers_compiled

        covers = name_covers_compiled(problem)
    nodes = sorted(
        {*network.tails, *network.heads, query.source, query.target}, key=lambda node: str(network.nodes[node])
    )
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
        "scale": as_fraction(network.scale),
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
    for label in sorted(range(len(nodes)), key=values.__getitem__):
        at_node[nodes[label]].append((values[label], label))
    claims = sorted((claim, -1 - i) for i, claim in enumerate(problem.claimed))

    def route_below(cost: IntVector) -> int:
        route = _below(claims, cost)
        assert route is not None, "the search has left a label uncovered"
        return route

    def cover(label: int, arc: int) -> int:
        if (label, arc) in children:
            return children[label, arc]
        head = network.heads[arc]
        cost = tuple(map(add, values[label], problem.costs[network.kinds[arc]]))
        rival = _below(at_node[head], cost)
        return route_below(tuple(map(add, cost, trace.potentials[head] or ()))) if rival is None else rival

    covers = []
    for label, node in enumerate(nodes):
        if label % 256 == 255:
            problem.budget.check()
        if node == query.target:
            covers.append(route_below(values[label]))
        else:
            covers += [cover(label, arc) for arc in problem.outgoing[node]]
    return covers


def _below(entries: list[tuple[IntVector, int]], cost: IntVector) -> int | None:
    """The name of a sorted entry that is at most the cost throughout. One is likeliest just before the cost."""
    for i in reversed(range(bisect_right(entries, cost, key=itemgetter(0)))):
        if all(map(le, entries[i][0], cost)):
            return entries[i][1]
    return None
