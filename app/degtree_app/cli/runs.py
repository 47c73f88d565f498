"""The flags that choose an algorithm and its options, and the run that they ask for."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from degtree_app.cli.names import named_bound, vertex
from degtree_app.cli.watching import watching
from degtree_core import DegtreeError, Stuck, Trace, running
from degtree_core.catalogue import Catalogue
from degtree_core.io.documents import Document, instance_of
from degtree_core.settings import Settings, settings_for


def add_plugins(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="run this file, or each in this folder, and add its algorithm; may be repeated",
    )


def add_settings(parser: ArgumentParser) -> None:
    add_plugins(parser)
    add = parser.add_argument_group("the run").add_argument
    add(
        "--algorithm",
        "-a",
        metavar="A",
        help="see `degtree algorithms` (default: the file's, or dnls)",
    )
    add(
        "--delta",
        "-d",
        type=int,
        metavar="D",
        help="the degree bound δ (default: the file's, or 3)",
    )
    add("--seed", type=int, metavar="S", help="for the algorithms that draw at random")
    add(
        "--root",
        type=vertex,
        metavar="NAME",
        help="the vertex to start from, for the algorithms that do; a number is an index from 0",
    )
    add(
        "--bound",
        type=named_bound,
        action="append",
        default=[],
        metavar="NAME=K",
        help="give a vertex its own degree bound; it may be repeated",
    )
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="the exact solvers, the polishers and mhc then give their best; others fail",
    )
    add_any_option(add)


def add_any_option(add: Callable[..., object]) -> None:
    add(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="any other option; the value is JSON",
    )


def options(args: Namespace) -> dict[str, Any]:
    given = {name: getattr(args, name) for name in ("seed", "root", "time_limit")}
    for pair in args.option:
        name, _, value = pair.partition("=")
        try:
            given[name.replace("-", "_")] = json.loads(value)
        except (ValueError, RecursionError):
            raise DegtreeError(
                f"--option {pair[:40]} must be NAME=VALUE, such as evaluations=500."
            ) from None
    return {name: value for name, value in given.items() if value is not None}


def settings(args: Namespace, document: Document | None, catalogue: Catalogue) -> Settings:
    return settings_for(document, catalogue, args.algorithm, args.delta, options(args))


def asks_for_a_run(args: Namespace) -> bool:
    return bool(args.algorithm or args.delta is not None or options(args) or args.bound)


def record(args: Namespace, document: Document, catalogue: Catalogue) -> Trace:
    algorithm, delta, chosen = settings(args, document, catalogue)
    with watching(algorithm.name, algorithm.anytime):
        return running.record(instance_of(document), algorithm, delta, chosen)


def watch(args: Namespace, document: Document, catalogue: Catalogue) -> Trace:
    """Run the algorithm and return its trace, however it ends. The first Ctrl+C stops it early."""
    algorithm, delta, chosen = settings(args, document, catalogue)
    with watching(algorithm.name, anytime=True):
        try:
            return running.watch(instance_of(document), algorithm, delta, chosen)
        except DegtreeError as error:
            if error.status == "cancelled":
                raise KeyboardInterrupt from None
            raise


def check_ending(trace: Trace, remark: str = "") -> None:
    """End the command with an error if the run has no tree."""
    if trace.status == "cancelled":
        raise KeyboardInterrupt
    if trace.stuck:
        error = (Stuck if trace.status == "stuck" else DegtreeError)(
            f"{trace.stuck} {remark}".strip()
        )
        if isinstance(error, Stuck):
            error._algorithm = trace.solution.algorithm
        raise error


def steps_of(
    args: Namespace,
    document: Document,
    catalogue: Catalogue,
    run: Callable[[Namespace, Document, Catalogue], Trace] = record,
) -> Trace:
    """Return a stored trace unchanged, unless the arguments ask for a new run."""
    if isinstance(document, Trace) and not asks_for_a_run(args):
        return document
    return run(args, document, catalogue)
