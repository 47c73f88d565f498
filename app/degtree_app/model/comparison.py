"""Several runs on the same points, played together."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

from degtree_app.model import jobs
from degtree_app.model.document import Document, DocumentChange
from degtree_app.model.messages import Messages
from degtree_app.model.optimum import EFFORTS, gap, lacking, search, sharing
from degtree_app.model.options import kept_options
from degtree_app.model.playback import Playback
from degtree_app.model.refusals import algorithms_serving, refusal
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import Algorithm, DegtreeError, Solution, Trace
from degtree_core.catalogue import Catalogue
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.model.fit import obstacle
from degtree_core.model.pacing import Pacing, first_difference, keep_pace
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import timeline
from degtree_core.model.words import listed
from degtree_core.render.moment import Moment, bare, moment_at
from degtree_core.settings import Settings, nearest_delta, settings_for
from degtree_core.teaching.lessons import FEWEST, MOST


class Comparison:
    """`playback` runs over the leading trace, and the others keep pace with it."""

    def __init__(self, document: Document, catalogue: Catalogue, messages: Messages) -> None:
        self._document, self._catalogue, self._messages = document, catalogue, messages
        self.panes: list[Settings] = []
        self.results: list[Trace | str] = []
        """For each pane, its trace, or why it has none; "" while it is running."""
        self.playback, self.worker, self.changed = Playback(), Worker(), Signal()
        self.chosen = 0
        """The pane whose options are being set."""
        self._pacing = Pacing(0, [])
        self._paced: list[int] = []
        """The panes that have a trace, in the order of the pacing's runs."""
        self._unshared: list[Ints] = []
        self._first_position: int | None = None
        self._optima: dict[tuple[str, int], Solution] = {}
        document.changed.connect(self._points_changed)

    def open(self, panes: Sequence[Settings], position: int | None = None) -> None:
        """Run the panes, and show the leading run at `position`, by default its end."""
        self.panes = [
            pane
            if pane.algorithm.name in self._catalogue.choosable
            else settings_for(None, self._catalogue, None, pane.delta)
            for pane in panes
        ]
        while len(self.panes) < FEWEST:
            self.panes.append(self._another())
        self._run(position)

    def close(self) -> None:
        self.panes, self.results = [], []
        self.worker.cancel()
        self.playback.load(None)

    def cancel(self) -> None:
        """Stop the runs and keep their steps so far. A second call drops them."""
        if self.worker.job and not ("" in self.results and self.worker.wrap_up()):
            self.worker.cancel()
            self._show([result or "Cancelled." for result in self.results])

    def _another(self) -> Settings:
        """Settings for a new pane: an algorithm that can run here, of a family not yet on show if
        any."""
        delta, shown = self.panes[0].delta, [pane.algorithm for pane in self.panes]
        families = {algorithm.family for algorithm in shown}

        def drawback(algorithm: Algorithm) -> tuple[bool, ...]:
            return (
                bool(obstacle(algorithm, self._document.instance)),
                algorithm in shown,
                algorithm.family in families,
            )

        return Settings(min(algorithms_serving(self._catalogue, delta), key=drawback), delta, {})

    def add(self) -> None:
        if len(self.panes) < MOST:
            self.open([*self.panes, self._another()])

    def remove(self, index: int) -> None:
        if len(self.panes) > FEWEST:
            self.open(self.panes[:index] + self.panes[index + 1 :])

    def choose(self, index: int, algorithm: str, delta: int) -> None:
        chosen, old = self._catalogue[algorithm], self.panes[index]
        self.panes[index] = Settings(
            chosen, nearest_delta(chosen, delta), kept_options(old, chosen)
        )
        self._run()

    def set_option(self, index: int, name: str, value: Any) -> None:
        pane = self.panes[index]
        options = {**kept_options(pane, pane.algorithm), name: value}
        self.panes[index] = pane._replace(options=options)
        self._run()

    def choose_delta(self, delta: int) -> None:
        """Set δ in every pane whose algorithm serves it, and name the others."""
        self._messages.dismiss()
        self.panes = [
            Settings(pane.algorithm, delta, kept_options(pane, pane.algorithm))
            if pane.algorithm.serves(delta)
            else pane
            for pane in self.panes
        ]
        self._run()
        if left := [pane.title for pane in self.panes if pane.delta != delta]:
            self._messages.tell(
                f"Not every algorithm serves δ = {delta}. Unchanged: {listed(left)}."
            )

    def _points_changed(self, change: DocumentChange) -> None:
        if change.picture_only:
            self.changed.emit()
            return
        self.panes = [
            pane._replace(options=kept_options(pane, pane.algorithm, change)) for pane in self.panes
        ]
        self._run()

    def _run(self, position: int | None = None) -> None:
        self._optima, self._first_position = {}, position
        if self.panes:
            arguments = self._document.instance, list(self.panes)
            job = Job("Comparing", jobs.record_all, arguments, self._recorded, self._failed)
            self.worker.submit(job)
            self._show([""] * len(self.panes))

    def _failed(self, error: DegtreeError) -> None:
        self._show([result or str(error) for result in self.results])

    def _recorded(self, results: list[Trace | str]) -> None:
        """Show the runs, then look for the optimum of each."""
        instance = self._document.instance
        goals = list(dict.fromkeys((pane.algorithm.objective, pane.delta) for pane in self.panes))

        def found(optima: list[Trace | str]) -> None:
            pairs = zip(goals, optima, strict=True)
            self._optima = {
                goal: one.solution
                for goal, one in pairs
                if isinstance(one, Trace) and not one.stuck
            }
            self.changed.emit()

        arguments = instance, [search(*goal, EFFORTS[0]) for goal in goals]
        self.worker.submit(
            Job("Seeking the optimum", jobs.record_all, arguments, found, self._failed)
        )
        for index, (algorithm, delta, _) in enumerate(self.panes):
            if refused := refusal(algorithm, instance, delta, self._catalogue):
                results[index] = refused.text
        self._show(results)

    def gap(self, index: int) -> str:
        (algorithm, delta, _), trace = self.panes[index], self.results[index]
        if isinstance(trace, str) or not timeline(trace).ends_feasible:
            return "not within the bounds" if self._document.instance.bounds else "not within δ"
        best = self._optima.get((algorithm.objective, delta))
        return gap(trace.solution, algorithm.objective, best, bool(self.worker.job))

    def _show(self, results: list[Trace | str]) -> None:
        self.results, n = results, len(self._document.instance)
        traces = [result for result in results if isinstance(result, Trace)]
        whole = [trace for trace in traces if not trace.stuck]
        finals = [
            as_edges(one.solution.edges if isinstance(one, Trace) and not one.stuck else [])
            for one in results
        ]
        shared = reduce(
            lambda a, b: sharing(a, b, n),
            [as_edges(t.solution.edges) for t in whole] or [as_edges([])],
        )
        self._unshared = [lacking(final, shared, n) for final in finals]
        self._paced = [index for index, one in enumerate(results) if isinstance(one, Trace)]
        if traces:
            self._pacing = keep_pace(traces, self._decides)
        self.playback.load(traces[self._pacing.leader] if traces else None, self._first_position)
        self.changed.emit()

    @property
    def _decides(self) -> list[str]:
        referees = (self.panes[index].algorithm.referee for index in self._paced)
        return [referee.decides if referee else "" for referee in referees]

    def position(self, index: int) -> int:
        if index not in self._paced or not self.playback.length:
            return 0
        return int(self._pacing.positions[self._paced.index(index)][self.playback.drawn])

    def go_to_difference(self) -> None:
        traces, kinds = [one for one in self.results if isinstance(one, Trace)], self._decides
        if "" in self.results:
            self._messages.report("The runs are not ready yet.")
        elif not any(kind and kinds.count(kind) > 1 for kind in kinds):
            self._messages.tell(
                "This needs two panes that decide in the same way, such as DNLS and FWLS."
            )
        elif found := first_difference(traces, kinds, self._pacing):
            self.playback.seek(found.position)
            self._messages.report(f"The runs first differ at decision {found.decision:,}.")
        else:
            self._messages.tell("These runs make the same decisions from start to end.")

    def moment(self, index: int) -> Moment:
        trace = self.results[index]
        if isinstance(trace, str):
            return bare(self._document.instance)
        moment, unshared = moment_at(trace, self.position(index)), self._unshared[index]
        n = len(trace.solution.instance)
        present = sharing(unshared, moment.state.edges, n)
        extras = [Overlay("differs", "not in every result", present)]
        state = replace(moment.state, instance=self._document.instance)
        return moment._replace(state=state, extras=extras)
