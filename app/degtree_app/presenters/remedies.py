"""The remedies of a reader's notes and refusals, worded as the buttons that carry them out."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from degtree_core.io import ReadOptions
from degtree_core.model.instance import printable
from degtree_core.notes import Note, Placeholder, Remedy
from degtree_core.tables.options import NO_COLUMN, SUBJECTS

_TITLES: dict[str, Any] = {
    "header": {True: "Skip the first row", False: "Keep the first row as data"},
    "read_as": {
        "points": "Read as points",
        "edges": "Read as edges",
        "matrix": "Read as a matrix",
        "adjacency": "Read as adjacency lists",
    },
    "points_in": {"columns": "Read a point from each column", "pairs": "Read as x y x y …"},
    "decimal": {".": "Numbers are like 1,234.5", ",": "Numbers are like 1.234,5"},
    "places": {"lat,lon": "Read as latitude, longitude", "lon,lat": "Read as longitude, latitude"},
    "symmetrise": {
        "min": "Use the lower cost",
        "mean": "Use the mean",
        "max": "Use the higher cost",
    },
    "metric": {
        "file": "Use the file's metric",
        "euclidean": "Measure straight lines",
        "great-circle": "Measure on the globe",
    },
    "keep_degrees": "Use the degrees as x and y",
    "skip_bad_rows": "Leave those rows out",
    "dimensions": "Use {} coordinates",
    "part": "Open number {}",
    "no_edge": "Read {:.12g} as no edge",
}
"""The title of a button that sets an option, or one of its values. If a remedy sets several
options, the one listed first here gives the title."""
RESHAPING = ("read_as", "separator", "points_in", "part")
"""The options that split the file differently, so that the chosen columns no longer apply."""


def changed(options: ReadOptions, choices: dict[str, Any]) -> ReadOptions:
    """The options after some choices, without the earlier ones that those make meaningless."""
    if any(name in choices for name in RESHAPING):
        options = replace(options, columns=None, dimensions=None, skip_bad_rows=False)
    if "places" in choices:
        options = replace(options, keep_degrees=False)
    defaults = {
        name: getattr(ReadOptions, name) for name, value in choices.items() if value is None
    }
    return replace(options, **choices | defaults)


def buttons(notes: Iterable[Note], options: ReadOptions) -> dict[str, ReadOptions]:
    """By title, the options with which each button reads the file again.

    A choice that needs the user's own value, such as the columns, is left to the preview's lists.
    """
    offered = {}
    for remedy in (remedy for note in notes for remedy in note.remedies):
        if choices := _settled(remedy):
            offered[_title(choices)] = changed(options, choices)
    return offered


def _settled(remedy: Remedy) -> dict[str, Any]:
    def is_open(value: Any) -> bool:
        return isinstance(value[0] if isinstance(value, tuple) else value, Placeholder)

    return {name: value for name, value in remedy.choices.items() if not is_open(value)}


def _title(choices: dict[str, Any]) -> str:
    if columns := choices.get("columns"):
        names = [str(one) if isinstance(one, str) else f"column {one}" for one in columns]
        names = [printable(name)[:20] for name in names]
        if columns[-1] == NO_COLUMN:
            return "Read no bounds" if len(columns) > 3 else "Give each edge a cost of 1"
        return f"Use {', '.join(names)}"
    for name, titles in _TITLES.items():
        if (value := choices.get(name)) is not None:
            return str(titles[value] if isinstance(titles, dict) else titles.format(value))
    return f"Drop the choice of {SUBJECTS[next(iter(choices))]}"
