"""Print text, tables, JSON and progress."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import Any

from conetools.cones.numbers import Number, as_fraction
from conetools.formats.files import write_file

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


class Exit(IntEnum):
    """The exit statuses."""

    OK = 0
    FALSE = 1
    BAD_INPUT = 2
    BUDGET = 3
    FAULT = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def printable(text: str) -> str:
    """One line of text that cannot steer a terminal."""
    return text if text.isprintable() else _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def text_of(lines: Iterable[str]) -> str:
    """Lines as one text, each of them printable."""
    return "".join(f"{printable(line)}\n" for line in lines)


def say(*lines: str) -> None:
    """Print lines of the result."""
    sys.stdout.write(text_of(lines))


def note(line: str) -> None:
    """Print a line that is no part of the result."""
    print(printable(line), file=sys.stderr)


def print_json(data: dict[str, Any]) -> None:
    """Print the one object of `--json`."""
    print(json.dumps(data))


def deliver(text: str, out: str | None) -> None:
    """Write a file's content to `out`, or print it."""
    if out is None or out == "-":
        sys.stdout.write(text)
    else:
        write_file(out, text)


def table(rows: Iterable[Sequence[object]], left: Iterable[int] = ()) -> list[str]:
    """The lines of a table. The columns `left` are flush left, and the others flush right."""
    cells, flush_left = [[printable(str(cell)) for cell in row] for row in rows], set(left)
    widths = [max(map(len, column)) for column in zip(*cells)]
    layout = "  ".join(f"{{:{'<' if i in flush_left else '>'}{max(width, 1)}}}" for i, width in enumerate(widths))
    return ["  " + layout.format(*row).rstrip() for row in cells]


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "route"), counted(0, "route")
    ('1 route', '0 routes')
    """
    return f"{count} {noun}{'s' * (count != 1)}"


def vector_data(vector: Iterable[Number]) -> list[str]:
    """A vector as JSON data."""
    return list(map(as_fraction, vector))


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A function that shows a passing line on standard error, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    with Live(console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        yield lambda line: live.update(Text(printable(line)))
