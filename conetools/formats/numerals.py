"""Numbers as spreadsheets write them: with decimal commas and digit groups."""

import re
from collections.abc import Iterable

from conetools.errors import InputError, excerpt

_SPACES = " \u00a0\u202f\u2009'’"
_SIGN = "[+\\-−]?"
_NUMBER_LIKE = re.compile(
    rf"{_SIGN}(?:[.,]?\d[\d.,{_SPACES}]*(?:e{_SIGN}\d+)?(?:\s*/\s*{_SIGN}[\d.,]+)?|nan|inf|infinity)", re.I
)
_WITH_UNIT = re.compile(rf"{_SIGN}(?:[$€£¥]\s*\d[\d.,{_SPACES}]*|\d[\d.,{_SPACES}]*(?:[$€£¥%]|[a-z°µ/]{{1,4}}))", re.I)
#: 1,234 and 1.234 are a little over one in one country and over a thousand in the next.
_EITHER = re.compile(rf"{_SIGN}[1-9]\d{{0,2}}[.,]\d{{3}}")
_GROUPED = {
    ".": re.compile(rf"({_SIGN}[1-9]\d{{0,2}}(?:[,{_SPACES}]\d{{3}})+)(\.\d*)?"),
    ",": re.compile(rf"({_SIGN}[1-9]\d{{0,2}}(?:[.{_SPACES}]\d{{3}})+)(,\d*)?"),
}


def looks_numeric(cell: str) -> bool:
    """True for a number and for a failed one such as `nan` or `1/0`, which must not pass as a name."""
    return bool(_NUMBER_LIKE.fullmatch(cell))


def has_unit(cell: str) -> bool:
    """True for a quantity such as `12 km` or `$3.50`."""
    return bool(_WITH_UNIT.fullmatch(cell))


def decimal_mark(cells: Iterable[tuple[str, int]], delimiter: str, name: str) -> str:
    """The decimal mark of a table, from its numeric cells with their lines."""
    sure: dict[str, tuple[str, int]] = {}
    unsure: dict[str, tuple[str, int]] = {}
    for cell, line in cells:
        if "." in sure and "," not in cell and cell.count(".") < 2:
            continue
        mark = "," if cell.rfind(",") > cell.rfind(".") else "."
        if mark not in cell or (mark in sure and cell.count(mark) == 1) or not looks_numeric(cell):
            continue
        if _EITHER.fullmatch(cell):
            unsure.setdefault(mark, (cell, line))
        elif cell.count(mark) == 1:
            sure.setdefault(mark, (cell, line))
        elif _GROUPED[_other(mark)].fullmatch(cell):
            sure.setdefault(_other(mark), (cell, line))
    if len(sure) == 2:
        (first, line), (second, other_line) = sure.values()
        raise InputError(
            f"{name}: {excerpt(first)} in line {line} and {excerpt(second)} in line {other_line} "
            "use different decimal marks"
        )
    usual = "," if delimiter == ";" else "."
    # A lone 1.234 among decimal commas, in a file that is not separated by semicolons, may be either.
    doubtful = unsure.get(_other(usual)) if not sure else unsure.get(".") if "," in sure and usual == "." else None
    if doubtful:
        raise InputError(
            f"{name}, line {doubtful[1]}: {excerpt(doubtful[0])} may have a decimal mark or a thousands "
            "separator; give --decimal point or --decimal comma"
        )
    return next(iter(sure), usual)


def plain_numeral(cell: str, mark: str) -> str:
    """The cell with a decimal point and no digit groups. A cell that fits neither stays invalid."""
    if mark == "." and cell.replace(".", "").isdigit():
        return cell
    if grouped := _GROUPED[mark].fullmatch(cell):
        cell = re.sub(rf"[.,{_SPACES}]", "", grouped[1]) + (grouped[2] or "")
    if mark == "." or not looks_numeric(cell):
        return cell
    return f"{cell} (the decimal mark is a comma)" if "." in cell else cell.replace(",", ".")


def _other(mark: str) -> str:
    return "." if mark == "," else ","
