"""Degree bounds. A vertex's bound is its own if it has one, and δ otherwise."""

import numbers
from collections.abc import Iterable
from typing import Any

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import MAX_POINTS

OwnBounds = tuple[int | None, ...]


def as_bounds(given: Iterable[Any] | None, n: int) -> OwnBounds | None:
    """A checked copy of the vertices' own bounds, or None if no vertex has one."""
    if given is None:
        return None
    if isinstance(given, str | bytes | dict | set) or not isinstance(given, Iterable):
        raise DegtreeError(
            f"The bounds must be a list with one for each point, not {brief(given)}."
        )
    bounds = tuple(checked_bound(bound, vertex) for vertex, bound in enumerate(given))
    if len(bounds) != n:
        raise DegtreeError(f"There are {len(bounds):,} bounds for {n:,} points.")
    return bounds if any(bounds) else None


def checked_bound(bound: Any, vertex: int | str) -> int | None:
    """One vertex's bound. In a refusal, `vertex` is its index, or words that name it."""
    if bound is None or (type(bound) is int and 1 <= bound <= MAX_POINTS):
        return bound
    if isinstance(bound, numbers.Real) and not isinstance(bound, bool):
        if bound != bound:  # NaN, which is how numpy and pandas leave a cell empty
            return None
        if not bound < 1 and bound <= MAX_POINTS and float(bound).is_integer():
            return int(float(bound))
    which = vertex if isinstance(vertex, str) else f"point {vertex}"
    raise DegtreeError(
        f"The bound of {which} must be a whole number from 1 to {MAX_POINTS:,}, not {brief(bound)}."
    )
