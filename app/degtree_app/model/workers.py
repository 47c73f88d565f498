"""Work in other processes, so that the window never waits and anything can be cancelled."""

import gc
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from degtree_core import DegtreeError
from degtree_core.cancelling import cancel_scope, in_thread
from degtree_core.jit import is_compiling
from degtree_core.processes import Child, ChildDied, tell_parent

GRACE = 0.5
"""Seconds that a job has to notice it is unwanted, before its process is killed."""

COMPILING = "Compiling fast code, the first time only"


@dataclass
class Job:
    """A call to make in a worker process. `done` gets its result, or `failed` its error, in the
    window's process during `Worker.poll`."""

    title: str
    work: Callable[..., Any]
    arguments: tuple[Any, ...]
    done: Callable[[Any], None]
    failed: Callable[[DegtreeError], None]

    def run_here(self) -> None:
        self.finish(_attempt(self.work, self.arguments))

    def finish(self, outcome: Any) -> None:
        (self.failed if isinstance(outcome, DegtreeError) else self.done)(outcome)


def _attempt(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return work(*arguments)
    except DegtreeError as error:
        return error
    except MemoryError:
        return DegtreeError("There is not enough memory for this.")
    except Exception as error:
        return DegtreeError(f"That failed unexpectedly ({type(error).__name__}: {error}).")


def _work_and_tell(work: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    gc.set_threshold(100_000)  # a run makes many small objects, and next to no cycles
    with cancel_scope(lambda progress: tell_parent((progress, is_compiling()))):
        return _attempt(work, arguments)


def _hand_over(child: Child, job: Job, stop: threading.Event) -> Any:
    """Run a job in the child, and wait. Call this in a thread, since sending a large job blocks."""
    try:
        with cancel_scope(lambda _: stop.is_set()):
            return child.call(_work_and_tell, job.work, job.arguments)
    except ChildDied:
        return DegtreeError(
            f"The solver process died ({job.title}), perhaps for lack of memory. "
            "Your points are safe."
        )
    except Exception as error:
        return DegtreeError(f"{job.title} could not be handed to the solver process ({error}).")


class Worker:
    """A process that does one job at a time. A new job replaces the old, whose result is
    dropped."""

    def __init__(self, low_priority: bool = False) -> None:
        self._low_priority = low_priority
        self._child: Child | None = None
        self._stop = threading.Event()
        self._running: Job | None = None
        self._next: Job | None = None
        self._outcome: Future[Any] = Future()
        self._unwanted_since: float | None = None

    @property
    def job(self) -> Job | None:
        """The newest job that has yet to report."""
        return self._next or (self._running if self._unwanted_since is None else None)

    @property
    def _news(self) -> tuple[float, bool]:
        """The newest job's progress, and whether it waits for the compiler."""
        news = self._child.news if self._child and self._running is self.job else None
        return news or (0.0, False)

    @property
    def progress(self) -> float:
        return self._news[0]

    @property
    def doing(self) -> str:
        """Words for the status bar on what the user is waiting for."""
        if self._news[1]:
            return COMPILING
        return self.job.title if self.job else ""

    def submit(self, job: Job, patient: bool = False) -> None:
        """Start a job, and cancel the running one. With `patient`, let the running one finish
        first."""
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
            self._stop.set()
            self._unwanted_since = time.monotonic()

    def wrap_up(self) -> bool:
        """Ask the job to stop and report what it has. False if it was asked before, or is not
        running."""
        asked = self._running is not None and self._running is self.job and not self._stop.is_set()
        if asked:
            self._stop.set()
        return asked

    def poll(self) -> None:
        job, wanted = self._running, self._unwanted_since is None
        if job is None:
            return
        outcome, done = self._outcome, self._outcome.done()
        if done:
            self._running = None
        elif self._unwanted_since and time.monotonic() > self._unwanted_since + GRACE:
            self._kill()
        else:
            return
        if self._next:
            self._start()
        if done and wanted:
            job.finish(outcome.result())

    def warm_up(self) -> None:
        """Start the process now, so that the next job need not wait for it."""
        if self._child is None or not (self._running or self._child.is_alive()):
            self._kill()
            self._child = Child(low_priority=self._low_priority)

    def _start(self) -> None:
        job, self._next = self._next, None
        self.warm_up()
        self._running, self._stop, self._unwanted_since = job, threading.Event(), None
        self._outcome = in_thread(_hand_over, self._child, job, self._stop)

    def _kill(self) -> None:
        if self._child:
            self._child.kill()
        self._child = self._running = None

    def close(self) -> None:
        self._next = None
        self._kill()
