"""Import the packages of an optional extra."""

import importlib
from types import ModuleType

from conetools.errors import MissingDependencyError


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say in one line how to install the extra that brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingDependencyError(
            f'{module} is missing; install it with: python -m pip install "conetools[{extra}]"'
        ) from error
