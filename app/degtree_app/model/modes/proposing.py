"""What "why not?" and Predict share: the user proposes a move, and the referee judges it."""

from collections.abc import Callable

import numpy as np

from degtree_app.model import jobs
from degtree_app.model.modes.picking import Picking
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Trace
from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.algorithm import Referee, Verdict
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import state_at, timeline
from degtree_core.model.words import Words, listed


class Proposing(Picking):
    """`trace` is None while the run is still being made."""

    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self.referee = self._referee()
        self.trace: Trace | None = None
        self.decisions: Ints = np.zeros(0, dtype=np.intp)
        self.out: Edge | None = None
        self.tried: list[Overlay] = []

    def _referee(self) -> Referee:
        referee = self.playground.runner.settings.algorithm.referee
        if referee is None:
            rows = self.playground.catalogue.algorithms.values()
            able = listed((algorithm.title for algorithm in rows if algorithm.referee), 9)
            raise DegtreeError(
                f"This works with the algorithms that choose one move at a time: {able}."
            )
        return referee

    @property
    def swaps(self) -> bool:
        return self.referee.decides == "swap"

    def start(self) -> None:
        runner = self.playground.runner
        if runner.opened or not (runner.trace or runner.solver.job):
            runner.recompute(runner.playback.position)
        else:
            self.run_changed()

    def run_changed(self) -> None:
        self.first, self.out, self.tried, self.feedback, self.trace = None, None, [], "", None
        self.playground.referee_worker.cancel()
        try:
            self._take_run()
        except DegtreeError as error:
            self.finished.emit()
            self.playground.messages.fail(error)

    def _take_run(self) -> None:
        runner, self.referee = self.playground.runner, self._referee()
        if runner.solver.job:
            return
        if runner.trace is None:
            why = runner.refusal.text if runner.refusal else ""
            raise DegtreeError(f"There is no run to ask about. {why}".strip())
        self.decisions = timeline(runner.trace).of_kind(self.referee.decides)
        if not self.decisions.size:
            raise DegtreeError("This run has no decision to ask about: try δ = 2, or star points.")
        self.trace = runner.trace
        self.restart()

    def restart(self) -> None:
        raise NotImplementedError

    def end(self) -> None:
        self.playground.referee_worker.cancel()

    def back(self) -> bool:
        if super().back():
            return True
        out, self.out = self.out, None
        return out is not None

    def asking(self, what: str) -> str:
        if self.trace is None:
            return "Waiting for the run…"
        if not self.swaps:
            return f"Click the two ends of the edge {what}."
        if self.out is None:
            return f"Click the tree edge {what}."
        return Words(self.trace.solution.instance)(
            "{out:e} leaves. Now click the two ends of the new edge.", out=self.out
        )

    def propose(self, link: Edge, k: int, then: Callable[[Verdict], None]) -> None:
        """Take one edge of a move for step k; once the move is whole, have it judged."""
        assert self.trace
        playground, state = self.playground, state_at(self.trace, k - 1)
        self.first, self.tried, self.good, self.feedback = None, [], None, ""
        if self.swaps and (state.edges == link).all(axis=1).any():
            self.out = link
        elif self.swaps and self.out is None:
            self.feedback = Words(state.instance)(
                "{link:e} is not in the tree: pick the leaving edge first.", link=link
            )
        else:
            out, self.out = self.out, None
            self.tried = [
                Overlay("picked", "your move", [link]),
                Overlay("differs", "your leaving edge", [out] if out else []),
            ]

            def done(verdict: Verdict) -> None:
                then(verdict)
                playground.changed.emit()

            arguments = self.referee, state, link, out
            job = Job("Judging", jobs.judge, arguments, done, playground.messages.fail)
            playground.referee_worker.do(job, here=playground.small)

    def overlays(self) -> list[Overlay]:
        leaving = [Overlay("differs", "your leaving edge", [self.out])] if self.out else []
        return super().overlays() + leaving + self.tried
