"""The reproduction of the paper as one self-contained page."""

import base64
import json
from collections import Counter
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

_MEANINGS = {
    "proved": "polynomial identities, verified by machine for all weights and the K stated",
    "checked": "holds on exact samples, which is no proof",
    "erratum": "fails as printed on a computed counterexample, and holds as corrected",
    "not_checked": "cannot be examined here",
    "failed": "should hold and does not",
}


def report_html(data: dict[str, Any], figures: dict[str, bytes]) -> str:
    """`data` is the reproduction's JSON, and `figures` maps a caption to an SVG image."""
    counts = Counter(claim["status"] for claim in data["claims"])
    summary = [
        f"<tr><td>{_badge(s)}</td><td class='count'>{counts[s]}</td><td>{text}</td></tr>"
        for s, text in _MEANINGS.items()
    ]
    images = [
        f'<figure><img alt="{escape(caption)}" src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
        for caption, svg in figures.items()
    ]
    return Template(files(__package__).joinpath("report.html").read_text("utf-8")).substitute(
        paper=escape(data["paper"]),
        verdict="No claim failed." if data["ok"] else f"{counts['failed']} of the claims failed.",
        summary="\n".join(summary),
        claims="\n".join(_row(claim) for claim in data["claims"] if claim["status"] != "erratum"),
        errata="\n".join(_row(claim) for claim in data["claims"] if claim["status"] == "erratum"),
        figures="\n".join(images) or "<p>The figures need the extra <code>plot</code>.</p>",
        versions=escape(", ".join(f"{name} {version}" for name, version in data["run"]["versions"].items())),
    )


def _badge(status: str) -> str:
    return f'<span class="badge {status}">{status.replace("_", " ")}</span>'


def _row(claim: dict[str, Any]) -> str:
    parts = [f"<p>{'<b>Printed:</b> ' * bool(claim['correction'])}{escape(claim['statement'])}</p>"]
    if claim["correction"]:
        parts.append(f"<p><b>Corrected:</b> {escape(claim['correction'])}</p>")
    parts.append(f'<p class="evidence">{escape(claim["evidence"])}</p>')
    if claim["counterexample"]:
        values = escape(json.dumps(claim["counterexample"], ensure_ascii=False))
        parts.append(f"<details><summary>Counterexample</summary><code>{values}</code></details>")
    cells = f"<th>{escape(claim['name'])}</th><td>{_badge(claim['status'])}</td><td>{''.join(parts)}</td>"
    return f'<tr class="claim">{cells}</tr>'
