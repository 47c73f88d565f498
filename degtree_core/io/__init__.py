"""Opening and saving. A file's kind is told from its content, never from its name."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.io.detection import parse
from degtree_core.io.documents import Document, to_json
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
        document = _instance(found, layout, report) if isinstance(found, Table) else found
    except DegtreeError as error:
        cause = str(error)
        error.args = (printable(f"Cannot read {source}: {cause[0].lower()}{cause[1:]}"),)
        if isinstance(error, Ambiguous):
            error.report = report
        raise
    report.notes = list(map(printable, report.notes))
    return Reading(document, report, not isinstance(found, Table))


def _instance(table: Table, layout: Layout, report: Report) -> Instance:
    points, labels, bounds, places = contents(table, layout, report)
    labels = labels and list(map(unguard, labels))
    return Instance(points, report.source, labels, bounds=bounds, places=places)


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
) -> Document:
    """Open an instance, solution or trace, or the points of a table, list, benchmark or map.

    What the reader had to guess is raised as a warning, and these overrule it:

    - `columns`: x, y, and perhaps the label and the bound, by name or counted from 1.
    - `decimal`: "." or ",".
    - `header`: whether the first row is to be skipped as a header.
    - `separator`: "comma", "semicolon", "tab", "bar" or "space".
    - `points_in`: a point to each of the "rows" or "columns", or a stream of "pairs".
    - `part`: one of several instances or sheets, by name or counted from 1.
    - `places`: "lat,lon" or "lon,lat" to say that x and y are degrees on the globe.
    - `keep_degrees`: use latitude and longitude as they are, rather than project them.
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
    """Save an instance, solution or trace as JSON. A failed save leaves the old file whole."""
    text = to_json(document)
    check_size(len(text), f"The JSON for {path}")  # it could never be opened again
    write_atomically(path, text)
