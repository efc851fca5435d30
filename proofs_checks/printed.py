"""Values as printed in Klamroth, Stiglmayr and Sudhoff Santos, "Adapting Polyhedral Dominance Cones to
Ordinal Preference Structures". Misprints are kept, so that a run can find them.

A matrix is rows separated by semicolons. An entry is a product of factors: w2 is ω_2, g3 is γ_3.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

#: The kinds of the statements 1 to 24, which share one counter.
_KINDS = """Definition Example Definition Remark Definition Theorem Theorem Definition Theorem Theorem Lemma Lemma
    Theorem Lemma Remark Theorem Lemma Remark Lemma Example Theorem Example Theorem Example"""
STATEMENTS = tuple(f"{kind} {number}" for number, kind in enumerate(_KINDS.split(), 1))

REMARK_18_WEIGHTS = ((Fraction(6, 5), Fraction(1)), (Fraction(1, 2), Fraction(0)))
REMARK_18_VECTORS = "6/5 1 0; 1 1/2 0; 0 1 0"
REMARK_18_MULTIPLIERS = (Fraction(15, 6), Fraction(-3))

EXAMPLE_20_CHOICE = "gugu"
EXAMPLE_20_STEPS = "g1 1 1 1 1; 1 1 w2 w2 w2; g3 g3 g3 1 1; 1 1 1 1 w4"
EXAMPLE_20_NORMAL = "g1*g3 g3 w2*g3 w2 w2*w4"
EXAMPLE_20_RAYS = "1 -1*g1 0 0 0; 0 -1*w2 1 0 0; 0 0 1 -1*g3 0; 0 0 0 -1*w4 1"
EXAMPLE_20_PRODUCT = (0, 0, 0, 0, 0)

#: Section 5 prints the same matrix again.
EXAMPLE_22 = """
    1 w1 w1*w2 w1*w2*w3;  g3 g3*w1 g3*w1*w2 w1*w2;  g2 g2*w1 w1 w1*w3;  g2*g3 g2*g3*w1 g3*w1 w1;
    g1 1 w2 w2*w3;  g1*g3 g3 g3*w2 w2;  g1*g2 g2 1 w3;  g1*g2*g3 g2*g3 g3 1"""

EXAMPLE_24 = """
    1 w1 w1*w2 w1*w2*w3 w1*w2*w3*w4;  g2 g2*w1 w1 w1*w3 w1*w3*w4;
    g4 g4*w1 g4*w1*w2 g4*w1*w2*w3 w1*w2*w3;  g2*g4 g2*g4*w1 g4*w1 g4*w1*w3 w1*w3;
    0 1 w2 w2*w3 w2*w3*w4;  0 g2 1 w3 w3*w4;  0 g4 g4*w2 g4*w2*w3 w2*w3;  0 g2*g4 g4 g4*w3 w3;
    0 0 0 1 w4;  0 0 0 g4 w1"""
EXAMPLE_24_COUNT = 10

TWO_CATEGORIES = "1 w1; g1 1"

#: For Figure 2 and each panel of Figure 3: ω and γ, points on the cone's boundary, points on the dual's.
FIGURE_2 = ("1 0", "3 0; -3 3", "3 3; 0 3")
FIGURE_3 = (
    ("0 0", "3 0; 0 3", "3 0; 0 3"),
    ("1 0", "3 0; -3 3", "0 3; 3 3"),
    ("0 1/4", "3 -3/4; 0 3", "3/4 3; 3 0"),
    ("2 0", "3 0; -3 3/2", "3/2 3; 0 3"),
    ("2 1/4", "3 -3/4; -3 3/2", "3/4 3; 3/2 3"),
    ("2 1/2", "3 -3/2; -3 3/2", "3/2 3"),
)

#: Route counts from Campus Grifflenberg. Rows are ω = 1, 1.5, 2 and columns γ = 0, 0.2, 0.4.
WUPPERTAL = {
    "main station": ((620, 23, 4), (193, 21, 1), (131, 16, 1)),
    "Campus Haspel": ((932, 345, 150), (141, 65, 24), (27, 14, 5)),
}


def evaluate(matrix: str, omega: Sequence[Any] = (), gamma: Sequence[Any] = ()) -> list[list[Any]]:
    """A printed matrix at the given weights, which may be numbers or polynomials.

    >>> evaluate(TWO_CATEGORIES, [2], [5])
    [[1, 2], [5, 1]]
    """

    def factor(text: str) -> Any:
        if text[0] in "wg":
            return (omega if text[0] == "w" else gamma)[int(text[1:]) - 1]
        return Fraction(text) if "/" in text else int(text)

    return [[math.prod(map(factor, entry.split("*"))) for entry in row.split()] for row in matrix.split(";")]
