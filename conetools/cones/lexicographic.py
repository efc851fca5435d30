"""The lexicographic order, which no closed cone induces."""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq

from conetools.cones.dominance import Comparison, Membership, Term
from conetools.cones.numbers import Number, Vector, exact_vector
from conetools.cones.ordinal import OrdinalCone
from conetools.cones.vectors import difference, unit
from conetools.cones.weights import check_K


@dataclass(frozen=True)
class LexicographicOrder:
    """The limit of γ = 0 and ω → ∞. The last, worst category decides first.

    >>> LexicographicOrder(2).compare([1000, 0], [0, 1]).relation
    'dominates'
    """

    K: int

    def __post_init__(self) -> None:
        check_K(self.K)

    def compare(self, first: Iterable[Number], second: Iterable[Number]) -> Comparison:
        """The relation of `first` to `second`. The witness names the last category where they differ."""
        y = exact_vector(first, "the first outcome", self.K)
        z = exact_vector(second, "the second outcome", self.K)
        return Comparison(self._membership(difference(z, y)), self._membership(difference(y, z)))

    def as_weighted_sum(self, spread: int) -> OrdinalCone:
        """A cone with the same order on integer outcomes whose entries differ by at most `spread`."""
        return OrdinalCone(spread + 1, mpq(1, spread + 1), self.K)

    def _membership(self, d: Vector) -> Membership:
        entries = tuple((k, x) for k, x in enumerate(d) if x)
        if not entries:
            return Membership(d)
        deciding, value = entries[-1]
        if value < 0:
            return Membership(d, nu=tuple(map(mpq, unit(self.K, deciding))))
        return Membership(d, (Term(mpq(1), f"lex{deciding + 1}", entries),))
