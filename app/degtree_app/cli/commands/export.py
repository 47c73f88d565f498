"""Write a picture, an animation, a player, the tree, the integer program or a lesson."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from degtree_app import exporting
from degtree_app.cli import files, runs
from degtree_app.cli.arguments import names
from degtree_app.cli.commands.prove import proof_of
from degtree_app.cli.terminal import tell_notes
from degtree_app.cli.watching import watching
from degtree_core import Algorithm, DegtreeError, Solution, Trace
from degtree_core.catalogue import Catalogue
from degtree_core.exporting.request import PROGRAMS
from degtree_core.exporting.writing import (
    check_pictures_only,
    steps_behind,
    with_optimum,
    write_program,
)
from degtree_core.io.documents import Document, instance_of
from degtree_core.model.trace import still
from degtree_core.render.framing import WIDTH, Framing
from degtree_core.settings import settings_for
from degtree_core.teaching import lessons


def add_arguments(parser: ArgumentParser) -> None:
    files.add_source(parser)
    add = parser.add_argument
    add(
        "-o",
        "--output",
        metavar="OUT",
        required=True,
        help=f"its ending picks the format: {', '.join(exporting.FORMATS)}",
    )
    add("--proof", metavar="CLAIM", help="draw a proof, not a run: see `degtree prove --help`")
    add("--step", type=int, metavar="K", help="the step to draw (default: the last)")
    add("--all-steps", action="store_true", help="for a PDF: one page a step, with its narration")
    add("--theme", choices=["light", "dark"], default="light")
    add("--practice", action="store_true", help="for HTML: a page on which to make the moves")
    add("--moves", action="store_true", help="for CSV: a row for each move of the run")
    add("--compare", type=names, metavar="A,B", help="two to four algorithms, side by side")
    add = parser.add_argument_group("the picture").add_argument
    add("--slide", action="store_true", help="with the pseudocode, candidates and sentence")
    add("--width", type=int, default=WIDTH, metavar="PIXELS", help=f"default: {WIDTH}")
    add("--no-legend", action="store_true")
    add("--greyscale", action="store_true")
    add("--before-and-after", action="store_true", help="the move at the step, as two pictures")
    add("--lengths", action="store_true", help="write the lengths on the edges")
    add("--optimum", action="store_true", help="lay the optimal tree over the run's")
    add(
        "--region",
        type=float,
        nargs=4,
        metavar=("X", "Y", "X", "Y"),
        help="draw only what lies between these opposite corners",
    )
    runs.add_settings(parser)


def run(args: Namespace) -> None:
    region = tuple(args.region) if args.region else None
    framing = Framing(
        args.width,
        not args.no_legend,
        args.greyscale,
        args.before_and_after,
        args.lengths,
        region,
        slide=args.slide,
    )
    request = exporting.Request(
        Path(args.output), args.step, args.all_steps, args.theme, args.practice, args.moves, framing
    )
    if lessons.is_lesson(Path(args.file)):
        return _export_lesson(args, request)
    request.check()
    document, catalogue = files.read_source(args), Catalogue(args.plugin)
    if args.compare:
        return _export_comparison(args, document, catalogue, request)
    notes: list[str] = []
    trace: Trace
    if args.proof:
        if args.algorithm:
            raise DegtreeError("Give either --proof or --algorithm: a proof is not a run.")
        check_pictures_only(request)
        trace = proof_of(args.proof, args, document)
    elif request.format in PROGRAMS:
        return write_program(document, args.delta, request)
    elif not isinstance(document, Solution) or runs.asks_for_a_run(args):
        trace = runs.steps_of(args, document, catalogue)
    elif request.needs_steps:
        again = partial(runs.record, args, document, catalogue)
        trace = steps_behind(document, catalogue.choosable, again, notes)
    else:
        trace = still(document)
    with watching("export"):
        if args.optimum:
            request = with_optimum(
                trace, request, catalogue.algorithms.get(trace.solution.algorithm)
            )
        notes += exporting.export(trace, request)
    tell_notes(notes)


def _export_comparison(
    args: Namespace, document: Document, catalogue: Catalogue, request: exporting.Request
) -> None:
    if args.algorithm or args.proof or args.optimum:
        raise DegtreeError(
            "--compare names the runs, so leave out --algorithm, --proof and --optimum."
        )
    given = runs.options(args)
    if unused := set(given).difference(*(_taken(catalogue[name], given) for name in args.compare)):
        raise DegtreeError(f"None of these algorithms has the option {min(unused)}.")
    chosen = [
        settings_for(None, catalogue, name, args.delta, _taken(catalogue[name], given))
        for name in args.compare
    ]
    with watching("export"):
        notes = exporting.export_comparison(instance_of(document), chosen, request)
    tell_notes(notes)


def _taken(algorithm: Algorithm, given: dict[str, Any]) -> dict[str, Any]:
    return {one.name: given[one.name] for one in algorithm.options if one.name in given}


def _export_lesson(args: Namespace, request: exporting.Request) -> None:
    if (
        runs.asks_for_a_run(args)
        or args.proof
        or args.compare
        or args.practice
        or args.optimum
        or args.step is not None
    ):
        raise DegtreeError(
            "A lesson names its own runs and steps, so leave out the flags that choose them."
        )
    path = Path(args.file)
    lesson = lessons.read_lesson(path, Catalogue(args.plugin))
    with watching("export"):
        notes = exporting.export_lesson(lesson, path.stem, request)
    tell_notes(notes)
