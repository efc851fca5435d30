"""`conetools rules`."""

from conetools.cli.output import Exit, deliver
from conetools.streets.rules import built_in_text


def run() -> int:
    """Print the table that gives streets their categories, to edit and pass as --rules."""
    deliver(built_in_text(), None)
    return Exit.OK
