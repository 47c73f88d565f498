"""Opening and saving. A file's kind is told from its content, never from its name."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.io.detection import OURS, check_wants_points, parse
from degtree_core.io.documents import Document, instance_of, to_json
from degtree_core.io.files import FilePath, check_size, read_bytes, write_atomically
from degtree_core.io.tree_tables import unguard
from degtree_core.model.instance import Instance, printable
from degtree_core.tables.choices import Ambiguous, Layout, Report, with_keywords
from degtree_core.tables.contents import contents
from degtree_core.tables.table import Table

__all__ = ["GUESS", "Ambiguous", "Layout", "Reading", "load", "read", "read_file", "save"]

GUESS = Layout()


class Reading(NamedTuple):
    """What a file holds, and what its reader wants the user to know."""

    document: Document
    report: Report
    ours: bool
    """Is it in one of degtree's own formats?"""

    @property
    def notes(self) -> list[str]:
        return self.report.notes


def read(data: bytes, source: str, layout: Layout = GUESS) -> Reading:
    """Any bytes give a document or a DegtreeError. `source` names them in messages."""
    check_size(len(data), source)
    report = Report(Path(source.removesuffix(".gz")).stem)
    try:
        found = parse(data, layout, report)
        if layout.part is not None and not report.parts:
            report.pick([report.source], "instance", layout.part)
        document = _document(found, layout, report)
    except DegtreeError as error:
        cause = str(error)
        error.args = (printable(f"Cannot read {source}: {cause[0].lower()}{cause[1:]}"),)
        if isinstance(error, Ambiguous):
            error.report = report
        raise
    report.notes = list(map(printable, report.notes))
    return Reading(document, report, report.read_as == OURS and document is found)


def _document(found: Document | Table, layout: Layout, report: Report) -> Document:
    if isinstance(found, Table):
        check_wants_points(layout)
        instance = contents(found, layout, report)
        instance.labels = instance.labels and tuple(map(unguard, instance.labels))
        return instance
    old = instance_of(found)
    if report.read_as != OURS or layout.metric in (None, "file", old.metric):
        return found
    if old.metric is None:
        raise DegtreeError("it gives the costs themselves, so no metric applies.")
    if found is not old:
        report.note("Only the points are used, since the stored tree has another metric.")
    assert layout.metric
    return Instance(old.points, old.name, old.labels, None, old.bounds, old.places, layout.metric)


def read_file(path: FilePath, layout: Layout = GUESS) -> Reading:
    return read(read_bytes(path), str(path), layout)


def load(
    path: FilePath,
    *,
    columns: Sequence[str | int] | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    points_in: str | None = None,
    part: str | int | None = None,
    places: str | None = None,
    keep_degrees: bool = False,
    skip_bad_rows: bool = False,
    dimensions: int | None = None,
    read_as: str | None = None,
    metric: str | None = None,
    no_edge: float | None = None,
) -> Document:
    """Open an instance, solution or trace, or the points or costs of a table, benchmark or map.

    What the reader had to guess is raised as a warning, and the keywords overrule it.

    Args:
        path: The file. Its format is told from its content.
        columns: By name or counted from 1: x, y, any further coordinates, and perhaps the label
            and the bound; or in a list of edges, the two ends and the cost.
        decimal: "." or ",".
        header: Whether the first row is to be skipped as a header.
        separator: "comma", "semicolon", "tab", "bar" or "space".
        points_in: A point to each of the "rows" or "columns", or a stream of "pairs".
        part: One of several instances, sheets or arrays, by name or counted from 1.
        places: "lat,lon" or "lon,lat" to say that x and y are degrees on the globe.
        keep_degrees: Use latitude and longitude as they are, as plane coordinates.
        skip_bad_rows: Leave out the rows whose coordinate or cost is missing or wrong.
        dimensions: How many of a table's columns are coordinates.
        read_as: Whether a table holds "points", "edges" or a "matrix".
        metric: How points give costs, as for `Instance`, or "file" for a TSPLIB file's own.
        no_edge: A cost, such as 0, that stands for no edge.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to,cost\\nA,B,4\\nB,C,1\\n")
    ...     load(path)
    <Instance 'roads', 3 vertices, 2 edges>
    """
    layout = Layout(**{name: value for name, value in locals().items() if name != "path"})
    try:
        reading = read_file(path, layout)
    except DegtreeError as error:
        error.args = (with_keywords(str(error)),)
        raise
    for note in reading.notes:
        warnings.warn(with_keywords(note), stacklevel=2)
    return reading.document


def save(document: Document, path: FilePath) -> None:
    """Save an instance, solution or trace as JSON. A failed save leaves the old file whole.

    Args:
        document: An `Instance`, a `Solution` or a `Trace`.
        path: The file to write.

    >>> solution = dt.solve(dt.generate("uniform", 10))
    >>> dt.save(solution, "tree.json")
    >>> dt.load("tree.json") == solution
    True
    """
    text = to_json(document)
    check_size(len(text), f"The JSON for {path}")  # it could never be opened again
    write_atomically(path, text)
