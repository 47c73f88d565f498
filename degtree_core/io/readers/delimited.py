"""CSV, TSV, plain columns, and tables as R, pandas, databases and Markdown print them."""

import re
from itertools import islice

from degtree_core.errors import DegtreeError
from degtree_core.io.readers.cells import MIXED, Grid, find_separator, has_point, head_of, rows_of
from degtree_core.io.readers.grid import grid_table
from degtree_core.io.readers.spaced import labelled_rows, spaced_grid
from degtree_core.tables.choices import SEPARATORS, Layout, Report
from degtree_core.tables.numerals import counts_up, is_number, is_whole
from degtree_core.tables.table import SAMPLE, Table

_TYPE = r"(?:<[a-z0-9]{2,8}>|[iuf](?:8|16|32|64)|str|\[,[0-9]\])"
_RULE = re.compile(
    r"^(?=.*(?:[-=─═]{4}|\| ?:?--|--:? ?\||-\+))[-=+|:─-╿ \t]++$"
    rf"|^[ \t|]*+(?:{_TYPE}[ \t|]*+){{2,}}+$",
    re.MULTILINE,
)
"""A line that only draws the table, or gives its columns' types."""

_FOOTER = re.compile(
    r"\n[ \t]*(?:EOF|END|\[[0-9]+ rows x [0-9]+ columns\]|\([0-9]+ rows?\)|(?:Name: .*)?dtype: \w+)"
    r"[\s,;]*\Z",
    re.IGNORECASE,
)
_LEFT_OUT = re.compile(
    r"^[ \t|]*+(?:(?:\.\.\.?|…|⋮)[ \t|,]*+)++$|^#.{0,12} [0-9,]+ more rows|omitted [0-9]+ rows",
    re.MULTILINE,
)
_LONGEST_PRINTOUT = 100_000


def read_delimited(text: str, layout: Layout, report: Report) -> Table:
    text = undecorated(text)
    head = head_of(text)
    separator = SEPARATORS[layout.separator] if layout.separator else find_separator(head)
    if separator == MIXED and layout.decimal == ",":
        separator = " "
    if separator == MIXED:
        grid = Grid(labelled_rows(text, MIXED), " ", spaced=True)
    elif separator == " ":
        grid = spaced_grid(text, head)
    else:
        grid = Grid(rows_of(text, separator), separator)
    table = grid_table(grid, layout, report)
    if separator == MIXED:
        line = next(row.line for row in rows_of(head, MIXED) if has_point(row))
        report.doubt(
            f"From line {line} on, spaces, commas and brackets were all taken to separate cells, "
            "so that a comma parts x from y (--decimal comma if it marks decimals)."
        )
    elif not (layout.decimal or layout.columns or table.names):
        _doubt_commas(table, separator, report)
    return table


def undecorated(text: str) -> str:
    """Without the rules, margins and footers that printers add. Line numbers stay as they were."""
    start = text[:4096]
    if all(line.startswith(("##", "#>")) for line in islice(filter(None, start.split("\n")), 20)):
        text = re.sub(r"(?m)^#[#>] ?", "", text)  # R's output in a report
    if re.search("[│┆║]", start):
        text = re.sub("[│┆║]", "|", text)
    if "[1,]" in start:  # the row numbers of a matrix in R
        text = re.sub(r"(?m)^( *+)\[([0-9]+),\]", r"\1 \2  ", text)
    if _RULE.search(text, 0, 4096):
        text = _RULE.sub("", text)
    if footer := _FOOTER.search(text, max(0, len(text) - 200)):
        text = text[: footer.start()]
    if len(text) < _LONGEST_PRINTOUT and (gap := _LEFT_OUT.search(text)):
        line = text.count("\n", 0, gap.start()) + 1
        raise DegtreeError(f"line {line} shows that this printout leaves rows out: print them all.")
    return text


def _doubt_commas(table: Table, separator: str, report: Report) -> None:
    """Beside a column of whole numbers, 12,40 may be a point rather than a number."""
    columns = {i: table.head(i) for i in range(min(table.width, SAMPLE))}
    numeric = [i for i, column in columns.items() if all(map(is_number, column))]
    whole = [i for i in numeric if all(map(is_whole, columns[i]))]
    commas = [i for i in numeric if all("," in cell for cell in columns[i])]
    shaped = (len(numeric), len(whole), len(commas)) == (2, 1, 1) and len(table.sample) > 1
    if shaped and (separator in " \t" or counts_up(columns[whole[0]])):
        report.doubt(
            f"From line {table.sample[0].line} on, the commas of column {commas[0] + 1} were read "
            f"as decimal marks, but may part x from y (--columns {commas[0] + 1} reads them so)."
        )
