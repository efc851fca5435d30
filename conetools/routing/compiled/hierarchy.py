"""The graph that one query searches, cut from the network's contraction.

Every route has one at least as good that climbs from the source through ever later removed nodes, crosses
the core, and descends to the target. A query needs the arcs of those three parts and no others.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from conetools.routing.budget import Budget
from conetools.routing.compiled.contraction import ROOM, Contraction, contract
from conetools.routing.compiled.jit import Array, kernel
from conetools.routing.network import Network


@dataclass(frozen=True)
class Hierarchy:
    """A network's contraction, with its arcs grouped for queries."""

    contraction: Contraction

    @classmethod
    def of(cls, network: Network, contracted: bool, budget: Budget) -> "Hierarchy":
        """The hierarchy of a network, made once. Without `contracted`, every node is in the core."""
        key = "hierarchy", contracted
        if key not in network.prepared:
            budget.check(len(network.tails) * (8 * network.K + 25) * (2 + contracted * ROOM))
            ends = np.stack([np.asarray(network.tails, np.int32), np.asarray(network.heads, np.int32)], axis=1)
            costs = np.array(network.vectors, np.int64).reshape(-1, network.K)[np.asarray(network.kinds, np.int32)]
            network.prepared[key] = cls(contract(ends, costs, len(network.nodes), contracted))
        found: Hierarchy = network.prepared[key]
        return found

    @cached_property
    def _groups(self) -> tuple[Array, list[tuple[Array, Array]]]:
        """The core's arcs; then the rising arcs by tail and the falling arcs by head, with their offsets."""
        ends, _, _, needed, rank = self.contraction
        ranks = rank[ends[needed]]
        slopes = []
        for side in (0, 1):
            arcs = needed[ranks[:, side] < ranks[:, 1 - side]]
            arcs = arcs[np.argsort(ends[arcs, side], kind="stable")]
            slopes.append((np.searchsorted(ends[arcs, side], np.arange(len(rank) + 1)), arcs))
        return needed[ranks[:, 0] == ranks[:, 1]], slopes

    def arcs_for(self, source: int, target: int) -> Array:
        """The arcs that routes from the source to the target need."""
        core, slopes = self._groups
        ends, nodes = self.contraction.ends, len(self.contraction.rank)
        chosen = [core]
        for side, (node, (start, arcs)) in enumerate(zip((source, target), slopes)):
            out, seen = np.empty(len(arcs), np.int64), np.zeros(nodes, np.bool_)
            chosen.append(out[: _climb(start, arcs, ends, 1 - side, node, seen, out)])
        return np.concatenate(chosen)


@kernel
def _climb(start: Array, arcs: Array, ends: Array, far_side: int, node: int, seen: Array, out: Array) -> int:
    """Collect the arcs reachable from a node. `out` is the work list too."""
    count, done = 0, 0
    while True:
        if not seen[node]:
            seen[node] = True
            for i in range(start[node], start[node + 1]):
                out[count] = arcs[i]
                count += 1
        if done == count:
            return count
        node = ends[out[done], far_side]
        done += 1
