"""Search for the points on which an algorithm does worst."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files, runs
from degtree_app.cli.terminal import tell, tell_notes
from degtree_app.cli.watching import watching
from degtree_core import DegtreeError, Instance
from degtree_core.cancelling import cancel_scope, report_progress
from degtree_core.catalogue import Catalogue
from degtree_core.errors import Stopped
from degtree_core.io.documents import instance_of
from degtree_core.io.files import check_writable
from degtree_core.model.algorithm import SEED, TIME_LIMIT
from degtree_core.model.solution import TOLERANCE
from degtree_core.settings import settings_for
from degtree_core.worst.goal import MEASURES, Attempt, Goal, goal_for
from degtree_core.worst.known import guarantee, known_worst, recorded
from degtree_core.worst.search import TRIES_PER_POINT, Failure, WorstCaseSearch, random_start

POINTS = 8


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithm", "-a", metavar="A", help="see `degtree algorithms` (default: dnls)")
    add("--delta", "-d", type=int, metavar="D", help="the degree bound δ (default: 3)")
    start = parser.add_mutually_exclusive_group().add_argument
    start("-n", type=int, default=POINTS, help=f"how many points (default: {POINTS})")
    start("--start", metavar="FILE", help="start from these points, and keep their bounds")
    add("--measure", choices=MEASURES, help="default: the algorithm's own objective")
    add("--against", metavar="B", default="mst", help="mst (default), optimum or an algorithm")
    add("--seed", type=int, metavar="S", help="for the search, and for the algorithm (default: 0)")
    add("--tries", type=int, metavar="T", help=f"default: {TRIES_PER_POINT:,} for each point")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"for the whole search (default: {TIME_LIMIT.default:g})",
    )
    add("--root", type=int, metavar="V", help="for the algorithms that start from a vertex")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="as for solve")
    add("-o", "--output", metavar="FILE", help="the algorithm's solution on the worst points")
    runs.add_plugins(parser)


def run(args: Namespace) -> None:
    if args.output not in (None, files.STANDARD_STREAM):
        check_writable(args.output)
    if args.tries is not None and args.tries < 1:
        raise DegtreeError(f"--tries must be at least 1, not {args.tries}.")
    options = runs.options(args)
    seconds = TIME_LIMIT.checked(options.pop(TIME_LIMIT.name, None), 0)
    catalogue = Catalogue(args.plugin)
    settings = settings_for(None, catalogue, args.algorithm, args.delta, options)
    goal = goal_for(settings, args.measure, args.against, catalogue)
    seed = SEED.checked(args.seed, 0)
    search = WorstCaseSearch(goal, _start(args, goal, seed), seed)
    try:
        worst = _climb(search, args.tries or search.budget, seconds)
    except Failure as failure:
        files.write(failure.instance, args.output)
        raise DegtreeError(f"{failure} The points on which it failed are the output.") from None
    files.write(worst.solution, args.output)
    tell(_summary(goal, worst, search.tried))


def _start(args: Namespace, goal: Goal, seed: int) -> Instance:
    if args.start:
        reading = files.read(args.start)
        tell_notes(reading.notes)
        return instance_of(reading.document)
    goal.check(args.n)
    return random_start(f"worst-{goal.settings.algorithm.name}-{args.n}-seed{seed}", args.n, seed)


def _climb(search: WorstCaseSearch, tries: int, seconds: float) -> Attempt:
    with watching("worst", anytime=True), cancel_scope(seconds=seconds):
        try:
            while search.tried < tries:
                report_progress(search.tried / tries)
                search.advance()
        except Stopped:
            if search.best is None:
                raise
            tell("Note: The search was stopped early, so its result depends on this machine.")
    assert search.best
    return search.best


def _summary(goal: Goal, worst: Attempt, tried: int) -> str:
    instance = worst.solution.instance
    text = (
        f"{goal.settings.algorithm.name} at δ = {goal.settings.delta} on {len(instance)} points: "
        f"{goal.measure} {worst.ratio:.4f} × {goal.yardstick}'s, after {tried:,} tries."
    )
    if known := known_worst(goal, instance):
        whose = "The" if recorded(goal) else "For the optimum, the"
        text += f" {whose} worst known is {known:.4f}."
    if promised := guarantee(goal, instance):
        broken = worst.ratio > promised * (1 + TOLERANCE)
        text += (
            f" {'THIS BREAKS the guarantee of' if broken else 'The guarantee is'} {promised:.5g}."
        )
    return text
