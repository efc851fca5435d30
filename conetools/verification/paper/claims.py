"""A claim of the paper, and the three ways of examining one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from conetools.verification.cases import Case, varied_cones
from conetools.verification.report import Check, Failure, exact_data, require
from conetools.verification.suite import PROPERTIES, Property, run_properties
from conetools.verification.symbolic import prove

ClaimStatus = Literal["proved", "checked", "erratum", "not_checked", "failed"]
#: The categories of the samples, and of the proofs.
SAMPLED_K = range(2, 6)
PROVED_K = range(2, 7)


@dataclass(frozen=True)
class Claim:
    """What the paper says, in our words, and what the run found. An erratum has a counterexample."""

    name: str
    statement: str
    status: ClaimStatus
    evidence: str
    correction: str | None = None
    counterexample: dict[str, Any] | None = None


@dataclass
class Workbench:
    """The samples and proofs that the claims share."""

    _checks: dict[str, Check] = field(default_factory=dict)

    @cached_property
    def cases(self) -> list[Case]:
        """The weights of `verify` with seed 0, for each sampled K."""
        return [Case(cone) for K in SAMPLED_K for cone in varied_cones(K, 0)]

    @cached_property
    def _proofs(self) -> list[Check]:
        return [check for K in PROVED_K for check in prove(K).checks]

    def on_samples(self, run: Callable[[Case], None]) -> str:
        """Run a check on every sampled cone that it applies to."""
        return _evidence(run_properties([Property("", "", run)], self.cases)[0], "holds")

    def verified(self, *names: str) -> str:
        """Run lines of `verify`, each only once."""
        for check in PROPERTIES:
            if check.name in names and check.name not in self._checks:
                self._checks[check.name] = run_properties([check], self.cases)[0]
        return " ".join(_evidence(self._checks[name], f"'{name}' of verify passes") for name in names)

    def proved(self, *names: str) -> str:
        """Run lines of `prove`."""
        checks = [check for check in self._proofs if check.name in names]
        require({check.name for check in checks} == set(names), "a proof is unknown")
        for check in checks:
            require(check.status == "passed", f"{check.name}: {check.detail}")
        lines = ", ".join(f"'{name}'" for name in names)
        return (
            f"{sum(check.cases for check in checks)} polynomial identities hold for all weights "
            f"and K = {PROVED_K[0]} to {PROVED_K[-1]} ({lines} of prove)."
        )


def _evidence(check: Check, what: str) -> str:
    if check.status != "passed":
        raise Failure(check.detail, repeat=check.repeat, **(check.witness or {}))
    return f"The check {what} on {check.cases} cones with K = {SAMPLED_K[0]} to {SAMPLED_K[-1]}."


@dataclass(frozen=True)
class Trial:
    """The result of computing a passage both as printed and as corrected."""

    printed_holds: bool
    correction_holds: bool
    evidence: str
    counterexample: dict[str, Any]


@dataclass(frozen=True)
class Entry:
    """A claim to examine. `examine` returns its evidence or a `Trial`, and raises if the claim fails."""

    name: str
    statement: str
    status: ClaimStatus
    examine: Callable[[Workbench], str | Trial]
    correction: str | None = None

    def run(self, bench: Workbench) -> Claim:
        """Examine the claim. A suspected erratum counts only if it fails as printed and holds as corrected."""
        try:
            found = self.examine(bench)
            if isinstance(found, str):
                return Claim(self.name, self.statement, self.status, found)
            require(not found.printed_holds, "the counterexample does not refute the printed text")
            require(found.correction_holds, "the correction does not hold")
        except Failure as failure:
            return Claim(self.name, self.statement, "failed", str(failure), None, failure.witness or None)
        except Exception as error:
            return Claim(self.name, self.statement, "failed", f"{type(error).__name__}: {error}")
        return Claim(
            self.name, self.statement, "erratum", found.evidence, self.correction, exact_data(found.counterexample)
        )


Examine = Callable[[Workbench], str | Trial]


class Register(list[Entry]):
    """Entries in the order of their definition."""

    def claim(
        self, name: str, statement: str, status: ClaimStatus = "checked", correction: str | None = None
    ) -> Callable[[Examine], Examine]:
        """A decorator that enters a function as the examination of a claim."""

        def enter(examine: Examine) -> Examine:
            self.append(Entry(name, statement, status, examine, correction))
            return examine

        return enter

    def erratum(self, name: str, statement: str, correction: str) -> Callable[[Examine], Examine]:
        """The same for a passage that is suspected not to hold as printed."""
        return self.claim(name, statement, "erratum", correction)
