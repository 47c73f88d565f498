"""Break it's automatic search for bad points. It runs in a worker, and moves the points on show."""

import time
from collections.abc import Callable

from degtree_app.model.document import Document
from degtree_app.model.workers import Job, Worker
from degtree_core import DegtreeError, Instance
from degtree_core.cancelling import report_progress
from degtree_core.worst.goal import Goal
from degtree_core.worst.search import Failure, WorstCaseSearch

SECONDS_A_MOVE = 0.08


def advance(search: WorstCaseSearch) -> WorstCaseSearch:
    """Go on with a search for one short spell, after which the picture is brought up to date."""
    due = time.monotonic() + SECONDS_A_MOVE
    while True:
        report_progress(search.tried / search.budget)
        search.advance()
        if time.monotonic() > due or search.tried >= search.budget:
            return search


class BackgroundSearch:
    """Runs the search. One Undo takes all its moves back. `ended` is called with the finished
    search, and with the algorithm's failure if there was one."""

    def __init__(
        self, document: Document, ended: Callable[[WorstCaseSearch, DegtreeError | None], None]
    ) -> None:
        self._document, self._ended, self.worker = document, ended, Worker()
        self.search: WorstCaseSearch | None = None
        self._expected: Instance | None = None
        self._seed = 0
        self._paces: list[tuple[float, int]] = []
        """The time and the number of tries at the search's first report, and at its latest."""

    @property
    def seconds_left(self) -> float | None:
        """Estimate the time left from the pace since the first report, so without the worker's
        start."""
        if not self.search or len(self._paces) < 2:
            return None
        (start, first), (now, tried) = self._paces
        if now - start < 1:
            return None
        return (now - start) / (tried - first) * (self.search.budget - tried)

    @property
    def has_moved(self) -> bool:
        return self.search is not None and self._expected is not self.search.start

    @property
    def overruled(self) -> bool:
        """Has someone else changed the points since the search last did?"""
        return self.search is not None and self._document.instance is not self._expected

    def start(self, goal: Goal) -> None:
        self._expected = self._document.instance
        self.search = WorstCaseSearch(goal, self._expected, self._seed)
        self._seed, self._paces = self._seed + 1, []
        self._document.end_drag()
        self._go_on(self.search)

    def stop(self) -> None:
        """Stop the search, and show the best points that it found."""
        if search := self.search:
            self._end(search.best.solution.instance if search.best else None)

    def abandon(self) -> None:
        """Stop the search, and leave the points where they are."""
        self.worker.cancel()
        if self.search and not self.overruled:
            self._document.end_drag()
        self.search = None

    def _go_on(self, search: WorstCaseSearch) -> None:
        title = "Searching for bad points"
        self.worker.submit(Job(title, advance, (search,), self._advanced, self._failed))

    def _advanced(self, search: WorstCaseSearch) -> None:
        if self.overruled or not self.search:
            return self.abandon()
        search.start, search.goal = self.search.start, self.search.goal  # a worker sends copies
        self.search, self._paces = search, [*self._paces[:1], (time.monotonic(), search.tried)]
        if search.tried >= search.budget:
            return self.stop()
        self._go_on(search)
        return self._show(search.leader.solution.instance if search.leader else None)

    def _failed(self, error: DegtreeError) -> None:
        self._end(error.instance if isinstance(error, Failure) else None, error)

    def _end(self, instance: Instance | None, error: DegtreeError | None = None) -> None:
        search, overruled = self.search, self.overruled
        if not overruled:
            self._show(instance)
        self.abandon()
        if search and not overruled:
            self._ended(search, error)

    def _show(self, instance: Instance | None) -> None:
        if instance is not None and (instance.points != self._document.instance.points).any():
            self._document.move_all(instance.points, dragging=True)
            self._expected = self._document.instance
