"""Run an algorithm and write its solution."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files, runs
from degtree_app.cli.terminal import tell
from degtree_app.cli.watching import watching
from degtree_core import Algorithm, DegtreeError, Solution, check, running
from degtree_core.catalogue import Catalogue
from degtree_core.io.documents import instance_of
from degtree_core.io.files import check_writable, same_file
from degtree_core.model.guarantees import guarantee
from degtree_core.model.solution import against_mst
from degtree_core.model.words import number


def add_arguments(parser: ArgumentParser) -> None:
    files.add_source(parser)
    parser.add_argument("-o", "--output", metavar="FILE")
    parser.add_argument("--trace", metavar="FILE", help="write every step here too")
    runs.add_settings(parser)


def run(args: Namespace) -> None:
    document = files.read_source(args)
    catalogue = Catalogue(args.plugin)
    _check_targets(args)
    algorithm, delta, options = runs.settings(args, document, catalogue)
    request = instance_of(document), algorithm, delta, options
    trace = runs.watch(args, document, catalogue) if args.trace else None
    with watching(algorithm.name, algorithm.anytime):
        solution = trace.solution if trace is not None else running.run(*request)
    if trace is not None and trace.stuck:
        files.write(trace, args.trace)
        runs.check_ending(trace, "The steps up to there were written.")
    files.write(solution, args.output)
    if trace is not None:
        files.write(trace, args.trace)
    tell(_summary(solution, algorithm))


def _check_targets(args: Namespace) -> None:
    paths = [path for path in (args.output, args.trace) if path not in (None, "-")]
    for path in paths:
        check_writable(path)
    if len(paths) == 2 and same_file(*paths):
        raise DegtreeError("-o and --trace name the same file.")


def _summary(solution: Solution, algorithm: Algorithm) -> str:
    text = f"{algorithm.name} at δ = {solution.delta}: " + ", ".join(
        f"{measure} {number(value)} ({against_mst(value, mst_value)})"
        for measure, value, mst_value in (
            ("weight", solution.weight, solution.mst_weight),
            ("bottleneck", solution.bottleneck, solution.mst_bottleneck),
        )
    )
    if not algorithm.bounded and (faults := check(solution)):
        return f"{text}; it ignores δ, and {faults[0]}."
    if solution.optimal:
        return f"{text}; optimal."
    if algorithm.proves:
        return f"{text}; not proved optimal, the lower bound is {number(solution.lower_bound)}."
    if algorithm.guarantee != "none":
        return f"{text}; guarantee: {guarantee(algorithm, solution)}."
    return f"{text}."
