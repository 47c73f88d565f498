"""Writing a lesson out, as a web page."""

from degtree_core.errors import DegtreeError
from degtree_core.exporting.request import Request
from degtree_core.io.files import write_atomically
from degtree_core.teaching.lessons import Lesson
from degtree_core.teaching.pages.lesson import lesson_page


def write_lesson(lesson: Lesson, stem: str, request: Request) -> list[str]:
    """Write the file, and return notes for the user. `stem` names the lesson's own file."""
    if request.format != "html":
        raise DegtreeError(
            f"A lesson is exported as a web page, so {request.path} must end in .html."
        )
    request.check()
    notes: list[str] = []
    write_atomically(request.path, lesson_page(lesson, stem, notes, dark=request.theme == "dark"))
    return notes
