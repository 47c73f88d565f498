"""Cutting text into rows of cells, with the separator worked out from the text."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from degtree_core.errors import DegtreeError, brief
from degtree_core.tables.choices import SEPARATORS
from degtree_core.tables.numerals import counts_up, is_number
from degtree_core.tables.pairs import is_pair, split_pair
from degtree_core.tables.table import SAMPLE, Row

MIXED = " ,"
"""The separator of lines such as '1 12,40' and 'A: (12, 40)': spaces and punctuation alike."""

BRACKETED_LINE = re.compile(r"^[ \t]*+[(\[]([^()\[\]\n]*+)[)\]],?[ \t]*$", re.MULTILINE)
_ERROR_CELL = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
_WHOLE_PAIR = re.compile(r"-?[0-9]+,(?:0|[1-9][0-9]*)")
_BLANKED = {" ": "\t\u00a0", MIXED: "\t\u00a0,;:=()[]"}
_MOST_SAMPLED = 60


@dataclass(frozen=True)
class Grid:
    """Rows of cells, before anything is known of what they mean."""

    rows: Iterator[Row]
    separator: str
    spaced: bool = False
    """Between spaces there are no empty cells, and a label may be several words."""
    headers: Mapping[int, list[str]] = field(default_factory=dict)
    """How to cut a line if it turns out to be the header."""
    printed: bool = False
    """Is it laid out like a printed data frame?"""
    unit: str = "line"

    def quote(self, row: Row) -> str:
        return f"{self.unit} {row.line} ({brief(self.separator.join(row.cells))})"

    def names(self, row: Row) -> list[str]:
        return self.headers.get(row.line, row.cells)


def lines_of(text: str) -> Iterator[str]:
    """The lines, cut a block at a time, so that a file refused early is never cut up whole."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**20)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def numbered_lines(text: str, start: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, trimmed."""
    for number, line in enumerate(lines_of(text), start):
        if line := line.strip():
            yield number, line


def check_declared(declared: int, held: int, where: str = "it") -> None:
    if declared != held:
        holds = "holds" if where == "it" else "is followed by"
        raise DegtreeError(f"{where} declares {declared:,} points but {holds} {held:,}.")


def numbers_in(row: Row) -> int:
    return sum(map(is_number, row.cells[:1000]))


def has_point(row: Row) -> bool:
    """Two numbers, or a cell with both coordinates."""
    return numbers_in(row) >= 2 or any(map(is_pair, row.cells[:1000]))


def is_comment(row: Row) -> bool:
    """A label such as #7, or a spreadsheet's #DIV/0!, is not a comment."""
    first = row.cells[0]
    if not first.startswith("#"):
        return False
    return first.partition(" ")[0] == "#" or not (numbers_in(row) or _ERROR_CELL.fullmatch(first))


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not blank, with cells trimmed and no empty cells at the end."""
    if "(" in text or "[" in text:
        text = BRACKETED_LINE.sub(r"\1", text)
    for mark in _BLANKED.get(separator, ""):
        text = text.replace(mark, " ")
    lines, delimiter = (line + "\n" for line in lines_of(text)), separator[0]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    above = 0
    try:
        for raw in reader:
            if reader.line_num > above + 1:
                _check_quotes(raw, delimiter, above + 1)
            above = reader.line_num
            if cells := trimmed([cell.strip() for cell in raw]):
                yield Row(above, cells)
    except csv.Error:
        raise DegtreeError(f"line {above + 1} has an unclosed quote or a huge cell.") from None


def _check_quotes(cells: list[str], delimiter: str, line: int) -> None:
    """A quoted cell may have several lines, but not ones that are rows of points."""
    inner = (text for cell in cells for text in cell.split("\n")[1:])
    for row in (Row(line, [cell.strip() for cell in text.split(delimiter)]) for text in inner):
        if len(row.cells) >= len(cells) and numbers_in(row) >= 2:
            raise DegtreeError(f"line {line} has an unclosed quote, which hides the rows below it.")


def head_of(text: str) -> str:
    """Enough whole lines for a sample, or the start of a very long first one."""
    end = len(text) - len(text.lstrip("\n")) + 200_000
    return text if len(text) <= end else text[:end].rpartition("\n")[0].rstrip() or text[:end]


def find_separator(head: str) -> str:
    """The separator under which most of the first rows hold a point."""
    samples = {separator: _sample(head, separator) for separator in (*SEPARATORS.values(), MIXED)}
    scores = {separator: _score(rows, separator) for separator, rows in samples.items()}
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        return usual_separator(head)
    numbered = best == " " and '"' not in head and _is_id_and_pair(samples[" "])
    lines = [rows[0].cells for rows in samples.values() if len(rows) == 1]  # '12,40 35,7 58,63'
    paired = numbered or any(len(cells) > 2 and all(map(split_pair, cells)) for cells in lines)
    return MIXED if paired else best


def usual_separator(head: str) -> str:
    """Whatever the cells hold, the mark that cuts the most rows; a space if none does."""
    cut = {mark: sum(len(row.cells) > 1 for row in _sample(head, mark)) for mark in "\t;|,"}
    return max(cut, key=cut.__getitem__) if any(cut.values()) else " "


def _sample(head: str, separator: str) -> list[Row]:
    try:
        rows = islice(rows_of(head, separator), SAMPLE)
        return [Row(row.line, row.cells[:_MOST_SAMPLED]) for row in rows if not is_comment(row)]
    except DegtreeError:
        return []


def _score(sample: list[Row], separator: str) -> float:
    """A point for each row with two numbers, and less for readings that need more goodwill."""
    rows = [row for row in sample if numbers_in(row) >= 2]
    if separator == MIXED:
        return 0.7 * len(rows)
    score = len(rows) + 0.75 * sum(has_point(row) for row in sample if numbers_in(row) < 2)
    cells = [cell for row in rows for cell in row.cells if cell]
    if separator == "\t" and len({len(row.cells) for row in rows}) > 1:
        return score - 0.5 * all(map(is_number, cells))  # tabs that only line numbers up
    if separator == " ":  # a comma outside a number means that commas separate
        commas = (cell for cell in cells if "," in cell)
        return score - 0.5 * any(cell.endswith(",") or not is_number(cell) for cell in commas)
    return score


def _is_id_and_pair(sample: list[Row]) -> bool:
    """'1 12,40' is a numbered point, not 1 and 12.4, if the first column counts up. A header of
    two names, or a fraction such as 4,05, says otherwise."""
    rows = [list(filter(is_number, row.cells)) for row in sample if numbers_in(row) >= 2]
    shaped = all(len(cells) == 2 and _WHOLE_PAIR.fullmatch(cells[1]) for cells in rows)
    headers = [" ".join(row.cells) for row in sample if not numbers_in(row)]
    named = any(len(header.split()) == 2 and "," not in header for header in headers)
    return shaped and not named and counts_up([cells[0] for cells in rows])
