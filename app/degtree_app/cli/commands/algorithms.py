"""List the algorithms."""

import json
from argparse import ArgumentParser, Namespace

from degtree_app.cli import runs
from degtree_core import Algorithm
from degtree_core.catalogue import Catalogue

FIELDS = (
    "name",
    "title",
    "family",
    "summary",
    "deltas",
    "objective",
    "guarantee",
    "citation",
    "pseudocode",
    "max_points",
)
OPTION_FIELDS = ("name", "kind", "default", "help")


def add_arguments(parser: ArgumentParser) -> None:
    runs.add_plugins(parser)
    parser.add_argument("--json", action="store_true", help="for a program to read")


def run(args: Namespace) -> None:
    rows = Catalogue(args.plugin).algorithms.values()
    if args.json:
        print(json.dumps([_described(algorithm) for algorithm in rows], indent=2))
        return
    for family in dict.fromkeys(algorithm.family for algorithm in rows):
        print(family)
        for algorithm in rows:
            if algorithm.family == family:
                _print_row(algorithm)


def _described(algorithm: Algorithm) -> dict[str, object]:
    options = [{key: getattr(option, key) for key in OPTION_FIELDS} for option in algorithm.options]
    return {name: getattr(algorithm, name) for name in FIELDS} | {"options": options}


def _print_row(algorithm: Algorithm) -> None:
    print(f"  {algorithm.name:<13} {algorithm.served:<6} {algorithm.summary or algorithm.title}")
    indent = " " * 23
    if algorithm.guarantee != "none":
        print(f"{indent}guarantee: {algorithm.guarantee}")
    if algorithm.options:
        print(f"{indent}options: {', '.join(option.name for option in algorithm.options)}")
