"""Cutting text into rows of cells, and working out the separator from the first of them."""

import csv
import re
from collections.abc import Iterator

from degtree_core.errors import DegtreeError
from degtree_core.tables import headings
from degtree_core.tables.header import TITLE_ROWS
from degtree_core.tables.numerals import counts_up, is_amount, is_number, with_minus
from degtree_core.tables.options import SEPARATORS
from degtree_core.tables.pairs import split_pair
from degtree_core.tables.rows import Row, has_point, is_comment, lines_of, numbers_in, trimmed
from degtree_core.tables.table import MIXED, sample_of

BRACKETED_LINE = re.compile(r"^[ \t]*+[(\[]([^()\[\]\n]*+)[)\]],?[ \t]*$", re.MULTILINE)
_WHOLE_PAIR = re.compile(r"-?[0-9]+,(?:0|[1-9][0-9]*)")
_BLANKED = {" ": "\t\u00a0", MIXED: "\t\u00a0,;:=[]"}
_BRACKET = re.compile(r"(\([0-9]+\.[0-9]+\))|[()]")
"""Any round bracket, unless a pair of them is an accountant's minus sign."""
_MOST_SAMPLED = 60


def prepared(text: str, separator: str) -> str:
    """The text as `rows_of` wants it: without brackets round whole lines, and with all the marks
    that count as a space turned into one."""
    if "(" in text or "[" in text:
        text = BRACKETED_LINE.sub(r"\1", text)
    for mark in _BLANKED.get(separator, ""):
        text = text.replace(mark, " ")
    return _BRACKET.sub(r" \1 ", text) if separator == MIXED else text


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not blank, with cells trimmed and no empty cells at the end."""
    lines, delimiter = (line + "\n" for line in lines_of(text)), separator[0]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    above = 0
    try:
        for raw in reader:
            if reader.line_num > above + 1:
                _check_quotes(raw, delimiter, above + 1)
            above = reader.line_num
            if cells := trimmed(list(map(str.strip, raw))):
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
    """The separator under which most of the first rows hold a point or an edge."""
    samples = {separator: _sample(head, separator) for separator in (*SEPARATORS.values(), MIXED)}
    usual = _most_cutting(samples)
    if any(headings.ends(row.cells) for row in samples[usual][:TITLE_ROWS] if not numbers_in(row)):
        return usual
    scores = {separator: _score(rows, separator) for separator, rows in samples.items()}
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        return usual
    numbered = best == " " and '"' not in head and _is_id_and_pair(samples[" "])
    lines = [rows[0].cells for rows in samples.values() if len(rows) == 1]  # '12,40 35,7 58,63'
    paired = numbered or any(len(cells) > 2 and all(map(split_pair, cells)) for cells in lines)
    return MIXED if paired else best


def usual_separator(head: str) -> str:
    """Whatever the cells hold, the mark that cuts the most rows; a space if none does."""
    return _most_cutting({mark: _sample(head, mark) for mark in "\t;|,"})


def _most_cutting(samples: dict[str, list[Row]]) -> str:
    cut = {mark: sum(len(row.cells) > 1 for row in samples[mark]) for mark in "\t;|,"}
    return max(cut, key=cut.__getitem__) if any(cut.values()) else " "


def _sample(head: str, separator: str) -> list[Row]:
    try:
        rows = sample_of(rows_of(prepared(head, separator), separator))
        return [Row(row.line, row.cells[:_MOST_SAMPLED]) for row in rows if not is_comment(row)]
    except DegtreeError:
        return []


def _score(sample: list[Row], separator: str) -> float:
    """Score 1 for each row with two numbers, and less for a row with an edge between two names,
    with a pair in one cell, or with two numbers only under mixed separators."""
    if separator == ";":
        sample = [Row(line, list(map(with_minus, cells))) for line, cells in sample]
    rows = [row for row in sample if numbers_in(row) >= 2]
    if separator == MIXED:
        return 0.7 * len(rows)
    score = len(rows) + 0.75 * sum(has_point(row) for row in sample if numbers_in(row) < 2)
    score += (0.78 if separator == " " else 0.8) * _count_named_edges(sample, separator)
    cells = [cell for row in rows for cell in row.cells if cell]
    if separator == "\t" and len({len(row.cells) for row in rows}) > 1 and not _has_diagonal(rows):
        return score - 0.5 * all(map(is_number, cells))  # tabs that only line numbers up
    if separator == " ":  # a comma outside a number means that commas separate
        commas = (cell for cell in cells if "," in cell)
        return score - 0.5 * any(cell.endswith(",") or not is_number(cell) for cell in commas)
    return score


def _has_diagonal(rows: list[Row]) -> bool:
    """Does the kth row have 0 in its kth cell? Then its empty cells are gaps in a matrix."""
    diagonal = (row.cells[k : k + 1] for k, row in enumerate(rows[:_MOST_SAMPLED]))
    return len(rows) > 2 and all(cell in (["0"], ["0.0"]) for cell in diagonal)


def _count_named_edges(sample: list[Row], separator: str) -> int:
    """Count the rows that have no point, but a cost after two names or with a unit.

    Between spaces, 'Site A 12,40' is no edge: there, some name must stand at both ends.
    """
    edges = [
        row.cells
        for row in sample
        if any(map(is_amount, row.cells[2:]))
        and not has_point(row)
        and not (any(map(is_number, row.cells[:2])) and any(map(is_number, row.cells[2:])))
    ]
    recur = {cells[0] for cells in edges} & {cells[1] for cells in edges}
    return len(edges) if recur or separator != " " else 0


def _is_id_and_pair(sample: list[Row]) -> bool:
    """'1 12,40' is a numbered point, not 1 and 12.4, if the first column counts up. A header of
    two names, or a fraction such as 4,05, says otherwise."""
    rows = [list(filter(is_number, row.cells)) for row in sample if numbers_in(row) >= 2]
    shaped = all(len(cells) == 2 and _WHOLE_PAIR.fullmatch(cells[1]) for cells in rows)
    headers = [" ".join(row.cells) for row in sample if not numbers_in(row)]
    named = any(len(header.split()) == 2 and "," not in header for header in headers)
    return shaped and not named and counts_up([cells[0] for cells in rows])
