"""`conetools prove`."""

from typing import Annotated

from conetools.cli.options import Json, option
from conetools.cli.reports import show_report


def run(K: Annotated[int, option("--K", "N", "The number of categories, up to 10.")], as_json: Json = False) -> int:
    """Prove the closed forms with SymPy, for all weights at once."""
    from conetools.verification.symbolic import prove

    return show_report(prove(K), f"K = {K}: polynomial identities, proved for all weights", "identities", as_json)
