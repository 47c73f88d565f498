"""Is this a spanning tree within its δ, with true figures?"""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files
from degtree_app.cli.terminal import tell_notes
from degtree_core import DegtreeError, check
from degtree_core.io.documents import solution_of
from degtree_core.model.words import number


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a solution or a trace")


def run(args: Namespace) -> None:
    reading = files.read(args.file)
    tell_notes(reading.notes)
    solution = solution_of(reading.document)
    if solution is None:
        raise DegtreeError(f"{args.file} holds only points, and no tree to check.")
    if faults := check(solution):
        raise DegtreeError(f"{args.file} is not a valid solution: {'; '.join(faults)}.")
    limit = "their bounds" if solution.instance.bounds else f"δ = {solution.delta}"
    print(
        f"OK: a spanning tree on {len(solution.instance):,} points within {limit}, "
        f"of weight {number(solution.weight)} and bottleneck {number(solution.bottleneck)}."
    )
