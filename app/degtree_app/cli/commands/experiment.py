"""Run algorithms, your own too, over seeded instances or files."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from degtree_app.cli import files, runs
from degtree_app.cli.arguments import names, whole_numbers
from degtree_app.cli.terminal import INTERRUPTED, tell, tell_notes
from degtree_app.interrupts import noting_interrupts
from degtree_core import DegtreeError
from degtree_core.errors import Stopped
from degtree_core.experiments import Series, Study, paper_study, run_study
from degtree_core.experiments.file_series import FOR_ANY_COSTS, FileSeries
from degtree_core.experiments.isolation import PLUGIN_SECONDS
from degtree_core.experiments.journal import checked
from degtree_core.experiments.plan import quick_algorithms
from degtree_core.generators import KINDS
from degtree_core.io import GUESS
from degtree_core.model.words import listed
from degtree_core.processes import ProcessPool
from degtree_core.shell_words import flags_for


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--paper",
        action="store_true",
        help="the paper's whole study; --sizes, --count and --algorithms narrow it",
    )
    add("--delta", "-d", type=int, metavar="D", help="default: 3")
    add("--instances", metavar="KIND", help=f"{', '.join(KINDS)} (default: special)")
    add(
        "--files",
        nargs="+",
        action="extend",
        metavar="PATH",
        help="instances in any format, or folders of them, in place of generated ones",
    )
    runs.add_plugins(parser)
    add("--known", metavar="CSV", help="best known weights, in the columns instance,delta,weight")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"for each run (default: {PLUGIN_SECONDS:g} for a plugin, and none for the others)",
    )
    add("--overloaded", action="store_true", help="keep only instances whose MST breaks a bound")
    add("--sizes", type=whole_numbers, metavar="N,N", help="default: 20,50,100")
    add("--count", type=int, metavar="C", help="instances of each size (default: 10)")
    add("--algorithms", type=names, metavar="A,B", help="default: the paper's, but for mhc")
    add("--seed", type=int, default=0, metavar="S")
    add("--jobs", type=int, metavar="J", help="default: all cores")
    add(
        "-o", "--output", metavar="FOLDER", required=True, help="repeat the command to resume in it"
    )
    files.add_read_options(parser)


def run(args: Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise DegtreeError(f"--jobs must be at least 1, not {args.jobs}.")
    study, start = _study(args), time.monotonic()
    # An exception raised inside an executor could leave one of its locks held for ever.
    with noting_interrupts() as interrupted, ProcessPool(args.jobs) as pool:
        try:
            done = run_study(study, args.output, pool, Count(), interrupted, note=_note)
        except Stopped:
            tell("\nCancelled. The finished runs are kept: repeat the command to resume.")
            return INTERRUPTED
    if unsolved := Counter(run.status for run in map(checked, done) if run.status != "solved"):
        counts = listed(f"{count:,} {status}" for status, count in unsolved.items())
        tell(f"Not solved: {counts}. runs.csv and the report give the reasons.")
    tell(f"Done in {time.monotonic() - start:.1f} s: see {Path(args.output) / 'report.html'}.")
    return 0


def _note(text: str) -> None:
    tell_notes([text])


def _study(args: Namespace) -> Study:
    return Study(_series(args), args.seed, args.plugin, args.known, args.time_limit)


def _refuse(args: Namespace, reason: str, *names: str) -> None:
    if given := [f"--{name}" for name in names if getattr(args, name)]:
        raise DegtreeError(f"{reason}, so leave out {listed(given)}.")


def _series(args: Namespace) -> Sequence[Series | FileSeries]:
    given: dict[str, Any] = {
        name: getattr(args, name)
        for name in ("count", "sizes", "algorithms")
        if getattr(args, name) is not None
    }
    reading = {
        name: value
        for name, value in vars(files.read_options(args)).items()
        if value != getattr(GUESS, name)
    }
    if reading and not args.files:
        raise DegtreeError(f"Only --files are read, so leave out {listed(flags_for(reading))}.")
    if args.paper:
        _refuse(args, "--paper sets its own series", "delta", "instances", "overloaded", "files")
        return paper_study(args.seed, **given).series
    delta, kind = 3 if args.delta is None else args.delta, args.instances or "special"
    if args.files:
        _refuse(args, "--files gives the instances", "instances", "overloaded", "sizes", "count")
        return [FileSeries(delta, args.files, given.get("algorithms", FOR_ANY_COSTS), reading)]
    given.setdefault("count", 10)
    given.setdefault("sizes", [20, 50, 100])
    given.setdefault("algorithms", quick_algorithms(delta, kind))
    return [Series(delta, kind, overloaded=args.overloaded, **given)]


class Count:
    """Prints how many runs are done: one changing line on a terminal, or a line per tenth in a
    log."""

    def __init__(self) -> None:
        self._tenths = -1

    def __call__(self, _new: Sequence[object], done: int, total: int) -> None:
        text = f"{done:,} of {total:,} runs"
        if sys.stderr.isatty():
            print(f"\r{text}", end="\n" if done == total else "", file=sys.stderr, flush=True)
        elif 10 * done // total > self._tenths:
            self._tenths = 10 * done // total
            tell(text)
