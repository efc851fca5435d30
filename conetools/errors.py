"""The errors and the warning that conetools raises on purpose."""


class ConetoolsError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(ConetoolsError, ValueError):
    """Bad input. The message names the cause and the place."""


class LimitError(InputError):
    """The input is valid but lies past a stated limit."""


class MissingDependencyError(ConetoolsError, ImportError):
    """A package is not installed. The message has the command that installs it."""


class BudgetError(ConetoolsError):
    """A time limit ran out in a computation that has no partial result."""


class InputWarning(UserWarning):
    """The input was read under an assumption that the user should know about."""


def excerpt(value: object, width: int = 40) -> str:
    """Quote a user's value for a message, shortened and with control characters escaped.

    >>> excerpt("x" * 50, 5)
    "'xxxxx...'"
    """
    text = str(value)
    return repr(text if len(text) <= width else text[:width] + "...")
