"""One run of a study: from an instance and an algorithm to a row of results."""

import copy
import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from degtree_core import running
from degtree_core.errors import DegtreeError, Status
from degtree_core.experiments.file_series import FileCase
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.plan import Case
from degtree_core.model.algorithm import SEED, TIME_LIMIT, Algorithm
from degtree_core.model.instance import Instance, printable
from degtree_core.model.solution import Solution

AnyCase = Case | FileCase

LONGEST_REASON = 500


class Contestant(NamedTuple):
    """An algorithm of a study, with what its runs depend on."""

    algorithm: Algorithm
    time_limit: float | None
    plugin: str = ""
    """The file that defines it, unless it is built in."""
    digest: str = ""
    """Of that file's content."""
    failure: str = ""
    """Why that file does not load, if it does not."""
    own_name: str = ""
    """Its name when that file is the only plugin."""

    def options(self, seed: int) -> dict[str, Any]:
        """With no time limit given there is none, so that a busy machine changes no result."""
        endless = TIME_LIMIT.high if self.algorithm.anytime else None
        limit = endless if self.time_limit is None else self.time_limit
        seeded = any(option.name == SEED.name for option in self.algorithm.options)
        return ({SEED.name: seed} if seeded else {}) | (
            {} if limit is None else {TIME_LIMIT.name: limit}
        )

    def inputs(self, case: AnyCase) -> str:
        """What a stored run must have depended on to be kept."""
        limit = "" if self.time_limit is None else f"{self.time_limit:g}s"
        return " ".join(filter(None, (case.digest, self.digest, limit)))


class Ending(NamedTuple):
    """How a run ended: with a tree, or with the reason that it has none."""

    status: Status
    seconds: float
    solution: Solution | None = None
    reason: str = ""


def seed_of(case: AnyCase, instance: Instance) -> int:
    """A generated instance lends its own seed to the algorithms."""
    return case.seed if isinstance(case, FileCase) else int((instance.generator or {})["seed"])


def attempt(
    instance: Instance, algorithm: Algorithm, delta: int, options: Mapping[str, Any]
) -> Ending:
    """Run on a copy of the instance, so that each run pays for its own MST."""
    fresh, start = copy.deepcopy(instance), time.perf_counter()
    try:
        solution = running.run(fresh, algorithm, delta, options)
    except DegtreeError as error:
        if error.status == "cancelled":
            raise
        return Ending(error.status, time.perf_counter() - start, reason=str(error))
    except MemoryError:
        return Ending("failed", time.perf_counter() - start, reason="It ran out of memory.")
    return Ending("solved", time.perf_counter() - start, solution)


def row_of(case: AnyCase, instance: Instance, contestant: Contestant, ending: Ending) -> CheckedRun:
    found = ending.solution
    mst = (
        (found.mst_weight, found.mst_bottleneck) if found else instance.costs.figures(instance.mst)
    )
    return CheckedRun(
        delta=case.series.delta,
        instances=case.series.instances,
        algorithm=contestant.algorithm.name,
        n=case.n,
        number=case.number,
        seed=seed_of(case, instance),
        weight=found.weight if found else None,
        bottleneck=found.bottleneck if found else None,
        mst_weight=mst[0],
        mst_bottleneck=mst[1],
        lower_bound=found.lower_bound if found else None,
        optimal=int(bool(found and found.optimal)),
        seconds=round(ending.seconds, 6),
        instance=case.name,
        status=ending.status,
        reason=printable(ending.reason[:LONGEST_REASON]),
        inputs=contestant.inputs(case),
    )


def run_built_in(case: AnyCase, contestants: Sequence[Contestant]) -> list[CheckedRun]:
    instance = case.instance()
    seed, delta = seed_of(case, instance), case.series.delta
    endings = [attempt(instance, one.algorithm, delta, one.options(seed)) for one in contestants]
    return [row_of(case, instance, *pair) for pair in zip(contestants, endings, strict=True)]
