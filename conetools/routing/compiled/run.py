"""Drive the kernel: give it memory, and look at the budget between its calls."""

import time
from typing import Any

import numpy as np

from conetools.routing.budget import Budget, Stop
from conetools.routing.compiled import labels, queue
from conetools.routing.compiled.graph import Graph
from conetools.routing.compiled.jit import Array
from conetools.routing.compiled.labels import Problem, State

_RING_BITS = 18
_FIRST_BYTES = 4 << 20
_SECONDS_PER_CALL = 0.05
#: Labels and queue entries are named by 32-bit numbers.
_MAX_LENGTH = 2**31 - 1


class Run:
    """One search in one lane type.

    No sum overflows: a label is extended only if its costs are below the lane's largest value by more than
    the largest arc cost. The first label that is not ends the run, and a wider lane starts afresh.
    """

    def __init__(self, graph: Graph, lane: type[np.signedinteger[Any]], budget: Budget) -> None:
        p, top = graph.costs.shape[1], int(np.iinfo(lane).max)
        # Open labels lie within one arc's cost of each other, so a ring that long never laps itself.
        reach = int(graph.costs[:, 0].max(initial=0))
        shift = max(0, reach.bit_length() - _RING_BITS + 1)
        buckets = max(64, 1 << ((reach >> shift) + 1).bit_length())
        ceiling = top - 1 - int(graph.costs.max(initial=0))
        costs = graph.costs.astype(lane).ravel()
        self._problem = Problem(graph.start, graph.heads, costs, p, graph.target, shift, ceiling, top)
        self._budget, self._width = budget, p + queue.FIELDS
        length = max(min(_FIRST_BYTES, budget.memory_limit // 16) // 4, 2 * self._width)
        self.state = State(
            counters=np.zeros(labels.ROUTES + 1, np.int64),
            entries=_aligned(length, lane),
            ring=np.full(buckets, -1, np.int32),
            filled=np.zeros(buckets // 64, np.int64),
            heap=np.empty(length // self._width, np.int32),
            pool=_aligned(length, lane),
            table=np.zeros((len(graph.nodes), 4), np.int32),
            labels=np.empty((length // 2, 2), np.int32),
            routes=np.empty(length // 2, np.int32),
        )
        if graph.potentials[graph.source, 0] >= 0:
            self.state.entries[: self._width] = (0,) * p + (graph.source, -1, -1, -1)
            self.state.ring[0], self.state.filled[0] = 0, 1
            self.state.counters[[labels.OPEN, labels.FREE, labels.ENTRIES]] = 1, -1, self._width

    @property
    def labels(self) -> Array:
        """The parent and the arc of each settled label."""
        return self.state.labels[: self.state.counters[labels.LABELS]]

    @property
    def routes(self) -> Array:
        """The settled labels at the target."""
        return self.state.routes[: self.state.counters[labels.ROUTES]]

    def finish(self) -> bool:
        """Search to the end. False if the lane turns out too narrow."""
        steps = 20_000
        while True:
            started = time.perf_counter()
            status = labels.advance(self._problem, self.state, steps)
            if status in (labels.DONE, labels.OVERFLOW):
                return status == labels.DONE
            if status == labels.PAUSED:
                steps = 2 * steps if time.perf_counter() - started < _SECONDS_PER_CALL else steps // 2 + 1
            else:
                self._grow(status)
            self._check()

    def _check(self, more: int = 0) -> None:
        self._budget.check(sum(array.nbytes for array in self.state) + more, len(self.labels), len(self.routes))

    def _grow(self, status: int) -> None:
        names = {
            labels.NEED_ENTRIES: ("entries", "heap"),
            labels.NEED_POOL: ("pool",),
            labels.NEED_LABELS: ("labels", "routes"),
        }[status]
        # The old array lives until it is copied, so the new one counts on top of it.
        self._check(2 * sum(getattr(self.state, name).nbytes for name in names))
        for name in names:
            old = getattr(self.state, name)
            if 2 * len(old) + 2 > _MAX_LENGTH:
                raise Stop("memory limit")
            length = 2 * len(old) + 2 * (name == "heap")
            new = _aligned(length * old[:1].size, old.dtype.type).reshape(length, *old.shape[1:])
            filled = self.state.counters[labels.ROUTES] if name == "routes" else len(old)
            new[:filled] = old[:filled]
            self.state = self.state._replace(**{name: new})


def _aligned(length: int, kind: type[np.signedinteger[Any]]) -> Array:
    """An array that starts on a cache line, so that no block straddles two."""
    array = np.empty(length + 16, kind)
    skip = -array.ctypes.data % 64 // array.itemsize
    return array[skip : skip + length]
