"""Show what follows from preference statements, or why they conflict."""

from itertools import permutations
from typing import Any

from conetools.cli.orders import weights_line
from conetools.cli.output import print_json, say, table, vector_data
from conetools.cones.numbers import as_fraction, show, show_vector
from conetools.cones.preferences import Conflict, Preferences, Statement


def show_conflict(conflict: Conflict, as_json: bool) -> None:
    """The statements at fault, with the multipliers that show it."""
    if as_json:
        rows = [
            _statement_data(statement) | {"row": vector_data(statement.row), "multiplier": as_fraction(multiplier)}
            for statement, multiplier in zip(conflict.statements, conflict.multipliers)
        ]
        lines = sorted({statement.line for statement in conflict.statements})
        witness = {"statements": rows, "total": vector_data(conflict.total), "forced_to_zero": conflict.forced_to_zero}
        print_json({"ok": False, "conflict": {"lines": lines} | witness})
        return
    say(f"The preferences conflict. These statements force the cost of {', '.join(conflict.forced_to_zero)} to zero:")
    parts = zip(conflict.statements, conflict.multipliers)
    say(*table(([f"line {s.line}:", s.text, f"{show(m)} x", show_vector(s.row)] for s, m in parts), left=(0, 1, 3)))
    say(f"Each row times the costs is at least 0, but these multiples sum to {show_vector(conflict.total)}.")
    say("None of the statements can be left out of this conflict.")


def preferences_data(stated: Preferences) -> dict[str, Any]:
    """The analysis as JSON data. `ratios[i][j]` is the least r with 1 i <= r j, or null."""
    names, ordinal = stated.categories, None
    if stated.ordinal:
        ordinal = {"order": [names[k] for k in stated.ordinal[0]]} | stated.ordinal[1].definition
    return {
        "ratios": [[None if ratio is None else as_fraction(ratio) for ratio in row] for row in stated.ratios],
        "redundant": list(map(_statement_data, stated.redundant)),
        "merged": [[names[k] for k in members] for members in stated.merged if len(members) > 1],
        "ordinal": ordinal,
    }


def preferences_lines(stated: Preferences) -> list[str]:
    """The analysis as text."""
    names, ratios = stated.categories, stated.ratios
    bounds = [(i, j, ratio) for i, j in permutations(range(stated.K), 2) if (ratio := ratios[i][j]) is not None]
    lines = ["", "tightest implied ratios (a pair that is not listed has no bound)"]
    lines += table(([f"1 {names[i]}", "<=", f"{show(r)} {names[j]}"] for i, j, r in bounds), left=(0, 2))
    if stated.redundant:
        lines += ["", "statements that follow from the others"]
        lines += table(([f"line {statement.line}:", statement.text] for statement in stated.redundant), left=(0, 1))
    for first, *others in (members for members in stated.merged if len(members) > 1):
        rates = [f"{show(ratios[first][k] or 0)} {names[k]}" for k in others]
        lines += ["", f"categories that merge: 1 {names[first]} = {' = '.join(rates)}"]
    if stated.ordinal is None:
        return [*lines, "", "This is not a weighted ordinal cone in any order of the categories."]
    order, cone = stated.ordinal
    ranking = ", ".join(names[k] for k in order)
    return [*lines, "", f"This is a weighted ordinal cone in the order {ranking}: {weights_line(cone)}"]


def _statement_data(statement: Statement) -> dict[str, Any]:
    return {"line": statement.line, "text": statement.text}
