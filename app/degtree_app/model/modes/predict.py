"""Predict: the user is asked what the algorithm does next, and sees no step past the question."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from degtree_app.model.modes.mode import Can, Choice
from degtree_app.model.modes.proposing import Judgement, Proposing
from degtree_app.model.playground import Playground
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import state_at
from degtree_core.render.theme import PICKED
from degtree_core.teaching import prompts
from degtree_core.teaching.marking import Move, move_of
from degtree_core.teaching.quiz import mark_prediction

LENGTHS_UP_TO = 30


class PendingQuestion(NamedTuple):
    """A question about step k: which move it makes, or which state it gives to `vertex`."""

    k: int
    vertex: int | None = None


class Predict(Proposing):
    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self.right = self.asked = 0
        self._steps: list[int] = []
        """The steps still to be asked about, the next one last."""
        self._told = 0
        """How many of the next step's vertices have had their state asked for."""

    def allows(self, needs: Can) -> bool:
        over = bool(self.idle) or (self.trace is not None and not self._steps)
        return super().allows(needs) and (over or Can.SEE_AHEAD not in needs)

    @property
    def quizzing(self) -> bool:
        return not self.idle and bool(not self.trace or self._steps or self.outcome)

    @property
    def needs_lengths(self) -> bool:
        """Show lengths on a few points. A graph shows its costs already, and many points leave no
        room."""
        instance = self.words.instance
        return not instance.is_graph and len(instance) <= LENGTHS_UP_TO

    @property
    def title(self) -> str:
        return f"Predict: {self.right} of {self.asked} right" if self.asked else "Predict"

    @property
    def suggests_other_points(self) -> bool:
        return super().suggests_other_points or not self.quizzing

    def restart(self) -> None:
        # The step after a swap sets the states.
        steps = (
            np.union1d(self.decisions, self.decisions + 1) if self.referee.locks else self.decisions
        )
        ahead = steps[steps > self.playback.position]
        self._steps, self._told = (ahead if ahead.size else steps)[::-1].tolist(), 0
        self.right = self.asked = 0
        self.playback.bar(self._steps[-1] - 1)
        self.playback.seek(self._steps[-1] - 1)

    def end(self) -> None:
        super().end()
        self.playback.bar(None)

    def _lowered(self, k: int) -> list[int]:
        """The vertices whose state step k decides."""
        assert self.trace
        return [] if self.trace[k - 1].add else move_of(self.trace[k - 2]).lowered

    @property
    def question(self) -> PendingQuestion | None:
        """The next question, if playback stands just before its step and no outcome is on show."""
        k = self.playback.position + 1
        if not self.trace or self.outcome or self._steps[-1:] != [k]:
            return None
        return PendingQuestion(k, *self._lowered(k)[self._told : self._told + 1])

    @property
    def decision(self) -> int | None:
        question = self.question
        return question.k if question and question.vertex is None else None

    @property
    def prompt(self) -> str:
        question = self.question
        if self.outcome:
            return ""
        if self.trace and not self._steps:
            return prompts.LAST_QUESTION.format(right=self.right, asked=self.asked)
        if self.trace and not question:
            return prompts.NEXT_QUESTION
        if self.trace and question and question.vertex is not None:
            lost = self.words("{out:es}", out=self.trace[question.k - 2].remove)
            name = self.words.instance.label(question.vertex)
            return prompts.WHICH_STATE.format(vertex=name, edge=lost)
        return self.move_prompt()

    def choices(self) -> Sequence[Choice]:
        question, locks = self.question, self.referee.locks
        if self.trace is None:
            return ()
        if not self._steps:
            return [
                Choice("Go on", self._advance) if self.outcome else Choice("Again", self._again)
            ]
        if question is None:
            return [Choice("Next question", self._advance)]
        if question.vertex is None or not locks:
            return [Choice("Show me", self._skip)]
        return [Choice(name.capitalize(), partial(self._name_state, name)) for name in locks.names]

    def _again(self) -> None:
        self.playback.seek(0)
        self.run_changed()

    def _advance(self) -> None:
        self.clear()
        self.playback.run_to(np.array([self.playback.end]))

    def _skip(self) -> None:
        if self.trace and self.decision:
            title = self.playground.runner.settings.algorithm.title
            working = self.working(title, move_of(self.trace[self.decision - 1]))
            self._answered(None, Judgement(prompts.SKIPPED, [working]))

    def pick_vertex(self, vertex: int) -> None:
        """Pick a vertex. While an answer's outcome is on show, first go on to the next question."""
        if self.outcome:
            self._advance()
        if self.decision:
            super().pick_vertex(vertex)

    def pick_edge(self, link: Edge) -> None:
        def judged(verdict: Verdict, mine: Move, taken: Move) -> None:
            outcome = self.compared(mark_prediction(verdict), mine, taken)
            if mine == taken:
                outcome = outcome._replace(overlays=())
            self._answered(verdict.best, outcome)

        if self.outcome:
            self._advance()
        if self.decision:
            self.propose(link, self.decision, judged)

    def _name_state(self, name: str) -> None:
        question, locks = self.question, self.referee.locks
        if self.trace and locks and question and question.vertex is not None:
            verdict = locks.judge(state_at(self.trace, question.k - 1), question.vertex, name)
            self._answered(verdict.best, Judgement(mark_prediction(verdict)))

    def _answered(self, right: bool | None, outcome: Judgement) -> None:
        """Score an answer and show its outcome. The step is then played, unless the outcome draws
        the user's move beside the algorithm's, which needs the tree as it was."""
        self.right, self.asked = self.right + bool(right), self.asked + 1
        self._told += 1
        if self._told >= len(self._lowered(self._steps[-1])):
            k, self._told = self._steps.pop(), 0
            self.playback.bar(self._steps[-1] - 1 if self._steps else None)
            if not outcome.overlays:
                self.playback.run_to(np.array([k]))
        self.clear()
        self.outcome, self.good = outcome, right

    def overlays(self) -> list[Overlay]:
        vertex = self.question.vertex if self.question else None
        asked = [] if vertex is None else [Overlay(PICKED, "asked about", (), [vertex])]
        return super().overlays() + asked
