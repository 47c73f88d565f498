"""Points between spaces, where a space may also stand inside a label or a heading."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import groupby, islice, pairwise, zip_longest
from typing import NamedTuple

from degtree_core.tables import headings
from degtree_core.tables.numerals import is_number, is_whole
from degtree_core.tables.rows import Row, has_point, is_comment, lines_of, trimmed
from degtree_core.tables.separators import head_of
from degtree_core.tables.table import SAMPLE, Table, of_rows

_QUALIFIER = re.compile(r"(?:coord(?:inate)?s?|pos(?:ition)?)\.?", re.IGNORECASE)
_WIDEST = 500


class Regrouped(NamedTuple):
    """A table in which the words of each label are one cell."""

    table: Table
    headers: Mapping[int, list[str]] = {}
    """By line, the names that a row gives if it turns out to be the header."""
    printed: bool = False
    """Is the table laid out like a printed data frame?"""

    def names(self, row: Row) -> list[str]:
        return self.headers.get(row.line, row.cells)


def regrouped(table: Table) -> Regrouped:
    """Group the words in the first way under which the header fits the rows: each word on its
    own, by the gutters of a table that is lined up, or each run of words together."""
    if not table.spaced:
        return Regrouped(table)
    data = [row for row in table.sample if has_point(row) and not is_comment(row)]
    lines = head_of(table.text).split("\n")
    data = [row for row in data if row.line <= len(lines)]
    above = [row for row in table.sample if data and row.line < data[0].line]
    if not above or table.separator != " ":
        return Regrouped(table.edited(_with_labels_joined))
    named = [row for row in above if headings.axes(row.cells[:_WIDEST])]
    under = above[above.index(named[-1]) + 1 :] if named else []
    top = named[-1] if named and all(map(is_comment, under)) else above[-1]
    left_out = 0
    if len(above) > 1 and len(top.cells) == 1 and lines[above[-2].line - 1][0] == " ":
        top, left_out = above[-2], top.line  # pandas prints its index's name under the header
    header, words = lines[top.line - 1], _without_fillers(top.cells)
    joined = list(map(join_words, data))
    plain = _fits(words, joined) and len(words) == len(joined[0].cells)
    headers = {top.line: words}
    printed = header.startswith((" ", '"'))
    indexed = (printed or not plain) and is_whole(data[0].cells[0].rstrip(":"))
    apart = joined != data and _fits(words, data) and (indexed or len(words) == len(data[0].cells))
    labelled = plain and not is_whole(joined[0].cells[0])
    texts = [lines[row.line - 1] for row in data]
    if cuts := [] if apart or labelled else _gutters(header, texts, joined):
        rows = partial(_cut, table.text, cuts, top.line)
        table, headers = of_rows(rows, text=table.text, separator=" "), {}
    elif not apart:
        ways = (words, re.split(r"\s{2,}|\t", header.strip()), _merged(words))
        headers = {top.line: next((names for names in ways if _fits(names, joined)), words)}
        table = table.edited(_with_labels_joined)
    if left_out:
        table = table.edited(lambda rows: (row for row in rows if row.line != left_out))
    return Regrouped(table, headers, printed)


def join_words(row: Row) -> Row:
    """Make one cell of each run of words. In 'Site (2)', the number belongs to the label."""
    runs = groupby(row.cells, lambda cell: is_number(cell) and ("(" not in cell or "." in cell))
    cells = [cell for numeric, run in runs for cell in (run if numeric else [" ".join(run)])]
    return Row(row.line, cells)


def _without_fillers(words: list[str]) -> list[str]:
    """Drop the words that name no column, so that '# X coord (m)' is the one name X."""
    return [
        word
        for before, word in pairwise(["", *words])
        if not (word[:1] in "([=" or (not before and word in ("#", "%", "//")))
        and not (_QUALIFIER.fullmatch(word) and headings.is_axis(before))
    ]


def _with_labels_joined(given: Iterable[Row]) -> Iterator[Row]:
    """Join each run of words in the first rows. Later rows are joined only when they turn out too
    long, which saves looking at every cell."""
    rows = iter(given)
    for row in islice(rows, SAMPLE):
        yield join_words(row) if has_point(row) and not is_comment(row) else row
    yield from rows


def _merged(words: list[str]) -> list[str]:
    """Join the words between the axes, so that 'Node ID X Y' has three names."""
    runs = groupby(words, headings.is_axis)
    return [name for is_axis, run in runs for name in (run if is_axis else [" ".join(run)])]


def _fits(names: list[str], rows: list[Row]) -> bool:
    """Has every column a name, but perhaps the first, and are x and y over numbers?"""
    cells = rows[0].cells
    unnamed = len(cells) - len(names)
    if unnamed not in (0, 1) or len({len(row.cells) for row in rows}) > 1:
        return False
    axes = headings.axes(names)
    return not axes or all(is_number(cells[unnamed + i]) for i in axes[0] + axes[1])


def _gutters(header: str, lines: list[str], joined: list[Row]) -> list[int]:
    """Where the columns start, if blanks run down between them and each but the first has a name.
    Empty if the table is not lined up, or if its runs of words give the same cells."""
    block = [header, *lines]
    unfit = (len(line) > _WIDEST or re.search(r'["\t]|^ *[(\[]', line) for line in block)
    if len(lines) < 2 or any(unfit):
        return []
    ink = "".join("x" if set(column) - {" ", None} else " " for column in zip_longest(*block))
    starts = [found.start() for found in re.finditer("x+", ink)]
    named = [a for a, b in pairwise([*starts, len(ink)]) if header[a:b].strip()]
    cuts = named if named[:1] == starts[:1] else [0, *named]
    rows = [Row(0, _slices(line, cuts)) for line in lines]
    cells = (cell.split() for row in rows for cell in row.cells)
    clash = any(len(words) > 1 and all(map(is_number, words)) for words in cells)
    if clash or len(cuts) < 2 or [row.cells for row in rows] == [row.cells for row in joined]:
        return []
    columns = ([line[a:b] for line in block] for a, b in pairwise([*named, len(ink)]))
    return cuts if all(map(_is_lined_up, columns)) and all(map(has_point, rows)) else []


def _is_lined_up(column: list[str]) -> bool:
    """Do a name and the cells under it all start together, or all end together?"""
    ends = {len(cell.rstrip()) for cell in column}
    return len(ends) == 1 or all(cell[:1].strip() for cell in column)


def _slices(line: str, cuts: list[int]) -> list[str]:
    return [line[a:b].strip() for a, b in pairwise([0, *cuts[1:], len(line)])]


def _cut(text: str, cuts: list[int], header: int) -> Iterator[Row]:
    """Cut each line at the gutters, or at its spaces if it is not lined up like the first ones."""
    for number, line in enumerate(lines_of(text), 1):
        aligned = number >= header and not any(line[cut - 1 : cut].strip() for cut in cuts[1:])
        if line.strip():
            cells = _slices(line, cuts) if aligned and line[0] != "#" else line.split()
            yield Row(number, cells if number > header else trimmed(cells))
