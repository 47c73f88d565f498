"""How people write numbers: decimal commas, digits in groups of three, angles, units and gaps."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

GROUPING = " \u00a0\u202f\u2009'’"
"""Besides a point or a comma, these may stand between groups of three digits."""
INFINITE = ("inf", "+inf", "infinity", "∞")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{GROUPING}][0-9]{{3}})+)"
    return re.compile(
        rf"[-+−]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+−]?[0-9]+)?"
    )


STYLES = {".": _pattern(".", ","), ",": _pattern(",", ".")}
"""A number, for each decimal mark."""
_NUMBER = re.compile(
    "|".join(style.pattern for style in STYLES.values())
    + r"|\([0-9]+(?:\.[0-9]+)?\)|(?i:[-+]?(?:nan|inf|infinity))"
)
_BRACKETED = re.compile(r"\(([$€£¥]?[0-9][0-9.,]*)\)")
_CURRENCY = r"[$€£¥₹]|R\$|US\$|EUR|USD|GBP|CHF|kr"
_WITH_UNIT = re.compile(
    rf"(?P<sign>[-−]?)(?P<before>{_CURRENCY})\s?(?P<after_sign>[-−]?[0-9].*)"
    rf"|(?P<number>[-+−]?[0-9][0-9.,{GROUPING}]*?)"
    rf"(?P<after>\s?(?:{_CURRENCY}|%|[kcm]?m|mi|ft|min|m?s|h)|\s[^\W\d_]{{1,12}}\.?)"
)
_MISSING = re.compile(r"|[-–—?.*]+|<?n[./]?a\.?>?|nan|null|none|nil|missing|unknown|#.*", re.I)
_WHOLE_FLOAT = re.compile(r"[0-9]+\.0+|[0-9](?:\.[0-9]+)?[eE]\+[0-9]{1,2}")
_PART = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW]|[-+−])? ?(?P<degrees>{_PART}) ?"
    rf"(?:[°º] ?(?:(?P<minutes>{_PART}) ?['′’]? ?(?:(?<=['′’ ])(?P<seconds>{_PART}) ?"
    rf"(?:[\"″”]|'')? ?)?)?|(?<=[0-9 ])(?=[NSEW]))(?P<after>[NSEW])?"
)


def is_number(cell: str) -> bool:
    """A number in any spelling, or an angle such as 60°06′N. (12,40) is a pair, not a number."""
    return _NUMBER.fullmatch(cell) is not None or _angle(cell) is not None


def is_amount(cell: str) -> bool:
    """A number, perhaps with a unit or currency, such as 4 km or $4."""
    return is_number(cell) or bool(split_unit(with_minus(cell))[1])


def is_whole(cell: str) -> bool:
    return len(cell) <= 12 and cell.isascii() and cell.isdigit()


def is_missing(cell: str) -> bool:
    """Empty, or one of the ways to write that there is no value."""
    return _MISSING.fullmatch(cell) is not None


def counts_up(column: Sequence[str], start: int = 1) -> bool:
    """Do the cells rise in steps of 1, from at most `start`? 1: and 1. and (1) count too."""
    cells = [cell.rstrip(":.").strip("()") for cell in column]
    if len(cells) < 2 or not all(map(is_whole, cells)):
        return False
    steady = all(int(b) == int(a) + 1 for a, b in pairwise(cells))
    return steady and int(cells[0]) <= start


def without_zero_fraction(cell: str) -> str:
    """Turn 3.0 and 3.000e+00 into 3. An array of floats writes its vertices so."""
    whole = _WHOLE_FLOAT.fullmatch(cell) and float(cell).is_integer()
    return f"{float(cell):.0f}" if whole else cell


def with_minus(cell: str) -> str:
    """Turn an accountant's (33.9) into -33.9."""
    found = cell[:1] == "(" and _BRACKETED.fullmatch(cell)
    return f"-{found[1]}" if found else cell


def split_unit(cell: str) -> tuple[str, str]:
    """The number and the unit of 4 km or $4. Any other cell comes back whole, with no unit."""
    found = _WITH_UNIT.fullmatch(cell) if len(cell) < 60 else None
    if not found:
        return cell, ""
    number = found["number"] or found["sign"] + found["after_sign"]
    unit = found["before"] or found["after"]
    return (number.strip(), unit.strip()) if _NUMBER.fullmatch(number.strip()) else (cell, "")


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


def in_degrees(cell: str) -> float:
    """The value of an angle such as 60°06′N, or NaN if the cell holds none."""
    if not (angle := _angle(cell)):
        return math.nan
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    sign = -1 if (angle["before"] or angle["after"]) in ("S", "W", "-", "−") else 1
    sound = minutes <= 60 and seconds <= 60
    return sign * (degrees + minutes / 60 + seconds / 3600) if sound else math.nan
