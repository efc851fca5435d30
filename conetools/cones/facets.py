"""Count and list the facets of a weighted ordinal cone, for every pattern of zero weights.

A facet normal is positive on one interval of categories. The interval starts at the first category or
after a zero γ, and ends at the last or before a zero ω. Inside it the normal is that of Lemma 19.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from conetools.cones import formulas
from conetools.cones.formulas import Scalar
from conetools.errors import LimitError

MAX_FACETS = 2**20
MAX_LISTED_DIGITS = 500_000_000
MAX_LISTED_ENTRIES = 25_000_000


def step_choices(omega: Scalar, gamma: Scalar) -> str:
    """The generators of a step that a normal with two positive entries there can be orthogonal to."""
    if omega * gamma == 1:
        return "u"
    return ("u" if omega != 0 else "") + ("g" if gamma != 0 else "")


def count_facets(omega: Sequence[Scalar], gamma: Sequence[Scalar]) -> int:
    """The number of facets, in O(K) steps. It covers Theorems 21 and 23.

    >>> count_facets([2, 3, 5, 7], [0, 0.1, 0, 0.05])
    10
    """
    closed, still_open = 0, 1
    for w, g in zip(omega, gamma):
        if w == 0:
            closed += still_open
        still_open = still_open * len(step_choices(w, g)) + (g == 0)
    return closed + still_open


def facet_normals(omega: Sequence[Scalar], gamma: Sequence[Scalar]) -> Iterator[list[Scalar]]:
    """Yield each facet normal once, in O(K) operations each."""
    steps = len(omega)
    choices = [step_choices(w, g) for w, g in zip(omega, gamma)]
    for first, last in _intervals(omega, gamma):
        for chosen in product(*choices[first:last]):
            inside = formulas.normal(omega[first:last], gamma[first:last], chosen)
            yield [0] * first + inside + [0] * (steps - last)


def _intervals(omega: Sequence[Scalar], gamma: Sequence[Scalar]) -> Iterator[tuple[int, int]]:
    steps = len(omega)
    for first in range(steps + 1):
        if first > 0 and gamma[first - 1] != 0:
            continue
        for last in range(first, steps + 1):
            if last == steps or omega[last] == 0:
                yield first, last
                if last == steps or gamma[last] == 0:
                    break


def check_listable(what: str, rows: int, K: int, digits: int = 1) -> None:
    """Refuse a matrix of `rows` vectors, with about `digits` digits an entry, that is too large to list."""
    if rows > MAX_FACETS:
        size = str(rows) if rows < 10**30 else f"at least 2^{rows.bit_length() - 1}"
        reason = f"the cone has {size} {what}, past the limit of {MAX_FACETS} that are listed"
    elif rows * K > MAX_LISTED_ENTRIES or rows * K * digits > MAX_LISTED_DIGITS:
        reason = (
            f"the {rows} {what} are past the limit of {MAX_LISTED_ENTRIES} entries "
            f"or {MAX_LISTED_DIGITS} digits that are listed"
        )
    else:
        return
    raise LimitError(f"{reason}; counting (cone --count), compare, filter and route need no list")
