"""Whole commands: seconds and peak memory with the compiled code cached, and with an empty cache."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.measure import Query, print_table, process, queries


def route(query: Query, *options: str, **environment: str) -> tuple[float, float]:
    """Seconds and peak MiB of `route --json`."""
    ends = ["--from", query.source, "--to", query.target, "--omega", query.omega, "--gamma", query.gamma]
    return process(["-m", "conetools", "route", query.network, *ends, "--json", *options], **environment)[:2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="the folder with the arc lists and expected.csv")
    hard = queries(parser.parse_args().networks, "hard")
    route(hard[0], "--engine", "compiled")
    print_table(["route --json, cached", "s", "peak MiB"], ([q.name, *min(route(q) for _ in range(3))] for q in hard))
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        cold = [
            [f"{hard[2].name}, --engine compiled", *route(hard[2], "--engine", "compiled", NUMBA_CACHE_DIR=first)],
            [hard[2].name, *route(hard[2], NUMBA_CACHE_DIR=second)],
        ]
    print_table(["route --json, empty cache", "s", "peak MiB"], cold)
    others = ["route figure1a", "verify --K 5", "verify --K 10", "prove --K 8", "reproduce"]
    print_table(
        ["command", "s", "peak MiB"], ([line, *process(["-m", "conetools", *line.split()])[:2]] for line in others)
    )


if __name__ == "__main__":
    main()
