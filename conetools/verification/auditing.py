"""Judge a set of outcomes from someone else's solver."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import le
from typing import Any

from gmpy2 import mpq

from conetools.cones.cone import Cone
from conetools.cones.numbers import Number, Vector, exact, exact_vector
from conetools.cones.vectors import dot
from conetools.errors import BudgetError, InputError
from conetools.routing.network import Network, Node
from conetools.routing.solve import Route, efficient_routes
from conetools.verification.certificates import check_certificate


@dataclass(frozen=True)
class Audit:
    """Rows count from 0. A repeated outcome is listed under `duplicates`, and is no fault."""

    missing: tuple[Route, ...]
    dominated: dict[int, Route]
    impossible: tuple[int, ...]
    duplicates: tuple[int, ...]
    matched: int
    certificate: dict[str, Any]

    @property
    def ok(self) -> bool:
        """True when the rows are exactly the non-dominated set."""
        return not (self.missing or self.dominated or self.impossible)


def audit(
    front: Iterable[Iterable[Number]],
    network: Network,
    source: Node,
    target: Node,
    cone: Cone,
    *,
    facet_scale: Number | None = None,
    tolerance: Number = 0,
    **search: Any,
) -> Audit:
    """Compare rows with the non-dominated set, which is certified and checked first.

    With `facet_scale`, a row holds the products with `cone.normals`, times that scale. A row may be off by
    `tolerance` in each entry, and stands for one outcome only. `search` goes to `efficient_routes`.

    >>> from conetools import OrdinalCone, example_network
    >>> found = audit([[6, 0], [0, 5], [1, 1]], example_network("figure1b"), "s", "t", OrdinalCone(K=2))
    >>> [route.nodes for route in found.missing], list(found.dominated), found.impossible
    ([('s', 'r1', 'r2', 'r3', 't')], [1], (2,))
    """
    slack, scale = exact(tolerance, "the tolerance"), exact(1 if facet_scale is None else facet_scale, "the scale")
    if slack < 0 or scale <= 0:
        raise InputError("the tolerance must be at least 0, and the scale above 0")
    rows = [exact_vector(row, f"row {i}") for i, row in enumerate(front, 1)]
    routes = efficient_routes(network, source, target, cone, certificate=True, **search)
    if routes.certificate is None:
        raise BudgetError(f"the search stopped at the {routes.stopped}, so there is no verdict")
    verdict = check_certificate(routes.certificate, network, cone=cone, source=source, target=target)
    if not verdict.ok:
        raise AssertionError(f"the checker rejects our own certificate: {verdict.condition}: {verdict.place}")

    normals = cone.normals or ((0,) * cone.K,)
    width, what = (cone.K, "categories") if facet_scale is None else (len(normals), "facets")
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"row {i} has {len(row)} entries, but the cone has {width} {what}")
    true = [tuple(scale * dot(normal, route.outcome) for normal in normals) for route in routes]
    if facet_scale is None:
        images = [tuple(dot(normal, row) for normal in normals) for row in rows]
        slacks = [slack * sum(map(abs, normal)) for normal in normals]
    else:
        images, slacks = rows, [slack] * width
    # In a pointed cone an outcome is known by its entries. Otherwise an equivalent one will do.
    if facet_scale is None and cone.pointed:
        near = _neighbours(rows, routes.outcomes, [slack] * width)
    else:
        near = _neighbours(images, true, slacks)
    row_of = _assign(near)
    dominated, impossible = {}, []
    for i in (i for i, candidates in enumerate(near) if not candidates):
        ceilings = images[i], [x + allowed for x, allowed in zip(images[i], slacks)]
        better = next((j for ceiling in ceilings for j, y in enumerate(true) if all(map(le, y, ceiling))), None)
        if better is None:
            impossible.append(i)
        else:
            dominated[i] = routes[better]
    missing = tuple(route for j, route in enumerate(routes) if j not in row_of)
    duplicates = sorted({i for i, candidates in enumerate(near) if candidates} - set(row_of.values()))
    return Audit(missing, dominated, tuple(impossible), tuple(duplicates), len(row_of), routes.certificate)


def _neighbours(rows: Sequence[Vector], true: Sequence[Vector], slacks: Sequence[mpq]) -> list[list[int]]:
    """For each row the true outcomes within the tolerance, the nearest first."""
    order = sorted(range(len(true)), key=true.__getitem__)
    firsts, near = [true[j][0] for j in order], []
    for row in rows:
        window = order[bisect_left(firsts, row[0] - slacks[0]) : bisect_right(firsts, row[0] + slacks[0])]
        gaps = {j: [abs(x - y) for x, y in zip(row, true[j])] for j in window}
        near.append(sorted((j for j in window if all(map(le, gaps[j], slacks))), key=lambda j: sum(gaps[j])))
    return near


def _assign(near: list[list[int]]) -> dict[int, int]:
    """A largest matching of outcomes to rows, by augmenting paths, so that one row never hides a loss."""
    row_of: dict[int, int] = {}
    outcome_of: dict[int, int] = {}
    for start in range(len(near)):
        reached_from: dict[int, int] = {}
        rows, free = [start], None
        for row in rows:
            fresh = [j for j in near[row] if j not in reached_from]
            reached_from |= dict.fromkeys(fresh, row)
            if (free := next((j for j in fresh if j not in row_of), None)) is not None:
                break
            rows += [row_of[j] for j in fresh]
        while free is not None:
            row = row_of[free] = reached_from[free]
            outcome_of[row], free = free, outcome_of.get(row)
    return row_of
