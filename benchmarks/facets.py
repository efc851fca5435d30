"""The closed form beside cdd's exact double description, for ω = 3/2 and γ = 1/5."""

import sys

from benchmarks.measure import fastest, print_table
from conetools import OrdinalCone
from conetools.cones import cdd


def compare(K: int) -> list[object]:
    """One row of the table."""
    rays, found = OrdinalCone("3/2", "1/5", K).rays, {}
    ours, theirs = fastest(
        lambda: found.update(ours=OrdinalCone("3/2", "1/5", K).facets),
        lambda: found.update(theirs=cdd.solve_inequalities(K, rays, in_process=True)[0]),
        repeats=3,
    )
    if set(found["ours"]) != set(found["theirs"]):
        sys.exit(f"K = {K}: the facets differ")
    return [K, len(found["ours"]), 1000 * ours, 1000 * theirs, theirs / ours]


if __name__ == "__main__":
    print_table(["K", "facets", "closed form, ms", f"{cdd.backend_version()}, ms", "ratio"], map(compare, range(5, 15)))
