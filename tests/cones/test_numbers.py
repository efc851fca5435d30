from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from conetools import InputError, LimitError, OrdinalCone, exact
from conetools.cones.numbers import show

FIFTHS = [
    0.2,
    "0.2",
    " 1/5",
    "2e-1",
    ".2",
    "00.20",
    "0.4/2",
    Fraction(1, 5),
    Decimal("0.2"),
    mpq(1, 5),
    np.float64(0.2),
]


@pytest.mark.parametrize("value", [*FIFTHS, np.float32(0.2), sympy.Rational(1, 5), sympy.Float(0.2)])
def test_every_spelling_of_a_fifth_is_exact(value):
    assert exact(value) == mpq(1, 5)


def test_integers_stay_whole():
    assert [exact(x) for x in (np.int64(2**62), sympy.Integer(7), 10**5000)] == [2**62, 7, 10**5000]


@pytest.mark.parametrize("value", ["nan", float("inf"), "1/0", "", "one", "1//2", True, None, 1j, Decimal("NaN")])
def test_what_is_no_number_is_named(value):
    with pytest.raises(InputError, match="the place"):
        exact(value, "the place")


@pytest.mark.parametrize("value", ["1e999999999", "1e-1001", "9" * 1001, Decimal("1e999999999"), "1e" + "9" * 5000])
def test_huge_numbers_are_refused_unexpanded(value):
    with pytest.raises(LimitError):
        exact(value)


@given(st.fractions())
def test_shown_numbers_read_back(value):
    assert exact(show(exact(value))) == value


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (("1,-2", 0), "omega_2 = -2 is negative"),
        ((2, "0.1,0.6"), r"omega_2 \* gamma_2 = 2 \* 0.6 is above 1"),
        (("1,2", "0,0,0"), "gamma has 3 values"),
        ((1, 0), "K is not fixed"),
        ((1, 0, 0), "at least 1"),
        ((1, 0, 2.5), "whole number"),
        ((1, 0, 10**9), "past the limit"),
        (("1e999", 0, 5000), "more digits"),
    ],
)
def test_bad_weights_are_named(weights, message):
    with pytest.raises(InputError, match=message):
        OrdinalCone(*weights)
