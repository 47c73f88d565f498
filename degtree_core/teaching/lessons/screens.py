"""What a lesson is made of."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_core.model.instance import Instance
from degtree_core.proofs.claim import Claim
from degtree_core.settings import Settings

ACTIVITIES = (
    "predict",
    "why-not",
    "build",
    "optimum",
    "break-it",
    "switch-locks",
    "raise-the-bound",
)
WEIGHING = ("predict", "why-not")
"""The activities in which lengths decide, so that they are shown unless a screen says not."""

FEWEST, MOST = 2, 4
"""How many runs can be compared."""


class Reply(NamedTuple):
    """The explanation for one choice, and the run that bears it out if not the screen's own."""

    text: str
    evidence: "Screen | None" = None


class Question(NamedTuple):
    """`answer` counts from 1. There is a reply for each choice, though its text may be empty."""

    ask: str
    choices: Sequence[str]
    answer: int
    replies: Sequence[Reply]


class Screen(NamedTuple):
    """A run at one step, with words about it. `text`, and the texts of the question, are
    `rich_text.Markdown` from version 4 of the format, and plain before that."""

    title: str
    text: str
    instance: Instance
    settings: Settings
    step: int | None
    """None is the last."""
    activity: str | None
    compare: Sequence[Settings]
    question: Question | None
    lengths: bool
    compare_step: int | None = None
    """Where the longest of the compared runs stands. None is its end."""
    proof: Claim | None = None
    """The claim whose proof is played in place of the run, with the δ and options of `settings`."""


class Lesson(NamedTuple):
    """Lessons of one `group` are listed together."""

    title: str
    screens: Sequence[Screen]
    group: str = ""
