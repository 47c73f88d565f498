"""The one place where cells become numbers."""

import contextlib
import re
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.notes import choosing
from degtree_core.tables.numerals import GROUPING, STYLES, in_degrees, split_unit, with_minus
from degtree_core.tables.report import Ambiguous, Report
from degtree_core.tables.rows import Column, Typed, text_of

Where = Callable[[int], str]
"""Puts the index of a row into words, such as "on line 7"."""

_DECIMAL_POINT = re.compile(r"\.(?:(?![0-9]{3}$)|(?<![0-9]\.)|(?<=\b0\.)|(?<=[0-9]{4}\.))", re.M)
"""A point that cannot stand between thousands."""
_WHOLE = re.compile(r"^-?[1-9][0-9]*$", re.MULTILINE)
_BLOCK = 2**20
_SPACE = re.compile(r"\s|\Z")


class NumberParser:
    """Parses the cells of one table, which may come in batches.

    A table has one decimal mark and, if `units` are allowed, one unit. The first batch that shows
    them decides for the rest. What had to be assumed goes into the report.
    """

    def __init__(
        self,
        report: Report,
        decimal: str | None = None,
        semicolons: bool = False,
        units: bool = False,
    ) -> None:
        self._report, self._decimal, self._semicolons = report, decimal, semicolons
        self._units, self._unit = units, ""

    def parse(self, columns: Sequence[Column], where: Where) -> Floats:
        """The columns side by side, with NaN where a cell is no number."""
        plain = None
        with contextlib.suppress(ValueError, OverflowError):
            plain = np.column_stack([self._plain(column) for column in columns])
        if plain is not None:
            self._decimal = self._decimal or self._mark_without_commas(columns, where)
            return plain
        given = list(chain.from_iterable(zip(*columns, strict=True)))
        texts = [
            c.strip() if isinstance(c, str) and not isinstance(c, Typed) else "" for c in given
        ]
        texts = self.settle(texts, lambda k: where(k // len(columns)))
        decimal = self._decimal or "."
        to_python = str.maketrans(f"−{decimal}", "-.", GROUPING + ("," if decimal == "." else "."))
        style, numbers = STYLES[decimal], np.full(len(given), np.nan)
        for index, cell in enumerate(texts):
            if style.fullmatch(cell):
                numbers[index] = float(cell.translate(to_python))
            elif cell:
                numbers[index] = in_degrees(cell)
            else:
                with contextlib.suppress(ValueError):
                    numbers[index] = float(text_of(given[index]))
        return numbers.reshape(-1, len(columns))

    def settle(self, cells: list[str], where: Where) -> list[str]:
        """Decide the decimal mark and the unit. Returns the cells without brackets and unit."""
        if "(" in "".join(cells):
            cells = self._signed(cells, where)
        if self._units:
            cells = self._without_unit(cells)
        self._decimal = self._decimal or self._mark(cells, where)
        return cells

    def _plain(self, column: Column) -> Floats:
        """The common case in bulk: every cell is a number, or is one as Python spells it."""
        if not isinstance(column, np.ndarray) and not set(map(type, column)) <= {int, float, Typed}:
            joined = "".join(column) if set(map(type, column)) == {str} else "_"
            if (self._decimal == "," and "." in joined) or not joined.isascii() or "_" in joined:
                raise ValueError
        with np.errstate(all="ignore"):
            return np.array(column, dtype=np.float64)

    def _signed(self, cells: list[str], where: Where) -> list[str]:
        signed = list(map(with_minus, cells))
        first = next((k for k, cell in enumerate(cells) if cell != signed[k]), None)
        if first is not None and not self._has_told_of_brackets:
            self._has_told_of_brackets = True
            self._report.note(
                f"Numbers in brackets, such as {brief(cells[first])} {where(first)}, were read as "
                "negative, as accountants write them."
            )
        return signed

    _has_told_of_brackets = False

    def _without_unit(self, cells: list[str]) -> list[str]:
        """Strip a unit that every number but 0 carries. Mixed units stay, and become faults."""
        if not self._unit:
            units = (split_unit(cell)[1] for cell in cells if re.search("[1-9]", cell))
            unit = next(units, "")
            if not unit or any(other != unit for other in units):
                return cells
            self._unit = unit
            self._report.note(f"Every cost is in {brief(unit)}, so only its number was read.")
        split = zip(cells, map(split_unit, cells), strict=True)
        return [number if unit == self._unit else cell for cell, (number, unit) in split]

    def _mark(self, cells: Sequence[str], where: Where) -> str | None:
        """The first cell that reads only one way decides. Without one, 1,234 is ambiguous, except
        between semicolons, which spreadsheets write because the comma is their decimal mark."""
        doubtful = None
        for index, cell in enumerate(cells):
            if "," not in cell and "." not in cell:
                continue
            marks = [mark for mark, style in STYLES.items() if style.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
            if marks and doubtful is None and "," in cell:
                doubtful = index
        if doubtful is None:
            return self._mark_without_commas([cells], where)
        if self._semicolons:
            return ","
        raise Ambiguous(
            f"{where(doubtful)}, the comma in {brief(cells[doubtful])} may mark decimals "
            "or thousands: choose the decimal mark.",
            choosing("if it marks decimals", decimal=","),
            choosing("if it marks thousands", decimal="."),
        )

    def _mark_without_commas(self, columns: Sequence[Column], where: Where) -> str | None:
        """A point marks decimals. But 1.200 may be 1200, above all beside a number such as 950."""
        written = [c for c in columns if len(c) and type(c[0]) is str and type(c[-1]) is str]
        texts = [text for column in written if "." in (text := "\n".join(column))]
        if not texts or any(map(_DECIMAL_POINT.search, texts)):
            return "." if texts else None
        dotted = ((k, c) for column in written for k, c in enumerate(column) if "." in c)
        row, cell = next(dotted)
        beside_whole = any(map(_WHOLE.search, texts))
        thousands = choosing("if it marks thousands", decimal=",")
        if self._semicolons and beside_whole:
            raise Ambiguous(
                f"{where(row)}, the point in {brief(cell)} may mark decimals or thousands: choose "
                "the decimal mark.",
                choosing("if it marks decimals", decimal="."),
                thousands,
            )
        padded = beside_whole and any(re.search(r"\...0$", text, re.MULTILINE) for text in texts)
        if self._semicolons or padded:
            text = f"The point in {brief(cell)}, {where(row)}, was read as a decimal mark."
            self._report.note(text, thousands, doubt=padded)
        return "."


def fault(cell: str, column: str = "", why: str = "") -> str:
    """Say why a cell gave no finite number, in words that follow "the cost" or "x"."""
    if not why and sum(bool(style.fullmatch(cell)) for style in STYLES.values()) == 1:
        why = "does not suit the file's decimal mark"
    if not why and split_unit(cell)[1]:
        why = "has a unit, and only one that all costs share is read"
    within = f" in column {brief(column)}" if column else ""
    why = why or "is not a finite number"
    return f"is {brief(cell)}{within}, which {why}" if cell else f"is missing{within}"


def is_float(word: str) -> bool:
    """Is this a number as Python spells it?"""
    try:
        float(word)
    except ValueError:
        return False
    return True


def leading_numbers(text: str) -> tuple[Floats, int | None]:
    """Parse the numbers between white space, in blocks to save memory.

    Parsing stops at the first word that is no number. Its offset is returned too, or else None.
    """
    blocks, start, count = [np.empty(0)], 0, 0
    while start < len(text):
        gap = _SPACE.search(text, min(start + _BLOCK, len(text)))
        assert gap
        words = text[start : gap.start()].split()
        try:
            blocks.append(np.array(words, np.float64))
        except ValueError:
            rest = re.compile(r"\S+").finditer(text, start)
            return np.concatenate(blocks), next(w.start() for w in rest if not is_float(w[0]))
        start, count = gap.end(), count + len(words)
        check_edge_count(count // 4)
    return np.concatenate(blocks), None


def all_numbers(text: str, first_line: int = 1) -> Floats:
    """Parse text that must hold nothing but numbers."""
    numbers, stop = leading_numbers(text)
    if stop is not None:
        line, word = first_line + text.count("\n", 0, stop), text[stop : stop + 100].split()[0]
        raise DegtreeError(f"line {line} has {brief(word)} where a number belongs.")
    return numbers
