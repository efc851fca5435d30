"""The names that other programs rely on."""

import io
import sys
from pathlib import Path

import pytest

from conetools import BudgetError
from conetools.cli.app import COMMANDS
from tests.support import TOWN, TOWN_FRONT, TRAFFIC_LIGHT

HOTELS = "name,price,noise\n=Ritz,9,0\nInn,0,1\nMotel,1,1\nTwin,0,1\n"
CONFLICT = "categories: a, b, c, d\n2 a <= b\nd <= a\n3 b <= c\nc <= 5 a\n"


@pytest.fixture(autouse=True)
def files(write):
    for name, content in {
        "town.csv": TOWN,
        "hotels.csv": HOTELS,
        "light.txt": TRAFFIC_LIGHT,
        "no.txt": CONFLICT,
    }.items():
        write(name, content)


@pytest.mark.parametrize("name", [name.rstrip("_") for names in COMMANDS.values() for name in names])
def test_every_command_has_help(cli, name):
    assert "Usage" in cli(f"{name} -h").out
    assert name in cli("").out


def test_cone(cli):
    found = cli("cone --omega 3/2,2 --gamma 0,0.5 --json").json
    assert (found["omega"], found["pointed"], found["facet_count"]) == (["3/2", "2"], False, 2)
    assert (found["facets"], found["lineality"]) == ([["2", "3", "6"], ["0", "1", "2"]], [["0", "-2", "1"]])
    assert "categories that merge: 2 c2 = 1 c3" in cli("cone --omega 3/2,2 --gamma 0,0.5").out
    assert cli("cone --K 60 --gamma 0.2 --count --json").json["facet_count"] == 2**59
    assert cli("cone --K 2 --dual --json").json["rays"] == [["0", "1"], ["1", "1"]]
    assert cli("cone --K 1 --json").json["facets"] == [["1"]]


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ("--format csv", "c1,c2\n1,2\n0,1\n"),
        ("--format csv --rays", "c1,c2\n-2,1\n1,0\n"),
        ("--format latex", "\\begin{pmatrix}\n  1 & 2 \\\\\n  0 & 1\n\\end{pmatrix}\n"),
        ("--format ine", "H-representation\nbegin\n 2 3 integer\n 0 1 2\n 0 0 1\nend\n"),
        ("--format ext", "V-representation\nbegin\n 2 3 integer\n 0 -2 1\n 0 1 0\nend\n"),
        ("--format latex --symbolic", "\\begin{pmatrix}\n  1 & 2 \\\\\n  \\gamma_{1} & 1\n\\end{pmatrix}\n"),
    ],
)
def test_cone_formats(cli, options, text):
    assert cli(f"cone --K 2 --omega 2 {options}").out == text


def test_containment_is_a_claim(cli):
    cli("cone --K 2 --out standard.ine")
    assert cli("cone --K 2 --omega 2 --contains standard.ine --json").json["contains"]["holds"]
    witness = cli("cone --K 2 --omega 2 --within standard.ine --json", status=1).json["within"]["witness"]
    assert (witness["vector"], witness["nu"]) == (["-2", "1"], ["1", "1"])


@pytest.mark.parametrize(
    ("line", "relation"),
    [
        ("9,0 0,1", "incomparable"),
        ("9,0 0,1 --gamma 1/9", "dominated"),
        ("9,0 0,1 --lexicographic", "dominates"),
        ("9,0 0,1 --weighted-sum 1,9", "equivalent"),
        ("1,0 0,1 --pareto", "incomparable"),
        ("-1,-1e3 -1,0", "dominates"),
        ("0,0,1 9,0,0 --preferences light.txt", "dominates"),
    ],
)
def test_compare(cli, line, relation):
    found = cli(f"compare {line} --json").json
    assert found["relation"] == relation
    assert found["witness"]["forward"]["holds"] == (relation in ("dominates", "equivalent"))


def test_filter_carries_columns_keeps_ties_and_explains(cli, monkeypatch):
    assert cli("filter hotels.csv").out == "name,price,noise\n'=Ritz,9,0\nInn,0,1\nTwin,0,1\n"
    assert cli("filter hotels.csv --explain --json").json["dominated_by"] == {"3": 2}
    assert "Motel,1,1,3,2\n" in cli("filter hotels.csv --explain").out
    assert cli("filter hotels.csv --weak --json").json["kept"] == [1, 2, 3, 4]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(HOTELS.encode())))
    assert cli("filter - --gamma 1/9 --json").json["kept"] == [2, 4]


def test_route(cli):
    found = cli("route town.csv --from A --to D --json").json
    assert (found["complete"], [route["outcome"] for route in found["routes"]]) == (True, TOWN_FRONT)
    assert found["routes"][1]["nodes"] == ["A", "C", "D"]
    assert {"load", "bounds", "search"} <= set(found["seconds"])
    assert "no route" in cli("route town.csv --from D --to A").out
    assert cli("route town.csv --from D --to A --undirected --K 5 --json").json["route_count"] == 3
    assert "INCOMPLETE" in cli("route town.csv --from A --to D --time-limit 0 --certificate c.json", status=3).out
    assert not Path("c.json").exists()


def test_sweep_without_coordinates_writes_nothing(cli, here):
    found = cli("sweep town.csv --from A --to D --omega 1 --omega 2,2 --gammas 0,0.5 --json").json
    assert [(c["omega"], c["gamma"], c["route_count"]) for c in found["cells"]] == [
        ("1", "0", 3),
        ("1", "1/2", 1),
        ("2", "0", 2),
        ("2", "1/2", 1),
    ]
    assert not (here / "sweep").exists()


