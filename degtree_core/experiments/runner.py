"""Running a study on any executor, a few instances ahead of the journal."""

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from functools import lru_cache
from itertools import islice
from pathlib import Path

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError, Stopped
from degtree_core.experiments.journal import Journal, Run
from degtree_core.experiments.plan import Case, Study, run_count
from degtree_core.experiments.report import write_report
from degtree_core.generators import KINDS, generate
from degtree_core.io.files import FilePath
from degtree_core.model.algorithm import TIME_LIMIT
from degtree_core.model.words import counted
from degtree_core.running import solve

IN_FLIGHT = 1024

Progress = Callable[[Sequence[Run], int, int], None]


def run_case(case: Case) -> list[Run]:
    seed, runs = (case.instance().generator or {})["seed"], []
    for name in case.algorithms:
        # No time limit: a result must not depend on how busy the machine is.
        unlimited = {TIME_LIMIT.name: TIME_LIMIT.high} if lookup(name).anytime else {}
        fresh = generate(case.series.instances, case.n, seed)  # each run pays for its own MST
        start = time.perf_counter()
        found = solve(fresh, name, case.series.delta, seed=seed, **unlimited)
        seconds = round(time.perf_counter() - start, 6)
        runs.append(
            Run(
                *(found.delta, case.series.instances, name, case.n, case.number, seed),
                *(found.weight, found.bottleneck, found.mst_weight, found.mst_bottleneck),
                *(found.lower_bound, int(found.optimal), seconds),
            )
        )
    return runs


def run_study(
    study: Study,
    folder: FilePath,
    executor: Executor | None = None,
    progress: Progress = lambda new, done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
    *,
    note: Callable[[str], object] = warnings.warn,
) -> list[Run]:
    """Run what `folder` does not hold yet, then write `runs.csv`, `means.csv` and the report.

    It returns the rows of `runs.csv`, as named tuples.

    Args:
        study: A `Study`.
        folder: Where the results go. Give the same one again to resume.
        executor: Any `concurrent.futures.Executor`. By default the runs happen in this process.
        progress: Called with each batch of new runs, the number done and the total.
        cancelled: If it answers True, a `DegtreeError` is raised and the runs so far are kept.
        note: Told of stored runs that have to be made again. By default that is a warning.

    >>> from degtree_core.experiments import Series
    >>> len(run_study(Study([Series(2, "uniform", [10], 3, ["dnls", "prim"])]), "trial"))
    6
    """
    journal = Journal(Path(folder), study)
    if wrong := journal.forget(_measured_the_drawing):
        note(
            f"{counted(wrong, 'stored run')} measured a graph's drawing, not its costs, as an "
            "earlier degtree did. They are run again."
        )
    total, waiting = run_count(study), _missing(study, journal)
    progress(list(journal.runs.values()), len(journal.runs), total)
    for runs in _spread(executor, waiting, cancelled) if executor else map(run_case, waiting):
        journal.add(runs)
        progress(runs, len(journal.runs), total)
        if not executor and cancelled():
            break
    runs = journal.tidy()
    if len(runs) < total:
        raise Stopped(f"Cancelled after {len(runs):,} of {total:,} runs; start it again to resume.")
    write_report(Path(folder), study, runs)
    return runs


def _missing(study: Study, journal: Journal) -> Iterator[Case]:
    """The cases, each with only those algorithms whose runs the journal lacks."""
    for case in study.cases():
        about = case.series.delta, case.series.instances
        keys = {name: (*about, name, case.n, case.number) for name in case.algorithms}
        if missing := [name for name, key in keys.items() if key not in journal.runs]:
            yield case._replace(algorithms=missing)


def _measured_the_drawing(run: Run) -> bool:
    if run.instances not in KINDS or not KINDS[run.instances].graph:
        return False
    return run.mst_weight != _mst_weight(run.instances, run.n, run.seed)


@lru_cache(maxsize=4096)
def _mst_weight(kind: str, n: int, seed: int) -> float:
    instance = generate(kind, n, seed)
    return instance.costs.weight(instance.mst)


def _spread(
    executor: Executor, cases: Iterator[Case], cancelled: Callable[[], bool]
) -> Iterator[list[Run]]:
    flying = set[Future[list[Run]]]()
    try:
        while not cancelled():
            flying |= {
                executor.submit(run_case, case) for case in islice(cases, IN_FLIGHT - len(flying))
            }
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
