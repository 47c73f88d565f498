"""The commands that involve several parts of a session, which each takes as its first argument."""

from collections.abc import Callable
from functools import partial
from math import inf

from degtree_app.model import authoring, jobs
from degtree_app.model.inspection import events, on_line
from degtree_app.model.modes.compare import Compare
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.picking import PickVertex
from degtree_app.model.modes.proving import Proving
from degtree_app.model.playback import SPEEDS
from degtree_app.model.session import Session
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Instance, Trace, generate
from degtree_core.generators import KINDS
from degtree_core.generators.replay import has_stars
from degtree_core.generators.special import USUAL_MIX, StarMix
from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.algorithm import Option
from degtree_core.model.trace import timeline
from degtree_core.proofs.claim import Claim
from degtree_core.proofs.stars import STARS
from degtree_core.settings import Settings
from degtree_core.teaching.clean import EXERCISES, GRAPH_EXERCISE, POINTS_EXERCISE, clean_instance
from degtree_core.teaching.lessons import Lesson, Screen

QUICK_GENERATED, QUICK_GRAPH = 2000, 100
"""Up to this many points, or vertices of a graph, are generated without a worker."""


def generate_points(session: Session, kind: str, n: int, seed: int) -> None:
    """Replace the points with generated ones, unless the user wants to keep unsaved work."""
    playground = session.playground

    def done(instance: Instance) -> None:
        if session.may_discard():
            playground.open(instance)
        playground.generating_ended.emit()

    def failed(error: DegtreeError) -> None:
        playground.messages.fail(error)
        playground.generating_ended.emit()

    mix = session.star_mix if kind == "special" else USUAL_MIX
    job = Job("Generating", jobs.generate, (kind, n, seed, mix), done, failed)
    playground.file(job, here=n <= (QUICK_GRAPH if KINDS[kind].graph else QUICK_GENERATED))


def set_stars(session: Session, mix: StarMix) -> None:
    """Set the share and size of the stars, and make the special instance on show again."""
    session.star_mix, made = mix, session.playground.document.instance.generator or {}
    if made.get("kind") == "special":
        session.playground.messages.dismiss()
        generate_points(session, "special", len(session.playground.document.instance), made["seed"])


def generate_exercise(
    session: Session, kind: str, n: int | None, seed: int, then: Callable[[], object] = bool
) -> None:
    """Replace the points with a clean instance, as homework has, for the algorithm and δ on show.

    `kind` is a key of `EXERCISES`. If the algorithm has nothing to decide at this δ, δ becomes 3.
    """
    playground = session.playground
    algorithm, delta, options = playground.runner.settings
    if algorithm.referee and algorithm.referee.decides == "swap" and delta > 4:
        delta = 3

    def done(instance: Instance) -> None:
        if session.may_discard():
            playground.open(instance, settings=Settings(algorithm, delta, kept))
            then()
        playground.generating_ended.emit()

    def failed(error: DegtreeError) -> None:
        playground.messages.fail(error)
        playground.generating_ended.emit()

    kept = {name: value for name, value in options.items() if name not in ("root", "alleles")}
    arguments = kind, algorithm.name, delta, n, seed
    playground.file(Job("Generating", clean_instance, arguments, done, failed), here=False)


def ask_on_clean_points(session: Session) -> None:
    """Start the present activity again, on the next clean instance."""
    instance = session.playground.document.instance
    made = instance.generator or {}
    seed = made["seed"] + 1 if made.get("kind") in EXERCISES else 1
    kind = GRAPH_EXERCISE if instance.is_graph else POINTS_EXERCISE
    generate_exercise(session, kind, None, seed, partial(session.enter, type(session.mode)))


def toggle_compare(session: Session) -> None:
    if isinstance(session.mode, Compare):
        session.leave()
    else:
        session.enter(Compare)


def go_to_difference(session: Session) -> None:
    """In Compare, go to the first decision at which the panes differ."""
    if not isinstance(session.mode, Compare):
        raise DegtreeError("This compares runs decision by decision: press Compare first.")
    session.playground.comparison.go_to_difference()


def choose_pane_options(session: Session, index: int) -> None:
    """Show the options of one pane of Compare. The same pane again puts them away."""
    comparison = session.playground.comparison
    again, comparison.chosen = session.drawer == "options" and comparison.chosen == index, index
    session.open_drawer(None if again else "options")


