"""Decides which of an algorithm's options are kept when the points or the settings change."""

from typing import Any

from degtree_app.model.document import DocumentChange
from degtree_core import Algorithm
from degtree_core.settings import Settings


def kept_options(
    settings: Settings, algorithm: Algorithm, change: DocumentChange | None = None
) -> dict[str, Any]:
    """The options to run an algorithm with, after a change of the points or else of the settings.

    An option that names a vertex follows it. A table has a row for each vertex and is drawn from
    δ and the other options, so it outlives only a change that leaves all of those alone.
    """
    kinds = {option.name: option.kind for option in algorithm.options}
    same_vertices = change in (DocumentChange("edited"), DocumentChange("dragged"))
    kept = {}
    for name, value in settings.options.items():
        kind = kinds.get(name)
        if kind == "vertex" and change and value is not None:
            value = change.follow(value)
        elif (kind == "table" and not same_vertices) or (
            kind is None and algorithm is not settings.algorithm
        ):
            value = None
        if value is not None:
            kept[name] = value
    return kept
