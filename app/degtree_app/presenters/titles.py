"""The short texts round the edge of the window: titles, hints and the status line."""

from degtree_app.model.inspection import describe
from degtree_app.model.session import Session
from degtree_core.model.instance import printable
from degtree_core.render.labels import shortened


def mode_hint(session: Session) -> str:
    """What the mouse and the keys do now."""
    mode = session.mode
    return (
        mode.graph_hint if mode.graph_hint and session.playground.document.is_graph else mode.hint
    )


def vertex_status(session: Session) -> str:
    """Describe the vertex under the mouse, or else the selected one; "" if there is neither."""
    playground = session.playground
    vertex = (*playground.spotlight.pointed.vertices, playground.spotlight.selected)[0]
    if vertex is None or session.mode.view != "run":
        return ""
    instance, trace = playground.document.instance, playground.runner.trace
    return describe(instance, vertex, trace, playground.playback.position)


def empty_picture_hint(session: Session) -> str:
    """What to do on a picture that has no vertices yet; "" once it has some."""
    document = session.playground.document
    if len(document.instance):
        return ""
    if document.is_graph:
        return "Click to add vertices, or press T to type the edges."
    return "Click to add points, or press Generate."


def drawer_title(session: Session) -> str:
    page = session.page or ""
    if page == "lesson" and session.lesson:
        return session.lesson.lesson.title
    if page == "editor":
        return "Lesson editor"
    if page == "generate":
        return "Find an instance"
    return "Graph" if page == "points" and session.playground.document.is_graph else page.title()


def presentation_titles(session: Session) -> tuple[str, str]:
    """For a projector, where there is no toolbar: what is running, and on which instance."""
    playground = session.playground
    run = f"{playground.runner.title}, δ = {session.mode.delta}"
    subject = shortened(printable(playground.document.instance.name))
    return "Compare" if session.mode.view == "compare" else run, subject
