"""Weighted ordinal dominance cones in exact arithmetic, with witnesses that can be checked.

>>> from conetools import OrdinalCone
>>> OrdinalCone(omega="1.5", gamma="0.2", K=4).compare([9, 0, 0, 0], [0, 1, 0, 0]).relation
'dominated'
"""

import importlib
from typing import TYPE_CHECKING, Any

from conetools.cones.cone import Cone
from conetools.cones.dominance import Comparison, Membership
from conetools.cones.lexicographic import LexicographicOrder
from conetools.cones.numbers import exact
from conetools.cones.ordinal import OrdinalCone
from conetools.cones.polyhedral import PolyhedralCone
from conetools.errors import BudgetError, ConetoolsError, InputError, InputWarning, LimitError
from conetools.formats.cones import read_cone
from conetools.formats.networks import read_network
from conetools.formats.outcomes import read_outcomes
from conetools.routing.examples import example_network
from conetools.routing.network import Network
from conetools.routing.solve import Route, Routes, efficient_routes

if TYPE_CHECKING:
    from conetools.cones.filtering import nondominated

__version__ = "0.1.0"

#: Names whose modules bring NumPy, SymPy or Hypothesis with them, and so load on first use.
_ON_DEMAND = {
    "nondominated": "conetools.cones.filtering",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'conetools' has no attribute {name!r}")
    return getattr(importlib.import_module(_ON_DEMAND[name]), name)
