"""Check a certificate for a set of non-dominated routes. docs/certificates.md has the format and the argument.

This file needs only the standard library and runs alone:

    python checker.py CERTIFICATE NETWORK [--undirected]

It exits with 0 if the certificate holds, 1 if a condition fails, and 2 if a file is malformed.
"""

import csv
import hashlib
import json
import math
import os
import re
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import add, le
from typing import Any

MAX_BYTES = 2**30
MAX_K = 2048
MAX_RAYS = 4096

Vector = tuple[int, ...]


class Malformed(Exception):
    """The input is not a certificate, or is past a limit."""


class Rejected(Exception):
    """A condition fails. The arguments are its name and the place."""


def load(path: str) -> dict[str, Any]:
    """Read a certificate file."""
    try:
        with open(path, "rb") as file:
            data = b"" if os.fstat(file.fileno()).st_size > MAX_BYTES else file.read(MAX_BYTES + 1)
        if not 0 < len(data) <= MAX_BYTES:
            raise Malformed("the file is empty or larger than the limit of 1 GiB")
        return header(json.loads(data))
    except OSError as error:
        raise Malformed(f"the file cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise Malformed(f"the file is cut short or is not JSON: {error}") from None


def header(certificate: Any) -> dict[str, Any]:
    """Check the fields that say what is claimed and how to read the network."""
    if not isinstance(certificate, dict) or certificate.get("format") != "conetools-certificate":
        raise Malformed("this is not a conetools certificate")
    if field(certificate, "version", int) != 1:
        raise Malformed(f"version {certificate['version']} is unknown; this checker reads version 1")
    if not 1 <= field(certificate, "K", int) <= MAX_K:
        raise Malformed(f"K is not between 1 and the limit of {MAX_K}")
    for name, kind in (("source", str), ("target", str), ("cone", dict), ("network", dict)):
        field(certificate, name, kind)
    if certificate["network"].get("categories") is not None:
        items(certificate["network"]["categories"], str, "categories", certificate["K"])
    return certificate


def check(certificate: Any, arcs: Iterable[Sequence[str]], cone: dict[str, Any] | None = None) -> None:
    """Return if the certificate holds for the arcs, each (source, target, K costs in lowest terms) as text.

    With `cone`, stated as in a certificate, the claim must hold for that cone too.
    """
    K, source, target = header(certificate)["K"], certificate["source"], certificate["target"]
    rows = sorted(map(tuple, arcs))
    digest = hashlib.sha256(json.dumps(rows, separators=(",", ":")).encode()).hexdigest()
    require(digest == certificate["network"].get("sha256"), "network", "it was made for other arcs than these")
    normals = [integers(row) for row in matrix(certificate.get("normals"), K, "normals")]
    if not 0 < len(normals) <= MAX_RAYS:
        raise Malformed(f"there must be 1 to {MAX_RAYS} normals")
    for stated in (certificate["cone"], *([cone] if cone else [])):
        check_normals(normals, stated, K)

    scale = rational(certificate.get("scale"), "scale")
    require(scale > 0, "costs", "the scale is not positive")
    outcome_of, cost_of = {}, {}
    for text in {row[2:] for row in rows}:
        scaled = [(k, rational(x, "an arc's cost") * scale) for k, x in enumerate(text) if x != "0"]
        require(
            len(text) == K and all(x.denominator == 1 for _, x in scaled), "costs", f"{text} does not fit K or scale"
        )
        outcome_of[text] = [(k, int(x)) for k, x in scaled]
        cost_of[text] = tuple(sum(normal[k] * x for k, x in outcome_of[text]) for normal in normals)
        require(min(cost_of[text]) >= 0, "costs", f"an arc with the costs {text} improves an outcome")
    costs = [cost_of[row[2:]] for row in rows]

    claimed = []
    for i, route in enumerate(items(certificate.get("routes"), dict, "routes"), 1):
        node, total = source, [0] * K
        for arc in indices(route.get("arcs"), f"the arcs of route {i}", 0, len(rows)):
            if rows[arc][0] != node:
                raise Rejected("routes", f"in route {i}, arc {arc} does not start at {node!r}")
            node = rows[arc][1]
            for k, x in outcome_of[rows[arc][2:]]:
                total[k] += x
        require(node == target, "routes", f"route {i} ends at {node!r}")
        stated_outcome = matrix([route.get("outcome")], K, f"the outcome of route {i}")[0]
        require([x * scale for x in stated_outcome] == total, "routes", f"route {i} has another outcome than stated")
        claimed.append(tuple(dot(normal, total) for normal in normals))
    check_independence(claimed)
    potential = check_potentials(certificate, rows, costs, len(normals))
    check_covers(certificate, rows, costs, potential, claimed)


def check_normals(normals: list[Vector], cone: dict[str, Any], K: int) -> None:
    """The normals must describe the stated cone, which is worked out here from its definition."""
    if set(cone) == {"inequalities"}:
        own = [integers(row) for row in matrix(cone["inequalities"], K, "inequalities")]
    elif set(cone) == {"generators"}:
        own = solutions([integers(row) for row in matrix(cone["generators"], K, "generators")], K)
    elif set(cone) == {"omega", "gamma"}:
        generators = [unit(K, k) for k in range(K)]
        for i, (w, g) in enumerate(zip(*matrix([cone["omega"], cone["gamma"]], K - 1, "the weights"))):
            require(w >= 0 and g >= 0 and w * g <= 1, "cone", f"the weights of step {i + 1} are not admissible")
            for pair in ((-w, Fraction(1)), (Fraction(1), -g)):
                generators.append((0,) * i + integers(pair) + (0,) * (K - i - 2))
        own = solutions(generators, K)
    else:
        raise Malformed("the cone is not given by omega and gamma, generators or inequalities")
    if set(own) != set(normals):  # they may still describe the same cone
        for these, those in ((own, normals), (normals, own)):
            for ray in solutions(these, K):
                agree = all(dot(normal, ray) >= 0 for normal in those)
                require(agree, "cone", f"the normals and the cone's definition disagree on the vector {ray}")


def solutions(rows: Sequence[Vector], K: int) -> list[Vector]:
    """Generators of {x : rows·x ≥ 0}, by the double description method. A ray carries its tight rows as bits."""
    lines = [unit(K, k) for k in range(K)]
    rays: list[tuple[Vector, int]] = []
    for i, row in enumerate(rows):
        entries, bit = [(k, x) for k, x in enumerate(row) if x], 1 << i
        on_lines = [sum(x * line[k] for k, x in entries) for line in lines]
        values = [sum(x * ray[k] for k, x in entries) for ray, _ in rays]
        if any(on_lines):  # the row halves one line, and the other generators slide along it into the hyperplane
            j = next(j for j, value in enumerate(on_lines) if value)
            line, slope = lines.pop(j), on_lines.pop(j)
            line, slope = tuple(x if slope > 0 else -x for x in line), abs(slope)
            lines = [meet(line, slope, other, value) for other, value in zip(lines, on_lines)]
            rays = [(meet(line, slope, ray, value), tight | bit) for (ray, tight), value in zip(rays, values)]
            rays.append((line, bit - 1))
            continue
        kept = [(ray, tight | bit * (value == 0)) for (ray, tight), value in zip(rays, values) if value >= 0]
        outside = [(ray, tight, value) for (ray, tight), value in zip(rays, values) if value < 0]
        for (ray, tight), value in zip(rays, values):
            for other, other_tight, other_value in outside if value > 0 else ():
                shared = tight & other_tight
                if shared.bit_count() >= K - len(lines) - 2 and sum(shared & t == shared for _, t in rays) == 2:
                    kept.append((meet(ray, value, other, other_value), shared | bit))
            if len(kept) > MAX_RAYS:
                raise Malformed(f"working out the cone takes more than the limit of {MAX_RAYS} vectors")
        rays = kept
    return [ray for ray, _ in rays] + lines + [tuple(-x for x in line) for line in lines]


def check_independence(claimed: list[Vector]) -> None:
    """No claimed outcome weakly dominates another. `below[i]` has a bit for each one that might."""
    below = [-1] * len(claimed)
    for column in zip(*claimed):
        at_most, seen = {}, 0
        for i in sorted(range(len(claimed)), key=column.__getitem__):
            seen = at_most[column[i]] = seen | 1 << i
        below = [bits & at_most[value] for bits, value in zip(below, column)]
    for i, bits in enumerate(below):
        require(bits == 1 << i, "independence", f"route {(bits ^ 1 << i).bit_length()} is as good as route {i + 1}")


def check_potentials(certificate: Any, rows: list[tuple[str, ...]], costs: list[Vector], p: int) -> dict[str, Any]:
    """Each potential is a lower bound on the cost to the target. None stands for infinity."""
    target = certificate["target"]
    nodes = sorted({certificate["source"], target} | {node for row in rows for node in row[:2]})
    listed = field(certificate, "potentials", list)
    if len(listed) != len(nodes):
        raise Malformed(f"there are {len(listed)} potentials for {len(nodes)} nodes")
    potential = {node: row if row is None else items(row, int, "a potential", p) for node, row in zip(nodes, listed)}
    require(potential[target] == [0] * p, "potentials", "the target's potential is not zero")
    for arc, (row, cost) in enumerate(zip(rows, costs)):
        here, there = potential[row[0]], potential[row[1]]
        if there is not None and (here is None or not all(map(le, here, map(add, cost, there)))):
            raise Rejected("potentials", f"they fall by more than the cost of arc {arc}, {row[0]!r} to {row[1]!r}")
    return potential


def check_covers(
    certificate: Any, rows: list[tuple[str, ...]], costs: list[Vector], potential: dict[str, Any], claimed: list[Vector]
) -> None:
    """Every label along every arc is weakly dominated by a label, or with the potential by a claimed outcome."""
    source, target = certificate["source"], certificate["target"]
    if potential[source] is None:
        return
    arcs = indices(certificate.get("arcs"), "arcs", 0, len(rows))
    nodes, values = [source], [(0,) * len(potential[source])]
    for parent, arc in zip(items(certificate.get("parents"), int, "parents", len(arcs)), arcs):
        if not 0 <= parent < len(nodes) or nodes[parent] != rows[arc][0]:
            raise Rejected("labels", f"label {len(nodes)} does not extend an earlier label along its arc")
        nodes.append(rows[arc][1])
        values.append(tuple(map(add, values[parent], costs[arc])))
    steps: dict[str, list[tuple[int, str, Vector]]] = {node: [] for node in potential}
    for arc, (row, cost) in enumerate(zip(rows, costs)):
        if potential[row[1]] is not None:
            steps[row[0]].append((arc, row[1], cost))
    steps[target] = [(-1, target, values[0])]  # a label at the target stays there, and needs a claimed outcome
    covers = iter(indices(certificate.get("covers"), "covers", -math.inf, math.inf))
    for label, (node, value) in enumerate(zip(nodes, values)):
        for arc, head, cost in steps[node]:
            cover, extended = next(covers, len(nodes)), map(add, value, cost)
            if cover >= 0:
                holds = (
                    arc >= 0 and cover < len(nodes) and nodes[cover] == head and all(map(le, values[cover], extended))
                )
            else:
                holds = -cover <= len(claimed) and all(map(le, claimed[~cover], map(add, extended, potential[head])))
            if not holds:
                step = f"along arc {arc} to {head!r}" if arc >= 0 else "as a route"
                raise Rejected("covers", f"label {label} at {node!r} is not covered {step}, so a route may be missing")
    require(next(covers, None) is None, "covers", "there are more covers than the labels need")


def require(condition: bool, name: str, place: str) -> None:
    if not condition:
        raise Rejected(name, place)


def field(data: dict[str, Any], name: str, kind: type) -> Any:
    if type(data.get(name)) is not kind:
        raise Malformed(f"the field {name!r} is missing or is not of type {kind.__name__}")
    return data[name]


def items(value: Any, kind: type, name: str, length: int | None = None) -> list[Any]:
    if type(value) is not list or not set(map(type, value)) <= {kind} or length not in (None, len(value)):
        raise Malformed(f"{name}: expected a list of {'' if length is None else f'{length} '}{kind.__name__}")
    return value


def indices(value: Any, name: str, low: float, stop: float) -> list[int]:
    if items(value, int, name) and not low <= min(value) <= max(value) < stop:
        raise Malformed(f"{name}: an index is out of range")
    return list(value)


def rational(text: Any, name: str) -> Fraction:
    if type(text) is not str or not re.fullmatch(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,3999}|\.[0-9]{1,2000})?", text):
        raise Malformed(f"{name}: {str(text)[:40]!r} is not a rational of up to 4000 digits, as text")
    return Fraction(text)


