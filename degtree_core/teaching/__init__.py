"""Marking, lessons and homework, with no Qt."""
