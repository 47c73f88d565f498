"""Print the narrated steps."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files, runs
from degtree_core import Trace
from degtree_core.catalogue import Catalogue
from degtree_core.model.words import vertices_of


def add_arguments(parser: ArgumentParser) -> None:
    files.add_source(parser)
    parser.add_argument(
        "--brief", action="store_true", help="leave out the steps that only explain"
    )
    runs.add_settings(parser)


def run(args: Namespace) -> None:
    trace = runs.steps_of(args, files.read_source(args), Catalogue(args.plugin), runs.watch)
    narrate(trace, args.brief)
    runs.check_ending(trace)


def narrate(trace: Trace, brief: bool = False) -> None:
    solution = trace.solution
    print(f"{solution.algorithm} at δ = {solution.delta} on {vertices_of(solution.instance)}\n")
    print("".join(f"  {row}  {line}\n" for row, line in enumerate(trace.pseudocode, 1)))
    for k, step in enumerate(trace, 1):
        if not (brief and step.fine):
            print(f"{k:>4}. [line {step.line}] {step.text}")
