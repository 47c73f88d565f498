"""Exporting from the command line and the window, which may start Qt in their own process."""

from collections.abc import Iterator, Sequence

from degtree_app.interrupts import holding_interrupts
from degtree_app.qt import application
from degtree_core import Instance, Trace
from degtree_core.exporting.lessons import write_comparison, write_lesson
from degtree_core.exporting.request import FORMATS, Request
from degtree_core.exporting.writing import write
from degtree_core.render.scene import Frame
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Lesson

__all__ = ["FORMATS", "Request", "export", "export_comparison", "export_lesson", "paint"]


def export(trace: Trace, request: Request) -> list[str]:
    """Write the file, and return notes for the user."""
    return write(trace, request, paint)


def export_lesson(lesson: Lesson, stem: str, request: Request) -> list[str]:
    """The same for a lesson. `stem` names the lesson's own file."""
    return write_lesson(lesson, stem, request, paint)


def export_comparison(instance: Instance, runs: Sequence[Settings], request: Request) -> list[str]:
    """The same for runs side by side."""
    return write_comparison(instance, runs, request, paint)


def paint(kind: str, frames: Iterator[Frame], title: str) -> bytes:
    """Paint frames as a PNG, PDF or GIF. Qt is started here, since no other format needs it."""
    application(headless=True)
    with holding_interrupts():
        from degtree_app.painting import rendering

    if kind == "gif":
        return rendering.to_gif(frames)
    scenes = (frame.scene for frame in frames)
    return rendering.to_png(next(scenes)) if kind == "png" else rendering.to_pdf(scenes, title)
