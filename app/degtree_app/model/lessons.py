"""The old address of these names."""

from degtree_core.teaching.lessons import is_lesson, opening, read_lesson

__all__ = ["is_lesson", "opening", "read_lesson"]
