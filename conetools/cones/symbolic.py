"""The facet matrix as polynomials in the weights."""

import re
from typing import Any

import sympy

from conetools.cones.facets import count_facets, facet_normals
from conetools.cones.weights import read_weights
from conetools.errors import LimitError

MAX_SYMBOLIC_ENTRIES = 60_000
#: SymPy prints integers through Python, which stops at 4300 digits.
MAX_SYMBOLIC_DIGITS = 4000
_OPEN = ("_", "?", "*", "")
_NAME = re.compile(r"(?!nan$|inf$|infinity$)[a-z][a-z0-9_]{0,19}", re.I)


def symbolic_facets(omega: str = "_", gamma: str = "_", K: int | None = None) -> list[list[Any]]:
    """The facets as SymPy expressions, valid where every symbol is positive and every ω_i γ_i with one is below 1.

    A weight is text, as on the command line. An entry is a number, a name, or `_` for omega_i or gamma_i.

    >>> symbolic_facets("w", "_,0")
    [[1, w, w**2], [gamma_1, 1, w], [0, 0, 1]]
    """
    entries = [[entry.strip() for entry in weight.split(",")] for weight in (omega, gamma)]
    # With 0 in place of each symbol, the numbers are checked as any weights are.
    numbers = [",".join("0" if _is_symbol(entry) else entry for entry in weight) for weight in entries]
    fixed, weights = read_weights(numbers[0], numbers[1], K), []
    if sum(max(x.numerator, x.denominator).num_digits() for x in fixed[0] + fixed[1]) > MAX_SYMBOLIC_DIGITS:
        raise LimitError(f"the weights of a symbolic matrix are past the limit of {MAX_SYMBOLIC_DIGITS} digits in all")
    for name, texts, values in zip(("omega", "gamma"), entries, fixed):
        texts = texts * len(values) if len(texts) == 1 else texts
        weights.append([_weight(text, value, f"{name}_{i}") for i, (text, value) in enumerate(zip(texts, values), 1)])
    if count_facets(*weights) * (len(weights[0]) + 1) > MAX_SYMBOLIC_ENTRIES:
        raise LimitError(f"the symbolic matrix is past the limit of {MAX_SYMBOLIC_ENTRIES} entries")
    return [list(map(sympy.S, row)) for row in facet_normals(*weights)]


def _is_symbol(text: str) -> bool:
    return text in _OPEN or bool(_NAME.fullmatch(text))


def _weight(text: str, value: Any, name: str) -> Any:
    if _is_symbol(text):
        return sympy.Symbol(name if text in _OPEN else text)
    return sympy.Rational(int(value.numerator), int(value.denominator))