def clear(session: Session, graph: bool = False) -> None:
    if session.leave():
        session.playground.document.clear(graph)


def join(session: Session, vertex: int | None = None) -> None:
    """Begin an edge from a vertex: by default the one under the mouse, or else the selected one."""
    spotlight = session.playground.spotlight
    if isinstance(session.mode, Explore):
        vertex = (*spotlight.pointed.vertices, spotlight.selected)[0] if vertex is None else vertex
        session.mode.join_from(vertex)


def remove_pointed(session: Session) -> None:
    """Remove the vertex, or a graph's edge, under the mouse; or else the selected one."""
    document, spotlight = session.playground.document, session.playground.spotlight
    vertices, edges = spotlight.pointed.vertices, spotlight.pointed.edges
    if vertices or (edges and document.is_graph):
        remove(session, (*vertices, None)[0], (*edges, None)[0])
    else:
        remove(session, spotlight.selected, spotlight.selected_edge)


def remove(session: Session, vertex: int | None, link: Edge | None) -> None:
    """Remove the vertex if one is given, or else the edge if the instance is a graph."""
    document = session.playground.document
    if vertex is not None:
        document.remove(vertex)
    elif link and document.is_graph:
        document.set_cost(link, inf)


def select_for_bound(session: Session) -> None:
    """Select the vertex under the mouse, if any, so that its own bound can be typed."""
    spotlight = session.playground.spotlight
    vertex = (spotlight.selected, *spotlight.pointed.vertices)[-1]
    if vertex is None:
        raise DegtreeError("Select a point first: click it, or press N.")
    spotlight.select(vertex)


def step(session: Session, count: int) -> None:
    session.mode.playback.step(count)


def advance(session: Session, way: int) -> None:
    """Step forwards (1) or backwards (-1), as the two buttons of a clicker do.

    At a projector they also turn a lesson's screens: on from the last step that can be shown, and
    back from the step at which the screen opened.
    """
    opened, playback = session.lesson, session.mode.playback
    if not (opened and session.presenting) or session.playground.runner.solver.job:
        return step(session, way)
    first = (
        playback.length if opened.shown.step is None or opened.shown.compare else opened.shown.step
    )
    if way > 0 and (opened.finished or playback.position >= playback.end):
        return go_on_in_lesson(session)
    if way < 0 and (opened.finished or (opened.place > 0 and playback.position <= first)):
        return session.turn_lesson(-1)
    return step(session, way)


def go_to_start(session: Session) -> None:
    session.mode.playback.seek(0)


def go_to_end(session: Session) -> None:
    session.mode.playback.seek(session.mode.playback.end)


def change_speed(session: Session, by: int) -> None:
    """Move along `SPEEDS` by this many places, and stop at either end."""
    place = max(0, min(SPEEDS.index(session.pace.speed) + by, len(SPEEDS) - 1))
    session.set_pace(session.pace._replace(speed=SPEEDS[place]))


def toggle_details(session: Session) -> None:
    session.set_pace(session.pace._replace(details=not session.pace.details))


def toggle_motion(session: Session) -> None:
    session.set_pace(session.pace._replace(reduced_motion=not session.pace.reduced_motion))


def toggle_following(session: Session) -> None:
    session.follow_action = not session.follow_action
    session.playground.changed.emit()


def toggle_magnifier(session: Session) -> None:
    session.magnify = not session.magnify
    session.playground.changed.emit()


def go_on_in_lesson(session: Session) -> None:
    """Go to the next screen; from the end of a lesson, to the next lesson if there is one."""
    opened = session.lesson
    if opened and not opened.finished:
        session.turn_lesson(1)
    elif session.is_trying_draft:
        authoring.back_to_editor(session)
    elif opened and opened.following:
        session.open_lesson(opened.following)
    elif opened:
        session.end_lesson()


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
    rows = playground.candidates.rows(k)
    if index < len(rows) and rows[index].add:
        again = playground.spotlight.preview == rows[index]
        playground.playback.seek(k)
        playground.spotlight.show_preview(None if again else rows[index])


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
    if not has_stars(playground.document.instance):
        if not session.may_discard():
            return
        playground.open(generate("star5", seed=4))
    prove(session, STARS)


def prove(session: Session, claim: Claim) -> None:
    """Play a proof on the points on show."""
    session.enter(partial(Proving, claim=claim))


def open_example(session: Session, screen: Screen) -> None:
    session.open_lesson(Lesson(screen.title, [screen]))
