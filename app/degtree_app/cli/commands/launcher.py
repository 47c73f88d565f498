"""Add degtree to your applications on Linux or macOS, or remove it."""

from argparse import ArgumentParser, Namespace

from degtree_app import launcher
from degtree_app.cli.terminal import tell


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("action", choices=("add", "remove"), metavar="ACTION", help="add or remove")


def run(args: Namespace) -> None:
    if args.action == "add":
        tell(f"Added {launcher.add()}. If degtree is moved to another folder, add it again.")
    elif removed := launcher.remove():
        tell(f"Removed {removed}.")
    else:
        tell("There was no launcher to remove.")
