"""Go through the paper."""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from conetools.verification.paper import errata, orders, ordinal, passages
from conetools.verification.paper.claims import Claim, Workbench
from conetools.verification.report import versions

PAPER = "Klamroth, Stiglmayr and Sudhoff Santos: Adapting Polyhedral Dominance Cones to Ordinal Preference Structures"
ENTRIES = (*orders.CLAIMS, *ordinal.CLAIMS, *passages.CLAIMS, *errata.CLAIMS)


@dataclass(frozen=True)
class Reproduction:
    """The claims. Only `run`, with the versions and the time taken, differs between two runs."""

    claims: tuple[Claim, ...]
    run: dict[str, Any]

    @property
    def ok(self) -> bool:
        """True when no claim failed. An erratum is no failure."""
        return all(claim.status != "failed" for claim in self.claims)

    def as_json(self) -> dict[str, Any]:
        """The data of `reproduction.json`."""
        header = {"format": "conetools-reproduction", "version": 1, "paper": PAPER, "ok": self.ok}
        return header | {"claims": list(map(asdict, self.claims)), "run": self.run}


def reproduce(progress: Callable[[str], None] | None = None) -> Reproduction:
    """Examine the 24 numbered statements, the examples, the special cases and the suspected errata."""
    started, bench, claims, facts = time.monotonic(), Workbench(), [], versions()
    for entry in ENTRIES:
        if progress:
            progress(entry.name)
        claims.append(entry.run(bench))
    return Reproduction(tuple(claims), {"versions": facts, "seconds": round(time.monotonic() - started, 1)})
