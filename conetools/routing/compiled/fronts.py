"""The fronts of all nodes, in one pool.

Labels are settled in the order of their first objective, so a front keeps only the other d objectives, and
drops an entry once a newer one is as good in all of those. A front is a run of blocks. A block holds BLOCK
entries, objective by objective, so that one instruction compares them all. Free places hold `top`, the
largest lane value, which no cost reaches.
"""

from conetools.routing.compiled.jit import Array, inline
from conetools.routing.compiled.lanes import BLOCK, at_least, at_most, highest_bit

#: The columns of the table that has a row for each node.
START, SIZE, CAPACITY = 0, 1, 2


@inline
def covering(pool: Array, start: int, size: int, costs: Array, at: int, d: int) -> int:
    """The place of an entry that is at most `costs[at : at + d]` throughout, or -1. Newer entries go first."""
    block = (size - 1) >> 4
    while block >= 0:
        first, mask = start + block * BLOCK * d, 0xFFFF
        for j in range(d):
            mask &= at_most(pool, first + j * BLOCK, costs[at + j])
        if mask:
            return block * BLOCK + highest_bit(mask)
        block -= 1
    return -1


@inline
def covers(pool: Array, table: Array, node: int, costs: Array, at: int, d: int) -> bool:
    """True when the node's front weakly dominates `costs[at : at + d]`."""
    return covering(pool, table[node, START], table[node, SIZE], costs, at, d) >= 0


@inline
def add(pool: Array, table: Array, node: int, costs: Array, at: int, d: int, used: int, top: int) -> int:
    """Settle a cost at a node. `used` is the filled length of the pool, and the new one is returned."""
    start = table[node, START]
    size = _drop_covered(pool, start, table[node, SIZE], costs, at, d, top)
    if size == table[node, CAPACITY]:
        capacity = max(BLOCK, 2 * size)
        for i in range(size * d):
            pool[used + i] = pool[start + i]
        for i in range(size * d, capacity * d):
            pool[used + i] = top
        start, used = used, used + capacity * d
        table[node, START], table[node, CAPACITY] = start, capacity
    place = _place(start, size, d)
    for j in range(d):
        pool[place + j * BLOCK] = costs[at + j]
    table[node, SIZE] = size + 1
    return used


@inline
def _place(start: int, index: int, d: int) -> int:
    return start + (index >> 4) * BLOCK * d + (index & (BLOCK - 1))


@inline
def _drop_covered(pool: Array, start: int, size: int, costs: Array, at: int, d: int, top: int) -> int:
    """Fill each gap with the last entry. Going backwards, that entry has been looked at already."""
    for block in range((size - 1) >> 4, -1, -1):
        first = start + block * BLOCK * d
        mask = (1 << min(BLOCK, size - block * BLOCK)) - 1
        for j in range(d):
            mask &= at_least(pool, first + j * BLOCK, costs[at + j])
        while mask:
            lane = highest_bit(mask)
            mask ^= 1 << lane
            size -= 1
            last = _place(start, size, d)
            for j in range(d):
                pool[first + lane + j * BLOCK] = pool[last + j * BLOCK]
                pool[last + j * BLOCK] = top
    return size
