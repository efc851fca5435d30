"""The exact filter against moocore on doubles that are already transformed, both in memory."""

import sys
from typing import Any

import moocore
import numpy as np

from benchmarks.measure import fastest, print_table
from conetools import OrdinalCone, nondominated


def compare(name: str, rows: Any, cone: OrdinalCone) -> list[object]:
    """One row of the table. Only our side pays for the transformation."""
    doubles = rows @ np.array(cone.facets, np.float64).T
    kept = nondominated(rows, cone).kept
    if rows.dtype.kind == "i" and kept != tuple(np.flatnonzero(moocore.is_nondominated(doubles, keep_weakly=True))):
        sys.exit(f"{name}: the results differ, though these doubles are exact")
    tasks = (lambda: moocore.is_nondominated(doubles, keep_weakly=True)), (lambda: nondominated(rows, cone))
    theirs, ours = fastest(*tasks, repeats=3)
    return [name, cone.facet_count, len(kept), theirs, ours, ours / theirs]


def main() -> None:
    rng = np.random.default_rng(0)
    uniform = rng.random((1_000_000, 4))
    # Rows of about equal total, as routes between two points are. Many more of them are non-dominated.
    level = uniform / uniform.sum(axis=1, keepdims=True) * (1 + rng.random((len(uniform), 1)) / 10)
    tables = {
        "integers": (uniform * 10**6).astype(np.int64),
        "doubles": uniform,
        "integers of similar total": (level * 10**6).astype(np.int64),
    }
    cones = OrdinalCone.standard(4), OrdinalCone(1, "0.2", 4)
    # The worst case: all rows lie in one plane whose normal is inside the dual cone, so all are kept.
    plane = uniform / (uniform @ np.array(cones[0].central_representation, np.float64))[:, None]
    cases = [(name, rows, cone) for name, rows in tables.items() for cone in cones]
    cases += [
        ("integers in a plane", (plane * 10**9).astype(np.int64), cones[0]),
        ("doubles in a plane", plane, cones[0]),
    ]
    header = ["a million rows, K = 4", "facets", "kept", "moocore, s", "ours, s", "ours / moocore"]
    print_table(header, (compare(*case) for case in cases))

    wide, results = rng.integers(0, 1000, (10_000, 30)), []
    for omega, gamma in (("1", "0.2"), ("1.1", "0.8"), ("0.1", "0.1")):
        cone = OrdinalCone(omega, gamma, 30)
        [seconds] = fastest(lambda cone=cone: results.append([len(nondominated(wide, cone).kept)]), repeats=1)
        results[-1] = [f"ω = {omega}, γ = {gamma}", *results[-1], seconds]
    print_table(["10,000 rows, K = 30, 2^29 facets", "kept", "s"], results)


if __name__ == "__main__":
    main()
