"""Lower bounds on the cost that remains from each node to the target."""

from collections.abc import Sequence
from heapq import heappop, heappush

from conetools.cones.vectors import IntVector
from conetools.routing.budget import Budget
from conetools.routing.network import Network


def arcs_by_node(network: Network, end: str) -> list[list[int]]:
    """For each node, the arcs that have it among their "tails" or their "heads"."""
    if end not in network.prepared:
        arcs: list[list[int]] = [[] for _ in network.nodes]
        for arc, node in enumerate(getattr(network, end)):
            arcs[node].append(arc)
        network.prepared[end] = arcs
    found: list[list[int]] = network.prepared[end]
    return found


def potentials(network: Network, target: int, costs: Sequence[IntVector], budget: Budget) -> list[IntVector | None]:
    """For each node the least cost to the target in each objective alone, or None if it has no route."""
    columns = [_distances(network, target, column, budget) for column in zip(*costs)]
    return [None if row[0] < 0 else row for row in zip(*columns)]


def _distances(network: Network, target: int, cost: Sequence[int], budget: Budget) -> list[int]:
    """Dijkstra's algorithm against the arcs' direction. A node with no route keeps -1."""
    budget.check()
    incoming, tails, kinds = arcs_by_node(network, "heads"), network.tails, network.kinds
    distance = [-1] * len(network.nodes)
    queue = [(0, target)]
    while queue:
        value, node = heappop(queue)
        if distance[node] < 0:
            distance[node] = value
            for arc in incoming[node]:
                if distance[tails[arc]] < 0:
                    heappush(queue, (value + cost[kinds[arc]], tails[arc]))
    return distance
