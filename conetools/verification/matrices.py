"""Judge someone else's facet matrix."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from conetools.cones.cone import Cone
from conetools.cones.numbers import Number, exact_vector
from conetools.cones.vectors import IntVector, dot, primitive
from conetools.errors import InputError
from conetools.verification.report import Failure, exact_data


@dataclass(frozen=True)
class MatrixVerdict:
    """Rows count from 1. `invalid` maps a row to a vector of the cone on which it is negative."""

    missing: tuple[IntVector, ...]
    redundant: tuple[int, ...]
    invalid: dict[int, IntVector]

    @property
    def same_cone(self) -> bool:
        """True when the rows describe the cone, perhaps with rows to spare."""
        return not self.missing and not self.invalid

    def require(self, allow_redundant: bool = False) -> None:
        """Raise `Failure` unless the rows are the facets."""
        if self.same_cone and (allow_redundant or not self.redundant):
            return
        failure = Failure(f"{len(self.missing)} missing, {len(self.redundant)} redundant, {len(self.invalid)} invalid")
        invalid: list[dict[str, Any]] = [{"row": row, "cuts_off": exact_data(ray)} for row, ray in self.invalid.items()]
        failure.witness = {
            "missing": exact_data(self.missing),
            "redundant": list(self.redundant),
            "invalid": invalid,
            "same_cone": self.same_cone,
        }
        raise failure


def judge_facets(rows: Iterable[Iterable[Number]], cone: Cone) -> MatrixVerdict:
    """Compare a matrix with the cone's facets, in any row order and with any positive scaling.

    >>> from conetools import OrdinalCone
    >>> judge_facets([[2, 4], [1, 3], [1, 1]], OrdinalCone(omega=2, K=2))
    MatrixVerdict(missing=((0, 1),), redundant=(2,), invalid={3: (-2, 1)})
    """
    if cone.equations:
        raise InputError("the cone has no interior, so its facet matrix is not unique")
    unseen, generators = dict.fromkeys(cone.facets), cone.spanning_set
    redundant, invalid = [], {}
    for number, row in enumerate(rows, 1):
        normal = primitive(exact_vector(row, f"row {number} of the matrix", cone.K))
        if normal in unseen:
            del unseen[normal]
        elif cut := next((ray for ray in generators if dot(normal, ray) < 0), None):
            invalid[number] = cut
        else:
            redundant.append(number)
    return MatrixVerdict(tuple(unseen), tuple(redundant), invalid)
