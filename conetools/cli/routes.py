"""Show routes as a table, and write them to files."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from conetools._extras import require
from conetools.cli.output import Exit, table
from conetools.cones.numbers import show
from conetools.errors import InputError
from conetools.formats.files import write_file
from conetools.formats.routes import RouteSets, require_coordinates, routes_csv, routes_geojson, routes_gpx
from conetools.plotting.canvas import PICTURE_SUFFIXES
from conetools.plotting.page import map_html
from conetools.routing.budget import Progress
from conetools.routing.network import Network, Node
from conetools.routing.solve import Route, Routes

_TEXT_SUFFIXES = (".html", ".geojson", ".gpx", ".csv")
_SHOWN_NODES = 12


def route_table(network: Network, routes: Iterable[tuple[object, Route]], first: str, whole: bool = False) -> list[str]:
    """A line for each route after its label, which has the heading `first`."""
    rows = [[label, *map(show, r.outcome), show(sum(r.outcome)), path_text(r, whole)] for label, r in routes]
    return table([[first, *network.category_names, "total", "nodes"], *rows], left=[network.K + 2]) if rows else []


def path_text(route: Route, whole: bool = False) -> str:
    """A route's nodes, by default without the middle of a long one."""
    nodes = route.nodes
    if not whole and len(nodes) > _SHOWN_NODES:
        nodes = (*nodes[:2], f"({len(nodes) - 4} more)", *nodes[-2:])
    return " ".join(map(str, nodes))


def search_progress(show_line: Callable[[str], None]) -> Progress:
    """The progress function of a search."""
    return lambda labels, routes: show_line(f"searching: {labels:,} labels, {routes:,} routes")


def search_status(searches: Iterable[Routes]) -> Exit:
    """The exit status after these searches."""
    reasons = {routes.stopped for routes in searches} - {None}
    return Exit.INTERRUPTED if "interrupted" in reasons else Exit.BUDGET if reasons else Exit.OK


def check_kinds(network: Network, paths: Sequence[str]) -> None:
    """Fail before the search if one of the files could not be made after it."""
    for path in paths:
        suffix = Path(path).suffix.lower()
        if suffix not in PICTURE_SUFFIXES + _TEXT_SUFFIXES:
            raise InputError(f"{path}: the kinds of file are {', '.join(PICTURE_SUFFIXES + _TEXT_SUFFIXES)}")
        if suffix != ".csv":
            require_coordinates(network, path)
        if suffix in PICTURE_SUFFIXES:
            require("matplotlib", "plot")


def write_routes(path: str, network: Network, ends: tuple[Node, Node], sets: RouteSets) -> None:
    """Write a page, GeoJSON, GPX or CSV, as the suffix says."""
    writers = {".geojson": routes_geojson, ".gpx": routes_gpx, ".csv": routes_csv}
    suffix = Path(path).suffix.lower()
    write_file(path, map_html(network, *ends, sets) if suffix == ".html" else writers[suffix](network, sets))
