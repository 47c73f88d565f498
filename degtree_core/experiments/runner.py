"""Running a study on any executor, a few instances ahead of the journal."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from itertools import islice
from pathlib import Path

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError, Stopped
from degtree_core.experiments.journal import Journal, Run
from degtree_core.experiments.plan import Case, Study
from degtree_core.experiments.report import write_report
from degtree_core.io.files import FilePath
from degtree_core.model.algorithm import TIME_LIMIT
from degtree_core.model.instance import Instance
from degtree_core.running import solve

IN_FLIGHT = 1024

Progress = Callable[[Sequence[Run], int, int], None]


def run_case(case: Case) -> list[Run]:
    instance, runs = case.instance(), []
    seed = (instance.generator or {})["seed"]
    for name in case.algorithms:
        # No time limit: a result must not depend on how busy the machine is.
        unlimited = {TIME_LIMIT.name: TIME_LIMIT.high} if lookup(name).anytime else {}
        fresh = Instance(instance.points, bounds=instance.bounds)  # each run pays for its own MST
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
) -> list[Run]:
    """Run what `folder` does not hold yet, then write `runs.csv`, `means.csv` and the report.

    It returns the rows of `runs.csv`, as named tuples.

    Args:
        study: A `Study`.
        folder: Where the results go. Give the same one again to resume.
        executor: Any `concurrent.futures.Executor`. By default the runs happen in this process.
        progress: Called with each batch of new runs, the number done and the total.
        cancelled: If it answers True, a `DegtreeError` is raised and the runs so far are kept.

    >>> from degtree_core.experiments import Series
    >>> len(run_study(Study([Series(2, "uniform", [10], 3, ["dnls", "prim"])]), "trial"))
    6
    """
    journal = Journal(Path(folder), study)
    total, waiting = 0, []
    for case in study.cases():
        total += len(case.algorithms)
        about = case.series.delta, case.series.instances
        missing = [
            a for a in case.algorithms if (*about, a, case.n, case.number) not in journal.runs
        ]
        waiting += [case._replace(algorithms=missing)] if missing else []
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


def _spread(
    executor: Executor, cases: list[Case], cancelled: Callable[[], bool]
) -> Iterator[list[Run]]:
    queue, flying = iter(cases), set[Future[list[Run]]]()
    try:
        while not cancelled():
            flying |= {
                executor.submit(run_case, case) for case in islice(queue, IN_FLIGHT - len(flying))
            }
            if not flying:
                return
            done, flying = wait(flying, timeout=0.1, return_when=FIRST_COMPLETED)
            for future in sorted(done, key=lambda future: future.exception() is not None):
                yield future.result()
    except BrokenExecutor:
        raise DegtreeError(
            "A worker process died. The finished runs are kept: start again to resume."
        ) from None
    finally:
        for future in flying:
            future.cancel()
