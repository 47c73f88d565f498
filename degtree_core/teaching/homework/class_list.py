"""The ids of a class: one student a line, or one column of a table that has headings."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from degtree_core.errors import DegtreeError, brief
from degtree_core.io.decoding import table_of_names
from degtree_core.io.files import read_bytes
from degtree_core.model.instance import printable
from degtree_core.model.words import counted, listed
from degtree_core.tables import headings
from degtree_core.tables.header import RowTests, find_top
from degtree_core.tables.numerals import counts_up, is_missing
from degtree_core.tables.report import Report, find
from degtree_core.tables.rows import Row
from degtree_core.tables.table import Table
from degtree_core.teaching.homework.assignment import as_id

MOST_STUDENTS = 5000
LONGEST_ID = 1000

CODE_HEADINGS = (
    *("studentid", "studentnumber", "studentno", "idnumber", "matrikelnummer", "matrikelnr"),
    *("matrnr", "sisuserid", "orgdefinedid", "userid", "id", "username", "login"),
    *("emailaddress", "email"),
)
ID_HEADINGS = (*CODE_HEADINGS, "student", "students", "studentname", "fullname", "name", "names")
"""In order of preference, without case, spaces or punctuation."""

NAME_HEADINGS = (
    *("firstname", "givenname", "forename", "lastname", "surname", "familyname", "vorname"),
    *("nachname", "nom", "prenom", "nombre", "apellido", "apellidos", "nome", "cognome", "naam"),
    *("eleve", "etudiant", "alumno", "aluno", "schuler", "teilnehmer", "фамилия", "имя", "фио"),
)
NOT_STUDENTS = (
    *("pointspossible", "studenttest", "teststudent", "maxpoints", "maximum"),
    *("total", "average", "mean", "classaverage", "overallaverage"),
)
"""What gradebooks write in place of a student's name."""


def numbered(count: int) -> list[str]:
    """Ids for a class without a list. Each stays the same when the count grows."""
    if not 1 <= count <= MOST_STUDENTS:
        raise DegtreeError(f"A class has from 1 to {MOST_STUDENTS:,} students, not {brief(count)}.")
    return [f"student-{number:03}" for number in range(1, count + 1)]


def read_class_list(path: Path, column: str | None, notes: list[str]) -> list[str]:
    """`column` is a heading, or a number from 1. `notes` gets how the list was read."""
    data, report = read_bytes(path), Report()
    try:
        table = table_of_names(data, report)
        rows = list(islice(table.rows(), 2 * MOST_STUDENTS + 1))
        if len(rows) > 2 * MOST_STUDENTS:
            raise DegtreeError(f"it is too long: a class has at most {MOST_STUDENTS:,} students.")
        top = _heading_row(rows, column)
        names, body = (rows[top].cells, rows[top + 1 :]) if top is not None else ([], rows)
        body = _students(body, table.unit, report)
        chosen = _id_columns(names, body, column)
        report.check_saved(chosen)
        between = " " if chosen else _separator(table)
        ids = [between.join(_cells(row, chosen)) for row in body]
        students = _checked(
            [(row.line, one) for row, one in zip(body, ids, strict=True)], table.unit
        )
    except DegtreeError as error:
        raise DegtreeError(printable(f"Cannot read the class list {path}: {error}")) from None
    source = f"each whole {table.unit}"
    if chosen:
        called = (brief(names[i]) if i < len(names) and names[i] else i + 1 for i in chosen)
        source = f"column{'s' if len(chosen) > 1 else ''} {listed(called)}"
    text = f"The list has {counted(len(students), 'student')}, named by {source}"
    if top is not None:
        text += f", under the headings of {table.unit} {rows[top].line}"
    text += f"; the first is {brief(students[0])}."
    if len(names) == 1 and not _is_known(names[0]) and not _are_codes(students):
        text += f" If {brief(names[0])} is a student too, put the heading Name above it."
    if not chosen and all(len(row.cells) > 1 for row in body):
        text += " If the list is a table, choose the column of the ids."
    notes += map(printable, [text, *(note.text for note in report.notes)])
    return students


def _separator(table: Table) -> str:
    """What to put between the cells of a row, so that "Noether, Emmy" stays as it was written."""
    mark = table.separator
    return mark + " " * (f"{mark} " in table.text) if mark else ", "


def _cells(row: Row, columns: Sequence[int]) -> list[str]:
    """Without columns, all the cells that are not empty."""
    return [cell for i, cell in enumerate(row.cells) if cell and (i in columns or not columns)]


def _is_known(heading: str) -> bool:
    return _key(heading) in (*ID_HEADINGS, *NAME_HEADINGS)


