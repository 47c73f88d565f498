"""What `run.py wine`, `run.py installer` and `run.py check-installer` do."""

import sys

from windows import wine
from windows.tools import Failure

if __name__ == "__main__":
    try:
        sys.exit(wine.run_tests(sys.argv[2:]))
    except Failure as failure:
        sys.exit(f"run.py: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
