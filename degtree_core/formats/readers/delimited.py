"""CSV, TSV, plain columns, and tables as R, pandas, databases and Markdown print them."""

import re
from collections.abc import Iterator
from itertools import groupby, islice

from degtree_core.errors import DegtreeError
from degtree_core.formats.readers.cells import (
    GAPS,
    MIXED,
    find_separator,
    has_point,
    head_of,
    is_comment,
    join_words,
    rows_of,
)
from degtree_core.formats.readers.grid import Grid, grid_table
from degtree_core.model.columns import headings
from degtree_core.model.columns.choices import SEPARATORS, Layout, Report
from degtree_core.model.columns.numerals import is_number, is_whole
from degtree_core.model.columns.table import SAMPLE, Row, Table

_TYPE = r"(?:<[a-z0-9]{2,8}>|[iuf](?:8|16|32|64)|str)"
_RULE = re.compile(
    rf"^(?=.*(?:[-=─═]{{4}}|\| ?:?--|--:? ?\||-\+))[-=+|:─-╿ \t]++$"
    rf"|^[ \t|]*+(?:{_TYPE}[ \t|]*+){{2,}}$",
    re.MULTILINE,
)
"""A line that only draws the table, or gives its columns' types."""

_FOOTER = re.compile(
    r"\n[ \t]*(?:EOF|END|\[[0-9]+ rows x [0-9]+ columns\]|\([0-9]+ rows?\))[\s,;]*\Z", re.IGNORECASE
)
_LEFT_OUT = re.compile(
    r"^[ \t|]*+(?:(?:\.\.\.?|…|⋮)[ \t|,]*+)++$|^#.{0,12} [0-9,]+ more rows|omitted [0-9]+ rows",
    re.MULTILINE,
)
_FILLERS = re.compile(r"#|%|//|[(\[].*|coord.*|pos(?:ition)?", re.IGNORECASE)


def read_delimited(text: str, layout: Layout, report: Report) -> Table:
    text = _undecorated(text)
    head = head_of(text)
    separator = SEPARATORS[layout.separator] if layout.separator else find_separator(head)
    if separator == MIXED and layout.decimal == ",":
        separator = " "
    if separator in (" ", MIXED):
        grid = _spaced(text, head, separator, report)
    else:
        grid = Grid(rows_of(text, separator), separator)
    return grid_table(grid, layout, report)


def _undecorated(text: str) -> str:
    """Without the rules and footers that printers add. Line numbers stay as they were."""
    if re.search("[│┆║]", text[:4096]):
        text = re.sub("[│┆║]", "|", text)
    if _RULE.search(text, 0, 4096):
        text = _RULE.sub("", text)
    if footer := _FOOTER.search(text, max(0, len(text) - 200)):
        text = text[: footer.start()]
    if len(text) < 100_000 and (gap := _LEFT_OUT.search(text)):
        line = text.count("\n", 0, gap.start()) + 1
        raise DegtreeError(
            f"line {line} shows that this printout leaves rows out: print them all, or save as CSV."
        )
    return text


def _spaced(text: str, head: str, separator: str, report: Report) -> Grid:
    """Spaces part cells, but also the words of a label or a heading. The cut that is taken is the
    first under which the header fits the rows."""
    sample = list(islice(rows_of(head, separator), SAMPLE))
    data = [row for row in sample if has_point(row) and not is_comment(row)]
    if data:
        _doubt_commas(data, separator, report)
    above = [row for row in sample if data and row.line < data[0].line]
    if not above or separator == MIXED:
        return Grid(map(_joined_label, rows_of(text, separator)), " ", spaced=True)
    line = above[-1].line
    wide = {row.line: row for row in islice(rows_of(head, GAPS), SAMPLE)}
    words = [cell for cell in above[-1].cells if not _FILLERS.fullmatch(cell)]
    joined = list(map(join_words, data))
    gapped = [wide.get(row.line, row) for row in data]
    header = wide.get(line, above[-1]).cells
    if joined != data and _fits(words, data):
        return Grid(rows_of(text, " "), " ", spaced=True, headers={line: words})
    if joined != gapped and all(map(has_point, gapped)) and _fits(header, gapped):
        return Grid(rows_of(text, GAPS), " ", printed=True)
    merged = [
        name
        for is_axis, run in groupby(words, headings.is_axis)
        for name in (run if is_axis else [" ".join(run)])
    ]
    names = next((names for names in (words, header, merged) if _fits(names, joined)), words)
    return Grid(
        map(_joined_label, rows_of(text, " ")),
        " ",
        spaced=True,
        headers={line: names},
        printed=_is_printed(head, line),
    )


def _joined_label(row: Row) -> Row:
    return join_words(row) if len(row.cells) > 3 and not row.cells[0].startswith("#") else row


def _is_printed(head: str, line: int) -> bool:
    """R and pandas indent or quote a header that has no name over the row names."""
    return head.split("\n")[line - 1].startswith((" ", '"'))


def _fits(names: list[str], rows: list[Row]) -> bool:
    """Has every column a name, but perhaps one of row numbers, and are x and y over numbers?"""
    if len({len(row.cells) for row in rows}) > 1:
        return False
    cells = rows[0].cells
    unnamed = len(cells) - len(names)
    if unnamed not in (0, 1) or (unnamed and not is_whole(cells[0].rstrip(":")) and len(names) > 2):
        return False
    axes = headings.axes(names)
    return not axes or all(is_number(cells[unnamed + i]) for i in axes[0] + axes[1])


def _doubt_commas(rows: list[Row], separator: str, report: Report) -> None:
    if separator == MIXED:
        report.doubt(
            f"From line {rows[0].line} on, both spaces and commas were taken to separate columns, "
            "so that a comma parts x from y (--decimal comma if it marks decimals)."
        )
        return

    def with_commas() -> Iterator[bool]:
        for column in zip(*(filter(is_number, row.cells) for row in rows), strict=False):
            if all(re.fullmatch(r"-?[0-9]+,[0-9]+", cell) for cell in column):
                yield True
            elif not all(map(is_whole, column)):
                yield from (True, True)

    if len(rows) > 1 and sum(with_commas()) == 1 and all(len(r.cells) <= 3 for r in rows):
        report.doubt(
            f"From line {rows[0].line} on, only one column has commas. They were read as decimal "
            "marks, but may separate x from y (--columns N reads both from column N)."
        )
