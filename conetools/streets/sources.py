"""A cycling network from a file or a download."""

from array import array
from dataclasses import replace
from pathlib import Path

from conetools.errors import InputError
from conetools.formats.files import PathLike
from conetools.routing.network import Geography, Network
from conetools.streets import extracts, graphs
from conetools.streets.cycling import Cyclist
from conetools.streets.download import download_ways
from conetools.streets.earth import Point, Square
from conetools.streets.rules import Rules, read_rules
from conetools.streets.ways import network_from_ways

SUFFIXES = (*extracts.FORMATS, ".graphml")
#: The side of the paper's square.
DEFAULT_SIDE = "8km"


def read_streets(
    path: PathLike,
    *,
    around: Point | None = None,
    side: str | float = DEFAULT_SIDE,
    rules: Rules | None = None,
    left_hand: bool = False,
) -> Network:
    """Read `.osm.pbf`, `.osm`, `.osm.gz`, `.osm.bz2` or GraphML from OSMnx. Lengths are metres to one decimal.

    `around` crops to a square of that `side`. `left_hand` is for countries that drive on the left.
    """
    square = None if around is None else Square.around(around, side)
    suffix = next((suffix for suffix in SUFFIXES if str(path).lower().endswith(suffix)), None)
    if suffix is None:
        raise InputError(f"{path}: the name of a street file ends in {', '.join(SUFFIXES)}")
    if not Path(path).is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    cyclist = Cyclist(rules or read_rules(), left_hand)
    if suffix == ".graphml":
        network = network_from_ways(graphs.read_graphml(str(path), cyclist), cyclist.rules.names)
        return _with_streets(network, str(path), None) if square is None else crop(network, square, str(path))
    ways = extracts.read_ways(str(Path(path).absolute()), extracts.FORMATS[suffix], cyclist, square)
    return _with_streets(network_from_ways(ways, cyclist.rules.names), str(path), square)


def download_streets(
    around: Point,
    *,
    side: str | float = DEFAULT_SIDE,
    rules: Rules | None = None,
    left_hand: bool = False,
    overpass_url: str | None = None,
) -> Network:
    """Download a square through OSMnx, from its default Overpass server or from `overpass_url`."""
    square, cyclist = Square.around(around, side), Cyclist(rules or read_rules(), left_hand)
    ways = download_ways(square, cyclist, overpass_url)
    return _with_streets(network_from_ways(ways, cyclist.rules.names), "the download", square)


def crop(network: Network, square: Square, name: str) -> Network:
    """The arcs that lie wholly inside the square."""
    if network.geography is None:
        raise InputError(f"{name} has no coordinates, so it cannot be cropped to a square")
    places = network.geography
    arcs = [arc for arc in range(len(network.tails)) if all(point in square for point in network.shape(arc))]
    kept = sorted({ends[arc] for ends in (network.tails, network.heads) for arc in arcs})
    numbers = {node: i for i, node in enumerate(kept)}
    positions = [places.positions[node] for node in kept]
    cropped = replace(
        network,
        nodes=tuple(network.nodes[node] for node in kept),
        tails=array("i", (numbers[network.tails[arc]] for arc in arcs)),
        heads=array("i", (numbers[network.heads[arc]] for arc in arcs)),
        kinds=array("i", (network.kinds[arc] for arc in arcs)),
        geography=Geography(positions, [places.bends[arc] for arc in arcs], [places.names[arc] for arc in arcs]),
    )
    return _with_streets(cropped, name, square)


def _with_streets(network: Network, name: str, square: Square | None) -> Network:
    if not network.tails:
        place = " in the square around {},{}; are latitude and longitude swapped?"
        raise InputError(f"{name} has no street open to bicycles{place.format(*square.centre) if square else ''}")
    return network
