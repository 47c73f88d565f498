"""One function for each command. Only `gui`, and `export` of some formats, import Qt."""

import contextlib
import json
import os
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import degtree_core as dt
from degtree_app.model import lessons
from degtree_app.model.catalogue import Catalogue
from degtree_app.model.jobs import QUICK_BYTES
from degtree_app.model.settings import Launch, Settings, settings_for
from degtree_app.model.workers import process_pool
from degtree_core import formats, running
from degtree_core.formats.columns import AmbiguousTable, Layout
from degtree_core.formats.documents import Document, instance_of, solution_of, to_json
from degtree_core.formats.files import MAX_BYTES, check_writable
from degtree_core.model.solution import ratio
from degtree_core.model.trace import still
from degtree_core.model.words import listed, number


def tell(message: str) -> None:
    print(message, file=sys.stderr)


class Meter:
    """Progress on a terminal, once the work has taken a second."""

    def __init__(self, what: str) -> None:
        self._what, self._next, self._shown = what, time.monotonic() + 1, False

    def show(self, share: float) -> None:
        if time.monotonic() > self._next and sys.stderr.isatty():
            print(f"\r{self._what}: {share:.0%} ", end="", file=sys.stderr, flush=True)
            self._next, self._shown = time.monotonic() + 0.2, True

    def clear(self) -> None:
        if self._shown:
            print("\r" + " " * (len(self._what) + 8) + "\r", end="", file=sys.stderr)


@contextlib.contextmanager
def _watching(row: dt.Algorithm) -> Iterator[running.Watcher]:
    """Show progress. For an algorithm that can stop early, the first Ctrl+C does just that."""
    meter, stop, before = Meter(row.name), threading.Event(), signal.getsignal(signal.SIGINT)
    graceful = row.anytime and threading.current_thread() is threading.main_thread()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, before)

    def watch(share: float) -> bool:
        meter.show(share)
        return stop.is_set()

    if graceful:
        signal.signal(signal.SIGINT, interrupt)
    try:
        with contextlib.redirect_stdout(sys.stderr):  # a plugin's prints must not spoil the JSON
            yield watch
    finally:
        meter.clear()
        if graceful:
            signal.signal(signal.SIGINT, before)


def _layout(args: Namespace) -> Layout:
    decimal = {"point": ".", "comma": ","}.get(getattr(args, "decimal", ""))
    return Layout(getattr(args, "columns", None), decimal)


def _read(args: Namespace) -> Document:
    if args.file == "-":
        reading = formats.read(sys.stdin.buffer.read(MAX_BYTES + 1), "stdin", _layout(args))
    else:
        reading = formats.read_file(args.file, _layout(args))
    for note in reading.notes:
        tell(f"Note: {note}")
    return reading.document


def _options(args: Namespace) -> dict[str, Any]:
    options = {name: getattr(args, name) for name in ("seed", "root", "time_limit")}
    for pair in args.option:
        name, _, value = pair.partition("=")
        try:
            options[name.replace("-", "_")] = json.loads(value)
        except (ValueError, RecursionError):
            raise dt.DegtreeError(
                f"--option {pair[:40]} must be NAME=VALUE, such as evaluations=500."
            ) from None
    return {name: value for name, value in options.items() if value is not None}


def _settings(args: Namespace, document: Document | None, catalogue: Catalogue) -> Settings:
    return settings_for(document, catalogue, args.algorithm, args.delta, _options(args))


def _asks_for_a_run(args: Namespace) -> bool:
    return bool(args.algorithm or args.delta is not None or _options(args))


def _record(args: Namespace, document: Document) -> dt.Trace:
    row, delta, options = _settings(args, document, Catalogue(args.plugin))
    with _watching(row) as watch:
        return running.record(instance_of(document), row, delta, options, watch)


