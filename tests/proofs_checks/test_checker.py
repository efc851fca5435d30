import copy
import hashlib
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from conetools import (
    InputError,
    Network,
    OrdinalCone,
    check_certificate,
    efficient_routes,
    read_certificate,
    read_network,
)
from conetools.routing.certificates import arc_rows
from conetools.verification import strategies
from proofs_checks import checker, oracles
from tests.support import TOWN, grid


def rehash(certificate, rows):
    certificate["network"]["sha256"] = hashlib.sha256(
        json.dumps(sorted(rows), separators=(",", ":")).encode()
    ).hexdigest()


def alter(certificate, rows, draw):
    """Change one thing. Hash, indices and normals are made to fit, so that the deeper conditions must object."""

    def place(items):
        return draw(st.integers(0, len(items) - 1))

    kind = draw(st.sampled_from(["route", "label", "arc", "potential", "no route", "weight", "length", "cover", "end"]))
    if kind == "route" and certificate["routes"]:
        lost = place(certificate["routes"])
        del certificate["routes"][lost]
        certificate["covers"] = [c + 1 if c < -1 and ~c >= lost else c for c in certificate["covers"]]
    elif kind == "label" and certificate["arcs"]:
        lost = place(certificate["arcs"])
        del certificate["arcs"][lost], certificate["parents"][lost]
        certificate["covers"] = certificate["covers"][: draw(st.integers(0, len(certificate["covers"])))]
    elif kind == "arc" and rows:
        del rows[place(rows)]
    elif kind in ("potential", "no route") and certificate["potentials"]:
        node = place(certificate["potentials"])
        raised = [x + draw(st.integers(0, 9)) * 10**30 for x in certificate["potentials"][node] or ()]
        certificate["potentials"][node] = raised if kind == "potential" and raised else None
    elif kind == "weight":
        cone = draw(strategies.cones(certificate["K"], certificate["K"]))
        certificate["cone"] = cone.definition
        if draw(st.booleans()):
            certificate["normals"] = [list(map(str, row)) for row in cone.facets]
    elif kind == "length" and rows:
        arc, k = place(rows), draw(st.integers(2, certificate["K"] + 1))
        rows[arc] = (*rows[arc][:k], str(draw(st.integers(0, 9))), *rows[arc][k + 1 :])
    elif kind == "cover" and certificate["covers"]:
        certificate["covers"][place(certificate["covers"])] = draw(st.integers(-3, 9))
    elif kind == "end":
        certificate[draw(st.sampled_from(["source", "target"]))] = str(draw(st.integers(0, 4)))
    rehash(certificate, rows)


@settings(max_examples=700)
@given(st.integers(0, 10**6), strategies.cones(2, 3), st.data())
def test_an_altered_certificate_is_accepted_only_if_its_claim_is_true(seed, cone, data):
    network = data.draw(st.just(grid(3, cone.K, seed, 9)) | strategies.networks(cone.K))
    certificate = efficient_routes(network, 0, network.nodes[-1], cone, engine="plain", certificate=True).certificate
    rows = sorted(arc_rows(network))
    checker.check(certificate, rows)
    for _ in range(data.draw(st.integers(1, 3))):
        alter(certificate, rows, data.draw)
    try:
        checker.check(certificate, rows)
    except (checker.Rejected, checker.Malformed) as refusal:
        event(refusal.args[0] if isinstance(refusal, checker.Rejected) else "malformed")
        return
    omega, gamma = (list(map(Fraction, certificate["cone"][name])) for name in ("omega", "gamma"))
    arcs = [(tail, head, tuple(map(Fraction, costs))) for tail, head, *costs in rows]
    claimed = [tuple(map(Fraction, route["outcome"])) for route in certificate["routes"]]
    ends = certificate["source"], certificate["target"]
    assert oracles.front_fault(arcs, *ends, cone.K, lambda d: oracles.in_cone(omega, gamma, d), claimed) is None


@pytest.fixture
def town(write):
    network = read_network(write("town.csv", TOWN))
    return network, efficient_routes(network, "A", "D", OrdinalCone(K=3), certificate=True).certificate


@pytest.mark.parametrize(
    ("condition", "change"),
    [
        ("network", lambda c: c["network"].update(sha256="0")),
        ("cone", lambda c: c["cone"].update(omega=["2", "1"])),
        ("cone", lambda c: c["cone"].update(gamma=["2", "0"])),
        ("cone", lambda c: c["normals"].pop()),
        ("costs", lambda c: c.update(scale="1")),
        ("costs", lambda c: c.update(scale="0")),
        ("costs", lambda c: c.update(cone={"inequalities": [["-1", "0", "0"]]}, normals=[["-1", "0", "0"]])),
        ("routes", lambda c: c["routes"][0].update(outcome=["0", "0", "1"])),
        ("routes", lambda c: c["routes"][1]["arcs"].pop()),
        ("routes", lambda c: c["routes"][1]["arcs"].reverse()),
        ("independence", lambda c: c["routes"].append({"outcome": ["0", "0", "7"], "arcs": [3]})),
        ("independence", lambda c: c["routes"].append(c["routes"][0])),
        ("potentials", lambda c: c["potentials"].__setitem__(1, [99, 0, 0])),
        ("potentials", lambda c: c["potentials"].__setitem__(0, None)),
        ("potentials", lambda c: c["potentials"].__setitem__(3, [1, 1, 1])),
        ("labels", lambda c: c["parents"].__setitem__(0, 3)),
        ("covers", lambda c: c["routes"].pop()),
        ("covers", lambda c: c["covers"].pop()),
        ("covers", lambda c: c["covers"].append(0)),
        ("endpoints", lambda c: c.update(source="Z")),
    ],
)
def test_each_condition_can_fail(town, condition, change):
    network, certificate = town
    change(certificate)
    assert check_certificate(certificate, network).condition == condition


