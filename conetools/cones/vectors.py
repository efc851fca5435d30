"""Exact linear algebra on tuples."""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import TypeAlias

from gmpy2 import gcd, lcm, mpq

from conetools.cones.numbers import Vector

IntVector: TypeAlias = tuple[int, ...]
Matrix: TypeAlias = tuple[IntVector, ...]
Entries: TypeAlias = Sequence[mpq | int]


def dot(left: Entries, right: Entries) -> mpq:
    """The inner product."""
    return sum(map(mul, left, right), mpq(0))


def difference(left: Entries, right: Entries) -> Vector:
    """`left - right`."""
    return tuple(mpq(a) - b for a, b in zip(left, right))


def negated(vector: IntVector) -> IntVector:
    """`-vector`."""
    return tuple(-x for x in vector)


def with_opposites(rays: Matrix, lines: Matrix) -> Matrix:
    """The rays, then each line in both directions."""
    return rays + lines + tuple(map(negated, lines))


def unit(K: int, index: int) -> IntVector:
    """The unit vector with its 1 at `index`, counted from 0."""
    return (0,) * index + (1,) + (0,) * (K - index - 1)


def primitive(vector: Entries) -> IntVector:
    """The positive multiple of `vector` whose entries are coprime integers.

    >>> primitive([mpq(3, 2), 0, -6])
    (1, 0, -4)
    """
    scale = lcm(1, *(x.denominator for x in vector))
    integers = [x.numerator * (scale // x.denominator) for x in vector]
    divisor = gcd(0, *integers) or 1
    return tuple(int(x // divisor) for x in integers)


def pivot(vector: Entries) -> int:
    """The index of the first entry that is not zero."""
    return next(i for i, x in enumerate(vector) if x)


def modulo(vector: Entries, basis: Matrix) -> IntVector:
    """The one primitive representative of a ray modulo the span of an `echelon` basis."""
    result = primitive(vector)
    for row in basis:
        p = pivot(row)
        if result[p]:
            result = primitive([row[p] * x - result[p] * y for x, y in zip(result, row)])
    return result


def echelon(rows: Iterable[Entries]) -> Matrix:
    """The reduced echelon basis of the rows' span, each row primitive with a positive pivot."""
    basis: Matrix = ()
    for row in rows:
        rest = modulo(row, basis)
        if any(rest):
            new = rest if rest[pivot(rest)] > 0 else negated(rest)
            basis = (*(modulo(old, (new,)) for old in basis), new)
    return tuple(sorted(basis, key=pivot))
