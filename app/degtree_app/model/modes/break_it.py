"""Break it: move the points until the algorithm looks as bad as it can."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from degtree_app.model.background_search import BackgroundSearch
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.mode import Choice
from degtree_app.model.optimum import lacking
from degtree_app.model.playground import Playground
from degtree_app.model.refusals import algorithms_serving
from degtree_app.model.workers import Job, Worker
from degtree_core import DegtreeError, Instance
from degtree_core.algorithms.registry import in_titles
from degtree_core.geometry.points import as_edges
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import Overlay
from degtree_core.model.words import counted
from degtree_core.settings import Settings
from degtree_core.worst.goal import YARDSTICKS, Attempt, Goal, goal_for
from degtree_core.worst.known import guarantee, known_worst, recorded
from degtree_core.worst.search import WorstCaseSearch, check_movable


class Ratios(NamedTuple):
    """The ratios that the meter shows. A ratio that is not known is None."""

    now: float | None = None
    best: float | None = None
    known: float | None = None
    guarantee: float | None = None


class Record(NamedTuple):
    ratio: float
    instance: Instance
    settings: Settings


class BreakIt(Explore):
    hint = "Drag the points. Click adds one, and right-click removes it. Esc leaves."

    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self._measure: str | None = None
        self._against = "mst"
        self._check(playground.document.instance)
        self._background, self._rater = (
            BackgroundSearch(playground.document, self._search_ended),
            Worker(),
        )
        self.workers = self._background.worker, self._rater
        self._now: Attempt | None = None
        self._records: dict[Hashable, Record] = {}
        self._searched: list[Instance] = []
        """The instances that the automatic search found. They do not count towards the user's
        best."""
        self._verdict = ""
        """A sentence on the result of the automatic search that found the points on show."""

    def _check(self, instance: Instance) -> None:
        check_movable(instance)
        self.goal.check(len(instance))

    @property
    def goal(self) -> Goal:
        settings = self.playground.runner.settings
        return goal_for(settings, self._measure, self._against, self.playground.catalogue)

    @property
    def yardsticks(self) -> dict[str, str]:
        """The titles, by name, of the MST, the optimum and the other algorithms that serve δ."""
        settings = self.playground.runner.settings
        rivals = [
            one
            for one in algorithms_serving(self.playground.catalogue, settings.delta)
            if one.name != settings.algorithm.name and not one.proves
        ]
        chosen = {self._against: self.goal.yardstick}
        return YARDSTICKS | {one.name: one.title for one in rivals} | chosen

    @property
    def searching(self) -> bool:
        return self._background.search is not None

    @property
    def ratios(self) -> Ratios:
        goal, instance = self.goal, self.playground.document.instance
        if not goal.settings.algorithm.bounded:
            return Ratios()
        record = self._records.get(_contest(goal, instance))
        now, best = (one.ratio if one else None for one in (self._now, record))
        return Ratios(now, best, known_worst(goal, instance), guarantee(goal, instance))

    @property
    def title(self) -> str:
        return "Break it"

    @property
    def prompt(self) -> str:
        if self.searching:
            return "The computer moves the points. Stop it when you like: its best is kept."
        return (
            f"Drag the points to make {self.goal.settings.algorithm.title} look as bad as you can."
        )

    @property
    def answer(self) -> str:
        if search := self._background.search:
            best = f" Its best so far is {search.best.ratio:.4f}." if search.best else ""
            left = time_left(self._background.seconds_left)
            return f"{search.tried:,} of {search.budget:,} tries, {left}.{best}"
        return f"{self._verdict} {self.feedback}".strip()

    def choices(self) -> Sequence[Choice]:
        if self.searching:
            return [Choice("Stop", self._background.stop)]
        return [Choice("Back to my best", self.restore), Choice("Let it search", self.search)]

    def overlays(self) -> list[Overlay]:
        """Draw where the yardstick's tree differs from the algorithm's."""
        now, playback = self._now, self.playback
        if not now or playback.position < playback.length:
            return []
        n = len(self.playground.document.instance)
        if len(now.solution.instance) != n:
            return []
        names = {"mst": "the MST", "optimum": "the optimal tree"}
        name = names.get(self._against, f"{self.goal.yardstick}'s tree")
        edges = lacking(now.yardstick, as_edges(now.solution.edges), n)
        return [Overlay("zone" if self._against == "mst" else "optimum", f"only in {name}", edges)]

    def aim(self, measure: str | None = None, against: str | None = None) -> None:
        self._background.stop()
        self._measure, self._against = measure or self._measure, against or self._against
        self._now, self._verdict = None, ""
        self.run_changed()
        self.playground.changed.emit()

    def search(self) -> None:
        self._background.start(self.goal)

    def restore(self) -> None:
        document = self.playground.document
        record = self._records.get(_contest(self.goal, document.instance))
        if record and record.instance is not document.instance:
            self.playground.open(record.instance, document.path, False, record.settings, None)

    def drag(self, vertex: int, x: float, y: float) -> None:
        self._background.abandon()
        super().drag(vertex, x, y)

    def undo(self) -> None:
        nothing_to_undo = self.searching and not self._background.has_moved
        self._background.abandon()
        if nothing_to_undo:
            self.playground.changed.emit()
        else:
            super().undo()

    def back(self) -> bool:
        searching = self.searching
        self._background.stop()
        return searching

    def cancel(self) -> None:
        self._background.stop()

    def start(self) -> None:
        self.playground.runner.recompute(None)

    def end(self) -> None:
        self._background.stop()
        super().end()

    def run_changed(self) -> None:
        runner, goal, search = self.playground.runner, self.goal, self._background.search
        # A stored tree is no run of the algorithm, and other costs do not follow the points.
        if runner.opened or not self.playground.document.instance.to_scale:
            return self.finished.emit()
        if search and search.goal != goal:
            self._background.abandon()
        if not (runner.playback.playing or runner.playback.position == runner.playback.length):
            runner.playback.seek(runner.playback.length)  # the meter is about the finished tree
        if runner.playback.trace is None:
            self._rater.cancel()
            return self._say(None, "")
        if runner.playback.trace.stuck:  # with no tree there is no ratio
            return self._failed(DegtreeError(in_titles(runner.playback.trace.stuck)))
        solution, by_hand = runner.playback.trace.solution, not self.searching
        try:
            self._check(solution.instance)
        except DegtreeError as error:
            return self._failed(error)

        def rated(attempt: Attempt) -> None:
            if goal == self.goal:
                self._rated(attempt, solution.instance, by_hand)

        job = Job(
            f"Measuring against {goal.yardstick}", goal.rate, (solution,), rated, self._failed
        )
        if goal.against == "mst" or (goal.rival and not goal.rival.slow):
            return self._rater.do(job, here=True)
        dragging = self.playground.document.dragging
        self._now = self._now if dragging else None
        return self._rater.submit(job, patient=dragging)

    def _rated(self, attempt: Attempt, instance: Instance, by_hand: bool) -> None:
        goal, ratio = self.goal, attempt.ratio
        contest, searched = _contest(goal, instance), any(instance is i for i in self._searched)
        old = self._records.get(contest)
        if by_hand and not searched and (old is None or ratio > old.ratio):
            self._records[contest] = Record(ratio, instance, goal.settings)
        if not (self._searched and instance is self._searched[-1]):
            self._verdict = ""
        self._say(attempt, _remark(goal, ratio, instance))

    def _failed(self, error: DegtreeError) -> None:
        self._rater.cancel()
        self._say(None, str(error), good=False)

    def _say(self, now: Attempt | None, remark: str, good: bool | None = None) -> None:
        self._now, self.feedback, self.good = now, remark, good
        self.playground.changed.emit()

    def _search_ended(self, search: WorstCaseSearch, error: DegtreeError | None) -> None:
        instance = self.playground.document.instance
        if instance is not search.start:
            self._searched.append(instance)
        self._verdict = (
            f"The search ended at a failure. {error}"
            if error
            else f"The best of {search.tried:,} tries. Undo brings your points back."
            if instance is not search.start
            else f"{search.tried:,} tries found nothing worse."
        )
        self.playground.changed.emit()


def time_left(seconds: float | None) -> str:
    """The time left, in words, rounded because it is only an estimate."""
    if seconds is None:
        return "timing them"
    if seconds < 55:
        return f"about {max(5, 5 * round(seconds / 5))} seconds left"
    minutes = round(seconds / 60)
    span = counted(minutes, "minute") if minutes < 100 else counted(round(minutes / 60), "hour")
    return f"about {span} left"


def _contest(goal: Goal, instance: Instance) -> Hashable:
    """The key under which a best ratio is kept: the algorithm, the bounds and the yardstick."""
    algorithm, delta, _ = goal.settings
    return algorithm.name, delta, frozenset(instance.bounds or ()), goal.measure, goal.against


def _remark(goal: Goal, ratio: float, instance: Instance) -> str:
    known, promised = known_worst(goal, instance), guarantee(goal, instance)
    if promised and ratio > promised * (1 + TOLERANCE):
        return "This breaks the guarantee! Save the points: the algorithm or its claim is wrong."
    if known and ratio > known + 1e-4:
        if recorded(goal) or goal.settings.algorithm.proves:
            return "This is worse than any case that we know. Save the points!"
        return "No points are known on which the optimal tree is this far above the MST."
    if ratio > 1 + TOLERANCE:
        return ""
    if goal.rival:
        does = "beats" if ratio < 1 - TOLERANCE else "ties with"
        return f"Here it {does} {goal.yardstick}. Look for a choice that it will regret."
    if goal.against == "optimum":
        return "Here its tree is optimal. Look for a choice that it will regret."
    return "Here its tree is as good as the MST. Try crowding points round one vertex."
