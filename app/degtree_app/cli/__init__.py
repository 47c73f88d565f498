"""The `degtree` command: how it starts and ends. Each command is a file in `commands`."""

import contextlib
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
        words = list(sys.argv[1:] if argv is None else argv)
        status = _run(parse(words), words)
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
        # Or Python's own flush at exit fails too, with a traceback.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 1


def main_without_terminal() -> int:
    """`degtree-gui`, for file managers. Windows gives it no console, so it fails in a dialog."""
    from degtree_app import no_terminal

    return no_terminal.run(lambda: main(["gui", *sys.argv[1:]]), fine=(0, INTERRUPTED))


def _run(args: Namespace, words: Sequence[str]) -> int:
    # Imported here, so that --help does not wait for numpy.
    from degtree_app.cli.going_on import going_on
    from degtree_core import DegtreeError, Stuck, jit
    from degtree_core.errors import worded
    from degtree_core.io.overwriting import guarding
    from degtree_core.shell_words import as_flags

    try:
        with warnings.catch_warnings(), jit.announcing(tell), guarding():
            warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
            return args.run(args) or 0
    except DegtreeError as error:
        tell(f"degtree: {worded(error, as_flags)}")
        runs_one = words[:1] in (["solve"], ["explain"], ["export"])
        if runs_one and isinstance(error, Stuck) and (advice := going_on(words, error)):
            tell(advice)
        return 1
