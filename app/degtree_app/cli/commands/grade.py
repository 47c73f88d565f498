"""Mark a homework's hand-ins."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from degtree_app import homework
from degtree_app.cli.terminal import tell
from degtree_app.cli.watching import watching


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="the folder that `homework` wrote")
    add("handins", type=Path, metavar="HANDIN", nargs="+", help="files, or folders of them")
    add("-o", "--output", metavar="marks.csv", help="default: standard output")


def run(args: Namespace) -> None:
    marks = None if args.output in (None, "-") else Path(args.output)
    with watching("grade"):
        graded = homework.grade(args.folder, args.handins, marks)
    if not marks:
        print(graded.csv, end="")
    for line in graded.summary:
        tell(line)
