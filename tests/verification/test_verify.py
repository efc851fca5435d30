from fractions import Fraction

import pytest

from conetools import BudgetError, InputError, LimitError, OrdinalCone, fuzz, verify
from conetools.verification.cases import varied_cones

WRONG_AT_ZERO = """
from conetools import OrdinalCone

def facets(omega, gamma):
    print("noise")
    rows = OrdinalCone(omega, gamma).facets
    return rows[1:] if 0 in omega else rows

def right(omega, gamma):
    return [[3 * x for x in row] for row in reversed(OrdinalCone(omega, gamma).facets)]

def broken(omega, gamma):
    return 1 / 0
"""


@pytest.mark.parametrize("K", [1, 2, 5])
def test_verify_passes(K):
    report = verify(K)
    assert report.ok
    assert K == 1 or {check.status for check in report.checks} == {"passed"}


def test_verify_checks_the_compiled_engine_too():
    assert verify(4, engine="compiled")["routes"].status == "passed"


def test_the_weights_are_varied_and_seeded():
    cones = varied_cones(5, 0)
    steps = [(w, g) for cone in cones for w, g in zip(cone.omega, cone.gamma)]
    assert {(w > 0, g > 0) for w, g in steps} == {(True, True), (True, False), (False, True), (False, False)}
    assert any(w * g == 1 for w, g in steps)
    assert any(0 < 1 - w * g < Fraction(1, 10**20) for w, g in steps)
    assert max(w for w, _ in steps) > 10**20
    assert cones == varied_cones(5, 0) != varied_cones(5, 1)


def test_checks_too_large_for_cdd_are_skipped_and_the_others_run():
    report = verify(OrdinalCone(1, "0.2", 40))
    assert [report[name].status for name in ("facets", "proofs", "witnesses", "routes")] == ["skipped"] * 2 + [
        "passed"
    ] * 2


def test_limits():
    with pytest.raises(LimitError):
        verify(201)
    with pytest.raises(BudgetError):
        verify(3, time_limit=0)


def test_a_users_matrix_is_judged_row_by_row(cli, write):
    write("right.csv", "c1;c2;c3\n0;0;0,5\n2;4;8\n0;1;2\n")
    assert cli("verify --omega 2 --facets right.csv --json").json["ok"]
    write("wrong.ine", "begin\n4 4 rational\n0 1 2 4\n0 1 3 6\n0 1 1 1\n0 0 1/2 1\nend\n")
    checks = cli("verify --omega 2 --facets wrong.ine --json", status=1).json["checks"]
    [witness] = [check["witness"] for check in checks if check["status"] == "failed"]
    assert (witness["missing"], witness["redundant"]) == ([["0", "0", "1"]], [2])
    assert witness["invalid"] == [{"row": 3, "cuts_off": ["-2", "1", "0"]}]
    write("spare.csv", "1,1\n0,1\n0,2\n")
    assert "1 redundant" in cli("verify --facets spare.csv", status=1).out
    assert "0 failed" in cli("verify --facets spare.csv --allow-redundant").out


def test_fuzz_finds_and_shrinks_a_function_that_is_wrong_only_at_a_zero(cli, write):
    write("mine.py", WRONG_AT_ZERO)
    [check] = cli("fuzz --against mine:facets --jobs 2 --json", status=1).json["checks"]
    assert "verify --K 2 --omega 0 " in check["repeat"]
    assert "1 missing" in cli(check["repeat"].removeprefix("python -m conetools"), status=1).out
    assert cli("fuzz --against mine:facets --domain positive --examples 50 --json").json["examples"] == 50
    assert cli("fuzz --against mine.py:right --examples 50 --json").json["ok"]
    assert "ZeroDivisionError" in cli("fuzz --against mine:broken --examples 50", status=1).out
    assert "cannot load" in cli("fuzz --against mine:absent", status=2).err


def test_a_campaign_is_seeded_and_obeys_its_budget():
    first, second = (fuzz(examples=40, seed=3, max_K=4) for _ in range(2))
    assert (first.ok, first.facts["examples"], first.checks) == (True, 40, second.checks)
    assert fuzz(time_limit=0.5, jobs=1).facts["examples"] > 0


@pytest.mark.parametrize(
    "options", [{"min_K": 4, "max_K": 3}, {"max_K": 60}, {"examples": 0}, {"domain": "x"}, {"engine": "x"}]
)
def test_a_senseless_campaign_is_refused(options):
    with pytest.raises(InputError):
        fuzz(**options)
