"""A query's graph in the form that the kernel searches."""

from typing import NamedTuple

import numpy as np

from conetools.routing.budget import Budget
from conetools.routing.compiled.bounds import potentials
from conetools.routing.compiled.contraction import as_good
from conetools.routing.compiled.hierarchy import Hierarchy
from conetools.routing.compiled.jit import Array, kernel
from conetools.routing.query import Query


class Graph(NamedTuple):
    """Nodes are numbered afresh, and `nodes` gives their numbers in the network.

    The arcs of node v are `start[v]` to `start[v + 1]`, and `arcs` gives their numbers in the hierarchy.
    `costs` are reduced by the potentials, so a label's sum is its lower bound less that of the source.
    """

    start: Array
    heads: Array
    costs: Array
    source: int
    target: int
    nodes: Array
    arcs: Array
    potentials: Array


def graph_for(query: Query, hierarchy: Hierarchy, objectives: Array, budget: Budget) -> Graph:
    """Transform the costs, compute the potentials, and drop the arcs that no efficient route needs."""
    arcs = hierarchy.arcs_for(query.source, query.target)
    budget.check(4 * 8 * len(arcs) * len(objectives))
    ends = hierarchy.contraction.ends[arcs]
    used = np.zeros(len(query.network.nodes), np.bool_)
    used[ends] = used[[query.source, query.target]] = True
    nodes, numbers = np.flatnonzero(used), np.cumsum(used) - 1
    tails, heads = numbers[ends[:, 0]], numbers[ends[:, 1]]
    source, target = int(numbers[query.source]), int(numbers[query.target])
    costs = hierarchy.contraction.costs[arcs] @ objectives.T
    bounds = potentials(tails, heads, costs, len(nodes), target, budget)

    order = np.flatnonzero((bounds[heads, 0] >= 0) & (tails != target))
    order = order[np.argsort(tails[order] * len(nodes) + heads[order], kind="stable")]
    useful = np.ones(len(order), np.bool_)
    _mark_dominated_twins(tails[order], heads[order], costs[order], useful)
    order = order[useful]
    tails, heads = tails[order], heads[order]
    start = np.searchsorted(tails, np.arange(len(nodes) + 1))
    return Graph(start, heads, costs[order] + bounds[heads] - bounds[tails], source, target, nodes, arcs[order], bounds)


@kernel
def _mark_dominated_twins(tails: Array, heads: Array, costs: Array, useful: Array) -> None:
    """The cone can dominate a parallel arc that the contraction had to keep. Twins stand side by side."""
    for arc in range(len(tails)):
        for twin in range(arc - 1, max(arc - 33, -1), -1):
            if tails[twin] != tails[arc] or heads[twin] != heads[arc]:
                break
            if useful[twin] and as_good(costs, twin, arc):
                useful[arc] = False
                break
            if as_good(costs, arc, twin):
                useful[twin] = False
