"""Parses the command line, and imports only the command that it names."""

import argparse
import ast
import difflib
import importlib
import os
import pkgutil
from pathlib import Path
from typing import NoReturn

from degtree_app.cli import commands

# The order of the help. A command that is not named here comes last.
ORDER = (
    *("gui", "generate", "algorithms", "solve", "explain", "prove", "check", "export"),
    *("experiment", "worst", "course", "homework", "grade"),
)
DESCRIPTION = "Euclidean degree-bounded spanning trees, step by step."


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"degtree: {message} (see {self.prog} --help).\n")


class Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("degtree", version("degtree"))
        parser.exit()


def command_names() -> list[str]:
    found = {module.name for module in pkgutil.iter_modules(commands.__path__)}
    return [name for name in ORDER if name in found] + sorted(found - set(ORDER))


def _summary(name: str) -> str:
    """The first line of a command's docstring, read without the cost of importing it."""
    source = Path(commands.__file__).with_name(f"{name}.py").read_text("utf-8")
    return (ast.get_docstring(ast.parse(source)) or name).partition("\n")[0]


def command_parser(name: str) -> Parser:
    command = importlib.import_module(f"{commands.__name__}.{name}")
    parser = Parser(prog=f"degtree {name}", description=_summary(name))
    command.add_arguments(parser)
    parser.set_defaults(run=command.run)
    return parser


def _overview() -> Parser:
    listing = "".join(f"\n  {name:<11} {_summary(name)}" for name in command_names())
    parser = Parser(
        prog="degtree",
        usage="degtree [FILE]            open the window\n       degtree COMMAND [--help]",
        description=f"{DESCRIPTION}\n\ncommands:{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=Version, nargs=0, help="show the version")
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    """Parse a command line. If it names no command, its arguments go to `gui`."""
    first, names = words[0] if words else "", command_names()
    if first in ("-h", "--help", "--version"):
        _overview().parse_args([first])  # prints and exits
    if first in names:
        return command_parser(first).parse_args(words[1:])
    meant = difflib.get_close_matches(first, names, 1)
    if meant and "." not in first and not os.path.lexists(first):
        _overview().error(f"there is no command or file {first!r}; did you mean {meant[0]}?")
    return command_parser("gui").parse_args(words)
