"""Draw a cone with its dual: in the plane for K = 2, and as sections for K = 3."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from conetools.cones.cone import Cone
from conetools.cones.numbers import Vector, show_vector
from conetools.cones.ordinal import OrdinalCone
from conetools.cones.vectors import Entries, Matrix, dot, primitive, unit
from conetools.cones.weights import show_weight
from conetools.errors import InputError
from conetools.plotting.canvas import literal, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CONE: dict[str, Any] = {"facecolor": "#cfe8d5", "edgecolor": "#1b7a3d", "linewidth": 1.6, "label": "cone"}
DUAL: dict[str, Any] = {
    "facecolor": "none",
    "edgecolor": "#b3261e",
    "hatch": "///",
    "linewidth": 1.6,
    "label": "dual cone",
}
Point = tuple[mpq, mpq]


def cone_figure(cone: Cone, categories: Sequence[str] | None = None) -> "Figure":
    """The cone and its dual, for K = 2 or K = 3."""
    if cone.K not in (2, 3):
        raise InputError(f"a cone is drawn for K = 2 or K = 3, not K = {cone.K}")
    names = [literal(name) for name in categories or (f"c{k + 1}" for k in range(cone.K))]
    if cone.K == 2:
        figure = new_figure(5, 5.2)
        draw_planar(figure.add_subplot(), cone, names)
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
    else:
        figure = new_figure(10, 5)
        left, right = figure.subplots(1, 2)
        _draw_section(left, cone, cone.central_representation, names, CONE)
        inside = [1, 1, 1] if cone.contains_orthant else cone.dual.central_representation
        _draw_section(right, cone.dual, inside, names, DUAL)
    figure.suptitle(title(cone))
    return figure


def title(cone: Cone) -> str:
    """The weights, and the name of a special case."""
    if not isinstance(cone, OrdinalCone):
        return ""
    name = f" ({cone.special_case})" if cone.special_case else ""
    return f"ω = {show_weight(cone.omega)},  γ = {show_weight(cone.gamma)}{name}"


def draw_planar(axes: "Axes", cone: Cone, names: Sequence[str] = ("", ""), parts: str = "both") -> None:
    """Draw the "cone", the "dual" or "both". The shapes reach past the frame, so only true edges show."""
    for part, shape, style in (("cone", cone, CONE), ("dual", cone.dual, DUAL)):
        if parts in (part, "both"):
            _fill(axes, _clip(_square(4), [(*normal, 0) for normal in shape.normals]), style)
    for line in (axes.axhline, axes.axvline):
        line(0, color="#555555", linewidth=0.7, zorder=0.9)
    axes.set(
        xlim=(-3, 3),
        ylim=(-3 if not cone.contains_orthant else -2, 3),
        aspect="equal",
        xlabel=names[0],
        ylabel=names[1],
    )
    axes.locator_params(integer=True)


def _square(radius: int) -> list[Point]:
    return [(mpq(x * radius), mpq(y * radius)) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _clip(polygon: list[Point], half_planes: Sequence[Entries]) -> list[Point]:
    """The part of a convex polygon where a x + b y + c ≥ 0 for each (a, b, c)."""
    for plane in half_planes:
        kept = []
        for p, q in zip(polygon, polygon[1:] + polygon[:1]):
            here, there = dot(plane, (*p, 1)), dot(plane, (*q, 1))
            if here >= 0:
                kept.append(p)
            if here * there < 0:
                share = here / (here - there)
                kept.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
        polygon = list(dict.fromkeys(kept))
    return polygon


def _fill(axes: "Axes", polygon: Sequence[tuple[Any, Any]], style: dict[str, Any]) -> None:
    xs, ys = [float(x) for x, _ in polygon], [float(y) for _, y in polygon]
    axes.fill(xs, ys, **style)
    if len(polygon) == 1:
        axes.plot(xs, ys, "o", color=style["edgecolor"])


def _frame(normal: Entries) -> tuple[Vector, Vector, Vector]:
    """Three points of the plane normal·y = 1. Where it meets all three axes, those points."""
    if min(normal) > 0:
        a, b, c = (tuple(mpq(x) / normal[k] for x in unit(3, k)) for k in range(3))
        return a, b, c
    size = dot(normal, normal)
    foot = tuple(x / size for x in normal)
    k = max(range(3), key=lambda k: abs(normal[k]))
    b, c = (
        tuple(f + ((j == i) * normal[k] - (j == k) * normal[i]) / size for j, f in enumerate(foot))
        for i in range(3)
        if i != k
    )
    return foot, b, c


def _draw_section(axes: "Axes", cone: Cone, normal: Entries, names: Sequence[str], style: dict[str, Any]) -> None:
    normal = primitive(normal) if any(normal) else (1, 1, 1)
    origin, *corners = _frame(normal)
    planes = [(*(dot(n, corner) - dot(n, origin) for corner in corners), dot(n, origin)) for n in cone.normals]
    polygon = _clip(_square(1000 if cone.pointed else 3), planes)

    def place(point: tuple[Any, Any]) -> tuple[float, float]:
        return float(point[0]) + float(point[1]) / 2, float(point[1]) * math.sqrt(3) / 2

    _fill(axes, list(map(place, polygon)), style)
    if min(normal) > 0:
        triangle = [place(point) for point in ((0, 0), (1, 0), (0, 1))]
        axes.fill(*zip(*triangle), fill=False, edgecolor="#555555", linestyle=":", linewidth=1)
        for name, point, offset in zip(names, triangle, ((-10, -12), (10, -12), (0, 16))):
            axes.annotate(name, point, xytext=offset, textcoords="offset points", ha="center", color="#555555")
    rays: Matrix = cone.rays if cone.pointed and len(polygon) <= 8 else ()
    for s, t in polygon:
        ray = primitive([o + s * (a - o) + t * (b - o) for o, a, b in zip(origin, *corners)])
        if ray in rays and len(show_vector(ray)) < 30:
            _label(axes, show_vector(ray), place((s, t)), list(map(place, polygon)))
            axes.plot(*place((s, t)), "o", color=style["edgecolor"], markersize=4)
    shown = show_vector(normal) if len(show_vector(normal)) < 40 else "ν"
    axes.set_title(
        f"{style['label']}, cut by the plane {shown} · y = 1" + "\n(unbounded, and cut off)" * (not cone.pointed),
        fontsize=10,
    )
    axes.margins(0.2)
    axes.set_aspect("equal", adjustable="datalim")
    axes.axis("off")


def _label(axes: "Axes", text: str, corner: tuple[float, float], polygon: list[tuple[float, float]]) -> None:
    """Write beside a corner, on the side that faces away from the polygon."""
    right, up = (corner[i] >= sum(point[i] for point in polygon) / len(polygon) for i in (0, 1))
    placing: dict[str, Any] = {"ha": "left" if right else "right", "va": "bottom" if up else "top", "fontsize": 9}
    axes.annotate(text, corner, xytext=(4 if right else -4, 2 if up else -2), textcoords="offset points", **placing)
