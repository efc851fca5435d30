"""Statements 13 to 24: the weighted ordinal cone."""

import math
from itertools import product
from typing import Any

from sympy import ZZ, ring

from conetools.cones import facets, formulas
from conetools.verification.cases import Case
from conetools.verification.paper.claims import Register, Workbench
from conetools.verification.paper.orders import merging
from conetools.verification.report import NotApplicable, require
from proofs_checks import oracles, printed

CLAIMS = Register()


def symbols(K: int) -> tuple[list[Any], list[Any]]:
    """ω and γ as indeterminates."""
    _, *names = ring([f"{name}{i}" for name in ("omega", "gamma") for i in range(1, K)], ZZ)
    return names[: K - 1], names[K - 1 :]


def same_rows(printed_rows: list[list[Any]], computed: list[list[Any]]) -> bool:
    """True when two matrices of polynomials have the same rows in some order."""
    return len(printed_rows) == len(computed) and all(row in printed_rows for row in computed)


def _pointed(case: Case) -> None:
    if not all(w * g < 1 for w, g in zip(*case.weights)):
        raise NotApplicable


@CLAIMS.claim(
    "Theorem 13", "For ω_i γ_i < 1 the vectors u and g generate the cone, whose dual is the set of representations."
)
def _theorem_13(bench: Workbench) -> str:
    def check(case: Case) -> None:
        _pointed(case)
        from_columns = case.solve(case.generators[: 2 * case.K - 2], case.facet_bound)
        require(set(from_columns[0]) == set(case.cdd_facets[0]) and not from_columns[1], "B implies less than ν ≥ 0")

    return f"{bench.on_samples(check)} {bench.verified('rays', 'dual')}"


@CLAIMS.claim("Lemma 14", "The cone is pointed exactly when every ω_i γ_i < 1.")
def _lemma_14(bench: Workbench) -> str:
    return bench.verified("pointed")


@CLAIMS.claim("Lemma 14, determinant", "The matrix M of the proof has full rank when every ω_i γ_i < 1.", "proved")
def _lemma_14_determinant(bench: Workbench) -> str:
    return f"det M is the product of all 1 − ω_i γ_i. {bench.proved('determinant')}"


@CLAIMS.claim("Remark 15", "A step with ω_i γ_i = 1 puts a line into the cone, and merging takes it out.")
def _remark_15(bench: Workbench) -> str:
    def check(case: Case) -> None:
        merging(case)
        lines = sum(w * g == 1 for w, g in zip(*case.weights))
        require(case.K - oracles.rank(case.cdd_facets[0]) == lines == len(case.cone.lineality), "the lines differ")

    return bench.on_samples(check)


@CLAIMS.claim("Theorem 16", "The facet matrix turns the weighted ordinal problem into a Pareto problem.")
def _theorem_16(bench: Workbench) -> str:
    def check(case: Case) -> None:
        _pointed(case)
        require(case.K <= len(case.cone.rays) <= 2 * case.K - 2, "the number of extreme rays is out of range")

    return f"{bench.verified('transformation', 'routes')} The bounds on the number of rays: {bench.on_samples(check)}"


@CLAIMS.claim("Lemma 17", "For positive weights each facet contains exactly one of u and g of every step.", "proved")
def _lemma_17(bench: Workbench) -> str:
    return f"Every facet is one of Lemma 19, which the other ray lies off. {bench.proved('complete', 'supporting')}"


@CLAIMS.claim("Remark 18", "With zero weights too, each facet normal arises from one choice of u or g for every step.")
def _remark_18(bench: Workbench) -> str:
    def check(case: Case) -> None:
        _pointed(case)
        choices = product("ug", repeat=case.K - 1)
        normals = {oracles.direction(formulas.normal(*case.weights, choice)) for choice in choices}
        require(set(case.cdd_facets[0]) <= normals, "a facet arises from no choice")

    return bench.on_samples(check)


@CLAIMS.claim("Lemma 19", "The product formula gives a vector orthogonal to the chosen rays.", "proved")
def _lemma_19(bench: Workbench) -> str:
    return bench.proved("orthogonal", "facet step")


@CLAIMS.claim("Example 20", "The printed normal for K = 5 is orthogonal to g¹, u², g³ and u⁴.", "proved")
def _example_20(_: Workbench) -> str:
    weights = symbols(5)
    [normal] = printed.evaluate(printed.EXAMPLE_20_NORMAL, *weights)
    steps = printed.evaluate(printed.EXAMPLE_20_STEPS, *weights)
    require(normal == formulas.normal(*weights, printed.EXAMPLE_20_CHOICE), "it is not the formula's normal")
    require(normal == [math.prod(column) for column in zip(*steps)], "it is not the product of the printed factors")
    require(not any(oracles.image(printed.evaluate(printed.EXAMPLE_20_RAYS, *weights), normal)), "it is not orthogonal")
    return "As polynomials, it equals the formula's normal and the product of the printed factors, and is orthogonal."


@CLAIMS.claim(
    "Theorem 21", "For positive weights the cone has exactly the 2^(K−1) facets of the product formula.", "proved"
)
def _theorem_21(bench: Workbench) -> str:
    proofs = bench.proved("orthogonal", "supporting", "rank", "complete")
    return f"{proofs} {bench.verified('facets', 'count, positive')}"


@CLAIMS.claim("Example 22", "The printed 8 × 4 matrix, which Section 5 repeats, lists the facets for K = 4.", "proved")
def _example_22(bench: Workbench) -> str:
    weights = symbols(4)
    require(
        same_rows(printed.evaluate(printed.EXAMPLE_22, *weights), list(facets.facet_normals(*weights))), "rows differ"
    )
    return f"As polynomials, its rows are the facets of Theorem 21. {bench.proved('complete', 'supporting', 'rank')}"


@CLAIMS.claim("Theorem 23", "For positive ω the number of facets is a sum of powers of 2 over the zeros of γ.")
def _theorem_23(bench: Workbench) -> str:
    return bench.verified("count, zero gamma")


@CLAIMS.claim(
    "Example 24", "For K = 5 and γ₁ = γ₃ = 0 there are ten facets, and the first nine printed rows are among them."
)
def _example_24(bench: Workbench) -> str:
    omega, gamma = symbols(5)
    gamma[0] = gamma[2] = 0
    rows, computed = printed.evaluate(printed.EXAMPLE_24, omega, gamma), list(facets.facet_normals(omega, gamma))
    require(len(computed) == printed.EXAMPLE_24_COUNT == oracles.count_by_theorem_23(gamma), "the count differs")
    require(all(row in computed for row in rows[:-1]), "one of the first nine rows is no facet")
    return f"As polynomials, the nine rows are among the ten that the closed form lists. {bench.verified('facets')}"