def test_a_forger_cannot_hide_a_route_behind_a_raised_potential():
    network = Network.from_arcs([("s", "m", 1, 1), ("m", "t", 1, 8), ("s", "t", 2, 1)])
    forged = efficient_routes(network, "s", "t", OrdinalCone(K=2), certificate=True).certificate
    forged.update(routes=forged["routes"][:1], parents=[], arcs=[], covers=[-1, -1])
    assert check_certificate(forged, network).condition == "covers"
    forged["potentials"][0] = [8, 1]
    assert check_certificate(forged, network).condition == "potentials"


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 5)
    | st.floats()
    | st.sampled_from(["", "1", "-1", "1/0", "1e999999999"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["omega", "gamma", "arcs"]), inner),
    max_leaves=4,
)


@settings(max_examples=400)
@given(st.data())
def test_a_field_of_any_shape_gives_a_verdict_or_a_clear_refusal(data):
    network = grid(2, 2)
    certificate = copy.deepcopy(efficient_routes(network, 0, 3, OrdinalCone(K=2), certificate=True).certificate)
    owner, key = certificate, data.draw(st.sampled_from(sorted(certificate)))
    while isinstance(owner[key], dict | list) and owner[key] and data.draw(st.booleans()):
        owner = owner[key]
        key = data.draw(st.sampled_from(sorted(owner) if isinstance(owner, dict) else range(len(owner))))
    owner[key] = data.draw(JSON)
    try:
        answer = check_certificate(certificate, network).place
    except InputError as error:
        answer = str(error)
    assert len(answer) < 200


def test_a_file_cut_anywhere_is_refused(town, write):
    text = json.dumps(town[1])
    for length in range(0, len(text), 7):
        with pytest.raises(InputError, match=r"cut\.json"):
            read_certificate(write("cut.json", text[:length]))


@pytest.mark.parametrize(
    "content", ["[" * 100_000, "9" * 5000, b"\xff\xfe\x00", '{"format": "conetools-certificate", "version": 2}']
)
def test_malformed_files_exit_2(cli, write, content):
    assert "bad.json" in cli("check --network figure1a", write("bad.json", content), status=2).err


def test_an_oversized_file_is_refused_unread(here):
    with open("huge.json", "wb") as file:
        file.truncate(checker.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 1 GiB"):
        read_certificate("huge.json")


def test_the_claim_is_bound_to_content_endpoints_and_weights(cli, write):
    header, *rows = TOWN.splitlines()
    write("town.csv", TOWN)
    cli("route town.csv --from A --to D --omega 2 --certificate c.json")
    write("shuffled.csv", "\n".join([header, *reversed(rows)]).replace(",", ";").replace(".5", ",50"))
    write("longer.csv", TOWN.replace("3,7", "3,8"))
    assert cli("check c.json --network shuffled.csv --from A --omega 2,2 --json").json["ok"]
    wrong = {"longer.csv": "network", "town.csv --undirected": "network", "town.csv --to B": "endpoints"}
    for options, condition in (wrong | {"town.csv --omega 1": "cone"}).items():
        assert cli(f"check c.json --json --network {options}", status=1).json["condition"] == condition


@pytest.mark.parametrize("query", ["--from D --to A", "--from A --to A", "--from A --to D --omega 2 --gamma 0.5"])
def test_no_route_the_empty_route_and_merged_categories(cli, write, query):
    cli(f"route {query} --certificate c.json", write("town.csv", TOWN))
    assert cli("check c.json --network town.csv").out.startswith("accepted")


def test_the_checker_runs_alone(town, write):
    shutil.copy(checker.__file__, "checker.py")
    write("good.json", json.dumps(town[1]))
    write("bad.json", json.dumps(town[1] | {"routes": town[1]["routes"][1:]}))
    commands = [
        [sys.executable, "-I", "-S", "checker.py", name, "town.csv"] for name in ("good.json", "bad.json", "none")
    ]
    assert [subprocess.run(command, capture_output=True).returncode for command in commands] == [0, 1, 2]


def test_a_stored_certificate_of_version_1_is_accepted(town):
    assert check_certificate(read_certificate(Path(__file__).with_name("town-version-1.json")), town[0]).ok
