"""The potentials: Dijkstra's algorithm from the target, once for each objective."""

import numpy as np

from conetools.routing.budget import Budget
from conetools.routing.compiled.jit import Array, inline, kernel


def potentials(tails: Array, heads: Array, costs: Array, nodes: int, target: int, budget: Budget) -> Array:
    """The least cost to the target, a node a row and an objective a column. A node with no route has -1."""
    order = np.argsort(heads, kind="stable")
    start, tails = np.searchsorted(heads[order], np.arange(nodes + 1)), tails[order]
    distances = np.full((costs.shape[1], nodes), -1, np.int64)
    heap = np.empty((len(order) + 2, 2), np.int64)
    for j, distance in enumerate(distances):
        budget.check()
        _dijkstra(start, tails, costs[order, j], target, distance, heap)
    return np.ascontiguousarray(distances.T)


@kernel
def _dijkstra(start: Array, tails: Array, costs: Array, target: int, distance: Array, heap: Array) -> None:
    distance[target] = 0
    size = _push(heap, 0, 0, target)
    while size:
        value, node = heap[0, 0], heap[0, 1]
        size = _pop(heap, size)
        if value == distance[node]:
            for arc in range(start[node], start[node + 1]):
                tail, through = tails[arc], value + costs[arc]
                if distance[tail] < 0 or through < distance[tail]:
                    distance[tail] = through
                    size = _push(heap, size, through, tail)


@inline
def _push(heap: Array, size: int, value: int, node: int) -> int:
    place = size
    while place and value < heap[(place - 1) >> 1, 0]:
        above = (place - 1) >> 1
        heap[place, 0], heap[place, 1] = heap[above, 0], heap[above, 1]
        place = above
    heap[place, 0], heap[place, 1] = value, node
    return size + 1


@inline
def _pop(heap: Array, size: int) -> int:
    size -= 1
    value, node, place = heap[size, 0], heap[size, 1], 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        below += heap[below + 1, 0] < heap[below, 0]
        if value <= heap[below, 0]:
            break
        heap[place, 0], heap[place, 1] = heap[below, 0], heap[below, 1]
        place = below
    heap[place, 0], heap[place, 1] = value, node
    return size
