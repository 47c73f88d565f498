import os
import sys

if __name__ == "__main__":
    # `python -m` puts the current folder first on the path, where a student's random.py would be
    # imported in place of the standard one. Workers inherit this path too.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():  # noqa: PTH109
        del sys.path[0]

    from degtree_app.cli import main

    sys.exit(main())
