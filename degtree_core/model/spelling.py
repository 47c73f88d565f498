"""Suggesting the right name for one that is mistyped."""

import difflib
from collections.abc import Iterable

from degtree_core.errors import brief

MOST_COMPARED = 20_000
"""Among more names, looking for a similar one would take seconds."""


def nearest_name(wanted: object, names: Iterable[str]) -> str | None:
    """The name that is most like a mistyped one, or None if none is much like it."""
    key = str(wanted).strip().casefold()[:200]
    folded = {name.casefold(): name for name in reversed(list(names))}
    if key in folded:
        return folded[key]
    near = [name for name in folded if abs(len(name) - len(key)) <= max(3, len(key))]
    if len(near) > MOST_COMPARED:
        near = [name for name in near if name[:2] == key[:2]][:MOST_COMPARED]
    return next((folded[name] for name in difflib.get_close_matches(key, near, n=1)), None)


def did_you_mean(wanted: object, names: Iterable[str]) -> str:
    """A question to end a refusal with, after a space; or nothing if no name is near."""
    near = nearest_name(wanted, names)
    return "" if near is None else f" Did you mean {brief(near)}?"
