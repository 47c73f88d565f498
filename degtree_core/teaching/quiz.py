"""What a lesson says back to a student: the verdict on an answer, and the words at its end."""

from typing import NamedTuple

from degtree_core.model.algorithm import Verdict
from degtree_core.teaching.lessons import Lesson, Question, Screen

RIGHT, WRONG = "Right.", "Not quite."
EVIDENCE = "The picture now shows an example for the answer that you chose."
"""Stands in for a screen's text while the picture shows another run, which that text may
contradict."""

FINISHED = "You have finished this lesson"
LAST_SCREEN = "This is the last screen."


class QuizVerdict(NamedTuple):
    """The marking of one choice. `evidence` is a run that bears the reason out, if the choice
    has one of its own."""

    right: bool
    heading: str
    reason: str
    evidence: Screen | None


def mark_choice(question: Question, index: int) -> QuizVerdict:
    """Mark the choice at this index, which counts from 0."""
    right, reply = index + 1 == question.answer, question.replies[index]
    heading = RIGHT if right else f"{WRONG} Try another."
    return QuizVerdict(right, heading, reply.text, reply.evidence)


def mark_prediction(verdict: Verdict) -> str:
    """Say whether a predicted move or state was right, with the referee's reason."""
    return f"{RIGHT if verdict.best else WRONG} {verdict.text}"


def closing_words(following: Lesson | None) -> str:
    """Tell a student who has finished a lesson where to go next."""
    if following:
        return f"The next lesson is “{following.title}”."
    return "The Learn menu has all the lessons, and activities for your own points."
