"""Numbers as people write them: decimal commas, digits in groups of three, and angles."""

import contextlib
import math
import re
from collections.abc import Callable, Sequence
from itertools import chain, pairwise

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.tables.choices import Ambiguous
from degtree_core.tables.table import Column, text_of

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
    xs: Column, ys: Column, where: Callable[[int], str], decimal: str | None, semicolons: bool
) -> Floats:
    """Two columns as points. `where` puts a row's index in words, for messages."""
    plain = [_plain_numbers(column, decimal) for column in (xs, ys)]
    if plain[0] is not None and plain[1] is not None:
        return np.column_stack([plain[0], plain[1]])
    given = list(chain.from_iterable(zip(xs, ys, strict=True)))
    texts = [cell.strip() if isinstance(cell, str) else "" for cell in given]
    decimal = decimal or _decimal_mark(texts, where, semicolons)
    other = "," if decimal == "." else "."
    table = str.maketrans(f"−{decimal}", "-.", other + _GAPS)
    numbers = []
    for index, cell in enumerate(texts):
        value = math.nan
        if _STYLES[decimal].fullmatch(cell):
            value = float(cell.translate(table))
        elif angle := _angle(cell):
            value = _degrees(angle)
        elif not cell:  # a number that was never text has no decimal mark to choose
            cell = text_of(given[index])
            with contextlib.suppress(ValueError):
                value = float(cell)
        if not math.isfinite(value):
            what = f"is {brief(cell)}, which is not a finite number" if cell else "is missing"
            if _STYLES[other].fullmatch(cell) and not _STYLES[decimal].fullmatch(cell):
                what = f"is {brief(cell)}, but the decimal mark of this file is '{decimal}'"
            raise DegtreeError(f"{where(index // 2)}, {'xy'[index % 2]} {what}.")
        numbers.append(value)
    return np.array(numbers).reshape(-1, 2)


def _plain_numbers(column: Column, decimal: str | None) -> Floats | None:
    """The common case in bulk: every cell is a finite number, or is one as Python spells it."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "fiu":
        with np.errstate(all="ignore"):
            values = column.astype(np.float64)
    else:
        kinds = set(map(type, column))
        if kinds == {str}:
            joined = "".join(column)
            if decimal == "," or not joined.isascii() or "_" in joined:
                return None
        elif not kinds <= {int, float}:
            return None
        try:
            values = np.array(list(map(float, column)))
        except (ValueError, OverflowError):
            return None
    return values if np.isfinite(values).all() else None


def _decimal_mark(cells: Sequence[str], where: Callable[[int], str], semicolons: bool) -> str:
    """The first cell that reads only one way decides. Without one, 1,234 is ambiguous, except
    between semicolons, which spreadsheets write because the comma is their decimal mark."""
    doubtful = None
    for index, cell in enumerate(cells):
        marks = [mark for mark, style in _STYLES.items() if style.fullmatch(cell)]
        if len(marks) == 1:
            return marks[0]
        if marks and doubtful is None and "," in cell:
            doubtful = index
    if doubtful is None:
        return "."
    if semicolons:
        return ","
    raise Ambiguous(
        f"{where(doubtful // 2)}, the comma in {brief(cells[doubtful])} may mark decimals "
        "or thousands: choose the decimal mark (--decimal comma or --decimal point)."
    )
