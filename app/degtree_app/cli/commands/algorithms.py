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
    "needs",
)
OPTION_FIELDS = ("name", "kind", "default", "help")
NEEDS = {"plane": "points in the plane", "complete": "a complete graph"}


def add_arguments(parser: ArgumentParser) -> None:
    runs.add_plugins(parser)
    parser.add_argument("--json", action="store_true", help="for a program to read")


def run(args: Namespace) -> None:
    algorithms = Catalogue(args.plugin).algorithms.values()
    if args.json:
        print(json.dumps([_described(algorithm) for algorithm in algorithms], indent=2))
        return
    width = max(len(algorithm.name) for algorithm in algorithms)
    for family in dict.fromkeys(algorithm.family for algorithm in algorithms):
        print(family)
        members = [algorithm for algorithm in algorithms if algorithm.family == family]
        for algorithm in members:
            _print_entry(algorithm, width)


def _described(algorithm: Algorithm) -> dict[str, object]:
    options = [{key: getattr(option, key) for key in OPTION_FIELDS} for option in algorithm.options]
    return {name: getattr(algorithm, name) for name in FIELDS} | {"options": options}


def _print_entry(algorithm: Algorithm, width: int) -> None:
    start = f"  {algorithm.name:<{width}} {algorithm.served:<6} "
    print(start + (algorithm.summary or algorithm.title))
    indent = " " * len(start)
    if algorithm.needs != "any":
        print(f"{indent}needs: {NEEDS[algorithm.needs]}")
    if algorithm.guarantee != "none":
        print(f"{indent}guarantee: {algorithm.guarantee}")
    if algorithm.options:
        print(f"{indent}options: {', '.join(option.name for option in algorithm.options)}")
