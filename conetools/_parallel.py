"""Run tasks on this machine's cores."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from threading import Thread
from typing import Any, TypeVar

from conetools.errors import ConetoolsError, InputError

Task = TypeVar("Task")
Result = TypeVar("Result")


def cores(jobs: int | None = None) -> int:
    """The number of processes to use: `jobs`, or one for each core that this process may run on."""
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError(f"the number of jobs must be between 1 and 1024, not {jobs}")
    return jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def run_unordered(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    jobs: int,
    setup: Callable[..., None] | None = None,
    setup_arguments: tuple[Any, ...] = (),
) -> Iterator[Result]:
    """Yield results as they arrive. Leaving the loop, Ctrl-C included, ends the workers at once."""
    if jobs == 1:
        if setup:
            setup(*setup_arguments)
        yield from map(function, tasks)
        return
    waiting, others = iter(tasks), set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (setup, setup_arguments))
    try:
        running = {pool.submit(function, task) for task in islice(waiting, 2 * jobs)}
        while running:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            running |= {pool.submit(function, task) for task in islice(waiting, len(done))}
            yield from (future.result() for future in done)
    except BrokenProcessPool:
        raise ConetoolsError("a worker process died, perhaps for lack of memory; try fewer --jobs") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _start_worker(setup: Callable[..., None] | None, arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()
    if setup:
        setup(*arguments)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
