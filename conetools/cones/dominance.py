"""The answer to "does one outcome dominate another?", with its witness."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from gmpy2 import mpq

from conetools.cones.numbers import Vector

Relation: TypeAlias = Literal["dominates", "dominated", "equivalent", "incomparable"]


@dataclass(frozen=True)
class Term:
    """A positive multiple of one generator, which is given by its non-zero (index, value) pairs."""

    multiplier: mpq
    name: str
    entries: tuple[tuple[int, mpq], ...]


@dataclass(frozen=True)
class Membership:
    """Whether `vector` lies in a cone, and why.

    If it does, the `terms` sum to it. If not, `nu` lies in the dual cone and `nu · vector < 0`.
    """

    vector: Vector
    terms: tuple[Term, ...] = ()
    nu: Vector | None = None

    @property
    def holds(self) -> bool:
        """True when the vector lies in the cone."""
        return self.nu is None

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True)
class Comparison:
    """Two outcomes compared. `forward` tests second - first, and `backward` first - second."""

    forward: Membership
    backward: Membership

    @property
    def relation(self) -> Relation:
        """The relation of the first outcome to the second (Definition 5)."""
        if self.forward.holds:
            return "equivalent" if self.backward.holds else "dominates"
        return "dominated" if self.backward.holds else "incomparable"
