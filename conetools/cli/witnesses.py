"""Show why a vector is in a cone, or why not."""

from typing import Any

from conetools.cli.output import table, vector_data
from conetools.cones.dominance import Membership, Term
from conetools.cones.numbers import as_fraction, show, show_vector
from conetools.cones.vectors import dot

_DENSE_K = 12


def membership_data(found: Membership) -> dict[str, Any]:
    """A generator is given by its non-zero entries, under their places from 1."""
    data = {"holds": found.holds, "vector": vector_data(found.vector)}
    if found.nu is not None:
        return data | {"nu": vector_data(found.nu), "product": as_fraction(dot(found.nu, found.vector))}
    terms = [
        {
            "multiplier": as_fraction(t.multiplier),
            "name": t.name,
            "entries": {k + 1: as_fraction(x) for k, x in t.entries},
        }
        for t in found.terms
    ]
    return data | {"terms": terms}


def membership_lines(name: str, found: Membership) -> list[str]:
    """`name` says what the vector is."""
    subject = f"{name} = {show_vector(found.vector)}"
    if found.nu is not None:
        product = show(dot(found.nu, found.vector))
        return [
            f"{subject} is not in the cone:",
            f"  the costs nu = {show_vector(found.nu)} give it the value {product}",
        ]
    rows = [[show(term.multiplier), "x", term.name, _generator(term, len(found.vector))] for term in found.terms]
    return [f"{subject} is in the cone{', as the sum of' * bool(rows)}", *table(rows, left=(2, 3))]


def _generator(term: Term, K: int) -> str:
    if K <= _DENSE_K:
        return show_vector(dict(term.entries).get(k, 0) for k in range(K))
    return ", ".join(f"{show(x)} at {k + 1}" for k, x in term.entries)
