"""The sentence for the step on show, and where to go from a picture in which nothing happens."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from degtree_app.model.modes.mode import Can, Choice
from degtree_app.model.optimum import SOLVERS
from degtree_app.model.refusals import none_fits
from degtree_app.model.session import Session
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import Buttons, announce, column
from degtree_core import Step
from degtree_core.model.trace import timeline
from degtree_core.model.words import say, vertices_of
from degtree_core.render.links import Piece, pieces, terms

MOST_OFFERED = 2


class Narration(QWidget):
    def __init__(
        self, session: Session, appearance: Appearance, star_points: Callable[[], object]
    ) -> None:
        super().__init__()
        self._session, self._star_points = session, star_points
        playground = self._playground = session.playground
        self.sentence, self.offers = LinkedText(appearance, "narration", selectable=True), Buttons()
        self.setLayout(column(self.sentence, self.offers, gap=5))
        self.sentence.hovered.connect(playground.spotlight.light)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.playback.moved, playground.changed, playground.spotlight.changed):
            news.connect(refresh)
        playground.spotlight.pointed_at.connect(self._mark)

    def refresh(self) -> None:
        playback, said = self._playground.playback, self.sentence.text()
        self.sentence.show_pieces(self._pieces())
        if said != self.sentence.text() and (not playback.playing or playback.speed <= 1):
            announce(self.sentence, self.sentence.text())
        self._mark()
        self.offers.offer(self._choices())

    def _mark(self) -> None:
        self.sentence.mark(self._playground.spotlight.pointed)

    def _pieces(self) -> list[Piece]:
        playback, preview = self._playground.playback, self._playground.spotlight.preview
        trace, k = playback.trace, playback.position
        if not (trace and k):
            return terms(self._idle_text())
        if not preview:
            return pieces(trace[k - 1], trace.solution.instance)
        move = ("{out:es} would leave and " if preview.remove else "") + "{into:es} would enter"
        says = say(
            "A preview: " + move + " ({value}). The run itself is unchanged, and Esc goes back.",
            out=preview.remove,
            into=preview.add,
            value=preview.value,
        )
        return pieces(Step("show", 0, says), trace.solution.instance)

    def _idle_text(self) -> str:
        runner, instance = self._playground.runner, self._playground.document.instance
        if job := runner.solver.job:
            return f"Running {job.title}…"
        if runner.refusal:
            return runner.refusal.text
        if runner.playback.trace:
            return f"{vertices_of(instance)}, and no tree yet. Press Play."
        nothing = f"There are no {'points' if instance.metric else 'vertices'} yet."
        return "Press Play to run." if len(instance) else nothing

    def _choices(self) -> Sequence[Choice]:
        runner, document = self._playground.runner, self._playground.document
        (algorithm, delta, _), trace = runner.settings, runner.trace
        if self._session.mode.title or not self._session.mode.allows(Can.EDIT):
            return ()
        if runner.refusal:
            able = runner.refusal.able[:MOST_OFFERED]
            others = [
                Choice(f"Use {chosen.title}", partial(runner.choose, chosen.name))
                for chosen in able
            ]
            return others or (self._looser() if runner.refusal.connected else ())
        if trace and trace.stuck:
            exact = SOLVERS[algorithm.objective]
            prove = Choice(f"Use {exact.title}", partial(runner.choose, exact.name))
            open_question = not (algorithm.proves or none_fits(trace))
            return [*([prove] if open_question else []), *self._looser()][:MOST_OFFERED]
        if runner.stored:
            where = "this graph" if document.is_graph else "these points"
            return [Choice(f"Run {algorithm.title} on {where}", runner.recompute)]
        if (
            not trace
            or len(trace) > 2
            or timeline(trace).excess.any()
            or len(document.instance) < 4
        ):
            return ()
        lower = [Choice("Try δ = 2", partial(runner.choose, delta=2))]
        stars = [Choice("Try star points", self._star_points)]
        return [
            *(lower if delta > 2 and algorithm.serves(2) else []),
            *(stars if delta < 5 and not document.is_graph else []),
        ]

    def _looser(self) -> list[Choice]:
        """Ways to bounds that a tree may fit."""
        runner, document = self._playground.runner, self._playground.document
        (algorithm, delta, _), bounds = runner.settings, document.instance.bounds
        choices = [Choice("Clear the own bounds", document.clear_bounds)] if bounds else []
        if algorithm.serves(delta + 1) and not (bounds and all(bounds)):
            choices.append(Choice(f"Try δ = {delta + 1}", partial(runner.choose, delta=delta + 1)))
        return choices
