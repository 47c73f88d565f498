"""The sentence for the step on show, and where to go from a picture in which nothing happens."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can, Choice
from degtree_app.model.playground import Playground
from degtree_app.model.refusals import none_fits
from degtree_app.model.session import Session
from degtree_core.model.trace import timeline
from degtree_core.proofs.stars import STARS
from degtree_core.render.links import Piece, pieces, terms
from degtree_core.render.step_words import (
    InequalityWords,
    before_the_run,
    inequality_at,
    preview_sentence,
    sentence_at,
)
from degtree_core.running import way_on

MOST_OFFERED = 2
STAR_POINTS = "special", 20, 1
"""The kind, size and seed of the points that are offered when the MST fits already."""


class NarrationView(NamedTuple):
    """A sentence, and the buttons under it. `spoken` is False while steps come too fast for a
    screen reader."""

    sentence: Sequence[Piece]
    offers: Sequence[Choice]
    spoken: bool
    inequality: InequalityWords | None = None
    """In a proof, what the step measures. The sentence then gives only the reason."""


def narration_view(session: Session) -> NarrationView:
    playback = session.playground.playback
    spoken = not playback.playing or playback.speed <= 1
    trace, k = playback.trace, playback.position
    if trace and k and session.playground.runner.claim not in (None, STARS):
        reason = pieces(replace(trace[k - 1], inequality=None), trace.solution.instance)
        return NarrationView(reason, (), spoken, inequality_at(trace, k))
    return NarrationView(_sentence(session.playground), _offers(session), spoken)


def _sentence(playground: Playground) -> list[Piece]:
    trace, k = playground.playback.trace, playground.playback.position
    if not (trace and k):
        return terms(_idle_text(playground))
    if preview := playground.spotlight.preview:
        return preview_sentence(preview, trace.solution.instance)
    return sentence_at(trace, k, playground.playback.asking)


def _idle_text(playground: Playground) -> str:
    runner, document = playground.runner, playground.document
    if job := runner.solver.job:
        return f"Running {job.title}…" + ("" if runner.claim else " Cancel shows the steps so far.")
    if runner.refusal:
        return runner.refusal.text
    if runner.playback.trace:
        return before_the_run(document.instance)
    nothing = f"There are no {'vertices' if document.is_graph else 'points'} yet."
    return "Press Play to run." if len(document.instance) else nothing


def _offers(session: Session) -> Sequence[Choice]:
    """Buttons that lead on from a run that was refused, got stuck, or had nothing to do."""
    playground = session.playground
    runner, document = playground.runner, playground.document
    (algorithm, delta, _), trace = runner.settings, runner.trace
    if session.mode.title or runner.claim or not session.mode.allows(Can.EDIT):
        return ()
    if runner.refusal:
        able = runner.refusal.able[:MOST_OFFERED]
        others = [Choice(f"Use {one.title}", partial(runner.choose, one.name)) for one in able]
        if runner.refusal.connected:
            return others or _looser_bounds(playground)
        keep = Choice("Keep the largest component", partial(_keep_largest, playground))
        return [keep] if document.instance.costs.edge_count else ()
    if playground.playback.disclosed < playground.playback.length:
        return ()  # at a projector, they would tell how the run ends
    if trace and trace.status == "cancelled":
        return [Choice("Run it again", runner.recompute)]
    if trace and trace.status == "stuck":
        other = playground.catalogue[way_on(algorithm.name)]
        return [Choice(f"Go on with {other.title}", partial(runner.choose, other.name))]
    if trace and none_fits(trace):
        return _looser_bounds(playground)
    if runner.stored:
        where = "this graph" if document.is_graph else "these points"
        return [Choice(f"Run {algorithm.title} on {where}", runner.recompute)]
    if not trace or len(trace) > 2 or timeline(trace).excess.any() or len(document.instance) < 4:
        return ()
    lower = [Choice("Try δ = 2", partial(runner.choose, delta=2))]
    stars = [Choice("Try star points", partial(commands.generate_points, session, *STAR_POINTS))]
    return [
        *(lower if delta > 2 and algorithm.serves(2) else []),
        *(stars if delta < 5 and not document.is_graph else []),
    ]


def _keep_largest(playground: Playground) -> None:
    playground.messages.tell(" ".join(playground.document.keep_largest_component()))


def _looser_bounds(playground: Playground) -> list[Choice]:
    """Buttons that loosen the bounds, so that a tree may fit them."""
    runner, document = playground.runner, playground.document
    (algorithm, delta, _), bounds = runner.settings, document.instance.bounds
    choices = [Choice("Give every vertex the bound δ", document.clear_bounds)] if bounds else []
    if algorithm.serves(delta + 1) and not (bounds and all(bounds)):
        choices.append(Choice(f"Try δ = {delta + 1}", partial(runner.choose, delta=delta + 1)))
    return choices
