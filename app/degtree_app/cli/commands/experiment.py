"""Run algorithms over seeded instances."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from degtree_app.cli.arguments import names, whole_numbers
from degtree_app.cli.terminal import INTERRUPTED, tell, tell_notes
from degtree_app.interrupts import noting_interrupts
from degtree_core import DegtreeError
from degtree_core.errors import Stopped
from degtree_core.experiments import Series, Study, paper_study, run_study
from degtree_core.experiments.plan import quick_algorithms
from degtree_core.generators import KINDS
from degtree_core.model.words import listed
from degtree_core.processes import ProcessPool


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--paper",
        action="store_true",
        help="the paper's whole study; --sizes, --count and --algorithms narrow it",
    )
    add("--delta", "-d", type=int, metavar="D", help="default: 3")
    add("--instances", metavar="KIND", help=f"{', '.join(KINDS)} (default: special)")
    add("--overloaded", action="store_true", help="keep only instances whose MST breaks a bound")
    add("--sizes", type=whole_numbers, metavar="N,N", help="default: 20,50,100")
    add("--count", type=int, metavar="C", help="instances of each size (default: 10)")
    add("--algorithms", type=names, metavar="A,B", help="default: the paper's, but for mhc")
    add("--seed", type=int, default=0, metavar="S")
    add("--jobs", type=int, metavar="J", help="default: all cores")
    add(
        "-o", "--output", metavar="FOLDER", required=True, help="repeat the command to resume in it"
    )


def run(args: Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise DegtreeError(f"--jobs must be at least 1, not {args.jobs}.")
    study, start = _study(args), time.monotonic()
    # An exception raised inside an executor could leave one of its locks held for ever.
    with noting_interrupts() as interrupted, ProcessPool(args.jobs) as pool:
        try:
            run_study(study, args.output, pool, Count(), interrupted, note=_note)
        except Stopped:
            tell("\nCancelled. The finished runs are kept: repeat the command to resume.")
            return INTERRUPTED
    tell(f"Done in {time.monotonic() - start:.1f} s: see {Path(args.output) / 'report.html'}.")
    return 0


def _note(text: str) -> None:
    tell_notes([text])


def _study(args: Namespace) -> Study:
    given: dict[str, Any] = {
        name: getattr(args, name)
        for name in ("count", "sizes", "algorithms")
        if getattr(args, name) is not None
    }
    if args.paper:
        fixed = [
            f"--{name}" for name in ("delta", "instances", "overloaded") if getattr(args, name)
        ]
        if fixed:
            raise DegtreeError(f"--paper sets its own series, so leave out {listed(fixed)}.")
        return paper_study(args.seed, **given)
    delta, kind = 3 if args.delta is None else args.delta, args.instances or "special"
    given.setdefault("count", 10)
    given.setdefault("sizes", [20, 50, 100])
    given.setdefault("algorithms", quick_algorithms(delta, kind))
    series = Series(delta, kind, overloaded=args.overloaded, **given)
    return Study([series], args.seed)


class Count:
    """The runs done so far: one changing line on a terminal, a line for each tenth in a log."""

    def __init__(self) -> None:
        self._tenths = -1

    def __call__(self, _new: Sequence[object], done: int, total: int) -> None:
        text = f"{done:,} of {total:,} runs"
        if sys.stderr.isatty():
            print(f"\r{text}", end="\n" if done == total else "", file=sys.stderr, flush=True)
        elif 10 * done // total > self._tenths:
            self._tenths = 10 * done // total
            tell(text)