def _heading_row(rows: Sequence[Row], column: str | None) -> int | None:
    """The row with a heading that is known or asked for; or else one that has a word over a
    column of codes, or one word over full names."""
    asked = _key(column) if column and not column.isdecimal() else None

    def names_columns(top: int) -> float:
        """The widest such row wins, since a title such as "Students" may stand above it."""
        cells = rows[top].cells
        if any(_is_known(cell) or _key(cell) == asked for cell in cells):
            return len(cells) + 0.5 / (top + 1)
        return len(cells) if _is_over_codes(rows, top) else 0

    if found := find_top(rows, RowTests(names_columns)):
        return found.start - 1
    lengths = [len(" ".join(row.cells).split()) for row in rows]
    return 0 if len(rows) > 3 and lengths[0] == 1 < min(lengths[1:]) else None


def _is_over_codes(rows: Sequence[Row], top: int) -> bool:
    names = rows[top].cells
    if any(len(row.cells) >= len(names) for row in rows[:top]):
        return False
    below = [row for row in rows[top + 1 :] if not _is_no_student(row)]
    words = [i for i, name in enumerate(names[:500]) if name and not re.search("[0-9@]", name)]
    return any(_are_codes(_column(below, i)) for i in words)


def _column(rows: Sequence[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def _are_codes(cells: Sequence[str]) -> bool:
    """Are these codes such as 7001001, s12 or e-mail addresses? A single short one could be a user
    name, and does not count."""
    shapes = {re.sub("[0-9]+", "0", cell) for cell in cells}
    alike = len(cells) > 1 and len(shapes) == 1 and "0" in shapes.pop()
    return alike or (bool(cells) and all(re.search("[0-9]{3}|@", cell) for cell in cells))


def _is_no_student(row: Row) -> bool:
    keys = [_key(cell) for cell in _cells(row, ())[:10]]
    return keys[0] in NOT_STUDENTS or "pointspossible" in keys


def _students(rows: Sequence[Row], unit: str, report: Report) -> list[Row]:
    """The rows without those that a gradebook adds, such as totals. Canvas puts a row of settings
    above "Points Possible"."""
    first = next((k for k, row in enumerate(rows[:3]) if _is_no_student(row)), 0)
    others = [row for row in rows[:first] if not row.cells[0]] + list(filter(_is_no_student, rows))
    for row in others:
        what = brief(_cells(row, ())[0])
        report.note(f"{unit.title()} {row.line} ({what}) is no student, and was left out.")
    return [row for row in rows if row not in others]


def _id_columns(names: Sequence[str], rows: Sequence[Row], column: str | None) -> list[int]:
    """The columns that identify a student. An empty list means the whole row: without headings, a
    comma may be part of a name, as in "Noether, Emmy"."""
    width, keys = max((len(row.cells) for row in rows), default=0), list(map(_key, names))
    if column:
        named = not column.isdecimal() and _key(column) in keys
        return [keys.index(_key(column)) if named else find(column, names, width, "column")]
    columns = [_column(rows, i) for i in range(min(width, 500))]
    filled = [i for i, cells in enumerate(columns) if any(cells)]
    known = [keys.index(key) for key in ID_HEADINGS if key in keys and keys.index(key) in filled]
    whole = [i for i in known if keys[i] in CODE_HEADINGS and all(columns[i])]
    ways = [[i] for i in whole or known]
    ways += filter(None, [[i for i, key in enumerate(keys) if key in NAME_HEADINGS]])
    if len(names) == 1:
        return [0] if width == 1 else []
    if ways or not names:
        return ways[0] if ways else []
    # Under unknown headings: the first column that tells the students apart, best with a code.
    distinct = [i for i in filled if len(set(columns[i]) - {""}) == len(rows)]
    telling = [i for i in distinct if not counts_up(columns[i])] or distinct
    coded = [i for i in telling if _are_codes(columns[i])]
    return (coded or telling or filled or [0])[:1]


def _key(heading: str) -> str:
    return "".join(headings.words(heading, units=True))


def _checked(found: Sequence[tuple[int, str]], unit: str) -> list[str]:
    lines: dict[str, int] = {}
    coded = _are_codes([text for _, text in found if not is_missing(text)])
    for line, text in found:
        student = as_id(text)
        if not student or (coded and is_missing(student)):
            raise DegtreeError(f"{unit} {line} has no id: fill it in, or choose another column.")
        if len(student) > LONGEST_ID:
            raise DegtreeError(f"{unit} {line} is too long to be one student's id.")
        if student in lines:
            raise DegtreeError(
                f"{brief(student)} is on {unit}s {lines[student]} and {line}, "
                "and each student needs an id of their own."
            )
        lines[student] = line
    if not 1 <= len(lines) <= MOST_STUDENTS:
        raise DegtreeError(
            f"it names {len(lines):,} students, and a class has from 1 to {MOST_STUDENTS:,}."
        )
    return list(lines)
