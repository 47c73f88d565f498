"""Give each student of a class their own exercise."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from degtree_app import homework
from degtree_app.cli import files
from degtree_app.cli.terminal import tell, tell_notes
from degtree_app.cli.watching import watching
from degtree_core import DegtreeError, Instance
from degtree_core.errors import brief
from degtree_core.io.documents import instance_of
from degtree_core.teaching.homework import tasks, variants
from degtree_core.teaching.homework.class_list import numbered, read_class_list
from degtree_core.teaching.homework.setting import described


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithm", "-a", metavar="A", required=True, help=", ".join(tasks.SERVED))
    add(
        "--delta",
        "-d",
        type=int,
        metavar="D",
        required=True,
        help="2, 3 or 4; for prim, mst or a file, any",
    )
    who = parser.add_mutually_exclusive_group(required=True).add_argument
    who("--students", type=Path, metavar="FILE", help="one id a line, or a table with headings")
    who("--count", type=int, metavar="C", help="instead of a list: this many numbered students")
    add("--column", metavar="NAME", help="the table's column of ids, by heading or from 1")
    add(
        "--instances",
        metavar="KIND|FILE",
        default=variants.POINTS,
        help="points (the default); graph, a small one with whole costs, as lower-bound always "
        "has; or a file of your own, which each student gets with other costs, or with its points "
        "moved a little",
    )
    add("--same", action="store_true", help="everyone gets your own instance as it is")
    add("-n", type=int, metavar="N", help=f"vertices, from {variants.FEWEST} to {variants.MOST}")
    add("--seed", type=int, default=0, metavar="S", help="another seed gives other exercises")
    add("--practice", action="store_true", help="the pages hold the answers and explain them")
    add("-o", "--output", type=Path, metavar="FOLDER", required=True)
    files.add_read_options(parser)


def _instances(args: Namespace) -> str | Instance | None:
    """What --instances names. None leaves the kind to the task."""
    given: str = args.instances
    if given in variants.KINDS:
        return None if given == variants.POINTS else given
    if given != files.STANDARD_STREAM and not os.path.lexists(given):
        raise DegtreeError(
            f"There is no homework on {brief(given)}; choose {' or '.join(variants.KINDS)}, or "
            "name a file."
        )
    args.file = given
    return instance_of(files.read_source(args))


def run(args: Namespace) -> None:
    exercise = tasks.task(
        args.algorithm, args.delta, args.n, args.seed, _instances(args), args.same
    )
    notes: list[str] = []
    if args.students:
        students = read_class_list(args.students, args.column, notes)
    elif args.column:
        raise DegtreeError("--column picks a column of the --students file, and --count has none.")
    else:
        students = numbered(args.count)
    tell_notes(notes)
    with watching("homework"):
        notes = homework.make(exercise, students, args.practice, args.output)
    tell_notes(notes)
    tell(described(exercise, students, args.output))
