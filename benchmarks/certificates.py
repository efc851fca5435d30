"""Checking a certificate against the plain solver's search, on the grid query with the most routes."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import fastest, print_table, queries
from conetools import check_certificate, efficient_routes, read_certificate, read_network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="the folder with the arc lists and expected.csv")
    query = next(q for q in queries(parser.parse_args().networks, "grid") if q.network.stem == "heidelberg")
    network = read_network(query.network)
    arguments = network, query.source, query.target, query.cone
    routes, searches = efficient_routes(*arguments, certificate=True), []
    query.confirm(routes)

    def search() -> None:
        searches.append(efficient_routes(*arguments, engine="plain").seconds["search"])

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        size = path.write_text(json.dumps(routes.certificate, separators=(",", ":")))
        _, check = fastest(search, lambda: check_certificate(read_certificate(path), network) or sys.exit("rejected"))
    header = ["query", "plain search, s", "reading and checking, s", "ratio", "file, MB"]
    print_table(header, [[query.name, min(searches), check, check / min(searches), size / 1e6]])


if __name__ == "__main__":
    main()
