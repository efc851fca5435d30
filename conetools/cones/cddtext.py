"""The text form of cdd's matrices, as `.ine` and `.ext` files and its programs use it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from gmpy2 import mpq

from conetools.cones.numbers import Vector, as_fraction, exact
from conetools.cones.vectors import Matrix
from conetools.errors import InputError, excerpt

Kind = Literal["H", "V"]


@dataclass(frozen=True)
class CddMatrix:
    """The homogeneous part of a cdd matrix. `linear` holds the indices of its equations or lines."""

    kind: Kind
    K: int
    constants: Vector
    rows: tuple[Vector, ...]
    linear: frozenset[int]
    line_numbers: tuple[int, ...]


def write_matrix(kind: Kind, K: int, rows: Matrix, linear: Matrix = ()) -> str:
    """Write inequalities and equations ("H") or rays and lines ("V") of a cone."""
    body = [" ".join([" 0", *map(as_fraction, row)]) for row in linear + rows]
    if not body:  # cdd wants a row: the origin as a vertex, or the inequality 1 ≥ 0
        body = [" 1" + " 0" * K]
    linearity = [f"linearity {len(linear)} {' '.join(str(i + 1) for i in range(len(linear)))}"] * bool(linear)
    lines = [f"{kind}-representation", *linearity, "begin", f" {len(body)} {K + 1} integer", *body, "end"]
    return "\n".join(lines) + "\n"


def parse_matrix(text: str, name: str, kind: Kind = "H", number: Callable[[str, str], mpq] = exact) -> CddMatrix:
    """Read the first matrix of a cdd text. `kind` applies when the text does not state its own."""
    lines = _content(text)
    linearity: list[tuple[int, list[str]]] = []
    for line, words in lines:
        keyword = words[0].lower()
        if keyword == "begin":
            break
        if keyword in ("h-representation", "v-representation"):
            kind = "H" if keyword[0] == "h" else "V"
        elif keyword in _LINEARITY:
            linearity.append((line, words[1:]))
    else:
        raise InputError(f"{name}: no line 'begin', so this is not a cdd .ine or .ext file")
    tokens = [(line, word) for word in words[1:]]
    for line, words in lines:
        if words[0].lower() == "end":
            break
        tokens += [(line, word) for word in words]
    else:
        raise InputError(f"{name}: no line 'end'; the file is cut short")
    linearity += [(line, words[1:]) for line, words in lines if words[0].lower() in _LINEARITY]
    count, width = _size(tokens, name)
    body = tokens[3:]
    values = [number(word, f"{name}, line {line}") for line, word in body]
    return CddMatrix(
        kind,
        width - 1,
        tuple(values[::width]),
        tuple(tuple(values[i + 1 : i + width]) for i in range(0, len(values), width)),
        frozenset(i for line, words in linearity for i in _linear_rows(words, count, f"{name}, line {line}")),
        tuple(line for line, _ in body[::width]),
    )


_LINEARITY = ("linearity", "equality", "partial_enum")


def _content(text: str) -> Iterator[tuple[int, list[str]]]:
    for line, content in enumerate(text.splitlines(), 1):
        words = content.partition("#")[0].split()
        # lrs writes ***** for a number of rows that it does not know yet.
        if words and (not words[0].startswith("*") or (words[0] == "*****" and len(words) == 3)):
            yield line, words


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 12


def _size(tokens: list[tuple[int, str]], name: str) -> tuple[int, int]:
    words = [word for _, word in tokens[:3]]
    where = f"{name}, line {tokens[0][0]}" if tokens else name
    if (
        len(words) < 3
        or not (_is_count(words[0]) or words[0] == "*****")
        or not _is_count(words[1])
        or words[2].lower() not in ("integer", "rational", "real")
    ):
        raise InputError(f"{where}: expected 'rows columns integer|rational|real' after 'begin'")
    width, found = int(words[1]), len(tokens) - 3
    if width < 2:
        raise InputError(f"{where}: a cdd matrix needs at least 2 columns")
    count = found // width if words[0] == "*****" else int(words[0])
    if found != count * width:
        raise InputError(f"{where}: {count} rows of {width} numbers are announced, but {found} numbers follow")
    return count, width


def _linear_rows(words: list[str], count: int, where: str) -> list[int]:
    if not words or not all(map(_is_count, words)) or int(words[0]) != len(words) - 1:
        raise InputError(f"{where}: linearity takes a count and as many row numbers, not {excerpt(' '.join(words))}")
    for word in words[1:]:
        if not 1 <= int(word) <= count:
            raise InputError(f"{where}: linearity names row {word}, but the matrix has {count} rows")
    return [int(word) - 1 for word in words[1:]]