def matrix(value: Any, width: int, name: str) -> list[list[Fraction]]:
    return [[rational(x, name) for x in items(row, str, name, width)] for row in items(value, list, name)]


def integers(vector: Sequence[Fraction]) -> Vector:
    scale = math.lcm(*(x.denominator for x in vector))
    return reduced([int(x * scale) for x in vector])


def reduced(vector: Sequence[int]) -> Vector:
    divisor = math.gcd(*vector) or 1
    return tuple(x // divisor for x in vector)


def meet(inside: Vector, positive: int, other: Vector, value: int) -> Vector:
    """The combination of two vectors on which a row vanishes, given the row's values on both."""
    return reduced([positive * y - value * x for x, y in zip(inside, other)]) if value else other


def unit(K: int, k: int) -> Vector:
    return (0,) * k + (1,) + (0,) * (K - k - 1)


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(left, right))


def read_arcs(path: str, K: int, categories: list[str] | None) -> list[tuple[str, ...]]:
    """Read DIMACS `.gr`, or clean CSV with the columns source, target and category, length or c1, c2, ..."""
    with open(path, encoding="utf-8-sig", newline="") as file:
        if path.endswith(".gr"):
            arcs = [words[1:] for words in map(str.split, file) if words[:1] == ["a"]]
        else:
            arcs, names = [], [str(k + 1) for k in range(K)]
            number = {name: k for listed in (names, categories or ()) for k, name in enumerate(listed)}
            for row in csv.DictReader(file):
                costs = ["0"] * K if "category" in row else [row[f"c{name}"] for name in names]
                if "category" in row:
                    costs[number[row["category"]]] = row["length"]
                arcs.append([row["source"], row["target"], *costs])
    lowest = {x: str(rational(x, path)) for x in {x for arc in arcs for x in arc[2:]}}
    return [(arc[0], arc[1], *(lowest[x] for x in arc[2:])) for arc in arcs]


def main(arguments: list[str]) -> int:
    paths = [argument for argument in arguments if argument not in ("--undirected", "--network")]
    try:
        if len(paths) != 2:
            raise Malformed("usage: checker.py CERTIFICATE NETWORK [--undirected]")
        certificate = load(paths[0])
        try:
            arcs = read_arcs(paths[1], certificate["K"], certificate["network"].get("categories"))
        except (OSError, ValueError, LookupError, csv.Error) as error:
            raise Malformed(f"{paths[1]} is not a clean arc list for this certificate: {error!r}") from None
        check(certificate, arcs + [(b, a, *costs) for a, b, *costs in arcs if "--undirected" in arguments])
    except Malformed as error:
        print(f"refused: {error}", file=sys.stderr)
        return 2
    except Rejected as error:
        print("rejected: the condition '{}' fails: {}".format(*error.args))
        return 1
    claim = {name: certificate[name] for name in ("source", "target", "cone")}
    claim["categories"] = certificate["network"].get("categories")
    print(f"accepted: {len(certificate['routes'])} routes are the whole non-dominated set for {json.dumps(claim)}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
