"""How late each algorithm stops after a time limit, Cancel and a first Ctrl+C.

It may be late by a tenth of the time that it was given, or by half a second if that is more. Each
run starts from bare points, so the early stops fall in the MST and the later ones in the search.
"""

import os
import signal
import tempfile
import threading
import time
from dataclasses import replace
from itertools import pairwise
from unittest import mock

import degtree_core as dt
from degtree_app.cli.watching import watching
from degtree_core import jit, running
from degtree_core.cancelling import cancel_scope
from degtree_core.errors import Stopped
from degtree_core.processes import ProcessPool
from degtree_core.settings import nearest_delta
from tests.benchmarks.measure import report

LARGE = 200_000
NEVER = 1e6
# Further cases, each with a limit that falls in a long phase of its own.
LONG_PHASES = (
    ("polish", 2, 50_000, 6),
    ("polish", 3, 50_000, 3),
    ("polish-b", 3, 50_000, 3),
    ("mhc", 2, 2000, 2),
    ("exact", 2, 1000, 60),
    ("exact-b", 2, 1000, 5),
)


class Trials:
    """Runs of one algorithm on one instance. Each says how many seconds late it ended."""

    def __init__(self, name, delta, n):
        self.algorithm, self.delta = dt.ALGORITHMS[name], delta
        self.instance = dt.generate("uniform" if delta == 2 else "special", n, seed=1)
        self.title = f"`{name}`, δ = {delta}, {n:,} points"
        self.solutions = []

    def _run(self, limit, watcher=None):
        """When the run ended."""
        try:
            points, options = self.instance.points, {"time_limit": limit}
            with cancel_scope(watcher):
                self.solutions.append(running.run(points, self.algorithm, self.delta, options))
        except (Stopped, KeyboardInterrupt):
            assert not self.algorithm.anytime, f"{self.title} ended with no tree"
        return time.monotonic()

    def limit(self, seconds):
        due = time.monotonic() + seconds
        return self._run(seconds) - due

    def cancel(self, seconds):
        """The worst over every moment up to `seconds`: the longest that it did not listen."""
        asked = [time.monotonic()]

        def watcher(_):
            if time.monotonic() > asked[-1] + 0.005 and asked[-1] < asked[0] + seconds:
                asked.append(time.monotonic())
            return asked[-1] >= asked[0] + seconds

        asked.append(self._run(NEVER, watcher))
        asked[-2] = min(asked[-2], asked[0] + seconds)
        return max(later - earlier for earlier, later in pairwise(asked))

    def ctrl_c(self, seconds):
        key = threading.Timer(seconds, signal.raise_signal, [signal.SIGINT])
        due = time.monotonic() + seconds
        with watching(self.algorithm.name, self.algorithm.anytime):
            key.start()
            end = self._run(NEVER)
            key.cancel()
        return end - due

    def check(self):
        """Every tree is valid, and no run's bound is above any run's tree."""
        if self.algorithm.bounded and self.solutions:
            for solution in self.solutions:
                assert not dt.check(replace(solution, instance=self.instance)), self.title
            best = min(getattr(solution, self.algorithm.objective) for solution in self.solutions)
            assert max(one.lower_bound for one in self.solutions) <= best * (1 + 1e-9), self.title


def allowed(seconds):
    return max(0.5, seconds / 10)


def show(work, late, most):
    verdict = "" if max(late) <= most else " (too late)"
    report(f"{work}{verdict}", [max(0, seconds) for seconds in late], "{:.2f} s")


def first_ever_run(name):
    trials = Trials(name, 2, min(dt.ALGORITHMS[name].max_points, 50_000))
    return trials.title, trials.limit(6)


def run(names=tuple(dt.ALGORITHMS)):
    for name in names:
        algorithm = dt.ALGORITHMS[name]
        delta = nearest_delta(algorithm, 2)
        with jit.forced("compiled"):
            dt.solve(dt.generate("uniform", 60), algorithm, delta, time_limit=NEVER)
        trials = Trials(name, delta, min(algorithm.max_points, LARGE))
        late = [trials.limit(0.1), trials.limit(1), trials.ctrl_c(0.5), trials.cancel(2.5)]
        trials.check()
        show(f"{trials.title}: late after limits of 0.1 s and 1 s, Ctrl+C, Cancel", late, 0.5)

    for name, delta, n, seconds in LONG_PHASES:
        if name in names:
            trials = Trials(name, delta, n)
            late = [trials.limit(seconds)]
            trials.check()
            show(f"{trials.title}: late after a limit of {seconds} s", late, allowed(seconds))

    for name in (name for name in ("dnls", "mhc", "polish", "exact") if name in names):
        with (
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty,
            mock.patch.dict(os.environ, DEGTREE_CACHE=empty),
            ProcessPool(1) as pool,
        ):
            title, late = pool.submit(first_ever_run, name).result()
        show(f"{title}: late after a limit of 6 s, while compiling", [late], allowed(6))
