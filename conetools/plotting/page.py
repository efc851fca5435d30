"""An interactive map as one page that loads nothing."""

import json
from importlib.resources import files

from conetools.cones.numbers import show
from conetools.formats.routes import CREDIT, CREDIT_URL, RouteSets
from conetools.plotting.canvas import category_colours
from conetools.plotting.scenery import Point, Scenery
from conetools.routing.network import Network, Node


def map_html(network: Network, source: Node, target: Node, sets: RouteSets) -> str:
    """A page on which the reader picks a set of routes by its labels, and then a route."""
    routes = {route: i for i, route in enumerate(dict.fromkeys(route for _, found in sets for route in found))}
    arcs = {arc: i for i, arc in enumerate(dict.fromkeys(arc for route in routes for arc in route.arcs))}
    scenery = Scenery.around(network, source, target, routes)
    assert network.geography is not None
    west, south, east, north = map(round, scenery.box)
    data = {
        "credit": [CREDIT, CREDIT_URL],
        "box": [west, -north, east - west, north - south],
        "ends": [[round(x), -round(y)] for x, y in scenery.ends],
        "categories": network.category_names,
        "colours": category_colours(network.K),
        "streets": "".join(map(_path, scenery.streets(reach=0.5))),
        "arcs": [[_path(scenery.line(arc)), scenery.category(arc), network.geography.names[arc]] for arc in arcs],
        "routes": [
            {"outcome": list(map(show, r.outcome)), "total": show(sum(r.outcome)), "arcs": [arcs[a] for a in r.arcs]}
            for r in routes
        ],
        "sets": [
            {"labels": labels, "complete": found.complete, "routes": [routes[route] for route in found]}
            for labels, found in sets
        ],
    }
    # With no "<" in it, a street's name cannot end the script element. The script sets it as text only.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    page, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.html", "page.js"))
    return page.replace("$script", script).replace("$data", text)


def _path(line: list[Point]) -> str:
    """SVG path data in whole metres, with y growing southwards."""
    return "M" + " ".join(f"{round(x)} {-round(y)}" for x, y in line)
