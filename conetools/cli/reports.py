"""Show the report of `verify`, `prove` or `fuzz`."""

import json
from collections import Counter
from dataclasses import asdict
from typing import Any

from conetools.cli.output import Exit, print_json, say, table
from conetools.verification.report import Report


def show_report(report: Report, heading: str, unit: str, as_json: bool, **more: Any) -> Exit:
    """Print a line for each check, then each failure's witness. `unit` is what the checks count."""
    if as_json:
        print_json({"ok": report.ok, "checks": list(map(asdict, report.checks))} | report.facts | more)
        return Exit.OK if report.ok else Exit.FALSE
    rows = [
        [c.name, c.status.upper() if c.status == "failed" else c.status, c.cases, c.statement] for c in report.checks
    ]
    say(heading, "", *table([["check", "status", unit, "statement"], *rows], left=(0, 1, 3)), "")
    for check in report.checks:
        if check.status != "passed":
            say(f"{check.status}: {check.name}: {check.detail}")
        for name, value in (check.witness or {}).items():
            say(f"  {name}: {_plain(value)}")
        if check.repeat:
            say(f"  repeat with: {check.repeat}")
    counts = Counter(check.status for check in report.checks)
    say(f"{counts['passed']} passed, {counts['failed']} failed, {counts['skipped']} skipped")
    say(versions_line(report.facts["versions"]))
    return Exit.OK if report.ok else Exit.FALSE


def versions_line(versions: dict[str, str]) -> str:
    """The versions that a result rests on."""
    return ", ".join(f"{name} {f'by {version}' if name == 'cdd' else version}" for name, version in versions.items())


def _plain(value: Any) -> str:
    return "none" if value == [] else json.dumps(value, ensure_ascii=False).replace('"', "")
