"""Running a study on any executor, a few instances ahead of the journal."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from degtree_core.errors import DegtreeError, Stopped
from degtree_core.experiments.isolation import run_plugin
from degtree_core.experiments.journal import SET_ASIDE, CheckedRun, Journal
from degtree_core.experiments.measuring import AnyCase, Contestant, run_built_in
from degtree_core.experiments.plan import Study
from degtree_core.experiments.report import write_report
from degtree_core.experiments.schedule import Schedule
from degtree_core.generators import KINDS, generate
from degtree_core.io.files import FilePath
from degtree_core.model.words import counted

IN_FLIGHT = 1024
PLUGIN_BATCH = 8
"""Runs of one plugin that share a process, which takes longer to start than most runs do."""

Progress = Callable[[Sequence[Any], int, int], None]
Task = Callable[[], list[CheckedRun]]


def run_study(
    study: Study,
    folder: FilePath,
    executor: Executor | None = None,
    progress: Progress = lambda new, done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
    *,
    note: Callable[[str], object] = warnings.warn,
) -> list[Any]:
    """Run what `folder` does not hold yet, then write `runs.csv`, `means.csv` and the report.

    It returns the rows of `runs.csv`, as named tuples. In a study with files or plugins, or
    where a run can end with no tree, they also have an `instance`, a `status` and its `reason`.

    Args:
        study: A `Study`.
        folder: Where the results go. Give the same one again to resume.
        executor: Any `concurrent.futures.Executor`. By default the runs happen in this process.
        progress: Called with each batch of new runs, the number done and the total.
        cancelled: If it answers True, a `DegtreeError` is raised and the runs so far are kept.
        note: Told what was assumed, left out or run again. By default that is a warning.

    >>> from degtree_core.experiments import Series
    >>> len(run_study(Study([Series(2, "uniform", [10], 3, ["dnls", "prim"])]), "trial"))
    6
    """
    schedule = Schedule(study, Path(folder), note, cancelled)
    return run_schedule(schedule, executor, progress, cancelled)


def run_schedule(
    schedule: Schedule, executor: Executor | None, progress: Progress, cancelled: Callable[[], bool]
) -> list[Any]:
    journal, total = _resumed(schedule), schedule.total
    progress(journal.rows(journal.runs.values()), len(journal.runs), total)
    tasks = _tasks(schedule, journal)
    for runs in _spread(executor, tasks, cancelled) if executor else (task() for task in tasks):
        journal.add(runs)
        progress(journal.rows(runs), len(journal.runs), total)
        if not executor and cancelled():
            break
    runs = journal.tidy()
    if len(runs) < total:
        raise Stopped(f"Cancelled after {len(runs):,} of {total:,} runs; start it again to resume.")
    write_report(schedule, runs, journal.version)
    return journal.rows(runs)


def _resumed(schedule: Schedule) -> Journal:
    """The folder's journal, without the runs that no longer hold."""

    def outdated(run: CheckedRun) -> bool:
        origin = schedule.origin(run)
        return origin is not None and run.inputs != origin[1].inputs(origin[0])

    journal = Journal(schedule.folder, schedule.study)
    for unwanted, why in (
        (lambda run: not schedule.origin(run), "The study no longer has the file or plugin of {}."),
        (outdated, "A changed file, plugin or time limit calls for {} to be made again."),
        (
            _measured_the_drawing,
            "{} measured a graph's drawing, not its costs, and will be redone.",
        ),
    ):
        if count := journal.set_aside(unwanted):
            told = why.format(counted(count, "stored run"))
            schedule.note(f"{told} The old rows are kept in {SET_ASIDE}.")
    journal.tidy()
    return journal


def _tasks(schedule: Schedule, journal: Journal) -> Iterator[Task]:
    """The runs that the journal lacks: the built-in algorithms by case, and plugins by plugin."""

    def lacks(case: AnyCase, contestant: Contestant) -> bool:
        about = case.series.delta, case.series.instances
        return (*about, contestant.algorithm.name, case.name) not in journal.runs

    for series in schedule.study.series:
        cases, contestants = schedule.cases(series), schedule.contestants(series)
        while batch := list(islice(cases, PLUGIN_BATCH)):
            for case in batch:
                if built_in := [one for one in contestants if not one.plugin and lacks(case, one)]:
                    yield partial(run_built_in, case, built_in)
            for plugin in schedule.plugins:
                if missing := [case for case in batch if lacks(case, plugin)]:
                    yield partial(run_plugin, missing, plugin)


def _measured_the_drawing(run: CheckedRun) -> bool:
    """Was this stored run made by an old release that wrongly used a graph's drawing as its costs?
    Its MST then has another weight."""
    if run.instances not in KINDS or not KINDS[run.instances].graph:
        return False
    return run.mst_weight != _mst_weight(run.instances, run.n, run.seed)


@lru_cache(maxsize=4096)
def _mst_weight(kind: str, n: int, seed: int) -> float:
    instance = generate(kind, n, seed)
    return instance.costs.weight(instance.mst)


def _spread(
    executor: Executor, tasks: Iterator[Task], cancelled: Callable[[], bool]
) -> Iterator[list[CheckedRun]]:
    flying = set[Future[list[CheckedRun]]]()
    try:
        while not cancelled():
            flying |= {executor.submit(task) for task in islice(tasks, IN_FLIGHT - len(flying))}
            if not flying:
                return
            done, flying = wait(flying, timeout=0.1, return_when=FIRST_COMPLETED)
            for future in sorted(done, key=lambda future: future.exception() is not None):
                yield future.result()
    except BrokenExecutor:
        if cancelled():  # Ctrl+C reaches a worker that has not yet left the terminal's group
            return
        raise DegtreeError(
            "A worker process died. The finished runs are kept: start again to resume."
        ) from None
    finally:
        for future in flying:
            future.cancel()
