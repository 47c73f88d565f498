"""Lessons and gallery examples. `writing` is imported by itself, since few starts need it."""

from degtree_core.teaching.lessons.reading import (
    built_in,
    following,
    gallery,
    is_lesson,
    opening,
    read_lesson,
)
from degtree_core.teaching.lessons.screens import (
    ACTIVITIES,
    FEWEST,
    MOST,
    Lesson,
    Question,
    Reply,
    Screen,
)

__all__ = [
    "ACTIVITIES",
    "FEWEST",
    "MOST",
    "Lesson",
    "Question",
    "Reply",
    "Screen",
    "built_in",
    "following",
    "gallery",
    "is_lesson",
    "opening",
    "read_lesson",
]
