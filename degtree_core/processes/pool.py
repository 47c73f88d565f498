"""Several children, each taking the next job as it becomes free."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from degtree_core.processes.child import Child, ChildDied, Work


class ProcessPool(Executor):
    """Leaving its `with` block kills the workers, whatever they are doing."""

    def __init__(self, jobs: int | None = None) -> None:
        self._threads = ThreadPoolExecutor(jobs or os.cpu_count() or 1)
        self._child_of: dict[int, Child] = {}
        self._starting, self._open = threading.Lock(), True

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        return self._threads.submit(self._call, partial(work, *arguments, **named))

    def _call(self, work: Work) -> Any:
        thread = threading.get_ident()
        with self._starting:
            if not self._open:
                raise ChildDied("The pool is closed.")
            if thread not in self._child_of:
                self._child_of[thread] = Child()
        return self._child_of[thread].call(work)

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        with self._starting:
            self._open = False
        for child in self._child_of.values():
            child.kill()
        self._threads.shutdown()
