"""Writing out a lesson, or runs that are compared as on one of a lesson's screens."""

from collections.abc import Iterator, Sequence

from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError
from degtree_core.exporting.request import MOST_FRAMES, PICTURES, WHOLE_RUNS, Request
from degtree_core.exporting.writing import SLIDE_PAUSE, Painter, one_picture
from degtree_core.io.files import write_atomically
from degtree_core.model.instance import Instance, printable
from degtree_core.render import slides
from degtree_core.render.figure import frames_of
from degtree_core.render.framing import in_grey
from degtree_core.render.scene import Frame, Scene
from degtree_core.render.theme import THEMES
from degtree_core.settings import Settings
from degtree_core.teaching import staging
from degtree_core.teaching.lesson_slides import lesson_slides, panes_of
from degtree_core.teaching.lessons import FEWEST, MOST, Lesson
from degtree_core.teaching.pages.lesson import comparison_page, lesson_page


def write_lesson(lesson: Lesson, stem: str, request: Request, painter: Painter) -> list[str]:
    """Write the file, and return notes for the user. `stem` names the lesson's own file."""
    if request.format not in ("html", "pdf"):
        raise DegtreeError(
            f"A lesson is exported as a web page or as slides, so {request.path} must end in .html "
            "or .pdf."
        )
    request.check()
    notes: list[str] = []
    content: str | bytes
    if request.format == "html":
        content = lesson_page(lesson, stem, notes, dark=request.theme == "dark")
    else:
        scenes = lesson_slides(lesson, THEMES[request.theme], request.framing)
        content = painter("pdf", _frames(scenes, request), printable(lesson.title))
    write_atomically(request.path, content)
    return notes


def write_comparison(
    instance: Instance, runs: Sequence[Settings], request: Request, painter: Painter
) -> list[str]:
    """Write runs side by side, and return notes for the user. The request's step is that of the
    run with which the others keep pace."""
    request.check()
    if not FEWEST <= len(runs) <= MOST:
        raise DegtreeError(f"A comparison has {FEWEST} to {MOST} runs, not {len(runs)}.")
    if request.format not in (*PICTURES, *WHOLE_RUNS) or request.practice:
        raise DegtreeError(
            "A comparison is exported as .svg, .png, .pdf, .tex, .gif or plain .html."
        )
    if request.framing.before_and_after:
        raise DegtreeError("Before and after is a picture of one run, not of a comparison.")
    stage, notes = staging.compared(instance, runs, request.step), list[str]()
    leader, heading = stage.panes[stage.pacing.leader].trace, printable(instance.name)
    if request.step is not None and request.step > len(leader):
        raise DegtreeError(
            f"There is no step {request.step}: these runs have steps 0 to {len(leader):,}."
        )

    def slide(step: int) -> Scene:
        theme, box = (
            THEMES[request.theme],
            (slides.MARGIN, slides.TOP, slides.WIDTH - slides.MARGIN, slides.HEIGHT - 10),
        )
        panes = panes_of(stage._replace(step=step), request.framing)
        return slides.framed(
            heading, "", slides.side_by_side(panes, box, theme, request.framing), theme
        )

    content: str | bytes
    if request.format == "html":
        content = comparison_page(stage, heading, notes, dark=request.theme == "dark")
    elif request.whole_run:
        steps = frames_of(leader, MOST_FRAMES[request.format], notes)
        scenes = map(slide, tracked(steps, len(steps), "The export was cancelled."))
        content = painter(request.format, _frames(scenes, request), heading)
    else:
        [frame] = _frames(iter([slide(stage.step)]), request)
        content = one_picture(frame.scene, request.format, heading, painter)
    write_atomically(request.path, content)
    return notes


def _frames(scenes: Iterator[Scene], request: Request) -> Iterator[Frame]:
    return (
        Frame(in_grey(one) if request.framing.greyscale else one, SLIDE_PAUSE) for one in scenes
    )
