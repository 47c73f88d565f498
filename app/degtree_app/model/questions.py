"""Asking the algorithm "why not?", and being asked "what next?". One referee answers both."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from degtree_app.model import jobs
from degtree_app.model.activity import Activity, Choice
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Trace
from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.algorithm import Referee, Verdict
from degtree_core.model.steps import LOCKED, SEMI_LOCKED, Overlay
from degtree_core.model.trace import state_at, timeline
from degtree_core.model.words import Words, listed


class Proposing(Activity):
    """The user proposes the move of one decision step."""

    def __init__(self, playground: Playground) -> None:
        super().__init__()
        self.playground = playground
        self.out: Edge | None = None
        self.tried: list[Overlay] = []
        if playground.stored:
            playground.recompute()
        if not self._take_run():
            rows = playground.catalogue.rows.values()
            able = listed((row.title for row in rows if row.referee), 9)
            if playground.settings.row.referee:
                raise DegtreeError(
                    "This run has no decision to ask about: try δ = 2, or star points."
                )
            raise DegtreeError(
                f"This works with the algorithms that choose one move at a time: {able}."
            )

    def _take_run(self) -> bool:
        """Adopt the run on show; False if it has no decision that a referee can judge."""
        trace, row = self.playground.trace, self.playground.settings.row
        if not trace or not row.referee or trace.solution.algorithm != row.name:
            return False
        decisions = timeline(trace).of_kind(row.referee.decides)
        if decisions.size:
            self.trace: Trace = trace
            self.referee: Referee = row.referee
            self.decisions: Ints = decisions
        return bool(decisions.size)

    def run_changed(self) -> None:
        self.first, self.out, self.tried, self.feedback = None, None, [], ""
        if self._take_run():
            self.restart()
        else:
            self.playground.begin(None)

    def restart(self) -> None:
        raise NotImplementedError

    def asking(self, what: str) -> str:
        if self.referee.decides != "swap":
            return f"Click the two ends of the edge {what}."
        if self.out is None:
            return f"Click the tree edge {what}."
        return Words(self.trace.solution.instance)(
            "{out:e} leaves. Now click the two ends of the new edge.", out=self.out
        )

    def propose(self, link: Edge, k: int, then: Callable[[Verdict], None]) -> None:
        """Take one edge of a move for step k; once the move is whole, have it judged."""
        state, swaps = state_at(self.trace, k - 1), self.referee.decides == "swap"
        self.first, self.tried, self.good, self.feedback = None, [], None, ""
        if swaps and (state.edges == link).all(axis=1).any():
            self.out = link
        elif swaps and self.out is None:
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
                if self.playground.activity is self:
                    then(verdict)
                    self.playground.changed.emit()

            job = Job(
                "Judging", jobs.judge, (self.referee, state, link, out), done, self.playground.fail
            )
            self.playground.do(self.playground.adviser, job, self.playground.small)

    def overlays(self) -> list[Overlay]:
        leaving = [Overlay("differs", "your leaving edge", [self.out])] if self.out else []
        return super().overlays() + leaving + self.tried


class WhyNot(Proposing):
    @property
    def title(self) -> str:
        return "Why not this swap?" if self.referee.decides == "swap" else "Why not this edge?"

    @property
    def prompt(self) -> str:
        return self.asking(
            "that you would remove" if self.referee.decides == "swap" else "that you would add"
        )

    def _decision(self) -> int:
        """The decision on show or else the next, with the picture put just before it."""
        decisions, playback = self.decisions, self.playground.playback
        k = int(decisions[min(int(decisions.searchsorted(playback.position)), len(decisions) - 1)])
        if playback.position != k - 1:
            playback.seek(k - 1)
        return k

    def restart(self) -> None:
        self._decision()

    def pick_edge(self, link: Edge) -> None:
        def show(verdict: Verdict) -> None:
            self.feedback, self.good = verdict.text, verdict.best

        self.propose(link, self._decision(), show)


class Predict(Proposing):
    """Playback cannot pass the next question until it is answered."""

    hides_candidates = True

    def __init__(self, playground: Playground) -> None:
        self.right = self.asked = 0
        self._questions: list[int] = []
        super().__init__(playground)

    @property
    def title(self) -> str:
        return f"Predict: {self.right} of {self.asked} right"

    def restart(self) -> None:
        playback = self.playground.playback
        questions = np.union1d(self.decisions, timeline(self.trace).marking(LOCKED, SEMI_LOCKED))
        ahead = questions[questions > playback.position]
        self._questions = (ahead if ahead.size else questions).tolist()
        playback.barrier = self._questions[0] - 1
        playback.seek(playback.barrier)

    @property
    def _open(self) -> int | None:
        """The step being asked about, if playback stands before it."""
        at = self.playground.playback.position + 1
        return at if self._questions[:1] == [at] else None

    def _lock_asked(self) -> int | None:
        step = self.trace[self._open - 1] if self._open else None
        return next(iter(step.marks)) if step and step.kind == "mark" else None

    @property
    def prompt(self) -> str:
        if not self._questions:
            return "That was the last question."
        if self._open is None:
            return "Go on to the next question."
        if (vertex := self._lock_asked()) is not None:
            return (
                f"Vertex {self.trace.solution.instance.label(vertex)} just lost an edge. "
                "What is its state now?"
            )
        return self.asking(
            "that leaves next" if self.referee.decides == "swap" else "that is added next"
        )

    def choices(self) -> Sequence[Choice]:
        if not self._questions:
            return [Choice("Again", self._again)]
        if self._open is None:
            return [Choice("Next question", self._advance)]
        if self._lock_asked() is not None:
            return [
                Choice(name.capitalize(), partial(self._name_lock, name))
                for name in ("unlocked", SEMI_LOCKED, LOCKED)
            ]
        return [
            Choice(
                "Show me",
                lambda: self._answered(False, "The algorithm's move is shown now.", "Skipped."),
            )
        ]

    def _again(self) -> None:
        self.right = self.asked = 0
        self.playground.playback.seek(0)
        self.run_changed()

    def _advance(self) -> None:
        self.tried, self.feedback = [], ""
        self.playground.playback.seek(self._questions[0] - 1)

    def pick_edge(self, link: Edge) -> None:
        k = self._open
        if k and self._lock_asked() is None:
            self.propose(
                link,
                k,
                lambda verdict: (
                    self._answered(verdict.best, verdict.text) if self._open == k else None
                ),
            )

    def _name_lock(self, name: str) -> None:
        vertex = self._lock_asked()
        if self._open and vertex is not None:
            step = self.trace[self._open - 1]
            self.tried = []
            self._answered(step.marks[vertex] == name, step.text)

    def _answered(self, right: bool, why: str, word: str = "") -> None:
        playback, k = self.playground.playback, self._questions.pop(0)
        self.right, self.asked, self.good = self.right + right, self.asked + 1, right
        self.feedback = f"{word or ('Right.' if right else 'Not quite.')} {why}"
        self.first, self.out, self.tried = None, None, [] if right else self.tried
        playback.barrier = self._questions[0] - 1 if self._questions else None
        playback.run_to(np.array([k]))

    def overlays(self) -> list[Overlay]:
        vertex = self._lock_asked()
        return super().overlays() + (
            [] if vertex is None else [Overlay("picked", "picked", (), [vertex])]
        )
