"""Answer a query with the compiled search. Run as a program, it fills the cache of compiled code."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq
from numba.core import event

from conetools.cones.vectors import dot
from conetools.routing.budget import Budget
from conetools.routing.compiled.contraction import expand
from conetools.routing.compiled.graph import Graph, graph_for
from conetools.routing.compiled.hierarchy import Hierarchy
from conetools.routing.compiled.jit import Array
from conetools.routing.compiled.labels import trace_back
from conetools.routing.compiled.run import Run
from conetools.routing.network import Network
from conetools.routing.query import Findings, Query, Trace

#: Arcs and potentials are at most the bound, so reduced costs and two joined arcs stay far inside 64 bits.
MAX_BOUND = 2**60
#: 32-bit lanes are tried when the costliest arc leaves a label at least half of their range.
MAX_NARROW_COST = 2**30
_LANES = {32: np.int32, 64: np.int64}
_loaded: set[int] = set()


def fits(query: Query) -> bool:
    """True when no simple path can cost MAX_BOUND in any objective, whatever the signs of its normal."""
    network = query.network
    if "totals" not in network.prepared:
        uses = np.bincount(np.asarray(network.kinds, np.int64), minlength=len(network.vectors)).tolist()
        network.prepared["totals"] = [int(dot(uses, column)) + 1 for column in zip(*network.vectors)] or [1] * network.K
    totals = network.prepared["totals"]
    normals = [list(map(abs, normal)) for normal in query.objectives or ()]
    return max(totals) < MAX_BOUND and all(dot(normal, totals) < MAX_BOUND for normal in normals)


def search(query: Query, budget: Budget, found: Findings) -> bool:
    """Fill `found` as the plain engine does. False if the costs need more than 64 bits."""
    with found.timing("engine"):
        if not fits(query):
            return False
        with budget.paused():
            load(32)
    return _search(query, budget, found, _LANES)


def is_loaded() -> bool:
    """True once this process has the machine code."""
    return bool(_loaded)


def load(bits: int) -> None:
    """Load or compile every kernel for one lane width, by solving a query of one arc."""
    if bits not in _loaded:
        from conetools.cones.ordinal import OrdinalCone

        query = Query(Network.from_arcs([(0, 1, 1, 1)]), 0, 1, OrdinalCone(K=1), ((1,),))
        _search(query, Budget(), Findings(), {0: _LANES[bits]})
        _loaded.add(bits)


def load_from_cache() -> bool:
    """Load the machine code if that needs no compiling."""

    class NotCached(Exception):
        pass

    def refuse(*_: object) -> None:
        raise NotCached

    listener = type("Refusal", (event.Listener,), {"on_start": refuse, "on_end": lambda *_: None})()
    try:
        with event.install_listener("numba:compile", listener):
            load(32)
    except NotCached:
        return False
    return True


def _search(query: Query, budget: Budget, found: Findings, lanes: dict[int, Any]) -> bool:
    network = query.network
    with found.timing("prepare"):
        # A certificate speaks of the network's own arcs, so its search runs on those.
        hierarchy = Hierarchy.of(network, query.cone.contains_orthant and not query.for_certificate, budget)
    with found.timing("bounds"):
        objectives = np.array(query.objectives, np.int64)
        order = _search_order(objectives)
        graph = graph_for(query, hierarchy, objectives[order], budget)
    for bits, lane in lanes.items():
        if bits == 32 and graph.costs.max(initial=0) > MAX_NARROW_COST:
            continue
        if bits:
            with found.timing("engine"), budget.paused():
                load(bits)
        with found.timing("search"):
            run = Run(graph, lane, budget)
        found.engine = f"compiled-{bits}"
        try:
            with found.timing("search"):
                finished = run.finish()
        finally:
            with found.timing("routes"):
                found.offer(_paths(network, hierarchy, graph, run), len(run.labels))
        if finished:
            if query.for_certificate:
                found.trace = _trace(network, graph, run, np.argsort(order))
            return True
    found.engine = "plain"
    return False


def _search_order(objectives: Array) -> Array:
    """The objective that weighs the categories most evenly goes first. It leaves the smallest fronts."""
    evenness = [mpq(int(row.min()), int(row.max()) or 1) for row in objectives]
    return np.roll(np.arange(len(objectives)), -evenness.index(max(evenness)))


def _filled(write: Callable[[Array], int]) -> Array:
    """Call a kernel once to learn the length of its output, and again to fill it."""
    out = np.empty(write(np.empty(0, np.int64)), np.int64)
    write(out)
    return out


def _paths(network: Network, hierarchy: Hierarchy, graph: Graph, run: Run) -> list[tuple[Any, tuple[int, ...]]]:
    ends = np.empty(len(run.routes), np.int64)
    joined = graph.arcs[_filled(lambda out: trace_back(run.labels, run.routes, out, ends))[::-1]]
    # Reversing all arcs at once turns each route round, and the order of the routes too.
    limits = len(joined) - np.append(ends[::-1], 0)
    parts, costs = hierarchy.contraction.parts, hierarchy.contraction.costs
    stack, written = np.empty(len(parts) + 2, np.int64), np.zeros(len(joined) + 1, np.int64)
    arcs = _filled(lambda out: expand(parts, joined, stack, out, written[1:]))
    # Routes share their int objects, which keeps a million arcs of output small.
    distinct, places = (
        np.unique(arcs, return_inverse=True)
        if len(arcs) < len(network.tails)
        else (np.arange(len(network.tails)), arcs)
    )
    shared = distinct.astype(object)[places]
    return [
        (
            tuple(mpq(x, network.scale) for x in costs[joined[first:stop]].sum(axis=0).tolist()),
            tuple(shared[written[first] : written[stop]].tolist()),
        )
        for first, stop in pairwise(limits.tolist())
    ]


def _trace(network: Network, graph: Graph, run: Run, columns: Array) -> Trace:
    potentials: list[list[int] | None] = [None] * len(network.nodes)
    for node, row in zip(graph.nodes.tolist(), graph.potentials[:, columns].tolist()):
        potentials[node] = row if row[0] >= 0 else None
    arcs = [-1, *graph.arcs[run.labels[1:, 1]].tolist()][: len(run.labels)]
    return Trace(run.labels[:, 0].tolist(), arcs, potentials)


if __name__ == "__main__":
    load(32)
