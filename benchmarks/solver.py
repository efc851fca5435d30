"""The search against a peer's, on the hard queries: one thread, warm, search phase against search phase.

A peer is called as `PROGRAM FILE.gr SOURCE TARGET MDA`, with nodes from 0, as T-MDA is. Its last line has fields
separated by semicolons, of which the seventh is the number of solutions and the eighth the seconds of its search.
Lines of integers before it are the solutions' costs.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measure import Query, print_table, queries
from conetools import efficient_routes, read_network
from conetools.cones.vectors import dot
from conetools.formats.dimacs import dimacs_text, node_numbers


def peer_search(command: list[str], expected: list[tuple[int, ...]]) -> float:
    """The seconds of the peer's search, which must find the expected front."""
    *lines, summary = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    front = sorted(tuple(map(int, line.split())) for line in lines if line.replace(" ", "").isdigit())
    if not front:
        print(f"{command[0]} prints no solutions, so only their number is compared", file=sys.stderr)
    if int(summary.split(";")[6]) != len(expected) or (front and front != expected):
        sys.exit(f"{command}: the fronts differ")
    return float(summary.split(";")[7])


def compare(query: Query, peers: list[tuple[str, str]], repeats: int, folder: Path) -> list[object]:
    """One row of the table. Of several programs for as many objectives, the fastest counts."""
    facets, network = query.cone.facets, read_network(query.network)
    programs = [program for count, program in peers if int(count) == len(facets)]
    if not programs:
        sys.exit(f"{query.name} needs --peer {len(facets)} PROGRAM")
    (folder / "network.gr").write_text(dimacs_text(network, facets, 0))
    numbers = node_numbers(network, 0)
    arguments = [
        str(folder / "network.gr"),
        *(str(numbers[network.index(end)]) for end in (query.source, query.target)),
    ]
    theirs, search, whole = [], [], []
    for _ in range(repeats):
        network.prepared.clear()
        routes = efficient_routes(network, query.source, query.target, query.cone, engine="compiled")
        query.confirm(routes)
        front = sorted(tuple(int(network.scale * dot(facet, y)) for facet in facets) for y in routes.outcomes)
        theirs += [peer_search([program, *arguments, "MDA"], front) for program in programs]
        search.append(routes.seconds["search"])
        whole.append(sum(routes.seconds[phase] for phase in ("prepare", "bounds", "search")))
    return [query.name, len(routes), min(theirs), min(search), min(theirs) / min(search), min(theirs) / min(whole)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="the folder with the arc lists and expected.csv")
    parser.add_argument("--peer", nargs=2, action="append", required=True, metavar=("OBJECTIVES", "PROGRAM"))
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = [compare(q, options.peer, options.repeats, Path(folder)) for q in queries(options.networks, "hard")]
    means = [geometric_mean(column) for column in list(zip(*rows))[-2:]]
    header = ["query", "routes", "peer, s", "ours, s", "ratio", "ratio with our set-up"]
    print_table(header, [*rows, ["geometric mean", "", "", "", *means]])


if __name__ == "__main__":
    main()
