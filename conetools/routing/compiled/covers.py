"""Name a certificate's covers in compiled code. `certificates.name_covers` is the readable twin."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from conetools.routing.certificates import CoverProblem
from conetools.routing.compiled.fronts import covering
from conetools.routing.compiled.jit import Array, inline, kernel
from conetools.routing.compiled.lanes import BLOCK

_LABELS_PER_CALL = 4096


class _Labels(NamedTuple):
    """`values` are the labels' costs. `pool` has them in blocks by node, and `names` says which is where."""

    nodes: Array
    values: Array
    pool: Array
    names: Array
    first: Array


class _Arcs(NamedTuple):
    start: Array
    heads: Array
    costs: Array
    potentials: Array


def name_covers(problem: CoverProblem) -> list[int]:
    """For each label along each arc, the label i ≥ 0 or the route -1 - i that weakly dominates it."""
    query, trace = problem.query, problem.trace
    if not trace.arcs:
        return []
    network, p = query.network, len(problem.claimed[0])
    heads = np.asarray(network.heads, np.int64)
    costs = np.array(problem.costs, np.int64).reshape(-1, p)[np.asarray(network.kinds, np.int64)]
    last_arcs = np.array(trace.arcs[1:], np.int64)
    nodes = np.append(query.source, heads[last_arcs])
    values = np.vstack([np.zeros(p, np.int64), costs[last_arcs]])
    _add_parents(values, np.array(trace.parents, np.int64))

    # The claimed outcomes are stored as the labels of one more node, named -1, -2, ...
    owners = np.append(nodes, np.full(len(problem.claimed), len(network.nodes)))
    names = np.append(np.arange(len(nodes)), -1 - np.arange(len(problem.claimed)))
    labels = _Labels(nodes, values, *_in_blocks(owners, np.vstack([values, problem.claimed]), names))
    degrees = np.array(list(map(len, problem.outgoing)), np.int64)
    outgoing = np.fromiter(chain.from_iterable(problem.outgoing), np.int64)
    potentials = np.array([row or (0,) * p for row in trace.potentials], np.int64)
    arcs = _Arcs(np.append(0, np.cumsum(degrees)), heads[outgoing], costs[outgoing], potentials)
    covers = np.empty(np.where(nodes == query.target, 1, degrees[nodes]).sum(), np.int64)
    count, cost = 0, np.empty(p, np.int64)
    for first in range(0, len(nodes), _LABELS_PER_CALL):
        problem.budget.check()
        count = _name_covers(labels, arcs, query.target, first, cost, covers, count)
        assert count >= 0, "the search has left a label uncovered"
    result: list[int] = covers.tolist()
    return result


def _in_blocks(owners: Array, values: Array, names: Array) -> tuple[Array, Array, Array]:
    sizes = np.bincount(owners)
    first = np.append(0, np.cumsum(-(-sizes // BLOCK) * BLOCK))
    order = np.lexsort((values[:, 0], owners))
    places = np.arange(len(owners)) + (first[:-1] - np.cumsum(sizes) + sizes)[owners[order]]
    pool = np.full((first[-1] // BLOCK, values.shape[1], BLOCK), np.iinfo(np.int64).max)
    pool[places // BLOCK, :, places % BLOCK] = values[order]
    placed = np.zeros(first[-1], np.int64)
    placed[places] = names[order]
    return pool.ravel(), placed, first


@kernel
def _add_parents(values: Array, parents: Array) -> None:
    for label in range(1, len(parents)):
        for j in range(values.shape[1]):
            values[label, j] += values[parents[label], j]


@inline
def _place_below(labels: _Labels, node: int, cost: Array) -> int:
    """Entries are sorted by their first objective, so the scan starts at the last block that can hold a cover."""
    first, p = labels.first[node], len(cost)
    low, high = 0, (labels.first[node + 1] - first) // BLOCK
    while low < high:
        middle = (low + high) >> 1
        if labels.pool[(first + middle * BLOCK) * p] <= cost[0]:
            low = middle + 1
        else:
            high = middle
    found = covering(labels.pool, first * p, low * BLOCK, cost, 0, p)
    return first + found if found >= 0 else -1


@kernel
def _name_covers(labels: _Labels, arcs: _Arcs, target: int, start: int, cost: Array, covers: Array, count: int) -> int:
    """Name the covers of some labels from `start` on. Returns the new number of covers, or -1 if one is lacking."""
    claims = len(arcs.potentials)
    for label in range(start, min(start + _LABELS_PER_CALL, len(labels.nodes))):
        node = labels.nodes[label]
        first = arcs.start[node]
        for arc in range(first, first + 1 if node == target else arcs.start[node + 1]):
            for j in range(len(cost)):
                cost[j] = labels.values[label, j] + (0 if node == target else arcs.costs[arc, j])
            head = target if node == target else arcs.heads[arc]
            place = -1 if node == target else _place_below(labels, head, cost)
            if place < 0:
                for j in range(len(cost)):
                    cost[j] += arcs.potentials[head, j]
                place = _place_below(labels, claims, cost)
            if place < 0:
                return -1
            covers[count] = labels.names[place]
            count += 1
    return count
