"""Writing a run out. The command line, the window and Python all come through here."""

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import replace

from degtree_core.algorithms.registry import ALGORITHMS, in_titles
from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError
from degtree_core.exporting.request import MOST_FRAMES, PICTURES, PROGRAMS, WHOLE_RUNS, Request
from degtree_core.geometry.points import Ints, as_pairs
from degtree_core.io.documents import Document, instance_of, solution_of
from degtree_core.io.files import write_atomically
from degtree_core.io.integer_program import program_text
from degtree_core.io.maps import tree_geojson
from degtree_core.io.tree_tables import moves_csv, tree_csv, tree_graphml
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace, still, timeline
from degtree_core.render.before_after import before_and_after
from degtree_core.render.figure import Figures, figure, frames_of, title_of
from degtree_core.render.framing import in_grey
from degtree_core.render.page.frames import steps_shown
from degtree_core.render.page.player import player_page
from degtree_core.render.scene import Frame, Scene
from degtree_core.render.slides import slide
from degtree_core.render.svg import to_svg
from degtree_core.render.theme import THEMES
from degtree_core.render.tikz import to_tikz
from degtree_core.running import checked_delta, run
from degtree_core.teaching.pages.practice import practice_page

Painter = Callable[[str, Iterator[Frame], str], bytes]
"""Given "png", "pdf" or "gif", the frames and a title, makes the file. It takes Qt."""

SLIDE_PAUSE = 1800
"""How many milliseconds a slide stays in a GIF."""

MOTION_UP_TO = 80
"""A GIF of more steps than this has one quick frame a step, and no motion within a step."""


def write(trace: Trace, request: Request, painter: Painter) -> list[str]:
    """Write the file, and return notes for the user."""
    request.check()
    notes: list[str] = []
    if isinstance(trace, Demonstration):
        check_pictures_only(request)
    if request.format in PROGRAMS:
        write_program(trace, None, request)
        return notes
    kind, k = request.format, len(trace) if request.step is None else request.step
    if not 0 <= k <= len(trace):
        raise DegtreeError(f"There is no step {k}: this run has steps 0 to {len(trace):,}.")
    if (
        trace.stuck
        and (request.whole_run or k == len(trace))
        and not request.framing.before_and_after
    ):
        notes.append(trace.stuck)
    content: str | bytes
    if request.moves:
        content = moves_csv(trace)
    elif kind in ("csv", "graphml", "geojson"):
        content = _tree(kind, trace.solution, timeline(trace).edges_at(k), notes)
    elif request.practice:
        content = practice_page(trace)
    elif kind == "html":
        steps, start = steps_shown(trace, notes), 1 if request.step is None else k
        content = player_page(trace, _heading(trace), steps, start, notes, request.theme == "dark")
    elif request.whole_run:
        content = _whole_run(trace, request, painter, notes)
    else:
        scene = picture(trace, k, request)
        content = one_picture(scene, kind, title_of(trace), painter)
    write_atomically(request.path, content)
    return notes


def _heading(trace: Trace) -> str:
    """A page or a slide is for students, so it calls the algorithm by its title."""
    name, _, run = title_of(trace).rpartition(": ")
    return title_of(trace) if isinstance(trace, Demonstration) else f"{name}: {in_titles(run)}"


def picture(trace: Trace, k: int, request: Request) -> Scene:
    """The figure of one step that a request asks for. A preview shows just this."""
    theme, framing = THEMES[request.theme], request.framing
    if framing.slide:
        scene = slide(trace, k, _heading(trace), theme, framing, request.shown)
        return in_grey(scene) if framing.greyscale else scene
    if framing.before_and_after:
        return before_and_after(trace, k, theme, framing)
    return figure(trace, k, theme, framing, request.shown)


def with_optimum(trace: Trace, request: Request, algorithm: Algorithm | None) -> Request:
    """The same request, with the best tree that the exact solver finds laid over the run."""
    objective = algorithm.objective if algorithm else "weight"
    solver = next(one for one in ALGORITHMS.values() if one.proves and one.objective == objective)
    best = run(trace.solution.instance, solver, trace.solution.delta, {})
    return request._replace(framing=request.framing._replace(optimum=best))


def check_pictures_only(request: Request) -> None:
    if request.practice or request.format not in (*PICTURES, *WHOLE_RUNS):
        raise DegtreeError(
            "A proof is exported as pictures, with no tree or moves of its own: use .svg, .png, "
            ".pdf, .tex, .gif or a plain .html."
        )


def write_program(document: Document, delta: int | None, request: Request) -> None:
    """The integer program at this δ; by default that of a stored solution, or else 3."""
    stored = solution_of(document)
    delta = checked_delta((stored.delta if stored else 3) if delta is None else delta)
    write_atomically(request.path, program_text(instance_of(document), delta, request.format))


def one_picture(scene: Scene, kind: str, title: str, painter: Painter) -> str | bytes:
    if kind in ("svg", "tex"):
        return to_svg(scene, title) if kind == "svg" else to_tikz(scene)
    return painter(kind, iter([Frame(scene)]), title)


def steps_behind(
    solution: Solution, known: Container[str], run_again: Callable[[], Trace], notes: list[str]
) -> Trace:
    """A solution stores no steps, so run it again, and use that only if it ends the same."""
    if solution.algorithm in known:
        trace = run_again()
        if set(trace.solution.edges) == set(solution.edges):
            return trace
    notes.append("Only the stored tree is shown, since no run of its algorithm leads to it.")
    return still(solution)


def _tree(kind: str, solution: Solution, edges: Ints, notes: list[str]) -> str | bytes:
    instance = solution.instance
    if kind == "geojson":
        return tree_geojson(instance, edges, notes)
    if kind == "graphml":
        return tree_graphml(instance, edges)
    order = replace(solution, edges=as_pairs(edges)).order if solution.delta == 2 else None
    return tree_csv(instance, edges, order)


def _whole_run(trace: Trace, request: Request, painter: Painter, notes: list[str]) -> str | bytes:
    kind = request.format
    steps = frames_of(trace, MOST_FRAMES[kind], notes)
    watched = tracked(steps, len(steps), "The export was cancelled.")
    if request.framing.slide:
        slides = (Frame(picture(trace, k, request), SLIDE_PAUSE) for k in watched)
        return painter(kind, slides, title_of(trace))
    figures = Figures(trace, THEMES[request.theme], captions=True, framing=request.framing)
    if kind == "gif":
        return painter(kind, _animation(figures, watched, len(steps)), title_of(trace))
    return painter(kind, (Frame(figures.scene(k)) for k in watched), title_of(trace))


def _animation(figures: Figures, steps: Iterable[int], count: int) -> Iterator[Frame]:
    leisurely = count <= MOTION_UP_TO
    pause = 1800 if count <= 30 else 700 if leisurely else 150
    for done, k in enumerate(steps, 1):
        if leisurely and figures.drawn(k)[0].moment.entering:
            for progress in (0.0, 0.2, 0.4, 0.55, 0.7, 0.85):
                yield Frame(figures.scene(k, progress), 90)
        yield Frame(figures.scene(k), 3500 if done == count else pause)
