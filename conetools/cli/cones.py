"""Show a cone as text, as JSON data, or in the form of a file."""

from collections.abc import Sequence
from typing import Any

from conetools.cli.output import counted, table, vector_data
from conetools.cones.cone import Cone
from conetools.cones.numbers import as_fraction, show, show_vector
from conetools.cones.ordinal import OrdinalCone
from conetools.formats.cones import cdd_text, matrix_csv, matrix_latex

_MATRICES = {
    "facets": "facets: d is in the cone if its product with each row is at least 0",
    "equations": "equations: the product with each row is 0",
    "rays": "extreme rays",
    "lineality": "lines in the cone",
}


def cone_data(cone: Cone, count_only: bool) -> dict[str, Any]:
    """With `count_only` nothing is listed, and the matrices are null."""
    data: dict[str, Any] = {"pointed": cone.pointed, "facet_count": cone.facet_count}
    if count_only:
        return data | dict.fromkeys(_MATRICES)
    data |= {name: list(map(vector_data, getattr(cone, name))) for name in _MATRICES}
    data["pointedness_witness"] = vector_data(cone.pointedness_witness)
    if isinstance(cone, OrdinalCone):
        data["generators"] = {name: vector_data(column) for name, column in cone.generators.items()}
        data["merged"] = [[k + 1 for k in run] for run in cone.merged_categories if len(run) > 1]
    return data


def cone_lines(cone: Cone, categories: Sequence[str] | None, count_only: bool) -> list[str]:
    """The count and pointedness, then the matrices."""
    lines = [f"{counted(cone.facet_count, 'facet')}, {'pointed' if cone.pointed else 'not pointed'}"]
    if count_only:
        return lines
    matrices = {title: getattr(cone, name) for name, title in _MATRICES.items()}
    witness = show_vector(cone.pointedness_witness)
    lines.append(
        f"witness: nu = {witness} is positive on every ray" if cone.pointed else f"witness: the line through {witness}"
    )
    names = categories or [f"c{k}" for k in range(1, cone.K + 1)]
    for run in cone.merged_categories if isinstance(cone, OrdinalCone) else ():
        nu = cone.central_representation
        if len(run) > 1:
            lines.append(f"categories that merge: {' = '.join(f'{show(nu[run[-1]] / nu[k])} {names[k]}' for k in run)}")
    for title, rows in matrices.items():
        if rows:
            lines += ["", title, *table([names, *map(vector_data, rows)])]
    return lines


def cone_file(cone: Cone, kind: str, rays: bool) -> str:
    """The text of a "csv", "latex", "ine" or "ext" file. The first two hold the facets, or the rays."""
    if kind in ("ine", "ext"):
        return cdd_text(cone, "H" if kind == "ine" else "V")
    rows = cone.spanning_set if rays else cone.normals
    return matrix_csv(rows, cone.K) if kind == "csv" else matrix_latex([list(map(as_fraction, row)) for row in rows])
