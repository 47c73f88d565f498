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
    rows = Catalogue(args.plugin).rows.values()
    if args.json:
        print(json.dumps([_described(row) for row in rows], indent=2))
        return
    for family in dict.fromkeys(row.family for row in rows):
        print(family)
        for row in rows:
            if row.family == family:
                _print_row(row)


def _described(row: Algorithm) -> dict[str, object]:
    options = [{key: getattr(option, key) for key in OPTION_FIELDS} for option in row.options]
    return {name: getattr(row, name) for name in FIELDS} | {"options": options}


def _print_row(row: Algorithm) -> None:
    print(f"  {row.name:<13} {row.served:<6} {row.summary or row.title}")
    indent = " " * 23
    if row.guarantee != "none":
        print(f"{indent}guarantee: {row.guarantee}")
    if row.options:
        print(f"{indent}options: {', '.join(option.name for option in row.options)}")
