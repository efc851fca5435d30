import json
import re

import pytest

from conetools import reproduce
from conetools.cones import formulas
from conetools.verification.paper.claims import Entry, Trial, Workbench
from conetools.verification.paper.reproduction import ENTRIES
from proofs_checks import printed


@pytest.fixture(scope="module")
def result():
    return reproduce()


def test_no_numbered_statement_is_left_out(result):
    examined = {claim.name for claim in result.claims if claim.status in ("proved", "checked")}
    assert len(printed.STATEMENTS) == 24
    assert set(printed.STATEMENTS) <= examined


def test_the_statements_are_those_of_the_paper(shared):
    source = re.sub(r"(?<!\\)%.*", "", (shared / "paper.tex").read_text("utf-8"))
    kinds = re.findall(r"\\begin\{(def|thm|theorem|lem|rem|ex)[a-z]*\}", source)
    short = {
        "def": "Definition",
        "thm": "Theorem",
        "theorem": "Theorem",
        "lem": "Lemma",
        "rem": "Remark",
        "ex": "Example",
    }
    assert tuple(f"{short[kind]} {i}" for i, kind in enumerate(kinds, 1)) == printed.STATEMENTS


def test_errata_have_counterexamples_and_do_not_fail_the_run(result):
    errata = [claim for claim in result.claims if claim.status == "erratum"]
    assert (result.ok, len(errata)) == (True, 14)
    assert all(claim.counterexample and claim.correction for claim in errata)
    assert [claim.name[:17] for claim in result.claims if claim.status == "not_checked"] == ["Section 5, counts"] * 2


def test_two_runs_differ_only_in_versions_and_times(cli, here, result):
    cli("reproduce --out report")
    written = json.loads((here / "report" / "reproduction.json").read_text("utf-8"))
    assert written | {"run": None} == json.loads(json.dumps(result.as_json())) | {"run": None}
    assert len(list((here / "report").glob("figure?.*"))) == 6


def test_a_true_claim_that_stops_holding_fails_the_run(monkeypatch, cli):
    true = formulas.normal
    monkeypatch.setattr(formulas, "normal", lambda *arguments: true(*arguments)[::-1])
    statuses = {claim["name"]: claim["status"] for claim in cli("reproduce --json", status=1).json["claims"]}
    assert [statuses[name] for name in ("Lemma 19", "Example 22", "Theorem 13")] == ["failed"] * 3


def test_an_erratum_is_computed_from_the_printed_values(monkeypatch):
    monkeypatch.setattr(printed, "EXAMPLE_24", printed.EXAMPLE_24.replace("0 0 0 g4 w1", "0 0 0 g4 1"))
    [entry] = [entry for entry in ENTRIES if entry.name == "Example 24, last row"]
    assert "does not refute" in entry.run(Workbench()).evidence


def test_an_erratum_whose_correction_fails_is_a_failure():
    assert Entry("", "", "erratum", lambda _: Trial(False, False, "", {})).run(Workbench()).status == "failed"
