"""Choose between the plain and the compiled search.

Left to itself, a query starts on the plain engine, so that a small problem never waits for Numba. Once it
has shown itself large, the compiled engine starts afresh. If its machine code is not cached yet, another process
compiles it while the plain search goes on.
"""

import subprocess
import sys
from itertools import count

from conetools._programs import module_command
from conetools.errors import InputError, LimitError, excerpt
from conetools.routing import plain
from conetools.routing.budget import Budget
from conetools.routing.query import MAX_OBJECTIVES, Findings, Query

ENGINES = ("auto", "plain", "compiled")
#: The plain engine's trial is about as long as loading compiled code from the cache.
_TRIAL_CHECKS = 30
_TRIAL_ARC_COSTS = 500_000
#: A network with fewer arcs is solved sooner than its arrays are set up.
_TINY_ARCS = 50
_COMPILED = "conetools.routing.compiled.engine"


class _Switch(Exception):
    """Leaves the plain search for the compiled one."""


def check_engine(engine: str) -> None:
    """Refuse a name that is none of `ENGINES`."""
    if engine not in ENGINES:
        raise InputError(f"unknown engine {excerpt(engine)}; there are {', '.join(ENGINES)}")


def run(query: Query, engine: str, budget: Budget, found: Findings) -> None:
    """Fill `found`. Costs past 64 bits go to the plain engine, whichever was asked for."""
    if engine == "compiled" and query.objectives is None:
        raise LimitError(f"the compiled engine takes up to {MAX_OBJECTIVES} facets; use the engine auto or plain")
    if engine == "plain" or query.objectives is None:
        plain.search(query, budget, found)
        return
    if engine == "auto" and _plain_trial(query, budget, found):
        return
    with found.timing("engine"):
        from conetools.routing.compiled import engine as compiled
    if not compiled.search(query, budget, found):
        plain.search(query, budget, found)


def _plain_trial(query: Query, budget: Budget, found: Findings) -> bool:
    """True if the plain engine finished."""
    arcs = len(query.network.tails)
    loaded = _COMPILED in sys.modules and sys.modules[_COMPILED].is_loaded()
    compiler = _Compiler(query, budget)
    try:
        if (loaded and arcs > _TINY_ARCS) or arcs * len(query.objectives or ()) > _TRIAL_ARC_COSTS:
            with found.timing("engine"):
                compiler.switch_if_ready()
        checks = count(1)
        plain.search(query, budget, found, lambda: compiler.switch_if_ready() if next(checks) > _TRIAL_CHECKS else None)
    except _Switch:
        found.seconds = {"engine": sum(found.seconds.values())}
        return False
    return True


class _Compiler:
    """Lets the compiled engine take over as soon as it can do so without a wait."""

    #: All queries share one compiling process.
    process: "subprocess.Popen[bytes] | None" = None

    def __init__(self, query: Query, budget: Budget) -> None:
        self._query, self._budget = query, budget
        self._usable: bool | None = None

    def switch_if_ready(self) -> None:
        from conetools.routing.compiled import engine as compiled

        if self._usable is None:
            self._usable = compiled.fits(self._query)
        if not self._usable or (_Compiler.process and _Compiler.process.poll() is None):
            return
        if compiled.load_from_cache():
            raise _Switch
        if _Compiler.process:  # it has ended and left no cache, so only this process can compile for itself
            if self._budget.time_limit is None:
                raise _Switch
            self._usable = False
            return
        # If the search ends first, this process still fills the cache for the next run, and then exits.
        quiet = subprocess.DEVNULL
        _Compiler.process = subprocess.Popen(module_command(_COMPILED), stdin=quiet, stdout=quiet, stderr=quiet)
