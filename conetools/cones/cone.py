"""What every polyhedral ordering cone offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from gmpy2 import mpq

from conetools.cones.dominance import Comparison, Membership
from conetools.cones.numbers import Number, Vector, exact_vector
from conetools.cones.vectors import Entries, Matrix, difference, dot, with_opposites
from conetools.errors import InputError

if TYPE_CHECKING:
    from conetools.cones.polyhedral import PolyhedralCone


#: JSON data: "omega" and "gamma", or "generators", or "inequalities".
Definition: TypeAlias = dict[str, Any]


class Cone(ABC):
    """A polyhedral cone C in K dimensions. Smaller is better: y weakly dominates z when z - y is in C.

    Matrices are tuples of primitive integer vectors.
    """

    K: int

    @property
    @abstractmethod
    def facets(self) -> Matrix:
        """The inner normals of the facets, each once."""

    @property
    @abstractmethod
    def rays(self) -> Matrix:
        """The extreme rays, modulo the lineality space."""

    @property
    @abstractmethod
    def lineality(self) -> Matrix:
        """A basis of the largest subspace inside the cone."""

    @property
    @abstractmethod
    def definition(self) -> Definition:
        """The data that the cone was made from, as a certificate states it."""

    @abstractmethod
    def membership(self, vector: Iterable[Number]) -> Membership:
        """Whether the vector lies in the cone, with a witness either way."""

    @property
    def equations(self) -> Matrix:
        """A basis of the normals that vanish on the whole cone. Empty when it has an interior."""
        return ()

    @property
    def normals(self) -> Matrix:
        """A matrix A with C = {d : A d ≥ 0}: the facets, and each equation in both directions."""
        return with_opposites(self.facets, self.equations)

    @property
    def spanning_set(self) -> Matrix:
        """Vectors whose non-negative combinations are the cone: the rays, and each line in both directions."""
        return with_opposites(self.rays, self.lineality)

    @property
    def facet_count(self) -> int:
        """The number of facets."""
        return len(self.facets)

    @property
    def pointed(self) -> bool:
        """True when the cone contains no line, so that different outcomes are never equivalent."""
        return not self.lineality

    @property
    def has_closed_form(self) -> bool:
        """True when `contains` and `facet_count` need no list of the facets."""
        return False

    @property
    def contains_orthant(self) -> bool:
        """True when more of any category never helps."""
        return all(x >= 0 for normal in self.normals for x in normal)

    @property
    def central_representation(self) -> Vector:
        """A ν in the relative interior of the dual cone: y has a smaller ν·y than all it dominates."""
        return tuple(mpq(sum(facet[k] for facet in self.facets)) for k in range(self.K))

    @property
    def pointedness_witness(self) -> Vector:
        """A pointed cone gives a ν that is positive on all of it but 0; any other a d with ±d inside."""
        return self.central_representation if self.pointed else tuple(map(mpq, self.lineality[0]))

    @property
    def dual(self) -> "PolyhedralCone":
        """The dual cone, whose rays are this cone's facet normals (Theorem 7)."""
        from conetools.cones.polyhedral import PolyhedralCone

        return PolyhedralCone.dual_of(self)

    def contains(self, vector: Entries, *, interior: bool = False) -> bool:
        """The bare membership test, for a vector of K integers or rationals. It converts no input."""
        if interior:
            return not self.equations and all(dot(n, vector) > 0 for n in self.facets)
        return all(dot(n, vector) >= 0 for n in self.normals)

    def compare(self, first: Iterable[Number], second: Iterable[Number]) -> Comparison:
        """The relation of `first` to `second`, with a witness for each direction (Definition 5).

        >>> from conetools import OrdinalCone
        >>> OrdinalCone(omega=1, gamma="1/9", K=2).compare([9, 0], [0, 1]).relation
        'dominated'
        """
        y = exact_vector(first, "the first outcome", self.K)
        z = exact_vector(second, "the second outcome", self.K)
        return Comparison(self.membership(difference(z, y)), self.membership(difference(y, z)))

    def escaping_ray(self, other: "Cone") -> Membership | None:
        """A generator of `other` outside this cone with the normal that cuts it off, or None."""
        if other.K != self.K:
            raise InputError(f"one cone has K = {self.K} and the other K = {other.K}")
        outside = (ray for ray in other.spanning_set if not self.contains(ray))
        return next(map(self.membership, outside), None)

    def includes(self, other: "Cone") -> bool:
        """True when `other` is a subset of this cone.

        >>> from conetools import OrdinalCone
        >>> OrdinalCone.standard(3).includes(OrdinalCone.pareto(3))
        True
        """
        return self.escaping_ray(other) is None
