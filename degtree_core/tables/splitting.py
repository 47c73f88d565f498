"""From text to a table: CSV, TSV, plain columns, and printouts of R, pandas and databases."""

import re
import unicodedata
from functools import partial
from itertools import islice

from degtree_core.errors import DegtreeError
from degtree_core.tables.options import SEPARATORS, ReadOptions
from degtree_core.tables.separators import (
    find_separator,
    head_of,
    prepared,
    rows_of,
    usual_separator,
)
from degtree_core.tables.table import MIXED, Table, of_rows

_TYPE = r"(?:<[a-z0-9]{2,8}>|[iuf](?:8|16|32|64)|str|\[,[0-9]\])"
_RULE = re.compile(
    r"^(?=.*(?:[-=─═]{4}|\| ?:?--|--:? ?\||-\+|^\|-\|))[-=+|:─-╿ \t]++$"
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
_FULL_WIDTH = re.compile(r"[－０-９](?<!\w.)[０-９．]*+(?!\w)")
"""A number in the wide digits of East Asian keyboards."""
_JOINED_ENDS = re.compile(
    r"^[ \t]*(?![0-9]+[eE]-[0-9])(\()?(\w+)(?(1) ?, ?|(?: ?(?:--|->|–|—) ?| - |-))(\w+)(?(1)\))"
    r"[:=,;\t ]+(?=[-$€£]?[0-9][^\s,;]*(?: [^\W\d]+)?[ \t]*$)",
    re.MULTILINE,
)
"""'A-B: 4' or '(A, B) 4', as textbooks write an edge."""


def split(text: str, options: ReadOptions) -> Table:
    """Cut text into a table. Nothing is decided yet about its header, or about what it holds."""
    if not text.isascii():
        text = _FULL_WIDTH.sub(lambda number: unicodedata.normalize("NFKC", number[0]), text)
    text, start, holds = _undecorated(text), text[:4096], ""
    joined = _JOINED_ENDS.findall(start)
    if len(joined) >= max(2, start.strip().count("\n")) and not options.separator:
        text = _JOINED_ENDS.sub(r"\2\t\3\t", text)
        bracket, *ends = joined[0]
        holds = "" if bracket and "".join(ends).isdigit() else "edges"  # (1, 2) may be a point
    chosen = options.separator
    separator = SEPARATORS[chosen] if chosen else find_separator(head_of(text))
    if separator == MIXED and options.decimal == ",":
        separator = " "
    rows = partial(rows_of, prepared(text, separator), separator)
    return of_rows(rows, text=text, separator=separator, holds=holds)


def split_names(text: str) -> Table:
    """Cut a list of names, such as a class list. A space never separates its cells."""
    text = re.sub(r'\A"?sep=."?\n', "\n", text)  # Excel's hint
    text = _undecorated(text) if "|" in text else text
    if (separator := usual_separator(head_of(text))) == " ":  # one column, but for empty ones
        separator = next((mark for mark in ",;|" if f"{mark}\n" in text + "\n"), "\t")
    rows = partial(rows_of, prepared(text, separator), separator)
    return of_rows(rows, text=text, separator=separator)


def _undecorated(text: str) -> str:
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
