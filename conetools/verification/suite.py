"""The checks of `verify`, and running them over cases."""

import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from conetools.cones.cone import Cone
from conetools.cones.numbers import Number
from conetools.cones.ordinal import OrdinalCone
from conetools.cones.preferences import Preferences
from conetools.cones.weights import check_K
from conetools.errors import BudgetError, InputError, LimitError, MissingDependencyError
from conetools.routing.engines import check_engine
from conetools.verification import geometry, orders, routes, stated
from conetools.verification.cases import Case, varied_cones
from conetools.verification.foreign import FacetFunction, function_check
from conetools.verification.matrices import judge_facets
from conetools.verification.report import Check, Failure, NotApplicable, Report, Skip, versions

MAX_VERIFIED_K = 200
#: Up to this K the proofs take under a second.
MAX_K_WITH_PROOFS = 6


@dataclass(frozen=True)
class Property:
    """A named check, and the statement that it tests."""

    name: str
    statement: str
    run: Callable[[Case], None]


PROPERTIES = (
    Property("facets", "Lemma 19, Theorem 21: facets against cdd", geometry.facets),
    Property("rays", "Theorem 13: rays against cdd, from the facets", geometry.rays),
    Property("count, positive", "Theorem 21: 2^(K-1) facets", geometry.count_positive),
    Property("count, zero gamma", "Theorem 23: facets when some gamma_i = 0", geometry.count_zero_gamma),
    Property("count, general", "Theorem 23 extended to all weights", geometry.count_general),
    Property("pointed", "Lemma 14: pointed iff all omega_i gamma_i < 1", geometry.pointedness),
    Property("dual", "Theorems 6, 7, 13: C* = V and C** = C", geometry.duality),
    Property("dominance", "Theorem 10: the O(K) test against the facets", orders.dominance),
    Property("witnesses", "Definition 5: the witnesses of compare", orders.witnesses),
    Property("filter", "Definition 8: the filter against all pairs", orders.filtering),
    Property("transformation", "Theorem 16: A N(Y, C) = N(A Y, Pareto)", orders.transformation),
    Property("special cases", "Section 4.3: the special matrices", geometry.special_cases),
    Property("lexicographic", "Section 4.3: the limit of large omega", orders.lexicographic_limit),
    Property("routes", "Theorem 16: the solver against all simple paths", routes.solver),
    Property("certificates", "Definition 8: certificates against the checker", routes.certificates),
)


@dataclass
class Tally:
    """What one property has done so far."""

    passed: int = 0
    skipped: int = 0
    reason: str = ""
    failure: tuple[str, dict[str, object], str] | None = None

    def merge(self, other: "Tally") -> None:
        """Add another tally to this one."""
        self.passed += other.passed
        self.skipped += other.skipped
        self.reason, self.failure = self.reason or other.reason, self.failure or other.failure

    def check(self, name: str, statement: str) -> Check:
        """The line of the report."""
        if self.failure:
            return Check(name, statement, "failed", self.passed + 1, *self.failure)
        if self.skipped:
            detail = f"{self.skipped} of {self.skipped + self.passed} cases not run: {self.reason}"
            return Check(name, statement, "skipped", self.passed, detail)
        if not self.passed:
            return Check(name, statement, "skipped", 0, "no case meets its assumptions")
        return Check(name, statement, "passed", self.passed)


def attempt(check: Property, case: Case) -> Tally:
    """Run one check on one case. A crash is a failure too."""
    try:
        check.run(case)
    except NotApplicable:
        return Tally()
    except Skip as skip:
        return Tally(skipped=1, reason=str(skip))
    except Failure as failure:
        return Tally(failure=(str(failure), failure.witness, case.command))
    except (BudgetError, MissingDependencyError):
        raise
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1].name
        return Tally(failure=(f"{type(error).__name__} in {place}: {error}", {}, case.command))
    return Tally(passed=1)


def run_properties(
    properties: Sequence[Property], cases: Sequence[Case], progress: Callable[[str], None] | None = None
) -> list[Check]:
    """Run each property on the cases, up to its first failure."""
    checks = []
    for check in properties:
        tally = Tally()
        for number, case in enumerate(cases, 1):
            if progress:
                progress(f"{check.name}: case {number} of {len(cases)}")
            tally.merge(attempt(check, case))
            if tally.failure:
                break
        checks.append(tally.check(check.name, check.statement))
    return checks


def against(function: FacetFunction, allow_redundant: bool) -> Property:
    """The property that a user's function returns the facets."""
    return Property(
        "your function", "your function against the exact facets", function_check(function, allow_redundant)
    )


def verify(
    subject: int | Cone | Preferences,
    *,
    seed: int = 0,
    facets: Iterable[Iterable[Number]] | None = None,
    function: FacetFunction | None = None,
    allow_redundant: bool = False,
    engine: str = "plain",
    options: Sequence[str] = (),
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Report:
    """Check one cone, or for a number K a seeded, varied set of weights.

    `facets` is a matrix of your own to judge, and `function` one from (ω, γ) to such a matrix. `options` are
    added to the command that repeats a failure. `time_limit` is looked at between cases.

    >>> report = verify(3)
    >>> report.ok, report["facets"].status
    (True, 'passed')
    """
    check_engine(engine)
    properties, started = list(PROPERTIES), time.monotonic()

    def watch(line: str) -> None:
        if time_limit is not None and time.monotonic() - started > time_limit:
            raise BudgetError(f"the time limit ran out at the check {line}")
        if progress:
            progress(line)

    if isinstance(subject, Preferences):
        check = partial(stated.implied_ratios, preferences=subject)
        properties.append(Property("ratios", "implied ratios and redundant statements against cdd", check))
        subject = subject.cone
    K = subject.K if isinstance(subject, Cone) else check_K(subject)
    if K > MAX_VERIFIED_K:
        raise LimitError(f"K = {K} is past the limit of {MAX_VERIFIED_K} for verify")
    if facets is not None:
        if not isinstance(subject, Cone):
            raise InputError("a facet matrix is judged for one cone, so give its weights")
        verdict = judge_facets(facets, subject)
        properties.append(
            Property("your facets", "your matrix against the exact facets", lambda _: verdict.require(allow_redundant))
        )
    if function is not None:
        properties.append(against(function, allow_redundant))
    facts = {"K": K, "seed": seed, "versions": versions()}
    cones = [subject] if isinstance(subject, Cone) else varied_cones(K, seed)
    checks = run_properties(properties, [Case(cone, seed, engine, tuple(options)) for cone in cones], watch)
    if isinstance(cones[0], OrdinalCone):
        checks.append(_proofs(K))
    return Report(tuple(checks), facts | {"cones": len(cones)})


def _proofs(K: int) -> Check:
    name, statement = "proofs", "Lemmas 14, 17, 19, Theorem 21: for all weights"
    if K > MAX_K_WITH_PROOFS:
        return Check(name, statement, "skipped", 0, f"left to the command prove above K = {MAX_K_WITH_PROOFS}")
    from conetools.verification.symbolic import prove

    proofs = prove(K).checks
    for proof in proofs:
        if proof.status == "failed":
            return Check(name, statement, "failed", 1, f"{proof.name}: {proof.detail}", {}, proof.repeat)
    return Check(name, statement, "passed", sum(proof.cases for proof in proofs), "identities proved")
