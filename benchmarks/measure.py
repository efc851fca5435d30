"""Timing, and the reference queries."""

import csv
import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from conetools import OrdinalCone, Routes


@dataclass(frozen=True)
class Query:
    """A row of `expected.csv`."""

    network: Path
    source: str
    target: str
    omega: str
    gamma: str
    sha256: str

    @property
    def cone(self) -> OrdinalCone:
        return OrdinalCone(self.omega, self.gamma, 4)

    @property
    def name(self) -> str:
        return f"{self.network.stem} {self.source} to {self.target}, γ = {self.gamma}"

    def confirm(self, routes: Routes) -> None:
        """Stop unless the routes' outcomes have the expected hash."""
        rows = sorted(tuple(int(10 * x) for x in outcome) for outcome in routes.outcomes)
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        if hashlib.sha256(text.encode()).hexdigest() != self.sha256:
            sys.exit(f"{self.name}: the front is not the expected one")


def queries(folder: Path, kind: str) -> list[Query]:
    """The rows of one set."""
    rows = (row for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()) if row["set"] == kind)
    fields = ("source", "target", "omega", "gamma", "sha256")
    return [Query(folder / f"{row['network']}.csv", *(row[key].replace(" ", ",") for key in fields)) for row in rows]


def fastest(*tasks: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least seconds of each task. They take turns, so that a busy moment hits them alike."""

    def seconds(task: Callable[[], object]) -> float:
        start = time.perf_counter()
        task()
        return time.perf_counter() - start

    return [min(column) for column in zip(*([seconds(task) for task in tasks] for _ in range(repeats)))]


def process(arguments: Sequence[object], **environment: str) -> tuple[float, float, str]:
    """The seconds, the peak MiB and the output of a Python process. Needs Linux."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ | environment) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, a row at a time. Floats get three significant digits."""
    print("| " + " | ".join(header) + " |\n| --- |" + " ---: |" * (len(header) - 1))
    for row in rows:
        cells = ((f"{x:.3g}" if x < 999 else f"{x:.0f}") if isinstance(x, float) else str(x) for x in row)
        print("| " + " | ".join(cells) + " |", flush=True)
    print()
