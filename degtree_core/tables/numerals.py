"""Numbers as people write them: decimal commas, digits in groups of three, and angles."""

import contextlib
import math
import re
from collections.abc import Callable, Sequence
from itertools import chain, pairwise

import numpy as np

from degtree_core.errors import brief
from degtree_core.geometry.points import Floats
from degtree_core.tables.choices import Ambiguous
from degtree_core.tables.table import Column, Typed, text_of

_GAPS = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{_GAPS}][0-9]{{3}})+)"
    return re.compile(
        rf"[-+−]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+−]?[0-9]+)?"
    )


_STYLES = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_NUMBER = re.compile(
    "|".join(style.pattern for style in _STYLES.values()) + "|(?i:[-+]?(?:nan|inf|infinity))"
)
_MISSING = re.compile(r"|[-–—?.*]+|<?n[./]?a\.?>?|nan|null|none|nil|missing|unknown|#.*", re.I)
_PART = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW]|[-+−])? ?(?P<degrees>{_PART}) ?"
    rf"(?:[°º] ?(?:(?P<minutes>{_PART}) ?['′’]? ?(?:(?<=['′’ ])(?P<seconds>{_PART}) ?"
    rf"(?:[\"″”]|'')? ?)?)?|(?<=[0-9 ])(?=[NSEW]))(?P<after>[NSEW])?"
)


def is_number(cell: str) -> bool:
    """A number in any spelling, or an angle such as 60°06′N."""
    return _NUMBER.fullmatch(cell) is not None or _angle(cell) is not None


def is_whole(cell: str) -> bool:
    return len(cell) <= 12 and cell.isascii() and cell.isdigit()


def is_missing(cell: str) -> bool:
    """Empty, or one of the ways to write that there is no value."""
    return _MISSING.fullmatch(cell) is not None


def counts_up(column: Sequence[str], start: int = 1) -> bool:
    """Steps of 1 from at most `start`, perhaps each with a colon or full stop."""
    cells = [cell.rstrip(":.") for cell in column]
    if len(cells) < 2 or not all(map(is_whole, cells)):
        return False
    steady = all(int(b) == int(a) + 1 for a, b in pairwise(cells))
    return steady and int(cells[0]) <= start


def hemisphere(cell: str) -> str:
    """N, S, E or W for an angle that names one, and otherwise nothing."""
    found = _angle(cell)
    return (found["after"] or found["before"] or "").strip("-+−") if found else ""


def _angle(cell: str) -> re.Match[str] | None:
    """Labels such as 5E are no angles: an angle has a degree sign or decimals."""
    found = _ANGLE.fullmatch(cell)
    if not found or (found["before"] and found["after"]) or not re.search("[°º.,]", cell):
        return None
    return found


def _degrees(angle: re.Match[str]) -> float:
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    sign = -1 if (angle["before"] or angle["after"]) in ("S", "W", "-", "−") else 1
    sound = minutes <= 60 and seconds <= 60
    return sign * (degrees + minutes / 60 + seconds / 3600) if sound else math.nan


def read_numbers(
    columns: Sequence[Column], where: Callable[[int], str], decimal: str | None, semicolons: bool
) -> Floats:
    """Columns side by side, with NaN where a cell is no number. `where` puts a row's index in
    words, for messages."""
    with contextlib.suppress(ValueError, OverflowError):
        return np.column_stack([_plain_numbers(column, decimal) for column in columns])
    given = list(chain.from_iterable(zip(*columns, strict=True)))
    texts = [c.strip() if isinstance(c, str) and not isinstance(c, Typed) else "" for c in given]
    decimal = decimal or decimal_mark(texts, lambda k: where(k // len(columns)), semicolons)
    plain = str.maketrans(f"−{decimal}", "-.", _GAPS + ("," if decimal == "." else "."))
    numbers = np.full(len(given), np.nan)
    for index, cell in enumerate(texts):
        if _STYLES[decimal].fullmatch(cell):
            numbers[index] = float(cell.translate(plain))
        elif angle := _angle(cell):
            numbers[index] = _degrees(angle)
        elif not cell:
            with contextlib.suppress(ValueError):
                numbers[index] = float(text_of(given[index]))
    return numbers.reshape(-1, len(columns))


def fault(cell: str, column: str = "", why: str = "") -> str:
    """Why `read_numbers` made no finite number of a cell, in the column of this name."""
    if not why and sum(bool(style.fullmatch(cell)) for style in _STYLES.values()) == 1:
        why = "does not suit the file's decimal mark"
    within = f" in column {brief(column)}" if column else ""
    why = why or "is not a finite number"
    return f"is {brief(cell)}{within}, which {why}" if cell else f"is missing{within}"


def _plain_numbers(column: Column, decimal: str | None) -> Floats:
    """The common case in bulk: every cell is a number, or is one as Python spells it."""
    if not isinstance(column, np.ndarray) and not set(map(type, column)) <= {int, float, Typed}:
        joined = "".join(column) if set(map(type, column)) == {str} else "_"
        if decimal == "," or not joined.isascii() or "_" in joined:
            raise ValueError
    with np.errstate(all="ignore"):
        return np.array(column, dtype=np.float64)


def decimal_mark(cells: Sequence[str], where: Callable[[int], str], semicolons: bool) -> str:
    """The first cell that reads only one way decides. Without one, 1,234 is ambiguous, except
    between semicolons, which spreadsheets write because the comma is their decimal mark."""
    doubtful = None
    for index, cell in enumerate(cells):
        marks = [mark for mark, style in _STYLES.items() if style.fullmatch(cell)]
        if len(marks) == 1 and not isinstance(cell, Typed):
            return marks[0]
        if marks and doubtful is None and "," in cell:
            doubtful = index
    if doubtful is None:
        return "."
    if semicolons:
        return ","
    raise Ambiguous(
        f"{where(doubtful)}, the comma in {brief(cells[doubtful])} may mark decimals "
        "or thousands: choose the decimal mark (--decimal comma or --decimal point)."
    )
