"""`python -m conetools` is the command `conetools`."""

import sys

from conetools.cli import main

if __name__ == "__main__":
    sys.exit(main())
