"""Open the window."""

import contextlib
import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from degtree_app.cli import files, runs
from degtree_app.cli.commands.explain import narrate
from degtree_app.cli.terminal import tell
from degtree_app.model import lessons
from degtree_app.model.catalogue import Catalogue
from degtree_app.model.jobs import QUICK_BYTES
from degtree_app.model.settings import Launch
from degtree_app.qt import require_qt
from degtree_core import DegtreeError
from degtree_core.formats import Reading
from degtree_core.formats.columns import AmbiguousTable


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="points, a solution, a trace or a lesson")
    add("--step", type=int, metavar="K", help="the step to show first")
    files.add_layout(parser)
    runs.add_settings(parser)


def run(args: Namespace) -> int:
    catalogue = Catalogue(args.plugin)
    runs.settings(args, None, catalogue)
    if not has_display():
        _walk_through(args, catalogue)
        return 0
    if args.file:
        _read_early(args, catalogue)
    require_qt()
    from degtree_app.window.shell import application

    launch = Launch(
        args.file, files.layout(args), args.algorithm, args.delta, runs.options(args), args.step
    )
    return application.run(catalogue, launch)


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))


def _walk_through(args: Namespace, catalogue: Catalogue) -> None:
    if args.file and lessons.is_lesson(Path(args.file)):
        raise DegtreeError("A lesson needs the window, and there is no display.")
    document = files.read_source(args) if args.file else lessons.opening().instance
    tell("There is no display, so here is a walk-through in the terminal instead.\n")
    narrate(runs.steps_of(args, document, catalogue))


def _read_early(args: Namespace, catalogue: Catalogue) -> Reading | None:
    """Fail in the terminal, before any window, on a file that is quickly seen to be bad."""
    path = Path(args.file)
    if lessons.is_lesson(path):
        lessons.read_lesson(path, catalogue)
    elif not os.path.isfile(path) or path.stat().st_size <= QUICK_BYTES:  # noqa: PTH113
        with contextlib.suppress(AmbiguousTable):  # the window can ask
            return files.read(args.file, files.layout(args))
    return None
