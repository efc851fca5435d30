"""The plain engine: multi-objective label setting with lower bounds, in Python integers.

A label is a route from the source. Its cost includes the potential of its last node, so it bounds every
way to finish it. Labels leave the queue in lexicographic order, and a later one never dominates an earlier
one. A label that survives its checks is therefore final, and one at the target is a non-dominated route.
"""

import sys
from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from operator import add, sub

from conetools.cones.vectors import IntVector
from conetools.routing.bounds import arcs_by_node
from conetools.routing.budget import Budget
from conetools.routing.query import Findings, Query, Trace
from conetools.routing.spaces import Front, Space, space_for

#: The work between two looks at the budget, in comparisons of two costs.
WORK_PER_CHECK = 20_000


def search(query: Query, budget: Budget, found: Findings, on_check: Callable[[], None] = lambda: None) -> None:
    """Fill `found` with one path for each class of non-dominated outcomes."""
    with found.timing("bounds"):
        space = space_for(query, budget)
    parents: list[int] = []
    arcs: list[int] = []
    solutions: list[int] = []

    def check(queued: int, cost: IntVector) -> None:
        each = 150 + sys.getsizeof(cost) + sum(map(sys.getsizeof, cost))
        budget.check(each * (queued + len(arcs)), len(arcs), len(solutions))
        on_check()

    try:
        with found.timing("search"):
            _set_labels(query, space, parents, arcs, solutions, check)
    finally:
        with found.timing("routes"):
            paths = [_path(label, parents, arcs) for label in solutions]
            found.offer([(query.network.outcome(path), path) for path in paths], len(arcs))
    found.trace = Trace(parents, arcs, space.potentials)


def _set_labels(
    query: Query,
    space: Space,
    parents: list[int],
    arcs: list[int],
    solutions: list[int],
    check: Callable[[int, IntVector], None],
) -> None:
    network, potentials = query.network, space.potentials
    outgoing = arcs_by_node(network, "tails")
    fronts: dict[int, Front] = defaultdict(space.new_front)
    at_target = fronts[query.target]
    start = potentials[query.source]
    queue = [] if start is None else [(start, query.source, -1, -1)]
    work = 0
    while queue:
        cost, node, parent, arc = heappop(queue)
        work += (20 + len(fronts[node].entries) + len(at_target.entries)) * (1 + len(cost) // 8)
        if work > WORK_PER_CHECK:
            check(len(queue), cost)
            work = 0
        if fronts[node].covers(cost) or at_target.covers(cost):
            continue
        fronts[node].add(cost)
        label = len(arcs)
        parents.append(parent)
        arcs.append(arc)
        if node == query.target:
            solutions.append(label)
            continue
        so_far = tuple(map(sub, cost, potentials[node] or ()))
        for arc in outgoing[node]:
            head = network.heads[arc]
            if (ahead := potentials[head]) is not None:
                extended = map(add, so_far, space.costs[network.kinds[arc]])
                heappush(queue, (tuple(map(add, extended, ahead)), head, label, arc))


def _path(label: int, parents: list[int], arcs: list[int]) -> tuple[int, ...]:
    path = []
    while label > 0:
        path.append(arcs[label])
        label = parents[label]
    return tuple(reversed(path))
