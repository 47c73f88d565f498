"""Commands that take several parts of a session. Each has the session as its first argument."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from degtree_app.model.inspection import events, on_line
from degtree_app.model.modes.compare import Compare
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.picking import PickVertex
from degtree_app.model.session import Session
from degtree_core import DegtreeError, Trace, generate
from degtree_core.generators.replay import STAR_MAKING, has_stars
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import SEED, Option
from degtree_core.model.trace import timeline
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Lesson, Screen

if TYPE_CHECKING:
    from degtree_core.experiments.journal import Run


def toggle_compare(session: Session) -> None:
    if isinstance(session.mode, Compare):
        session.leave()
    else:
        session.enter(Compare)


def clear(session: Session, graph: bool = False) -> None:
    if session.leave():
        session.playground.document.clear(graph)


def join(session: Session, vertex: int | None = None) -> None:
    """Begin an edge from a vertex: by default the one under the mouse, or else the selected one."""
    spotlight = session.playground.spotlight
    if isinstance(session.mode, Explore):
        vertex = (*spotlight.pointed.vertices, spotlight.selected)[0] if vertex is None else vertex
        session.mode.join_from(vertex)


def pick_option(session: Session, option: Option | None = None) -> None:
    """Have the user click the vertex for an option, by default the root."""
    runner = session.playground.runner
    algorithm = runner.settings.algorithm
    option = option or next((one for one in algorithm.options if one.kind == "vertex"), None)
    if option is None:
        raise DegtreeError(f"{algorithm.title} has no root.")
    title = f"Choose the {option.title.lower()}"
    session.enter(partial(PickVertex, title=title, then=partial(runner.set_option, option.name)))


def preview(session: Session, index: int) -> None:
    """Show what a row of the candidate list would do, on the tree that it was weighed for. The
    same row again puts it away."""
    playground = session.playground
    k = playground.candidates.step
    listing = playground.candidates.at(k)
    if listing and index < len(listing.rows) and listing.rows[index].add:
        again = playground.spotlight.preview is listing.rows[index]
        playground.playback.seek(k)
        playground.spotlight.show_preview(None if again else listing.rows[index])


def _run_to(session: Session, find: Callable[[Trace], Ints], what: str) -> None:
    playback = session.mode.playback
    if not (playback.trace and playback.run_to(find(playback.trace))):
        session.playground.messages.report(f"There is no {what} after this step.")


def run_to_event(session: Session, what: str) -> None:
    _run_to(session, lambda trace: events(trace, what), what)


def run_to_line(session: Session, line: int) -> None:
    _run_to(session, lambda trace: on_line(trace, line), f"step on line {line}")


def run_to_vertex(session: Session) -> None:
    def run(vertex: int) -> None:
        _run_to(session, lambda trace: timeline(trace).touching(vertex), "change at that vertex")

    session.enter(partial(PickVertex, title="Run to a change at…", then=run))


def watch_stars(session: Session) -> None:
    """Replay the making of the stars on show, or else of a new star."""
    playground = session.playground
    settings = Settings(STAR_MAKING, playground.runner.settings.delta, {})
    if has_stars(playground.document.instance):
        if session.leave():
            playground.runner.apply(settings)
    elif session.may_discard():
        playground.open(generate("star5", seed=4), settings=settings)
        session.leave()


def open_run(session: Session, run: "Run") -> None:
    """Step through one run of an experiment."""
    if session.may_discard():
        algorithm = session.playground.catalogue[run.algorithm]
        settings = Settings(
            algorithm, run.delta, {SEED.name: run.seed} if SEED in algorithm.options else {}
        )
        session.playground.open(generate(run.instances, run.n, run.seed), settings=settings)


def open_example(session: Session, screen: Screen) -> None:
    session.open_lesson(Lesson(screen.title, [screen]))
