"""Generate an instance."""

from argparse import ArgumentParser, Namespace

from degtree_app.cli import files
from degtree_core.generators import KINDS, generate


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("kind", metavar="KIND", help=", ".join(KINDS))
    add("-n", type=int, default=30, help="how many points (default: 30)")
    add("--seed", type=int, default=0, metavar="S")
    add("-o", "--output", metavar="FILE")


def run(args: Namespace) -> None:
    files.write(generate(args.kind, args.n, args.seed), args.output)
