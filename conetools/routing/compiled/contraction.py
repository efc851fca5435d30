"""Shrink a network once, for all its queries and all cones that contain the orthant.

Removing a node joins each arc into it with each arc out of it. A joined arc is left out if it is a loop, or
if other arcs between its ends are as short in every category. The non-dominated outcomes between the
remaining nodes stay the same. Dead ends vanish, chains become one arc, and most junctions go too.
"""

from typing import NamedTuple

import numpy as np

from conetools.routing.compiled.jit import Array, inline, kernel

#: Nodes with more arcs than this on either side stay.
_MAX_DEGREE = 8
#: A search for a rival arc gives up after this many arcs of a node, so that hubs cost no more than others.
_MAX_SCAN = 32
_ROUNDS = 14
#: Room for joined arcs, as a multiple of the network's arcs.
ROOM = 2
#: The rank of a node that is never removed.
CORE = 2**31 - 1
_OUT, _IN = 0, 1
_DOMINATED, _ALIVE, _RETIRED = 0, 1, 2


class Arcs(NamedTuple):
    """The network's arcs, then the joined ones. Index 0 of a pair is the tail's side and 1 the head's."""

    ends: Array
    costs: Array
    parts: Array
    state: Array
    following: Array
    first: Array


class Contraction(NamedTuple):
    """`rank` is the order of removal, and `needed` lists the arcs that no other arcs make useless.

    `parts` holds the two arcs that a joined arc stands for, and -1 for an arc of the network.
    """

    ends: Array
    costs: Array
    parts: Array
    needed: Array
    rank: Array


def contract(ends: Array, costs: Array, nodes: int, remove: bool) -> Contraction:
    """Remove nodes while that adds no more arcs than it takes away.

    Without `remove` only loops are dropped, which is right for any cone that holds the arcs.
    """
    count, rank = len(ends), np.full(nodes, CORE, np.int32)
    if not remove:
        return Contraction(
            ends, costs, np.full((count, 2), -1, np.int32), np.flatnonzero(ends[:, 0] != ends[:, 1]), rank
        )
    room = count + ROOM * count + _MAX_DEGREE**2
    arcs = Arcs(
        np.empty((room, 2), np.int32),
        np.empty((room, costs.shape[1]), np.int64),
        np.empty((room, 2), np.int32),
        np.empty(room, np.int8),
        np.empty((room, 2), np.int32),
        np.full((nodes, 2), -1, np.int32),
    )
    arcs.ends[:count], arcs.costs[:count], arcs.parts[:count] = ends, costs, -1
    scratch = np.empty((2, _MAX_DEGREE + 1), np.int32)
    count = _contract(arcs, count, costs.sum(axis=0), rank, scratch, np.ones(nodes, np.bool_))
    needed = np.flatnonzero(arcs.state[:count] != _DOMINATED)
    return Contraction(arcs.ends[:count], arcs.costs[:count], arcs.parts[:count], needed, rank)


