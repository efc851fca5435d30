"""`conetools reproduce`."""

import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

from conetools.cli.options import Json, option
from conetools.cli.output import Exit, note, print_json, progress, say, table
from conetools.cli.reports import versions_line
from conetools.errors import MissingDependencyError
from conetools.formats.files import make_folder, write_file
from conetools.plotting.canvas import figure_bytes
from conetools.plotting.figures import PAPER_FIGURES
from conetools.plotting.report import report_html


def run(
    out: Annotated[str | None, option("--out", "DIR", "Write an HTML report, the JSON and the figures.")] = None,
    as_json: Json = False,
) -> int:
    """Go through the paper: what is proved, what is checked, and what is misprinted."""
    from conetools.verification.paper.reproduction import reproduce

    folder = None if out is None else make_folder(out)
    with progress() as show_line:
        result = reproduce(show_line)
    files = [] if folder is None else _write(folder, result.as_json())
    if as_json:
        print_json(result.as_json())
        return Exit.OK if result.ok else Exit.FALSE
    plain = [claim for claim in result.claims if claim.status != "erratum"]
    for claim, line in zip(plain, table(([c.name, c.status, c.statement] for c in plain), left=(0, 1, 2))):
        say(line, *([f"      {claim.evidence}"] if claim.status in ("failed", "not_checked") else []))
    for claim in result.claims:
        if claim.status == "erratum":
            say("", f"erratum: {claim.name}", f"  printed:   {claim.statement}")
            say(f"  corrected: {claim.correction}", f"  evidence:  {claim.evidence}")
    counts = Counter[str](claim.status for claim in result.claims)
    statuses = ("proved", "checked", "erratum", "not_checked", "failed")
    say("", ", ".join(f"{counts[status]} {status}" for status in statuses), versions_line(result.run["versions"]))
    say(*(f"wrote {path}" for path in files) if files else ["--json and --out DIR give the evidence for every claim"])
    return Exit.OK if result.ok else Exit.FALSE


def _write(folder: Path, data: dict[str, Any]) -> list[Path]:
    files: dict[str, str | bytes] = {}
    pictures = {}
    try:
        for number, (name, draw) in enumerate(PAPER_FIGURES.items(), 1):
            files[f"{name}.svg"] = pictures[f"Figure {number}. {draw.__doc__}"] = figure_bytes(draw(), "svg")
            files[f"{name}.png"] = figure_bytes(draw(), "png")
    except MissingDependencyError as error:
        note(f"note: the figures are left out: {error}")
    files["reproduction.json"] = json.dumps(data, indent=1, ensure_ascii=False) + "\n"
    files["report.html"] = report_html(data, pictures)
    for name, content in files.items():
        write_file(folder / name, content)
    return [folder / name for name in files]
