"""Read the ways of an OpenStreetMap file with osmium."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from conetools._extras import require
from conetools.errors import InputError
from conetools.routing.network import Position
from conetools.streets.cycling import Cyclist, blocks
from conetools.streets.earth import Square
from conetools.streets.ways import Way

#: osmium's name for the format of each suffix.
FORMATS = {".pbf": "pbf", ".osm": "osm", ".osm.gz": "osm.gz", ".osm.bz2": "osm.bz2", ".osm.xml": "osm"}


def read_ways(path: str, kind: str, cyclist: Cyclist, square: Square | None) -> list[Way]:
    """The ways open to bicycles. `path` is absolute, as osmium would take other text for an address."""
    osmium = require("osmium", "osm")
    try:
        return list(_ways(osmium, osmium.io.File(path, kind), cyclist, square))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path} is not a readable OpenStreetMap file: {error}") from None


def _ways(osmium: Any, file: Any, cyclist: Cyclist, square: Square | None) -> Iterator[Way]:
    # Nodes are read in a pass of their own, because Overpass and editors may list them after the ways.
    locator = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locator.ignore_errors()
    nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(locator)
    barriers = nodes.with_filter(osmium.filter.KeyFilter("barrier"))
    blocked = {node.id for node in barriers if blocks(dict(node.tags))}

    @cache
    def drafts() -> dict[int, Position | None]:
        """Nodes drawn in an editor have negative ids, which osmium's index does not hold."""
        return {n.id: _position(n.location) for n in osmium.FileProcessor(file, osmium.osm.NODE) if n.id < 0}

    streets = osmium.FileProcessor(file, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    for way in streets.with_filter(locator):
        tags = dict(way.tags)
        if way.deleted or not (categories := cyclist.categories(tags)):
            continue
        names, positions = [], []
        for node in way.nodes:
            ref = node.ref
            position = drafts().get(ref) if ref < 0 else _position(node.location)
            usable = position and ref not in blocked and (square is None or position in square)
            names.append(str(ref))
            positions.append(position if usable else None)
        if any(positions):
            yield Way(tags.get("name", ""), categories, names, positions)


def _position(location: Any) -> Position | None:
    return (location.lat, location.lon) if location.valid() else None