def test_preferences_serve_every_command(cli, write):
    found = cli("cone --preferences light.txt --json").json
    assert (found["facets"], found["ratios"][2][0]) == ([["1", "1", "1"], ["1", "1", "9"], ["1", "9", "9"]], "9")
    write("reversed.txt", "categories: red, green\n2 green <= red\nred <= 9 green")
    assert "order red, green: K = 2, omega = 1/9, gamma = 2" in cli("cone --preferences reversed.txt").out
    routes = cli("route figure1a --preferences reversed.txt --certificate c.json --out front.csv --json").json["routes"]
    assert [route["outcome"] for route in routes] == [["1", "0"]]
    for line in ("check c.json --network figure1a", "audit front.csv --network figure1a", "verify"):
        assert cli(f"{line} --preferences reversed.txt --json").json["ok"]
    assert cli("check c.json --network figure1a --json").json["categories"] == ["red", "green"]
    write("colours.csv", "green,red\n9,0\n0,1\n")
    assert cli("filter colours.csv --preferences reversed.txt --json").json["kept"] == [2]


def test_ratios_are_shown_even_if_the_facets_run_out_of_time(cli, monkeypatch):
    def too_slow(*_):
        raise BudgetError("the time limit ran out")

    monkeypatch.setattr("conetools.cones.cdd.solve_inequalities", too_slow)
    found = cli("cone --preferences light.txt --json", status=3).json
    assert (found["complete"], found["ratios"][2][0], "facets" in found) == (False, "9", False)
    assert cli("compare 1,0,0 0,1,0 --preferences light.txt --json", status=3).json["complete"] is False


@pytest.mark.parametrize("line", ["cone", "compare 1,0,0,0 0,1,0,0", "route town.csv --from A --to D", "verify"])
def test_a_conflict_exits_1_and_names_its_lines(cli, line):
    assert cli(f"{line} --preferences no.txt --json", status=1).json["conflict"]["lines"] == [2, 4, 5]
    assert "line 4:  3 b <= c" in cli(f"{line} --preferences no.txt", status=1).out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("nonsense", "No such command"),
        ("cone --K x", "--K"),
        ("cone --K 3 --omgea 2", "--omgea"),
        ("cone", "K is not fixed"),
        ("cone --K 0", "at least 1"),
        ("cone --K 3 --omega -1", "omega = -1 is negative"),
        ("cone --K 3 --omega ''", "missing"),
        ("cone --K 3 --omega 2 --gamma 0.6", "omega_1 * gamma_1"),
        ("cone --K 3 --omega 1,2,3", "3 values"),
        ("cone --K 3 --gamma nan", "'nan'"),
        ("cone --K 3 --gamma 1e999999999", "exponent"),
        ("cone --K 60 --gamma 0.2", "--count"),
        ("cone --K 4 --plot c.png", "K = 2 or K = 3"),
        ("cone --K 2 --plot c.gif", ".png"),
        ("cone --K 2 --format xml", "unknown format"),
        ("cone --K 2 --lexicographic", "no closed cone"),
        ("cone --K 2 --preferences light.txt", "--K gives K = 2, but --preferences gives K = 3"),
        ("cone --omega 2 --preferences light.txt", "only one"),
        ("cone --preferences light.txt --out light.txt", "an input"),
        ("compare 1,2 1,2,3", "3 entries"),
        ("compare 1,2 1,1/0", "entry 2"),
        ("compare 1,2 --jsn", "no such option"),
        ("filter absent.csv", "cannot read absent.csv"),
        ("filter hotels.csv --K 3", "price, noise"),
        ("filter hotels.csv --out hotels.csv", "an input"),
        ("route town.csv --from A", "--to is missing"),
        ("route town.csv --from A --to Z", "unknown target 'Z'"),
        ("route town.csv --from A --to 49.4,8.7", "no coordinates"),
        ("route town.csv --from A --to D --K 2", "category 3"),
        ("route town.csv --from A --to D --out r.png", "needs coordinates"),
        ("route town.csv --from A --to D --certificate no/c.json", "does not exist"),
        ("route town.csv --from A --to D --memory-limit 5", "unit"),
        ("route town.csv --from A --to D --time-limit nan", "time limit"),
        ("route town.csv --from A --to D --side 1km", "--around"),
        ("route --from A --to D", "give a network"),
        ("sweep town.csv --from A --to D --scheduler x", "--pairs"),
        ("verify", "K is not fixed"),
        ("verify --K 3 --engine gpu", "unknown engine"),
        ("prove --K 60", "limit"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, line, message):
    run = cli(line, status=2)
    assert (run.out, run.err.count("\n")) == ("", 1)
    assert message in run.err


def test_an_error_is_one_json_object_too(cli):
    assert cli("cone --json", status=2).json["ok"] is False


def test_names_cannot_steer_the_terminal(cli, write):
    out = cli("route --from A --to D", write("odd.csv", TOWN.replace("B", "\x1b[2J[bold]B"))).out
    assert "A \\x1b[2J[bold]B D" in out


def test_a_fault_of_ours_is_not_taken_for_a_false_claim(cli, monkeypatch):
    monkeypatch.setattr("conetools.cli.commands.cone.cone_lines", lambda *_: 1 / 0)
    assert "fault in conetools" in cli("cone --K 2", status=70).err
