"""Opening, saving and exporting the lesson that is being made."""

import re
from pathlib import Path

from PySide6.QtWidgets import QWidget

from degtree_app import exporting
from degtree_app.model import authoring
from degtree_app.model.session import Session
from degtree_app.model.workers import Job
from degtree_app.window.shell import dialogs, recent
from degtree_core import DegtreeError
from degtree_core.io.files import read_bytes, same_file
from degtree_core.io.overwriting import guarded
from degtree_core.teaching import lessons
from degtree_core.teaching.lessons import Lesson

EXPORTS = {"html": "Web page that a student can take", "pdf": "PDF slides, with the answers"}
REWRITTEN = (
    "{name} was not written by this editor. Saving writes it afresh, without its comments and in "
    "the newest format, so Save will ask where to put it."
)


class LessonFiles:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session, self._draft = window, session, session.draft
        self._playground = session.playground

    def may_drop(self, lesson: Lesson) -> bool:
        text = f"The lesson “{lesson.title}” is not saved."
        choice = dialogs.ask(self._window, text, ("Save", "Discard", "Cancel"))
        if choice == "Save":
            self.save()
            return self._draft.unsaved is None
        return choice == "Discard"

    def browse(self) -> None:
        """Edit a lesson's file. A shipped lesson is edited as a copy."""
        from degtree_core.teaching.lessons.writing import lesson_text  # slow to import

        folder = str(recent.folder())
        path = dialogs.open_path(self._window, "Edit a lesson", folder, "Lessons (*.toml)")
        if path is None:
            return
        lesson = lessons.read_lesson(path, self._playground.catalogue)
        text = lesson_text(lesson)  # it refuses, before any work is done, what could not be saved
        ours = read_bytes(path).replace(b"\r\n", b"\n") == text.encode()
        if _is_shipped(path):
            authoring.edit_copy(self._session, lesson)
        elif authoring.start_lesson(self._session, lesson, path if ours else None):
            self._playground.document.seen.see(path)
            recent.remember(path)
            if not ours:
                self._playground.messages.tell(REWRITTEN.format(name=path.name))

    def _lesson(self) -> Lesson:
        if not self._draft.screen:
            raise DegtreeError("The lesson has no screens yet: Learn ▸ Add to lesson makes one.")
        return self._draft.lesson

    def _suggest(self, ending: str) -> Path:
        if path := self._draft.path:
            return path.with_suffix(ending)
        name = re.sub(r"[^\w-]+", "-", self._draft.lesson.title).strip("-").lower()
        return recent.folder() / ((name[:60] or "lesson") + ending)

    def save(self, ask_where: bool = False) -> None:
        lesson, document = self._lesson(), self._playground.document
        target = None if ask_where else self._draft.path
        if target and document.seen.has_changed(target):
            text = f"{target.name} has been changed by another program since it was opened here."
            choice = dialogs.ask(self._window, text, ("Save as…", "Replace it", "Cancel"))
            if choice == "Cancel":
                return
            target = target if choice == "Replace it" else None
        kinds = {"toml": "Lesson"}
        target = target or dialogs.save_path(
            self._window, "Save the lesson", self._suggest(".toml"), kinds
        )
        if target is None:
            return

        def done(_: None) -> None:
            document.seen.see(target)
            self._draft.mark_saved(lesson, target)
            recent.remember(target)
            self._playground.messages.dismiss()
            self._playground.messages.report(f"Saved {target}.")

        messages = self._playground.messages
        Job("Saving", _save_as_lesson, (lesson, target), done, messages.fail).run_here()

    def export(self) -> None:
        lesson, messages = self._lesson(), self._playground.messages
        suggestion = self._suggest("")
        if path := dialogs.save_path(self._window, "Export the lesson", suggestion, EXPORTS):

            def done(notes: list[str]) -> None:
                messages.report(" ".join([f"Exported {path}.", *notes]))

            own = [self._draft.path] if self._draft.path else []
            arguments = own, exporting.export_lesson, lesson, path.stem, exporting.Request(path)
            self._playground.file(Job("Exporting", guarded, arguments, done, messages.fail), False)


def _save_as_lesson(lesson: Lesson, path: Path) -> None:
    from degtree_core.teaching.lessons.writing import save_lesson  # slow to import

    if not lessons.is_lesson(path):
        raise DegtreeError(f"A lesson's file must end in .toml, and {path.name} does not.")
    if _is_shipped(path):
        raise DegtreeError(f"{path.name} comes with degtree: save your copy somewhere else.")
    save_lesson(lesson, path)


def _is_shipped(path: Path) -> bool:
    return any(same_file(path, shipped) for shipped in lessons.built_in())
