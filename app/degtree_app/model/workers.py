"""Work in other processes, so that the window never waits and anything can be cancelled."""

import contextlib
import gc
import multiprocessing
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from degtree_app.processes import SPAWN, end_with
from degtree_app.processes import process_pool as process_pool
from degtree_core import DegtreeError
from degtree_core.cancelling import cancel_scope
from degtree_core.jit import is_compiling

GRACE = 0.5
"""Seconds that a job has to notice it is unwanted, before its process is killed."""

PROGRESS, STOP, COMPILING = range(3)


@dataclass
class Job:
    """`work(*arguments)` runs in the worker; the callbacks run in `Worker.poll`."""

    title: str
    work: Callable[..., Any]
    arguments: tuple[Any, ...]
    done: Callable[[Any], None]
    failed: Callable[[DegtreeError], None]

    def run_here(self) -> None:
        self.finish(_attempt(self.work, self.arguments))

    def finish(self, outcome: Any) -> None:
        (self.failed if isinstance(outcome, DegtreeError) else self.done)(outcome)


JobQueue = SimpleQueue[tuple[Job, list[Any]] | None]
"""Jobs, each with the list that receives its outcome; None ends the thread."""


def _attempt(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return work(*arguments)
    except DegtreeError as error:
        return error
    except MemoryError:
        return DegtreeError("There is not enough memory for this.")
    except Exception as error:
        return DegtreeError(f"That failed unexpectedly ({type(error).__name__}: {error}).")


def _serve(pipe: Any, shared: Any, low_priority: bool) -> None:
    end_with(getattr(multiprocessing.parent_process(), "sentinel", None))
    if low_priority and hasattr(os, "nice"):
        os.nice(10)
    gc.set_threshold(100_000)  # a run makes many small objects, and next to no cycles

    def watcher(share: float) -> bool:
        shared[PROGRESS], shared[COMPILING] = share, is_compiling()
        return bool(shared[STOP])

    with contextlib.suppress(EOFError, OSError):
        while True:
            work, arguments = pipe.recv()
            with cancel_scope(watcher):
                outcome = _attempt(work, arguments)
            pipe.send(outcome)


class Worker:
    """One process and one job at a time. The newest job wins: an older one never reports after
    it."""

    def __init__(self, low_priority: bool = False) -> None:
        self._low_priority = low_priority
        self._process: Any = None
        self._queue: JobQueue = SimpleQueue()
        self._shared: Any = None
        self._running: Job | None = None
        self._next: Job | None = None
        self._outcome: list[Any] = []
        self._unwanted_since: float | None = None

    @property
    def job(self) -> Job | None:
        """The newest job that has yet to report."""
        return self._next or (self._running if self._unwanted_since is None else None)

    @property
    def progress(self) -> float:
        return float(self._shared[PROGRESS]) if self._running and self._running is self.job else 0.0

    @property
    def doing(self) -> str:
        """What the user is waiting for."""
        if self.job and self._running and self._shared[COMPILING]:
            return "Compiling the fast routines, which happens only once"
        return self.job.title if self.job else ""

    def submit(self, job: Job, patient: bool = False) -> None:
        """With `patient`, a running job may finish and report first."""
        if not patient:
            self.cancel()
        self._next = job
        if not self._running:
            self._start()

    def do(self, job: Job, here: bool) -> None:
        """Submit a job, or do a quick one `here` and now."""
        if here:
            self.cancel()
            job.run_here()
        else:
            self.submit(job)

    def cancel(self) -> None:
        self._next = None
        if self._running and self._unwanted_since is None:
            self._shared[STOP], self._unwanted_since = 1, time.monotonic()

    def wrap_up(self) -> bool:
        """Ask the job to stop and report what it has. False if it was asked before, or is not
        running."""
        asked = self._running is not None and self._running is self.job and not self._shared[STOP]
        if asked:
            self._shared[STOP] = 1
        return asked

    def poll(self) -> None:
        job, wanted = self._running, self._unwanted_since is None
        if job is None:
            return
        outcome = self._outcome
        if outcome:
            self._running = None
        elif self._unwanted_since and time.monotonic() > self._unwanted_since + GRACE:
            self._kill()
        else:
            return
        if self._next:
            self._start()
        if outcome and wanted:
            job.finish(outcome[0])

    def warm_up(self) -> None:
        """Have the process running, so that the next job starts at once."""
        if self._process is None or not (self._running or self._process.is_alive()):
            self._kill()
            ours, theirs = SPAWN.Pipe()
            self._shared = SPAWN.RawArray("d", 3)
            arguments = theirs, self._shared, self._low_priority
            self._process = SPAWN.Process(target=_serve, args=arguments, daemon=True)
            self._process.start()
            theirs.close()
            self._queue = SimpleQueue()
            threading.Thread(target=_carry, args=(ours, self._queue), daemon=True).start()

    def _start(self) -> None:
        job, self._next = self._next, None
        assert job is not None
        self.warm_up()
        self._shared[:] = [0, 0, 0]
        self._running, self._outcome, self._unwanted_since = job, [], None
        self._queue.put((job, self._outcome))

    def _kill(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._queue.put(None)
        self._process = self._running = None

    def close(self) -> None:
        self._next = None
        self._kill()


def _carry(pipe: Any, queue: JobQueue) -> None:
    """A thread talks to the process, since a large message blocks until it is all through."""
    with pipe:
        while entry := queue.get():
            _exchange(pipe, *entry)


def _exchange(pipe: Any, job: Job, outcome: list[Any]) -> None:
    try:
        pipe.send((job.work, job.arguments))
        outcome.append(pipe.recv())
    except (EOFError, OSError):
        outcome.append(
            DegtreeError(
                f"The solver process died ({job.title}), perhaps for lack of memory. "
                "Your points are safe."
            )
        )
    except Exception as error:
        outcome.append(
            DegtreeError(f"{job.title} could not be handed to the solver process ({error}).")
        )
