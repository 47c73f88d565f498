"""Several runs on the same points, played together."""

from collections.abc import Sequence
from functools import reduce

from degtree_app.model import jobs
from degtree_app.model.optimum import EFFORTS, gap, lacking, search, sharing
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import Solution, Trace
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import timeline
from degtree_core.pictures.moment import Moment, bare, moment_at
from degtree_core.settings import Settings, nearest_delta, settings_for
from degtree_core.teaching.lessons import FEWEST, MOST


class Comparison:
    """`playback` runs over the longest trace, and the others keep pace with it."""

    def __init__(self, playground: Playground) -> None:
        self.playground = playground
        self.panes: list[Settings] = []
        self.results: list[Trace | str] = []
        """For each pane, its trace or a message."""
        self.playback, self.worker, self.changed = Playback(), Worker(), Signal()
        self._unshared: list[Ints] = []
        self._optima: dict[tuple[str, int], Solution] = {}
        playground.document.changed.connect(lambda _: self._run())

    def open(self, panes: Sequence[Settings] = ()) -> None:
        catalogue, first = self.playground.catalogue, self.playground.settings
        if first.row.name not in catalogue.rows:
            first = settings_for(None, catalogue, None, first.delta)
        self.panes = list(panes) or [first]
        while len(self.panes) < FEWEST:
            self.panes.append(self._another())
        self._run()

    def close(self) -> None:
        self.panes, self.results = [], []
        self.worker.cancel()
        self.playback.load(None)

    def cancel(self) -> None:
        if self.worker.job:
            self.worker.cancel()
            self._show([result or "Cancelled." for result in self.results])

    def _another(self) -> Settings:
        """The first algorithm of a family that is not on show yet."""
        delta, shown = self.panes[0].delta, [pane.row for pane in self.panes]
        rows = [
            row
            for row in self.playground.catalogue.rows.values()
            if row.serves(delta) and row.bounded and row not in shown
        ]
        return Settings(
            min(rows, key=lambda row: row.family in {one.family for one in shown}), delta, {}
        )

    def add(self) -> None:
        if len(self.panes) < MOST:
            self.open([*self.panes, self._another()])

    def remove(self, index: int) -> None:
        if len(self.panes) > FEWEST:
            self.open(self.panes[:index] + self.panes[index + 1 :])

    def choose(self, index: int, algorithm: str, delta: int) -> None:
        row = self.playground.catalogue[algorithm]
        self.panes[index] = Settings(row, nearest_delta(row, delta), {})
        self._run()

    def _run(self) -> None:
        self._optima = {}
        if self.panes:
            arguments = self.playground.document.instance, list(self.panes)
            self.worker.submit(
                Job("Comparing", jobs.record_all, arguments, self._recorded, self.playground.fail)
            )
            self._show([""] * len(self.panes))

    def _recorded(self, results: list[Trace | str]) -> None:
        """Show the runs, then look for the optimum of each."""
        goals = list(dict.fromkeys((pane.row.objective, pane.delta) for pane in self.panes))

        def found(optima: list[Trace | str]) -> None:
            pairs = zip(goals, optima, strict=True)
            self._optima = {goal: one.solution for goal, one in pairs if isinstance(one, Trace)}
            self.changed.emit()

        arguments = self.playground.document.instance, [search(*goal, EFFORTS[0]) for goal in goals]
        self.worker.submit(
            Job("Seeking the optimum", jobs.record_all, arguments, found, self.playground.fail)
        )
        self._show(results)

    def gap(self, index: int) -> str:
        (row, delta, _), trace = self.panes[index], self.results[index]
        if isinstance(trace, str) or not timeline(trace).ends_feasible:
            return "not within δ"
        return gap(
            trace.solution,
            row.objective,
            self._optima.get((row.objective, delta)),
            bool(self.worker.job),
        )

    def _show(self, results: list[Trace | str]) -> None:
        self.results, n = results, len(self.playground.document.instance)
        traces = [result for result in results if isinstance(result, Trace)]
        finals = [as_edges(one.solution.edges if isinstance(one, Trace) else []) for one in results]
        shared = reduce(
            lambda a, b: sharing(a, b, n),
            [as_edges(t.solution.edges) for t in traces] or [as_edges([])],
        )
        self._unshared = [lacking(final, shared, n) for final in finals]
        self.playback.load(max(traces, key=len, default=None))
        self.changed.emit()

    def position(self, index: int) -> int:
        trace = self.results[index]
        if isinstance(trace, str) or not self.playback.length:
            return 0
        return -(-self.playback.drawn * len(trace) // self.playback.length)

    def moment(self, index: int) -> Moment:
        trace = self.results[index]
        if isinstance(trace, str):
            return bare(self.playground.document.instance)
        moment, unshared = moment_at(trace, self.position(index)), self._unshared[index]
        n = len(trace.solution.instance)
        present = sharing(unshared, moment.state.edges, n)
        return moment._replace(extras=[Overlay("differs", "not in every result", present)])
