"""The ids of a class: one student a line, or one column of a table that has headings."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from degtree_core.errors import DegtreeError, brief
from degtree_core.io.files import read_bytes
from degtree_core.io.text import decode
from degtree_core.model.words import listed
from degtree_core.teaching.homework.assignment import as_id

MOST_STUDENTS = 5000
LONGEST_ID = 1000
TITLE_LINES = 4
"""So many lines may stand above the headings."""

SEPARATORS = "\t;,|"
_BLANK = re.compile(rf'[\s"{SEPARATORS}]*')
ID_HEADINGS = (
    *("studentid", "studentnumber", "studentno", "idnumber", "sisuserid", "userid", "id"),
    *("username", "login", "emailaddress", "email"),
    *("student", "students", "studentname", "fullname", "name", "names"),
)
"""In order of preference, without case, spaces or punctuation."""

NAME_HEADINGS = ("firstname", "givenname", "forename", "lastname", "surname", "familyname")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def numbered(count: int) -> list[str]:
    """Ids for a class without a list. Each stays the same when the count grows."""
    if not 1 <= count <= MOST_STUDENTS:
        raise DegtreeError(f"A class has from 1 to {MOST_STUDENTS:,} students, not {brief(count)}.")
    return [f"student-{number:03}" for number in range(1, count + 1)]


def read_class_list(path: Path, column: str | None, notes: list[str]) -> list[str]:
    """`column` is a heading, or a number from 1. `notes` gets what had to be assumed."""
    data = read_bytes(path)
    try:
        lines = [
            (number, line)
            for number, line in enumerate(decode(data, notes).split("\n"), 1)
            if not _BLANK.fullmatch(line)
        ]
        if lines and re.fullmatch(r'"?sep=."?', lines[0][1]):  # Excel's hint
            del lines[0]
        return _checked(_ids(lines, column, notes))
    except DegtreeError as error:
        raise DegtreeError(f"Cannot read the class list {path}: {error}") from None


def _ids(
    lines: Sequence[tuple[int, str]], column: str | None, notes: list[str]
) -> list[tuple[int, str]]:
    """Each id with its line. Without headings, a comma is part of a name: "Noether, Emmy"."""
    tables = [[Row(at, _cells(line, one)) for at, line in lines] for one in SEPARATORS]
    known = {*ID_HEADINGS, *NAME_HEADINGS}
    if column and not column.isdecimal():
        known.add(_key(column))
    for top in range(min(TITLE_LINES + 1, len(lines))):
        rows = max(tables, key=lambda table: len(table[top].cells))
        if known.intersection(map(_key, rows[top].cells)):
            body = rows[top + 1 :]
            if len(rows[top].cells) == 1:
                body = [Row(at, [_whole_line(line)]) for at, line in lines[top + 1 :]]
            return _below_headings(rows[top], body, column, notes, titled=top > 0)
    rows = max(tables, key=lambda table: sum(len(row.cells) > 1 for row in table))
    if column:
        width = max((len(row.cells) for row in rows), default=0)
        return [(row.line, row.cell(_column(column, [""] * width))) for row in rows]
    if len(rows) > 1 and all(len(row.cells) > 1 for row in rows):
        notes.append(
            f"Each whole line is one id, such as {brief(as_id(lines[0][1]))}. "
            "If the list is a table, choose the column of the ids."
        )
    if padded := [at for at, line in lines if line.strip() != line.strip().strip(SEPARATORS)]:
        notes.append(f"Separators round an id, as on line {padded[0]}, were taken for empty cells.")
    return [(at, _whole_line(line)) for at, line in lines]


def _below_headings(
    headings: Row, rows: Sequence[Row], column: str | None, notes: list[str], titled: bool
) -> list[tuple[int, str]]:
    keys = [_key(cell) for cell in headings.cells]
    if column:
        chosen = [_column(column, headings.cells)]
    else:
        usable = [
            keys.index(key)
            for key in ID_HEADINGS
            if key in keys and any(row.cell(keys.index(key)) for row in rows)
        ]
        chosen = usable[:1] or [i for i, key in enumerate(keys) if key in NAME_HEADINGS]
    if not chosen:
        raise DegtreeError(f"there are no ids under the headings of line {headings.line}.")
    notes.append(
        f"The ids were read from under {listed(brief(headings.cells[i]) for i in chosen)} "
        f"in line {headings.line}{', and what is above it was left out' if titled else ''}."
    )
    return [(row.line, " ".join(row.cell(i) for i in chosen)) for row in rows]


def _column(column: str, headings: Sequence[str]) -> int:
    keys = [_key(heading) for heading in headings]
    if column.isdecimal() and len(column) < 9 and 1 <= int(column) <= len(keys):
        return int(column) - 1
    if _key(column) and _key(column) in keys:
        return keys.index(_key(column))
    names = listed(map(brief, filter(None, headings)), 12) or f"1 to {len(keys)}"
    raise DegtreeError(f"it has no column {brief(column)}, only {names}.")


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _cells(line: str, separator: str) -> list[str]:
    """The cells of a line, less the empty ones at its end; the line whole if it is no CSV."""
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _whole_line(line: str) -> str:
    """Without the quotes and the empty cells that a spreadsheet puts round one column."""
    text = line.strip().strip(SEPARATORS)
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"', text)
    return quoted[1].replace('""', '"') if quoted else text


def _checked(found: Sequence[tuple[int, str]]) -> list[str]:
    lines: dict[str, int] = {}
    for line, text in found:
        student = as_id(text)
        if not student:
            raise DegtreeError(f"line {line} has no id: fill it in, or choose another column.")
        if len(student) > LONGEST_ID:
            raise DegtreeError(f"line {line} is too long to be one student's id.")
        if student in lines:
            raise DegtreeError(
                f"{brief(student)} is on lines {lines[student]} and {line}, "
                "and each student needs an id of their own."
            )
        lines[student] = line
    if not 1 <= len(lines) <= MOST_STUDENTS:
        raise DegtreeError(
            f"it names {len(lines):,} students, and a class has from 1 to {MOST_STUDENTS:,}."
        )
    return list(lines)