def _steps_of(args: Namespace, document: Document) -> dt.Trace:
    """A stored trace as it is, unless the arguments ask for a run."""
    if isinstance(document, dt.Trace) and not _asks_for_a_run(args):
        return document
    return _record(args, document)


def _write(document: Document, path: str | None) -> None:
    if path in (None, "-"):
        sys.stdout.write(to_json(document))
    else:
        dt.save(document, path)


def generate(args: Namespace) -> int:
    _write(dt.generate(args.kind, args.n, args.seed), args.output)
    return 0


def algorithms(args: Namespace) -> int:
    rows = Catalogue(args.plugin).rows.values()
    if args.json:
        fields = (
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
        described = [
            {name: getattr(row, name) for name in fields}
            | {
                "options": [
                    {key: getattr(o, key) for key in ("name", "kind", "default", "help")}
                    for o in row.options
                ]
            }
            for row in rows
        ]
        print(json.dumps(described, indent=2))
        return 0
    for family in dict.fromkeys(row.family for row in rows):
        print(family)
        for row in (row for row in rows if row.family == family):
            print(f"  {row.name:<13} {row.served:<6} {row.summary or row.title}")
            extras = [f"guarantee: {row.guarantee}"] * (row.guarantee != "none")
            extras += ["options: " + ", ".join(option.name for option in row.options)] * bool(
                row.options
            )
            print("".join(f"{'':23}{extra}\n" for extra in extras), end="")
    return 0


def solve(args: Namespace) -> int:
    targets = [path for path in (args.output, args.trace) if path not in (None, "-")]
    for path in targets:
        check_writable(path)
    if len({Path(path).resolve() for path in targets}) < len(targets):
        raise dt.DegtreeError("-o and --trace name the same file.")
    document = _read(args)
    row, delta, options = _settings(args, document, Catalogue(args.plugin))
    steps: list[dt.Step] = []
    with _watching(row) as watch:
        solution = running.run(
            instance_of(document), row, delta, options, steps if args.trace else None, watch
        )
    _write(solution, args.output)
    if args.trace:
        _write(dt.Trace(solution, steps, row.pseudocode), args.trace)
    tell(_summary(solution, row))
    return 0


def _summary(solution: dt.Solution, row: dt.Algorithm) -> str:
    text = f"{row.name} at δ = {solution.delta}: " + ", ".join(
        f"{measure} {number(getattr(solution, measure))} ({ratio(solution, measure):.4f} × MST)"
        for measure in ("weight", "bottleneck")
    )
    if not row.bounded and (faults := dt.check(solution)):
        return f"{text}; it ignores δ, and {faults[0]}."
    if solution.optimal:
        return f"{text}; optimal."
    if row.proves:
        return f"{text}; not proved optimal, the lower bound is {number(solution.lower_bound)}."
    return text + (
        f"; guarantee: {row.promise(solution.options)}." if row.guarantee != "none" else "."
    )


def _narrate(trace: dt.Trace, brief: bool = False) -> None:
    solution = trace.solution
    print(f"{solution.algorithm} at δ = {solution.delta} on {len(solution.instance):,} points\n")
    print("".join(f"  {row}  {line}\n" for row, line in enumerate(trace.pseudocode, 1)))
    for k, step in enumerate(trace, 1):
        if not (brief and step.fine):
            print(f"{k:>4}. [line {step.line}] {step.text}")


def explain(args: Namespace) -> int:
    _narrate(_steps_of(args, _read(args)), args.brief)
    return 0


def check(args: Namespace) -> int:
    solution = solution_of(_read(args))
    if solution is None:
        raise dt.DegtreeError(f"{args.file} holds only points, and no tree to check.")
    faults = dt.check(solution)
    if faults:
        raise dt.DegtreeError(f"{args.file} is not a valid solution: {'; '.join(faults)}.")
    print(
        f"OK: a spanning tree on {len(solution.instance):,} points within δ = {solution.delta}, "
        f"of weight {number(solution.weight)} and bottleneck {number(solution.bottleneck)}."
    )
    return 0


def export(args: Namespace) -> int:
    from degtree_app import exporting

    request = exporting.Request(Path(args.output), args.step, args.all_steps, args.theme)
    request.check()
    document = _read(args)
    if not isinstance(document, dt.Solution) or _asks_for_a_run(args):
        trace = _steps_of(args, document)
    elif request.whole_run or args.step is not None:
        trace = _steps_behind(args, document)
    else:
        trace = still(document)
    meter = Meter("export")
    notes = exporting.export(meter.show, trace, request)
    meter.clear()
    for note in notes:
        tell(f"Note: {note}")
    return 0


def _steps_behind(args: Namespace, solution: dt.Solution) -> dt.Trace:
    """A solution stores no steps, so run it again, and use that only if it ends the same."""
    if solution.algorithm in Catalogue(args.plugin).rows:
        trace = _record(args, solution)
        if set(trace.solution.edges) == set(solution.edges):
            return trace
    tell("Note: Only the stored tree is shown, since no run of its algorithm leads to it.")
    return still(solution)


def experiment(args: Namespace) -> int:
    from degtree_core.experiments import Series, Study, paper_study, run_study
    from degtree_core.experiments.plan import quick_algorithms

    if args.jobs is not None and args.jobs < 1:
        raise dt.DegtreeError(f"--jobs must be at least 1, not {args.jobs}.")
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
            raise dt.DegtreeError(f"--paper sets its own series, so leave out {listed(fixed)}.")
        study = paper_study(args.seed, **given)
    else:
        delta = 3 if args.delta is None else args.delta
        given = {
            "count": 10,
            "sizes": [20, 50, 100],
            "algorithms": quick_algorithms(delta),
            **given,
        }
        study = Study(
            [Series(delta, args.instances or "special", overloaded=args.overloaded, **given)],
            args.seed,
        )
    told = -1

    def progress(new: Sequence[object], done: int, total: int) -> None:
        nonlocal told
        if sys.stderr.isatty():
            print(
                f"\r{done:,} of {total:,} runs",
                end="\n" * (done == total),
                file=sys.stderr,
                flush=True,
            )
        elif 10 * done // total > told:
            told = 10 * done // total
            tell(f"{done:,} of {total:,} runs")

    start = time.monotonic()
    try:
        with process_pool(args.jobs) as pool:
            run_study(study, args.output, pool, progress)
    except KeyboardInterrupt:
        tell("\nCancelled. The finished runs are kept: repeat the command to resume.")
        return 130
    tell(f"Done in {time.monotonic() - start:.1f} s: see {Path(args.output) / 'report.html'}.")
    return 0


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))


def _vet(args: Namespace, catalogue: Catalogue) -> None:
    """Fail in the terminal, before any window, on a file that is quickly seen to be bad."""
    path = Path(args.file)
    if lessons.is_lesson(path):
        lessons.read_lesson(path, catalogue)
    elif not os.path.isfile(path) or path.stat().st_size <= QUICK_BYTES:  # noqa: PTH113
        with contextlib.suppress(AmbiguousTable):  # the window can ask
            formats.read_file(path, _layout(args))


def gui(args: Namespace) -> int:
    catalogue = Catalogue(args.plugin)
    _settings(args, None, catalogue)
    if not has_display():
        if args.file and lessons.is_lesson(Path(args.file)):
            raise dt.DegtreeError("A lesson needs the window, and there is no display.")
        document = _read(args) if args.file else lessons.opening().instance
        tell("There is no display, so here is a walk-through in the terminal instead.\n")
        _narrate(_steps_of(args, document))
        return 0
    if args.file:
        _vet(args, catalogue)
    from degtree_app.qt import require_qt

    require_qt()
    from degtree_app.window.shell.application import run

    return run(
        catalogue,
        Launch(args.file, _layout(args), args.algorithm, args.delta, _options(args), args.step),
    )
