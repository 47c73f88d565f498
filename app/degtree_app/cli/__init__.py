"""The `degtree` command: how it starts and ends. Each command is a file in `commands`."""

import contextlib
import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from degtree_app.cli.parser import parse
from degtree_app.cli.terminal import INTERRUPTED, tell
from degtree_app.streams import prepare_streams


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    try:
        status = _run(parse(list(sys.argv[1:] if argv is None else argv)))
        sys.stdout.flush()
        return status
    except MemoryError:
        tell("degtree: There is not enough memory for this.")
    except KeyboardInterrupt:
        tell("degtree: Cancelled.")
        return INTERRUPTED
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            tell(f"degtree: {error.strerror or error}.")
        with contextlib.suppress(OSError):  # or the last flush fails again, noisily
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 1


def main_without_terminal() -> int:
    """`degtree-gui`, for file managers. Windows gives it no console, so it fails in a dialog."""
    prepare_streams()
    with contextlib.redirect_stderr(io.StringIO()) as said:
        try:
            status = main(["gui", *sys.argv[1:]])
        except SystemExit as stop:  # from argparse
            status = int(stop.code or 0)
    sys.stderr.write(said.getvalue())
    if status not in (0, INTERRUPTED):
        from degtree_app.qt import alert

        alert(said.getvalue().strip().removeprefix("degtree: "))
    return status


def _run(args: Namespace) -> int:
    # Imported here, so that --help does not wait for numpy.
    from degtree_core import DegtreeError, jit

    try:
        with warnings.catch_warnings(), jit.announcing(tell):
            warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
            return args.run(args) or 0
    except DegtreeError as error:
        tell(f"degtree: {error}")
        return 1
