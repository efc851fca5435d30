"""The kernel of the label-setting search. `plain.py` is its readable twin.

It differs from the twin in one respect: labels that tie in the first objective are settled in any order.
A dominated label may then be settled, which costs a little time and loses nothing. Labels at the target
wait in the heap until their bucket is empty, so each of those is final when it is settled.
"""

from typing import NamedTuple

from conetools.routing.compiled import fronts, queue
from conetools.routing.compiled.jit import Array, inline, kernel
from conetools.routing.compiled.lanes import BLOCK, prefetch
from conetools.routing.compiled.queue import ARC, FIELDS, NEXT, NODE, PARENT

#: Why the kernel has returned.
DONE, PAUSED, OVERFLOW, NEED_ENTRIES, NEED_POOL, NEED_LABELS = range(6)
#: The counters that carry a search from one call to the next.
OPEN, BUCKET, TIES, HEAP, FREE, ENTRIES, POOL, LABELS, ROUTES = range(9)
#: After this many labels of one bucket, the rest go through the heap: disorder among many ties costs more.
_MAX_TIES = 2048


class Problem(NamedTuple):
    """What a search reads. A label is extended only while its costs are at most `ceiling`."""

    start: Array
    heads: Array
    costs: Array
    objectives: int
    target: int
    shift: int
    ceiling: int
    top: int


class State(NamedTuple):
    """What a search writes. A row of `labels` is a parent and an arc; `routes` lists labels at the target."""

    counters: Array
    entries: Array
    ring: Array
    filled: Array
    heap: Array
    pool: Array
    table: Array
    labels: Array
    routes: Array


@kernel
def advance(problem: Problem, state: State, steps: int) -> int:
    """Take up to `steps` labels from the queue. A constant number of objectives lets the loops unroll."""
    if problem.objectives == 4:
        return _advance(problem, state, steps, 4)
    if problem.objectives == 8:
        return _advance(problem, state, steps, 8)
    return _advance(problem, state, steps, problem.objectives)


@inline
def _advance(problem: Problem, state: State, steps: int, p: int) -> int:
    counters, entries, pool, table = state.counters, state.entries, state.pool, state.table
    for _ in range(steps):
        if not counters[OPEN]:
            return DONE
        entry = _pop(problem, state, p)
        node = entries[entry + p + NODE]
        if not (
            fronts.covers(pool, table, node, entries, entry + 1, p - 1)
            or fronts.covers(pool, table, problem.target, entries, entry + 1, p - 1)
        ):
            obstacle = _obstacle(problem, state, entry, node, p)
            if obstacle:
                queue.heap_push(entries, state.heap, counters[HEAP], entry, p)
                counters[HEAP] += 1
                return obstacle
            _extend(problem, state, entry, node, _settle(problem, state, entry, node, p), p)
        counters[OPEN] -= 1
        entries[entry + p + NEXT], counters[FREE] = counters[FREE], entry
    return PAUSED


@inline
def _pop(problem: Problem, state: State, p: int) -> int:
    counters, entries, ring = state.counters, state.entries, state.ring
    while True:
        bucket = counters[BUCKET]
        entry: int = ring[bucket]
        if entry >= 0:
            ring[bucket] = entries[entry + p + NEXT]
            prefetch(entries, ring[bucket])
            counters[TIES] += 1
            if not problem.shift and counters[TIES] < _MAX_TIES and entries[entry + p + NODE] != problem.target:
                return entry
            queue.heap_push(entries, state.heap, counters[HEAP], entry, p)
            counters[HEAP] += 1
        elif counters[HEAP]:
            counters[HEAP] -= 1
            return queue.heap_pop(entries, state.heap, counters[HEAP], p)
        else:
            queue.unmark(state.filled, bucket)
            bucket = queue.next_bucket(state.filled, bucket)
            counters[BUCKET], counters[TIES] = bucket, 0
            prefetch(entries, ring[queue.next_bucket(state.filled, (bucket + 1) & (len(ring) - 1))])


@inline
def _obstacle(problem: Problem, state: State, entry: int, node: int, p: int) -> int:
    """What keeps a label from being settled and extended, or 0."""
    counters = state.counters
    largest = state.entries[entry]
    for j in range(1, p):
        largest = max(largest, state.entries[entry + j])
    if largest > problem.ceiling:
        return OVERFLOW
    if counters[ENTRIES] + (problem.start[node + 1] - problem.start[node]) * (p + FIELDS) > len(state.entries):
        return NEED_ENTRIES
    if counters[POOL] + (2 * state.table[node, fronts.SIZE] + BLOCK) * p > len(state.pool):
        return NEED_POOL
    return NEED_LABELS if counters[LABELS] == len(state.labels) else 0


@inline
def _settle(problem: Problem, state: State, entry: int, node: int, p: int) -> int:
    counters, entries = state.counters, state.entries
    counters[POOL] = fronts.add(state.pool, state.table, node, entries, entry + 1, p - 1, counters[POOL], problem.top)
    label: int = counters[LABELS]
    counters[LABELS] += 1
    state.labels[label, 0], state.labels[label, 1] = entries[entry + p + PARENT], entries[entry + p + ARC]
    if node == problem.target:
        state.routes[counters[ROUTES]] = label
        counters[ROUTES] += 1
    return label


@inline
def _extend(problem: Problem, state: State, entry: int, node: int, label: int, p: int) -> None:
    """Queue the label's extensions that the fronts at their heads do not cover. The target has no arcs."""
    counters, entries = state.counters, state.entries
    for arc in range(problem.start[node], problem.start[node + 1]):
        new = counters[FREE] if counters[FREE] >= 0 else counters[ENTRIES]
        for j in range(p):
            entries[new + j] = entries[entry + j] + problem.costs[arc * p + j]
        head = problem.heads[arc]
        if fronts.covers(state.pool, state.table, head, entries, new + 1, p - 1):
            continue
        if counters[FREE] >= 0:
            counters[FREE] = entries[new + p + NEXT]
        else:
            counters[ENTRIES] += p + FIELDS
        entries[new + p + NODE], entries[new + p + PARENT], entries[new + p + ARC] = head, label, arc
        queue.push(entries, state.ring, state.filled, new, problem.shift, p)
        counters[OPEN] += 1


@kernel
def trace_back(labels: Array, routes: Array, out: Array, ends: Array) -> int:
    """Write each route's arcs to `out`, last arc first, as far as it has room, and return their number."""
    count = 0
    for i in range(len(routes)):
        label = routes[i]
        while label > 0:
            if count < len(out):
                out[count] = labels[label, 1]
            label, count = labels[label, 0], count + 1
        ends[i] = count
    return count
