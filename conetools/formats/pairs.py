"""Read a table of origins and destinations."""

from dataclasses import dataclass

from conetools.errors import InputError, excerpt
from conetools.formats.arclists import ALIASES
from conetools.formats.files import PathLike
from conetools.formats.tables import HEAD_ROWS, Table, column_key, used_width

_DEGREES = (("lat", "latitude"), ("lon", "lng", "long", "longitude"))


@dataclass(frozen=True)
class Pair:
    """Two endpoints as text, each a node's name or LAT,LON. `problem` says why a row is unusable."""

    line: int
    source: str
    target: str
    problem: str | None = None


def read_pairs(path: PathLike, *, encoding: str | None = None) -> list[Pair]:
    """Read the columns from and to, or from_lat, from_lon, to_lat and to_lon, by any of their usual names.

    Without a header there are exactly those two or four columns. A bad row does not stop the others.
    """
    table = Table.read(path, encoding)
    rows = [row for row in table.rows() if not row[1][0].startswith("#")]
    for start, (_, cells) in enumerate(rows[:HEAD_ROWS], 1):
        keys = list(map(column_key, cells))
        source, target = _columns("source", keys), _columns("target", keys)
        if source and target:
            rows, width = rows[start:], used_width(cells)
            break
    else:
        width = used_width(rows[0][1]) if rows else 2
        if width not in (2, 4):
            raise InputError(f"{table.name}: no header with the columns from and to in {excerpt(rows[0][1], 80)}")
        source, target = list(range(width // 2)), list(range(width // 2, width))
    if not rows:
        raise InputError(f"{table.name} has no pairs")
    pairs = []
    for line, cells in rows:
        padded = cells + [""] * width
        ends = [[padded[i] for i in columns] for columns in (source, target)]
        problem = None if all(map(all, ends)) else "an endpoint is missing"
        if used_width(cells) > width:
            problem = f"{used_width(cells)} cells, but the table has {width}; put LAT,LON in quotation marks"
        texts = [end[0] if len(end) == 1 else ",".join(x.replace(",", ".") for x in end) for end in ends]
        pairs.append(Pair(line, texts[0], texts[1], problem))
    return pairs


def _columns(role: str, keys: list[str]) -> list[int]:
    for name in ALIASES[role].split():
        degrees = [
            [i for i, key in enumerate(keys) for end in ends if key in (name + end, end + name)] for ends in _DEGREES
        ]
        if all(degrees):
            return [found[0] for found in degrees]
        if name in keys:
            return [keys.index(name)]
    return []
