"""The command line: arguments in, text or JSON out."""

from conetools.cli.app import main

__all__ = ["main"]