@kernel
def _contract(arcs: Arcs, count: int, totals: Array, rank: Array, scratch: Array, changed: Array) -> int:
    for arc in range(count):
        _insert(arcs, arc)
    removed = 0
    for turn in range(_ROUNDS):
        limit = min(2 + turn // 2, _MAX_DEGREE)
        for node in range(len(rank)):
            if changed[node] and count + _MAX_DEGREE**2 <= len(arcs.state):
                new_count = _try_removal(arcs, node, count, limit, totals, scratch, changed)
                if new_count >= 0:
                    count, rank[node] = new_count, removed
                    removed += 1
    return count


@inline
def _collect(arcs: Arcs, node: int, side: int, into: Array, limit: int) -> int:
    """Put up to `limit` + 1 of a node's living arcs into `into[side]`, and unlink the dead ones on the way."""
    count, previous, arc = 0, -1, arcs.first[node, side]
    while arc >= 0 and count <= limit:
        following = arcs.following[arc, side]
        if arcs.state[arc] == _ALIVE:
            into[side, count] = arc
            count, previous = count + 1, arc
        elif previous < 0:
            arcs.first[node, side] = following
        else:
            arcs.following[previous, side] = following
        arc = following
    return count


@inline
def _try_removal(arcs: Arcs, node: int, count: int, limit: int, totals: Array, scratch: Array, changed: Array) -> int:
    """Returns the new number of arcs, or -1 if the node stays."""
    leaving, entering = _collect(arcs, node, _OUT, scratch, limit), _collect(arcs, node, _IN, scratch, limit)
    if leaving > limit or entering > limit:
        return -1
    changed[node] = False
    new = count
    for i in range(entering):
        for j in range(leaving):
            if _join(arcs, scratch[_IN, i], scratch[_OUT, j], new, totals) and not _has_rival(arcs, new, node):
                new += 1
                if new - count > entering + leaving:
                    return -1
    for side, size in ((_OUT, leaving), (_IN, entering)):
        for i in range(size):
            arcs.state[scratch[side, i]] = _RETIRED
            changed[arcs.ends[scratch[side, i], 1 - side]] = True
    for arc in range(count, new):
        _insert(arcs, arc)
    return new


@inline
def _join(arcs: Arcs, first: int, second: int, arc: int, totals: Array) -> bool:
    """Draft `arc` as the two arcs in a row. False for a loop, and if no simple path is that long."""
    tail, head = arcs.ends[first, 0], arcs.ends[second, 1]
    if tail == head:
        return False
    arcs.ends[arc, 0], arcs.ends[arc, 1] = tail, head
    arcs.parts[arc, 0], arcs.parts[arc, 1] = first, second
    possible = True
    for j in range(arcs.costs.shape[1]):
        arcs.costs[arc, j] = arcs.costs[first, j] + arcs.costs[second, j]
        possible &= arcs.costs[arc, j] <= totals[j]
    return possible


@inline
def as_good(costs: Array, arc: int, other: int) -> bool:
    """True when the arc costs no more than the other in any column."""
    for j in range(costs.shape[1]):  # noqa: SIM110
        if costs[arc, j] > costs[other, j]:
            return False
    return True


@inline
def _has_rival(arcs: Arcs, arc: int, avoided: int) -> bool:
    """True if one arc, or two that pass by the avoided node, are as good as the drafted arc."""
    tail, head = arcs.ends[arc, 0], arcs.ends[arc, 1]
    first = arcs.first[tail, _OUT]
    for _ in range(_MAX_SCAN):
        if first < 0:
            break
        middle = arcs.ends[first, 1]
        promising = arcs.state[first] == _ALIVE and middle != avoided and as_good(arcs.costs, first, arc)
        if promising and (middle == head or _completes(arcs, first, arc)):
            return True
        first = arcs.following[first, _OUT]
    return False


@inline
def _completes(arcs: Arcs, first: int, arc: int) -> bool:
    second = arcs.first[arcs.ends[first, 1], _OUT]
    for _ in range(_MAX_SCAN):
        if second < 0:
            break
        if arcs.state[second] == _ALIVE and arcs.ends[second, 1] == arcs.ends[arc, 1]:
            worse = False
            for j in range(arcs.costs.shape[1]):
                worse |= arcs.costs[first, j] + arcs.costs[second, j] > arcs.costs[arc, j]
            if not worse:
                return True
        second = arcs.following[second, _OUT]
    return False


@inline
def _insert(arcs: Arcs, arc: int) -> None:
    """Link a drafted arc. Of two parallel arcs where one is as good as the other, only that one lives."""
    tail, head = arcs.ends[arc, 0], arcs.ends[arc, 1]
    arcs.state[arc] = _DOMINATED
    if tail == head:
        return
    other = arcs.first[tail, _OUT]
    for _ in range(_MAX_SCAN):
        if other < 0:
            break
        if arcs.state[other] == _ALIVE and arcs.ends[other, 1] == head:
            if as_good(arcs.costs, other, arc):
                return
            if as_good(arcs.costs, arc, other):
                arcs.state[other] = _DOMINATED
        other = arcs.following[other, _OUT]
    arcs.state[arc] = _ALIVE
    arcs.following[arc, _OUT], arcs.first[tail, _OUT] = arcs.first[tail, _OUT], arc
    arcs.following[arc, _IN], arcs.first[head, _IN] = arcs.first[head, _IN], arc


@kernel
def expand(parts: Array, arcs: Array, stack: Array, out: Array, ends: Array) -> int:
    """Write the network's arcs that `arcs` stand for to `out`, as far as it has room, and return their number.

    `ends[i]` becomes the number written up to and including `arcs[i]`.
    """
    count = 0
    for i in range(len(arcs)):
        stack[0], depth = arcs[i], 1
        while depth:
            depth -= 1
            arc = stack[depth]
            if parts[arc, 0] >= 0:
                stack[depth], stack[depth + 1] = parts[arc, 1], parts[arc, 0]
                depth += 2
            else:
                if count < len(out):
                    out[count] = arc
                count += 1
        ends[i] = count
    return count
