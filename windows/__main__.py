"""What `run.py wine` and `run.py installer` do."""

import sys

from run import INTERRUPTED
from windows import installer, wine
from windows.tools import BuildFailure


def main(command: str, *arguments: str) -> int:
    if not sys.platform.startswith("linux"):
        raise BuildFailure(f"{command} works only on Linux.")
    if command == "wine":
        return wine.run_tests(list(arguments))
    if arguments not in ((), ("--check",)):
        raise BuildFailure("installer takes only --check, which goes on to try it under Wine.")
    built = installer.build()
    return installer.check_under_wine(built) if arguments else 0


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except BuildFailure as failure:
        sys.exit(f"run.py: {failure}")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
