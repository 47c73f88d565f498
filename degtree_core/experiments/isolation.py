"""A plugin runs in a process of its own, so that whatever it does spoils only its own runs.

That process is killed if it overruns, and the trees that it sends back are checked here. This
guards against mistakes. It is no sandbox: a plugin has all the rights of its user.
"""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from degtree_core.algorithms.plain_function import from_function
from degtree_core.cancelling import cancel_scope, in_thread, wait_for
from degtree_core.errors import DegtreeError, TimedOut
from degtree_core.experiments.file_series import digest_of
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.measuring import AnyCase, Contestant, Ending, attempt, row_of, seed_of
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import Instance
from degtree_core.model.solution import measured, shape_faults
from degtree_core.plugins.naming import told_apart
from degtree_core.plugins.supervision import supervised, supervised_algorithms
from degtree_core.processes import Child, ChildDied

PLUGIN_SECONDS = 60.0
"""A plugin's time limit for one run, if the study gives none."""

GRACE = 3.0
"""Seconds past its limit after which a plugin that has not stopped by itself is killed."""

LOADING_SECONDS = 10.0
"""Loading has at least this long, since a plugin may import large libraries."""


class PluginProcess(ExitStack):
    """A child that is started when it is needed, and again if it has died. It prints nowhere."""

    _child: Child | None = None

    def call(self, seconds: float, work: Callable[..., Any], *arguments: Any) -> Any:
        if self._child is None or not self._child.is_alive():
            nowhere = self.enter_context(Path(os.devnull).open("wb"))  # noqa: SIM115
            self._child = self.enter_context(Child(output=nowhere))
            self._child.call(_start)  # so that starting Python takes none of the plugin's time
        child, start = self._child, time.monotonic()

        def kill_if_overdue() -> None:
            if time.monotonic() > start + seconds + GRACE:
                child.process.kill()

        try:
            return wait_for(in_thread(child.call, work, *arguments), kill_if_overdue)
        except ChildDied:
            child.kill()
            if time.monotonic() >= start + seconds:
                raise TimedOut(f"It did not stop after {seconds:g} s, and was killed.") from None
            raise DegtreeError("Its process crashed, exited or ran out of memory.") from None


def _start() -> None:
    """Receiving this function makes the child import degtree."""


def _described(path: str) -> list[Algorithm]:
    """A file's algorithms, without the functions of its own that could not be sent back."""
    return [
        replace(one, ratios_for=None, options=[replace(opt, fill=None) for opt in one.options])
        for one in supervised_algorithms(path)
    ]


def contestants_in(
    path: Path, time_limit: float | None, cancelled: Callable[[], bool]
) -> list[Contestant]:
    """The algorithms of a plugin. One that does not load is named after its file, and fails."""
    limit, file = PLUGIN_SECONDS if time_limit is None else time_limit, str(path.absolute())
    digest = ""
    try:
        digest = digest_of(path)
        with cancel_scope(lambda _: cancelled()), PluginProcess() as process:
            algorithms = process.call(max(limit, LOADING_SECONDS), _described, file)
        alone = told_apart([(Path(file), algorithm) for algorithm in algorithms])
    except DegtreeError as error:
        if error.status == "cancelled":
            raise
        stand_in = supervised(file, from_function(lambda _: (), path.stem))
        return [Contestant(stand_in, limit, file, digest, f"It does not load. {error}")]
    return [
        Contestant(algorithm, limit, file, digest, own_name=named.name)
        for algorithm, named in zip(algorithms, alone, strict=True)
    ]


def run_plugin(cases: Sequence[AnyCase], contestant: Contestant) -> list[CheckedRun]:
    runs = []
    with PluginProcess() as process:
        for case in cases:
            instance = case.instance()
            options = contestant.options(seed_of(case, instance))
            ending = _ending(process, instance, contestant, case.series.delta, options)
            runs.append(row_of(case, instance, contestant, ending))
    return runs


def _ending(
    process: PluginProcess,
    instance: Instance,
    contestant: Contestant,
    delta: int,
    options: Mapping[str, Any],
) -> Ending:
    if contestant.failure:
        return Ending("failed", 0.0, reason=contestant.failure)
    algorithm, limit = contestant.algorithm, contestant.time_limit or 0.0
    start = time.perf_counter()
    try:
        process.call(max(limit, LOADING_SECONDS), _described, contestant.plugin)  # its imports
        start = time.perf_counter()
        ending: Ending = process.call(limit, attempt, instance, algorithm, delta, options)
    except Exception as error:  # a plugin may have broken our own code in its process
        status = error.status if isinstance(error, DegtreeError) else "failed"
        if status == "cancelled":
            raise
        return Ending(status, time.perf_counter() - start, reason=str(error) or repr(error))
    if ending.solution is None:
        return ending
    edges = ending.solution.edges
    if faults := shape_faults(instance, edges, delta):
        reason = f"{algorithm.name} did not end with a valid tree: {'; '.join(faults)}."
        return Ending("invalid", ending.seconds, reason=reason)
    true = measured(instance, edges, algorithm.name, delta, {}, algorithm.objective, spans=True)
    return ending._replace(solution=true)
