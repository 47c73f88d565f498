"""What "why not?" and Predict share: the user proposes a move, and the referee judges it."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from degtree_app.model.modes.picking import Picking
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Trace
from degtree_core.algorithms.registry import in_titles
from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import Overlay, State
from degtree_core.model.trace import state_at, timeline
from degtree_core.model.words import listed
from degtree_core.render.moment import graph_of
from degtree_core.render.theme import PICKED, PICKED_OUT, PREVIEW, PREVIEW_OUT
from degtree_core.teaching import choices, fairness, rules
from degtree_core.teaching.clean import is_crowded
from degtree_core.teaching.marking import Move, move_of
from degtree_core.teaching.prompts import Asking, MovePrompts, move_prompts
from degtree_core.teaching.tutor import Tutor

CONTENDERS_UP_TO = 300
"""Above this many vertices, the edges worth comparing are not worked out."""

FRAMED_UP_TO = 12
"""With more decisions than this, the view is not fitted to them."""

CROWDED = "Some of these vertices are very close. The wheel zooms in, and dragging pans."


class Judgement(NamedTuple):
    """How an answer was judged. `working` is the arithmetic of the moves that are drawn."""

    text: str
    working: Sequence[str] = ()
    overlays: Sequence[Overlay] = ()


class Proposing(Picking):
    """The base of the modes in which the user proposes a move.

    `trace` is None while the run is still being made. An `outcome` stays until playback moves or
    the user picks again, and no question is put meanwhile.
    """

    asking: Asking = "next"

    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self.referee = self._referee()
        self.trace: Trace | None = None
        self.idle = ""
        """Why there is nothing to ask, if the run is there but makes no decision."""
        self.crowded = is_crowded(self.words.instance)
        self.decisions: Ints = np.zeros(0, dtype=np.intp)
        self.out: Edge | None = None
        self.outcome: Judgement | None = None
        self._position = self.playback.position
        self._state_before = lru_cache(1)(self._find_state_before)
        self._contenders = cache(self._find_contenders)

    def _referee(self) -> Tutor:
        referee = self.playground.runner.settings.algorithm.referee
        if not isinstance(referee, Tutor):
            every = self.playground.catalogue.algorithms.values()
            able = listed((one.title for one in every if isinstance(one.referee, Tutor)), 9)
            raise DegtreeError(
                f"This works with the algorithms that choose one move at a time: {able}."
            )
        return referee

    @property
    def swaps(self) -> bool:
        return self.referee.decides == "swap"

    @property
    def decision(self) -> int | None:
        """The step for which a move can be proposed now."""
        raise NotImplementedError

    def restart(self) -> None:
        raise NotImplementedError

    @property
    def suggests_other_points(self) -> bool:
        """Should the user be offered generated points that make a clearer exercise than these?"""
        return bool(self.idle) or (self.crowded and not self.outcome)

    def scene_of_action(self) -> list[int]:
        """The vertices to zoom in on: those that the decisions involve, if the points are
        crowded."""
        if not (self.trace and self.crowded) or len(self.decisions) > FRAMED_UP_TO:
            return []
        if len(self.words.instance) > CONTENDERS_UP_TO:
            return []
        moves = (self.trace[k - 1] for k in self.decisions.tolist())
        links = [link for step in moves for link in (*step.add, *step.remove)]
        links += [link for k in self.decisions.tolist() for link in self._contenders(k, None)]
        return sorted({v for link in links for v in link})

    def start(self) -> None:
        runner = self.playground.runner
        self.playback.moved.connect(self._follow_playback)
        if runner.opened or not (runner.trace or runner.solver.job):
            runner.recompute(runner.playback.position)
        else:
            self.run_changed()

    def end(self) -> None:
        self.playback.moved.disconnect(self._follow_playback)
        self.playground.referee_worker.cancel()

    def _follow_playback(self) -> None:
        if self.playback.position != self._position:
            self._position = self.playback.position
            self.clear()
            self.playground.changed.emit()

    def clear(self) -> None:
        self.first = self.out = self.outcome = self.good = None
        self.feedback = ""

    def run_changed(self) -> None:
        self.trace, self.idle = None, ""
        self.clear()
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
            why = in_titles(runner.trace.stuck) or "The MST fits already."
            self.idle = f"This run has no decision to ask about. {why}"
            return
        self.trace = runner.trace
        self._state_before.cache_clear()
        self._contenders.cache_clear()
        self.restart()

    def back(self) -> bool:
        if super().back():
            return True
        out, self.out = self.out, None
        return out is not None

    # What the banner and the picture show.

    @property
    def _prompts(self) -> MovePrompts:
        return move_prompts(self.swaps, bool(graph_of(self.words.instance)), self.asking)

    def move_prompt(self) -> str:
        """Ask for the next click of the move that the user is putting together."""
        if self.trace is None:
            return self.idle or "Waiting for the run…"
        prompts = self._prompts
        for_new_edge = prompts.entering if self.first is None else prompts.other_end
        if not self.swaps:
            remark = self.referee.remark(self._state_before(self.decision)) if self.decision else ""
            return f"{for_new_edge} {remark}".strip()
        return self.about_edge(for_new_edge, self.out) if self.out else prompts.leaving

    @property
    def verdict(self) -> str:
        return self.outcome.text if self.outcome else ""

    @property
    def answer(self) -> str:
        if self.outcome and not self.feedback:
            return "\n".join(self.outcome.working)
        return self.feedback or (CROWDED if self.crowded and not self.idle else "")

    def overlays(self) -> list[Overlay]:
        leaving = self._drawn(PICKED_OUT, "your leaving edge", [self.out] if self.out else [])
        return [*super().overlays(), leaving, *(self.outcome.overlays if self.outcome else ())]

    def _drawn(self, style: str, label: str, edges: Sequence[Edge]) -> Overlay:
        return Overlay(style, label, edges, texts=list(map(self.words.length, edges)))

    def in_play(self) -> Sequence[Edge]:
        if self.outcome or not self.decision or len(self.words.instance) > CONTENDERS_UP_TO:
            return ()
        return self._contenders(self.decision, self.out)

    def _find_contenders(self, k: int, out: Edge | None) -> list[Edge]:
        return choices.contenders(self.referee, self._state_before(k), out)

    def _find_state_before(self, k: int) -> State:
        assert self.trace
        return state_at(self.trace, k - 1)

    def _in_tree(self, link: Edge, k: int) -> bool:
        return bool((self._state_before(k).edges == link).all(axis=1).any())

    def change(self, links: Sequence[Edge]) -> Move | None:
        *before, into = links
        out, k = before[-1] if before and self.swaps else self.out, self.decision
        if not k or self._in_tree(into, k) or (self.swaps and not (out and self._in_tree(out, k))):
            return None
        return Move([out] if out else [], [into])

    # Judging.

    def propose(self, link: Edge, k: int, then: Callable[[Verdict, Move, Move], None]) -> None:
        """Take one edge of a move for step k. Once the move is whole, `then` gets the verdict,
        the move, and the algorithm's own."""
        assert self.trace
        playground, out = self.playground, self.out
        self.clear()
        if self.swaps and self._in_tree(link, k):
            self.out = link
        elif self.swaps and out is None:
            self.feedback = self.about_edge(self._prompts.leaving_first, link)
        else:
            moves = Move([out] if out else [], [link]), move_of(self.trace[k - 1])

            def done(verdict: Verdict) -> None:
                if self.decision == k:
                    then(verdict, *moves)
                playground.changed.emit()

            arguments = self.referee, self._state_before(k), *moves
            job = Job("Judging", fairness.judge_fairly, arguments, done, playground.messages.fail)
            playground.referee_worker.do(job, here=playground.small)

    def compared(self, text: str, mine: Move, taken: Move) -> Judgement:
        """An outcome that draws the user's move and the algorithm's, with the arithmetic."""
        working = [self.working("Yours", mine)]
        if mine == taken:
            return Judgement(text, working, self._yours(mine))
        title = self.playground.runner.settings.algorithm.title
        drawn = []
        for yours, style, verb, links in zip(
            self._yours(mine),
            (PREVIEW_OUT, PREVIEW),
            ("remove", "add"),
            (taken.remove, taken.add),
            strict=True,
        ):
            if list(yours.edges) == list(links):
                drawn.append(self._drawn(style, f"you both {verb}", links))
            else:
                drawn += [yours, self._drawn(style, f"{title} {verb}s", links)]
        return Judgement(text, [*working, self.working(title, taken)], drawn)

    def _yours(self, move: Move) -> list[Overlay]:
        return [
            self._drawn(PICKED_OUT, "your leaving edge", move.remove),
            self._drawn(PICKED, "your new edge", move.add),
        ]

    def working(self, whose: str, move: Move) -> str:
        return f"{whose}: {rules.worked(move, self.words)}"
