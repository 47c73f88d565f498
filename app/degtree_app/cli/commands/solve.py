"""Run an algorithm and write its solution."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files, runs
from degtree_app.cli.terminal import tell
from degtree_app.cli.watching import watching
from degtree_core import Algorithm, DegtreeError, Solution, Step, Trace, check, running
from degtree_core.catalogue import Catalogue
from degtree_core.io.documents import instance_of
from degtree_core.io.files import check_writable, same_file
from degtree_core.model.solution import ratio
from degtree_core.model.words import number


def add_arguments(parser: ArgumentParser) -> None:
    files.add_source(parser)
    parser.add_argument("-o", "--output", metavar="FILE")
    parser.add_argument("--trace", metavar="FILE", help="write every step here too")
    runs.add_settings(parser)


def run(args: Namespace) -> None:
    _check_targets(args)
    document = files.read_source(args)
    algorithm, delta, options = runs.settings(args, document, Catalogue(args.plugin))
    steps: list[Step] = []
    with watching(algorithm.name, algorithm.anytime):
        solution = running.run(
            instance_of(document), algorithm, delta, options, steps if args.trace else None
        )
    files.write(solution, args.output)
    if args.trace:
        files.write(Trace(solution, steps, algorithm.pseudocode), args.trace)
    tell(_summary(solution, algorithm))


def _check_targets(args: Namespace) -> None:
    paths = [path for path in (args.output, args.trace) if path not in (None, "-")]
    for path in paths:
        check_writable(path)
    if len(paths) == 2 and same_file(*paths):
        raise DegtreeError("-o and --trace name the same file.")


def _summary(solution: Solution, algorithm: Algorithm) -> str:
    text = f"{algorithm.name} at δ = {solution.delta}: " + ", ".join(
        f"{measure} {number(getattr(solution, measure))} ({ratio(solution, measure):.4f} × MST)"
        for measure in ("weight", "bottleneck")
    )
    if not algorithm.bounded and (faults := check(solution)):
        return f"{text}; it ignores δ, and {faults[0]}."
    if solution.optimal:
        return f"{text}; optimal."
    if algorithm.proves:
        return f"{text}; not proved optimal, the lower bound is {number(solution.lower_bound)}."
    if algorithm.guarantee != "none":
        least = int(solution.instance.degree_bounds(solution.delta).min())
        return f"{text}; guarantee: {algorithm.promise(solution.options, least)}."
    return f"{text}."
