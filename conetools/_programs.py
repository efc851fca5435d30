"""Run a module of this package as a program of its own."""

import sys


def module_command(module: str) -> list[str]:
    """The command line. The new process finds the very packages that this one has, installed or not."""
    script = "import runpy, sys; _, module, *sys.path = sys.argv; runpy.run_module(module, run_name='__main__')"
    return [sys.executable, "-P", "-c", script, module, *map(str, sys.path)]
