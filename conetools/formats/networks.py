"""Read a network from whichever text format a file is in."""

from collections.abc import Sequence

from conetools.formats.arclists import parse_arc_list
from conetools.formats.dimacs import is_dimacs, parse_dimacs
from conetools.formats.files import PathLike, read_text
from conetools.formats.tables import Table
from conetools.routing.network import Network


def read_network(
    path: PathLike,
    *,
    categories: Sequence[str] | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Network:
    """Read an arc list (CSV or similar) or a DIMACS `.gr` file.

    `categories` lists category names, best first. `decimal` is "point" or "comma", for an ambiguous table.
    """
    text = read_text(path, encoding)
    if str(path).lower().endswith(".gr") or is_dimacs(text):
        return parse_dimacs(text, str(path), categories, undirected)
    return parse_arc_list(Table.parse(text, str(path), decimal), categories, undirected)
