"""A table of the best known weights of some instances."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from degtree_core.errors import DegtreeError, note_of
from degtree_core.io.decoding import table_of_names
from degtree_core.io.files import FilePath, read_bytes
from degtree_core.model.words import listed
from degtree_core.tables.number_parser import NumberParser
from degtree_core.tables.report import Report
from degtree_core.tables.rows import is_comment, is_total

COLUMNS = ("instance", "delta", "weight")

KnownWeights = Mapping[tuple[str, int], float]
"""By the instance's name and δ."""


def is_known_table(path: Path) -> bool:
    """Such a table often lies among the instances that it is about."""
    with suppress(OSError), path.open("rb") as file:
        headings = file.readline(300).replace(b"\0", b"").lower()
        return all(name.encode() in headings for name in COLUMNS) and b"{" not in headings
    return False


def known_weight(known: KnownWeights, name: str, delta: int) -> float | None:
    """The table may name a file with or without its folders and its ending."""
    file = PurePosixPath(name)
    spellings = name, name.removesuffix(file.suffix), file.name, file.stem
    return next((known[one, delta] for one in spellings if (one, delta) in known), None)


def read_known(path: FilePath, note: Callable[[str], object]) -> KnownWeights:
    """Other columns, and rows with no weight, are passed over."""
    data, report = read_bytes(path), Report()
    try:
        known = _weights_in(data, report)
    except DegtreeError as error:
        cause = note_of(error)  # its remedies are for instances
        advice = " Here, write the numbers with no mark for thousands." if cause.remedies else ""
        raise DegtreeError(f"Cannot read {path}: {cause.text}{advice}") from None
    for remark in report.notes:
        note(f"{path}: {remark.text}")
    return known


def _weights_in(data: bytes, report: Report) -> KnownWeights:
    table = table_of_names(data, report)
    rows = table.rows()
    lowered = ([cell.strip().lstrip("# ").lower() for cell in row.cells] for row in rows)
    headings = next((cells for cells in lowered if set(COLUMNS) <= set(cells)), None)
    if headings is None:
        raise DegtreeError(f"it needs a row of headings with {listed(COLUMNS)}.")
    name, delta, weight = map(headings.index, COLUMNS)
    body = [
        row
        for row in rows
        if len(row.cells) > max(name, delta, weight) and row.cells[weight].strip()
        if not (is_comment(row) or is_total(row.cells[name]))
    ]
    if not body:
        raise DegtreeError("it holds no weight.")
    columns = [[row.cells[column] for row in body] for column in (delta, weight)]
    parser = NumberParser(report, semicolons=table.semicolons)
    numbers = parser.parse(columns, lambda k: table.at(body[k].line)).tolist()
    known: dict[tuple[str, int], float] = {}
    for row, (bound, value) in zip(body, numbers, strict=True):
        if not (bound.is_integer() and math.isfinite(value)):
            raise DegtreeError(f"{table.quote(row)} needs a whole delta and a number for a weight.")
        if known.setdefault((row.cells[name].strip(), int(bound)), value) != value:
            raise DegtreeError(f"{table.quote(row)} gives a second weight for that instance and δ.")
    return known
