"""The lesson editor: the list of screens, and the form for the one being edited."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from degtree_app.model.lesson_draft import LessonDraft, can_remove_choice
from degtree_app.model.modes.table import ACTIVITIES
from degtree_core.model.words import listed, vertices_of
from degtree_core.teaching.lessons import Question, Screen
from degtree_core.teaching.rich_text import to_html, to_plain

HOW_TO_BEGIN = (
    "Set the picture up as a student should see it: the points or the graph, the algorithm or "
    "proof, δ, the step, and any activity or comparison. Then press Add to lesson."
)
MARKUP_HINT = "You can type *italic*, **bold**, c~uv~, n^2^, and lists that start with a dash."


class ChoiceForm(NamedTuple):
    """`evidence` describes the picture that the choice shows; "" if it has none of its own."""

    text: str
    explanation: str
    right: bool
    evidence: str
    removable: bool


class QuestionForm(NamedTuple):
    ask: str
    choices: Sequence[ChoiceForm]


class ScreenForm(NamedTuple):
    """`picture` describes what the screen shows. Text that `has_markup` is worth a preview."""

    name: str
    picture: str
    heading: str
    text: str
    has_markup: bool
    question: QuestionForm | None

    @property
    def hint(self) -> str:
        """The line under the text."""
        return "The student will read:" if self.has_markup else MARKUP_HINT


class EditorView(NamedTuple):
    """`form` is None while there are no screens. `status` names the first thing left blank, or
    else says whether the lesson is saved."""

    title: str
    screens: Sequence[str]
    place: int
    form: ScreenForm | None
    status: str

    @property
    def can_move_up(self) -> bool:
        return self.place > 0

    @property
    def can_move_down(self) -> bool:
        return self.place + 1 < len(self.screens)


def editor_view(draft: LessonDraft) -> EditorView:
    screens = draft.lesson.screens
    rows = [f"{number}  {_summary(screen)}" for number, screen in enumerate(screens, 1)]
    form = _screen_form(draft.screen, draft.place) if draft.screen else None
    return EditorView(draft.lesson.title, rows, draft.place, form, _status(draft))


def described(screen: Screen) -> str:
    """What a screen shows, such as "DNLS at δ = 3, step 4, on 12 points. Predict."."""
    if screen.compare:
        what, step = listed(pane.title for pane in screen.compare), screen.compare_step
    elif screen.proof:
        what, step = f"{screen.proof.title}, δ = {screen.settings.delta}", screen.step
    else:
        what, step = screen.settings.title, screen.step
    when = "the end" if step is None else f"step {step:,}"
    text = f"{what}, {when}, on {vertices_of(screen.instance)}."
    if screen.activity == "optimum":
        return f"{text} The optimum is overlaid."
    return f"{text} Activity: {ACTIVITIES[screen.activity].title}" if screen.activity else text


def _summary(screen: Screen) -> str:
    """A screen's heading, or else its first words, or else its picture."""
    words = screen.title or to_plain(type(screen.text)(screen.text[:120])) or described(screen)
    return " ".join(words.split())


def _screen_form(screen: Screen, place: int) -> ScreenForm:
    tags = to_html(screen.text).replace("<p>", "").replace("</p>", "")
    question = _question_form(screen.question) if screen.question else None
    name = f"Screen {place + 1}"
    return ScreenForm(name, described(screen), screen.title, screen.text, "<" in tags, question)


def _question_form(question: Question) -> QuestionForm:
    choices = [
        ChoiceForm(
            text,
            reply.text,
            right=index + 1 == question.answer,
            evidence=described(reply.evidence) if reply.evidence else "",
            removable=can_remove_choice(question, index),
        )
        for index, (text, reply) in enumerate(zip(question.choices, question.replies, strict=True))
    ]
    return QuestionForm(question.ask, choices)


def _status(draft: LessonDraft) -> str:
    if not draft.lesson.screens:
        return ""
    if draft.unsaved:
        saved = "Not saved."
    else:
        saved = f"Saved as {draft.path.name}." if draft.path else "Save gives it a file."
    return f"{saved} {next(_blanks(draft.lesson.screens), '')}".strip()


def _blanks(screens: Sequence[Screen]) -> Iterator[str]:
    for number, screen in enumerate(screens, 1):
        question = screen.question
        if not (question or screen.text.strip()):
            yield f"Screen {number} has no words yet."
        if question and not question.ask.strip():
            yield f"Screen {number} has a blank question."
        if question and not all(choice.strip() for choice in question.choices):
            yield f"Screen {number} has a blank choice."
