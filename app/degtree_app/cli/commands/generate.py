"""Generate an instance."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from degtree_app.cli import files, runs
from degtree_app.cli.terminal import tell
from degtree_app.cli.watching import watching
from degtree_core import DegtreeError, Instance
from degtree_core.catalogue import Catalogue
from degtree_core.generators import KINDS, generate
from degtree_core.generators.special import USUAL_MIX
from degtree_core.model.algorithm import TIME_LIMIT
from degtree_core.settings import settings_for
from degtree_core.worst.finding import EVENTS, Wish, find_instance

MIX_HELP = {
    "four_stars": "the share of the points that are centres of stars of four",
    "five_stars": "the same for stars of five",
    "star_size": "their size, from 0.05 to 1.5",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("kind", metavar="KIND", help=", ".join(KINDS))
    add("-n", type=int, default=30, help="how many points (default: 30)")
    add("--seed", type=int, default=0, metavar="S")
    add("-o", "--output", metavar="FILE")
    add = parser.add_argument_group("the stars of a special instance").add_argument
    for name, usual in USUAL_MIX._asdict().items():
        flag, text = "--" + name.replace("_", "-"), f"{MIX_HELP[name]} (default: {usual:g})"
        add(flag, type=float, default=usual, metavar="X", help=text)
    add = parser.add_argument_group("looking through the seeds from S up").add_argument
    add(
        "--find",
        choices=EVENTS,
        help="a lock changes a decision, a swap overloads a vertex, or A beats B",
    )
    add("--algorithm", "-a", metavar="A", help="default: dnls")
    add("--against", metavar="B", help="the algorithm to beat")
    add("--delta", "-d", type=int, metavar="D", help="the degree bound δ (default: 3)")
    add("--time-limit", type=float, metavar="SECONDS", help=f"default: {TIME_LIMIT.default:g}")
    runs.add_plugins(parser)


def run(args: Namespace) -> None:
    mix = {name: getattr(args, name) for name in USUAL_MIX._fields}

    def make(seed: int) -> Instance:
        return generate(args.kind, args.n, seed, **mix)

    if args.find:
        return files.write(_find(args, make), args.output)
    if args.algorithm or args.against or args.delta or args.time_limit or args.plugin:
        raise DegtreeError(f"An algorithm and δ matter only with --find {'|'.join(EVENTS)}.")
    return files.write(make(args.seed), args.output)


def _find(args: Namespace, make: Callable[[int], Instance]) -> Instance:
    if (args.find == "win") != bool(args.against):
        raise DegtreeError("--find win and --against B go together.")
    catalogue = Catalogue(args.plugin)
    settings = settings_for(None, catalogue, args.algorithm, args.delta)
    wish = Wish(args.find, settings, catalogue[args.against] if args.against else None)
    with watching("generate"):
        found = find_instance(wish, make, args.seed, TIME_LIMIT.checked(args.time_limit, 0))
    tell(found.text)
    return found.instance
