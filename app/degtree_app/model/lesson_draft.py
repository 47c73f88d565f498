"""The lesson that a teacher is making, and every edit of it.

A draft is always a lesson that can be written and read back, however unfinished its words are, so
that it can be tried, saved or recovered at any moment.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from degtree_app.model.signal import Signal
from degtree_core.teaching.lessons import Lesson, Question, Reply, Screen
from degtree_core.teaching.rich_text import Markdown, as_markdown

BLANK = Lesson("My lesson", ())
FEWEST_CHOICES = 2
NO_REPLY = Reply(Markdown(""))


class LessonDraft:
    """`place` is the index of the screen being edited, and `path` the file that Save writes.
    The draft is kept while its editor is closed. `changed` fires after every edit, and
    `inserted` after a new screen."""

    def __init__(self) -> None:
        self.lesson = self._saved = BLANK
        self.place = 0
        self.path: Path | None = None
        self.is_open = False
        self.changed, self.inserted = Signal(), Signal()

    @property
    def screen(self) -> Screen | None:
        return self.lesson.screens[self.place] if self.lesson.screens else None

    @property
    def unsaved(self) -> Lesson | None:
        """The lesson, if it has screens that exist nowhere else."""
        return self.lesson if self.lesson.screens and self.lesson is not self._saved else None

    def start(self, lesson: Lesson = BLANK, path: Path | None = None, saved: bool = True) -> None:
        """Take up a lesson. Plain text becomes Markdown that reads the same."""
        lesson = lesson._replace(screens=[_in_markdown(screen) for screen in lesson.screens])
        self.path, self._saved = path, lesson if saved else BLANK
        self.restore(lesson, 0)

    def restore(self, lesson: Lesson, place: int) -> None:
        self.lesson, self.place = lesson, max(0, min(place, len(lesson.screens) - 1))
        self.changed.emit()

    def mark_saved(self, lesson: Lesson, path: Path) -> None:
        self._saved, self.path = lesson, path
        self.changed.emit()

    def set_title(self, title: str) -> None:
        self.restore(self.lesson._replace(title=title), self.place)

    # The screens.

    def select(self, place: int) -> None:
        self.restore(self.lesson, place)

    def insert(self, screen: Screen) -> None:
        """Put a screen after the one being edited, and go to it."""
        screens = list(self.lesson.screens)
        screens.insert(place := min(self.place + 1, len(screens)), screen)
        self._set_screens(screens, place)
        self.inserted.emit()

    def remove(self) -> None:
        screens = self.lesson.screens
        self._set_screens([*screens[: self.place], *screens[self.place + 1 :]], self.place)

    def move(self, by: int) -> None:
        """Move the screen being edited earlier or later, as far as the lesson goes."""
        screens = list(self.lesson.screens)
        place = max(0, min(self.place + by, len(screens) - 1))
        if place != self.place:
            screens.insert(place, screens.pop(self.place))
            self._set_screens(screens, place)

    def _set_screens(self, screens: list[Screen], place: int) -> None:
        self.restore(self.lesson._replace(screens=screens), place)

    def _edit_screen(self, **fields: Any) -> None:
        if self.screen:
            screens = list(self.lesson.screens)
            screens[self.place] = self.screen._replace(**fields)
            self._set_screens(screens, self.place)

    def set_heading(self, title: str) -> None:
        self._edit_screen(title=title)

    def set_text(self, text: str) -> None:
        self._edit_screen(text=Markdown(text))

    def set_picture(self, shown: Screen) -> None:
        """Have the screen show what another does, and keep its own words and question."""
        if old := self.screen:
            words = {"title": old.title, "text": old.text, "question": old.question}
            self._edit_screen(**(shown._asdict() | words))

    # The question of the screen being edited. A choice's `index` counts from 0.

    def add_question(self) -> None:
        blank = Markdown("")
        question = Question(blank, [blank] * FEWEST_CHOICES, 1, [NO_REPLY] * FEWEST_CHOICES)
        self._edit_screen(question=question)

    def remove_question(self) -> None:
        self._edit_screen(question=None)

    def _edit_question(self, edit: Callable[[Question], Question]) -> None:
        if self.screen and self.screen.question:
            self._edit_screen(question=edit(self.screen.question))

    def set_ask(self, text: str) -> None:
        self._edit_question(lambda old: old._replace(ask=Markdown(text)))

    def set_right_choice(self, index: int) -> None:
        self._edit_question(lambda old: old._replace(answer=index + 1))

    def add_choice(self) -> None:
        self._edit_question(
            lambda old: old._replace(
                choices=[*old.choices, Markdown("")], replies=[*old.replies, NO_REPLY]
            )
        )

    def remove_choice(self, index: int) -> None:
        """Remove a choice. The right one is refused, since another would silently become right."""

        def without(old: Question) -> Question:
            if not can_remove_choice(old, index):
                return old
            choices, replies = list(old.choices), list(old.replies)
            del choices[index], replies[index]
            return Question(old.ask, choices, old.answer - (index < old.answer), replies)

        self._edit_question(without)

    def set_choice(self, index: int, text: str) -> None:
        def reworded(old: Question) -> Question:
            choices = list(old.choices)
            choices[index] = Markdown(text)
            return old._replace(choices=choices)

        self._edit_question(reworded)

    def set_explanation(self, index: int, text: str) -> None:
        self._edit_reply(index, text=Markdown(text))

    def set_evidence(self, index: int, evidence: Screen | None) -> None:
        self._edit_reply(index, evidence=evidence)

    def _edit_reply(self, index: int, **fields: Any) -> None:
        def edited(old: Question) -> Question:
            replies = list(old.replies)
            replies[index] = replies[index]._replace(**fields)
            return old._replace(replies=replies)

        self._edit_question(edited)


def can_remove_choice(question: Question, index: int) -> bool:
    return len(question.choices) > FEWEST_CHOICES and index + 1 != question.answer


def _in_markdown(screen: Screen) -> Screen:
    if question := screen.question:
        question = Question(
            as_markdown(question.ask),
            [as_markdown(choice) for choice in question.choices],
            question.answer,
            [reply._replace(text=as_markdown(reply.text)) for reply in question.replies],
        )
    return screen._replace(text=as_markdown(screen.text), question=question)
