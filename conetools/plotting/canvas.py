"""Make and save Matplotlib figures, with no window and no global state."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from conetools._extras import require
from conetools.errors import InputError
from conetools.formats.files import PathLike, write_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
_CATEGORY_COLOURS = ((0x0B, 0x61, 0x2E), (0x7C, 0xBF, 0x3F), (0xF2, 0x9D, 0x1E), (0xC8, 0x1E, 0x2B))


def new_figure(width: float, height: float) -> "Figure":
    """An empty figure of that size in inches."""
    require("matplotlib", "plot")
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def figure_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as "png", "svg" or "pdf". The same figure gives the same bytes."""
    undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {"Software": None}}[kind]
    buffer = io.BytesIO()
    with require("matplotlib", "plot").rc_context({"svg.hashsalt": "conetools"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(buffer, format=kind, dpi=150, metadata=undated)
    return buffer.getvalue()


def save_figure(figure: "Figure", path: PathLike) -> None:
    """Write the figure in the format that the file's suffix names."""
    suffix = Path(path).suffix.lower()
    if suffix not in PICTURE_SUFFIXES:
        raise InputError(f"{path}: a picture's name ends in {', '.join(PICTURE_SUFFIXES)}")
    write_file(path, figure_bytes(figure, suffix[1:]))


def literal(text: str) -> str:
    """Text that Matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def category_colours(K: int) -> list[str]:
    """Dark green through orange to red, in K steps."""
    colours = []
    for k in range(K):
        place = k * 3 / max(K - 1, 1)
        low, share = min(int(place), 2), place - min(int(place), 2)
        channels = (round(a + share * (b - a)) for a, b in zip(*_CATEGORY_COLOURS[low : low + 2]))
        colours.append("#" + "".join(f"{channel:02x}" for channel in channels))
    return colours
