"""Opening and saving. A file's kind is told from its content, never from its name."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from degtree_core.errors import DegtreeError, note_of
from degtree_core.garbage import rare_collections
from degtree_core.io.decoding import parse
from degtree_core.io.documents import Document, instance_of, to_json
from degtree_core.io.files import FilePath, check_size, read_bytes, write_atomically
from degtree_core.io.tree_tables import unguard
from degtree_core.model.components import one_component
from degtree_core.model.instance import Instance, printable
from degtree_core.notes import Note, Remedy, choosing
from degtree_core.tables.classifying import interpret
from degtree_core.tables.options import SUBJECTS, ReadOptions
from degtree_core.tables.report import OURS, Ambiguous, Report
from degtree_core.tables.table import Table

__all__ = ["GUESS", "Ambiguous", "ReadOptions", "Reading", "load", "read", "read_file", "save"]

GUESS = ReadOptions()
_LARGE = 100_000
"""From this many bytes, reading holds back the garbage collector."""


class Reading(NamedTuple):
    """What a file holds, and what its reader wants the user to know."""

    document: Document
    report: Report
    ours: bool
    """Is it in one of degtree's own formats, and unchanged by the options?"""

    @property
    def notes(self) -> list[Note]:
        return self.report.notes


def read(data: bytes, source: str, options: ReadOptions = GUESS) -> Reading:
    """Any bytes give a document or a DegtreeError. `source` names them in messages."""
    check_size(len(data), source)
    report = Report(Path(source.removesuffix(".gz")).stem)
    try:
        with rare_collections(len(data) >= _LARGE):
            found = parse(data, options, report)
            document = _of_table(found, options, report) if isinstance(found, Table) else found
        if options.part is not None and not report.parts:
            report.pick([report.source], "instance", options.part)
        if report.read_as == OURS:
            document = _with_metric(document, options, report)
        document = _with_component(document, options, report)
    except DegtreeError as error:
        raise _refusal(error, source, report) from None
    _tell_of_unused(options, report)
    report.notes = [replace(note, text=printable(note.text)) for note in report.notes]
    return Reading(document, report, report.read_as == OURS and document is found)


def _refusal(error: DegtreeError, source: str, report: Report) -> DegtreeError:
    """The error with the file's name. One that a choice can mend gets the report, for a preview."""
    cause = note_of(error)
    text = printable(f"Cannot read {source}: {cause.text[0].lower()}{cause.text[1:]}")
    if not (cause.remedies or isinstance(error, Ambiguous)):
        error.args = (text,)
        return error
    refusal = Ambiguous(text, *cause.remedies, line=cause.line)
    refusal.report = report
    return refusal


def _of_table(table: Table, options: ReadOptions, report: Report) -> Instance:
    instance = interpret(table, options, report)
    instance.labels = instance.labels and tuple(map(unguard, instance.labels))
    return instance


def _with_metric(stored: Document, options: ReadOptions, report: Report) -> Document:
    """One of our own documents, or its points under the metric that the user chose."""
    old = instance_of(stored)
    report.use("metric")
    if options.metric in (None, "file", old.metric):
        return stored
    if old.is_graph:
        own = choosing("uses those costs", metric=None)
        raise DegtreeError("it gives the costs themselves, so no metric applies.", own)
    if stored is not old:
        report.note("Only the points are used, since the stored tree has another metric.")
    assert options.metric
    return Instance(old.points, old.name, old.labels, None, old.bounds, old.places, options.metric)


def _with_component(document: Document, options: ReadOptions, report: Report) -> Document:
    graph = instance_of(document)
    if options.component is None or not graph.is_graph:
        return document
    report.use("component")
    kept = one_component(graph, options.component, report.notes)
    return document if kept is graph else kept


def _tell_of_unused(options: ReadOptions, report: Report) -> None:
    """Add a note for each option that the user set, and that no reader marked as used."""
    if options.read_as == report.read_as:
        report.use("read_as")
    for name in options.chosen:
        if name not in report.used:
            text = f"The choice of {SUBJECTS[name]} does not apply to this file, and was not used."
            report.note(text, Remedy("changes nothing", {name: None}))


def read_file(path: FilePath, options: ReadOptions = GUESS) -> Reading:
    return read(read_bytes(path), str(path), options)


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
    symmetrise: str | None = None,
    component: str | int | None = None,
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
        read_as: Whether a table holds "points", "edges", a "matrix" or "adjacency" lists.
        metric: How points give costs, as for `Instance`, or "file" for a TSPLIB file's own. It also
            measures the edges of a graph that has coordinates but no costs.
        no_edge: A cost, such as 0, that stands for no edge.
        symmetrise: "min", "mean" or "max", to give a pair one cost where its directions differ.
        component: "largest", or a vertex's name, to keep one component of a graph.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to,cost\\nA,B,4\\nB,C,1\\n")
    ...     load(path)
    <Instance 'roads', 3 vertices, 2 edges>
    """
    options = ReadOptions(**{name: value for name, value in locals().items() if name != "path"})
    reading = read_file(path, options)
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=2)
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
