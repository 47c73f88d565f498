"""Being asked what the algorithm does next. Nothing past the open question is shown."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from degtree_app.model.modes.mode import Can, Choice
from degtree_app.model.modes.proposing import Proposing
from degtree_app.model.playground import Playground
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import LOCKED, SEMI_LOCKED, Overlay
from degtree_core.model.trace import state_at, timeline


class Question(NamedTuple):
    """About step k: its move, or the state that it gives a vertex."""

    k: int
    vertex: int | None = None


class Predict(Proposing):
    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self.right = self.asked = 0
        self._steps: list[int] = []
        """The steps still to be asked about, the next one last."""
        self._told = 0
        """How many vertices of the next step have been asked about."""

    def allows(self, needs: Can) -> bool:
        over = self.trace is not None and not self._steps
        return super().allows(needs) and (over or Can.SEE_AHEAD not in needs)

    @property
    def title(self) -> str:
        return f"Predict: {self.right} of {self.asked} right" if self.asked else "Predict"

    def restart(self) -> None:
        assert self.trace
        steps = np.union1d(self.decisions, timeline(self.trace).marking(LOCKED, SEMI_LOCKED))
        ahead = steps[steps > self.playback.position]
        self._steps, self._told = (ahead if ahead.size else steps)[::-1].tolist(), 0
        self.right = self.asked = 0
        self.playback.bar(self._steps[-1] - 1)
        self.playback.seek(self._steps[-1] - 1)

    def end(self) -> None:
        super().end()
        self.playback.bar(None)

    @property
    def question(self) -> Question | None:
        """The next question, if playback stands just before its step."""
        k = self.playback.position + 1
        if not self.trace or self._steps[-1:] != [k]:
            return None
        step = self.trace[k - 1]
        return Question(k, list(step.marks)[self._told] if step.kind == "mark" else None)

    @property
    def prompt(self) -> str:
        question = self.question
        if self.trace and not question:
            return "Go on to the next question." if self._steps else "That was the last question."
        if self.trace and question and question.vertex is not None:
            name = self.trace.solution.instance.label(question.vertex)
            return f"Vertex {name} just lost an edge. What is its state now?"
        return self.asking("that leaves next" if self.swaps else "that is added next")

    def choices(self) -> Sequence[Choice]:
        question = self.question
        if self.trace is None:
            return ()
        if not self._steps:
            return [Choice("Again", self._again)]
        if question is None:
            return [Choice("Next question", self._advance)]
        if question.vertex is None:
            return [Choice("Show me", self._skip)]
        return [
            Choice(name.capitalize(), partial(self._name_lock, name))
            for name in self.referee.locks.names
        ]

    def _again(self) -> None:
        self.playback.seek(0)
        self.run_changed()

    def _advance(self) -> None:
        self.tried, self.feedback = [], ""
        self.playback.seek(self._steps[-1] - 1)

    def _skip(self) -> None:
        self._answered(False, "Skipped. The algorithm's move is shown now.")

    def pick_edge(self, link: Edge) -> None:
        question = self.question

        def judged(verdict: Verdict) -> None:
            if self.question == question:
                self._marked(verdict)

        if question and question.vertex is None:
            self.propose(link, question.k, judged)

    def _name_lock(self, name: str) -> None:
        question = self.question
        if self.trace and question and question.vertex is not None:
            self.tried = []
            self._marked(
                self.referee.locks.judge(
                    state_at(self.trace, question.k - 1), question.vertex, name
                )
            )

    def _marked(self, verdict: Verdict) -> None:
        self._answered(verdict.best, f"{'Right.' if verdict.best else 'Not quite.'} {verdict.text}")

    def _answered(self, right: bool, feedback: str) -> None:
        assert self.trace
        self.right, self.asked = self.right + right, self.asked + 1
        self.good, self.feedback = right, feedback
        self.first, self.out, self.tried = None, None, [] if right else self.tried
        step = self.trace[self._steps[-1] - 1]
        self._told += 1
        if step.kind != "mark" or self._told == len(step.marks):
            k, self._told = self._steps.pop(), 0
            self.playback.bar(self._steps[-1] - 1 if self._steps else None)
            self.playback.run_to(np.array([k]))

    def overlays(self) -> list[Overlay]:
        vertex = self.question.vertex if self.question else None
        asked = [] if vertex is None else [Overlay("picked", "asked about", (), [vertex])]
        return super().overlays() + asked
