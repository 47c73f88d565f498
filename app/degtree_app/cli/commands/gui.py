"""Open the window."""

import contextlib
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from degtree_app.cli import files, runs
from degtree_app.cli.commands.explain import narrate
from degtree_app.cli.terminal import tell
from degtree_app.interrupts import holding_interrupts
from degtree_app.model.jobs import QUICK_BYTES
from degtree_app.model.launch import Launch
from degtree_app.qt import has_display, require_qt
from degtree_core import DegtreeError
from degtree_core.catalogue import Catalogue
from degtree_core.io import Ambiguous, Reading
from degtree_core.io.overwriting import unguarded
from degtree_core.teaching import lessons


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="points, a solution, a trace or a lesson")
    add("--step", type=int, metavar="K", help="the step to show first")
    add("--proof", metavar="CLAIM", help="play a proof: see `degtree prove --help`")
    files.add_read_options(parser)
    runs.add_settings(parser)


def run(args: Namespace) -> int:
    catalogue = Catalogue(args.plugin)
    if args.proof and args.algorithm:
        raise DegtreeError("Give either --proof or --algorithm: a proof is not a run.")
    if not args.proof:
        runs.settings(args, None, catalogue)
    elif not has_display():
        raise DegtreeError("There is no display: `degtree prove` prints a proof in the terminal.")
    if not args.file and (args.bound or isinstance(args.root, str)):
        raise DegtreeError("--bound and --root name the vertices of a file: give one.")
    if not has_display():
        _walk_through(args, catalogue)
        return 0
    reading = _read_early(args, catalogue) if args.file else None
    require_qt()
    with holding_interrupts():
        from degtree_app.window.shell import application

    file = None if args.file == files.STANDARD_STREAM else args.file
    wanted = args.algorithm, args.delta, runs.options(args), args.step
    launch = Launch(file, files.read_options(args), *wanted, reading, bounds=dict(args.bound))
    with unguarded():  # Save may replace the file that was opened, so each save has its own guard
        return application.run(catalogue, launch.proving(args.proof) if args.proof else launch)


def _walk_through(args: Namespace, catalogue: Catalogue) -> None:
    if args.file and lessons.is_lesson(Path(args.file)):
        raise DegtreeError("A lesson needs the window, and there is no display.")
    document = files.read_source(args) if args.file else lessons.opening().instance
    tell("There is no display, so here is a walk-through in the terminal instead.\n")
    narrate(runs.steps_of(args, document, catalogue))


def _read_early(args: Namespace, catalogue: Catalogue) -> Reading | lessons.Lesson | None:
    """Read a small file before there is a window, so that a bad one fails in the terminal."""
    path = Path(args.file)
    if lessons.is_lesson(path):
        return lessons.read_lesson(path, catalogue)
    if not os.path.isfile(path):  # noqa: PTH113  (a pipe can be read only once)
        return files.read(args.file, files.read_options(args))
    if path.stat().st_size <= QUICK_BYTES:
        with contextlib.suppress(Ambiguous):  # the window will ask the user how to read it
            return files.read(args.file, files.read_options(args))
    return None
