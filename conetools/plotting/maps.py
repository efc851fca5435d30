"""Draw routes on their streets: the paper's panel of weights, and single routes by category."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

from conetools.cones.numbers import show
from conetools.errors import InputError
from conetools.formats.routes import CREDIT, RouteSets
from conetools.plotting.canvas import category_colours, literal, new_figure
from conetools.plotting.scenery import Scenery
from conetools.routing.network import Network, Node
from conetools.routing.solve import Route

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_SINGLE_ROUTES = 36
_DEFAULT_SINGLE_ROUTES = 6
#: No green, orange or red, which stand for categories.
_ROUTE_COLOURS = ("#1554b8", "#d1369b", "#12a5b8", "#7a3fc4", "#8a5a2b", "#5b9bf0", "#20305c")


def panel_figure(network: Network, source: Node, target: Node, sets: RouteSets, columns: int) -> "Figure":
    """A map for each set of routes, row by row, with the routes in changing colours."""
    scenery = Scenery.around(network, source, target, (route for _, routes in sets for route in routes))
    figure, panels = _maps(scenery, len(sets), columns)
    for axes, (labels, routes) in zip(panels, sets):
        # Of the routes that share an arc only the shortest shows, so each arc is drawn once.
        coloured = list(zip(sorted(routes, key=lambda route: sum(route.outcome)), cycle(_ROUTE_COLOURS)))
        top = {arc: colour for route, colour in reversed(coloured) for arc in route.arcs}
        _lines(axes, list(map(scenery.line, top)), colors=list(top.values()), linewidths=1.7)
        count = f"{'' if routes.complete else 'at least '}{len(routes)} route{'s' * (len(routes) != 1)}"
        axes.set_title(f"ω = {labels['omega']}, γ = {labels['gamma']}: {count}", fontsize=11)
    return figure


def routes_figure(
    network: Network, source: Node, target: Node, routes: Sequence[Route], numbers: Sequence[int] = ()
) -> "Figure":
    """A map for each of the routes `numbers`, from 1, coloured by category.

    By default up to six are drawn, spread evenly from the shortest to the longest.
    """
    for number in numbers:
        if not 1 <= number <= len(routes):
            raise InputError(f"there is no route {number} to draw; they are numbered 1 to {len(routes)}")
    if len(numbers) > MAX_SINGLE_ROUTES:
        raise InputError(f"one picture takes up to {MAX_SINGLE_ROUTES} routes")
    if not numbers:
        by_length = sorted(range(1, len(routes) + 1), key=lambda number: sum(routes[number - 1].outcome))
        count = min(len(routes), _DEFAULT_SINGLE_ROUTES)
        numbers = [by_length[i * (len(routes) - 1) // max(count - 1, 1)] for i in range(count)]
    scenery = Scenery.around(network, source, target, [routes[number - 1] for number in numbers])
    figure, panels = _maps(scenery, max(len(numbers), 1), math.ceil(math.sqrt(len(numbers))) or 1)
    colours = category_colours(network.K)
    panels[0].set_title("no route")
    for axes, number in zip(panels, numbers):
        arcs, outcome = routes[number - 1].arcs, routes[number - 1].outcome
        _lines(axes, list(map(scenery.line, arcs)), colors=[colours[scenery.category(a)] for a in arcs], linewidths=3)
        lengths = " + ".join(map(show, outcome)) + " = " if network.K <= 6 else ""
        axes.set_title(f"route {number} of {len(routes)}\n{lengths}{show(sum(outcome))} m", fontsize=10)
    keys = [panels[0].plot([], [], color=colour, linewidth=3)[0] for colour in colours]
    names = list(map(literal, network.category_names))
    figure.legend(keys, names, loc="outside lower center", ncols=min(network.K, 4), frameon=False)
    return figure


def _maps(scenery: Scenery, count: int, columns: int) -> tuple["Figure", list["Axes"]]:
    """Empty maps with the streets, the endpoints, a scale and the credit."""
    west, south, east, north = scenery.box
    rows, width = math.ceil(count / columns), 7 if count == 1 else min(4.6, 40 / columns)
    height = min(width * (north - south) / (east - west) + 0.6, 60 / rows)
    figure, streets = new_figure(width * columns, height * rows + 0.3), scenery.streets()
    # One line with gaps, as thousands of separate lines make a large and slow file.
    xs, ys = zip(*(point for line in streets for point in (*line, (math.nan, math.nan)))) if streets else ((), ())
    bar = 10 ** math.floor(math.log10((east - west) / 3))
    left, low = west + 0.03 * (east - west), south + 0.04 * (north - south)
    panels = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for axes in panels:
        axes.plot(xs, ys, color="#cdd1d5", linewidth=0.45, zorder=1)
        for (x, y), letter in zip(scenery.ends, "AB"):
            axes.plot(x, y, "o", color="#1d2125", markersize=11, zorder=4)
            axes.text(x, y, letter, color="white", fontsize=7, ha="center", va="center_baseline", zorder=5)
        axes.plot([left, left + bar], [low, low], color="#1d2125", linewidth=1.5)
        label = f"{bar // 1000} km" if bar >= 1000 else f"{bar} m"
        axes.annotate(label, (left, low), xytext=(0, 3), textcoords="offset points", fontsize=7)
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.8}
        axes.text(0.99, 0.01, CREDIT, transform=axes.transAxes, fontsize=7, ha="right", va="bottom", bbox=backing)
        axes.set(xlim=(west, east), ylim=(south, north), aspect="equal", xticks=[], yticks=[])
    return figure, panels


def _lines(axes: "Axes", lines: list[Any], **style: Any) -> None:
    from matplotlib.collections import LineCollection

    axes.add_collection(LineCollection(lines, capstyle="round", zorder=3, **style), autolim=False)
