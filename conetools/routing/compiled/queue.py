"""The queue of open labels: a ring of buckets by first objective, and a heap for the current bucket.

An entry is a run of `entries`: its p costs, then the fields below. It is named by the offset of its run.
"""

from conetools.routing.compiled.jit import Array, inline
from conetools.routing.compiled.lanes import lowest_bit

NODE, PARENT, ARC, NEXT, FIELDS = 0, 1, 2, 3, 4


@inline
def push(entries: Array, ring: Array, filled: Array, entry: int, shift: int, p: int) -> None:
    """Put an entry at the front of its bucket. `filled` has a bit for each bucket that may hold entries."""
    bucket = (entries[entry] >> shift) & (len(ring) - 1)
    entries[entry + p + NEXT], ring[bucket] = ring[bucket], entry
    filled[bucket >> 6] |= 1 << (bucket & 63)


@inline
def next_bucket(filled: Array, bucket: int) -> int:
    """The first marked bucket from this one on, round the ring. There must be one."""
    word = bucket >> 6
    bits = filled[word] & (-1 << (bucket & 63))
    while not bits:
        word = (word + 1) & (len(filled) - 1)
        bits = filled[word]
    return (word << 6) + lowest_bit(bits)


@inline
def unmark(filled: Array, bucket: int) -> None:
    """Note that a bucket is empty."""
    filled[bucket >> 6] &= ~(1 << (bucket & 63))


@inline
def _before(entries: Array, entry: int, other: int, p: int) -> bool:
    for j in range(p):
        if entries[entry + j] != entries[other + j]:
            return bool(entries[entry + j] < entries[other + j])
    return False


@inline
def heap_push(entries: Array, heap: Array, size: int, entry: int, p: int) -> None:
    """Add to a heap of `size` entries in lexicographic order."""
    place = size
    while place and _before(entries, entry, heap[(place - 1) >> 1], p):
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = entry


@inline
def heap_pop(entries: Array, heap: Array, size: int, p: int) -> int:
    """Take the least entry, which leaves `size` entries."""
    least: int = heap[0]
    moved, place = heap[size], 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        if below + 1 < size and _before(entries, heap[below + 1], heap[below], p):
            below += 1
        if not _before(entries, heap[below], moved, p):
            break
        heap[place], place = heap[below], below
    heap[place] = moved
    return least
