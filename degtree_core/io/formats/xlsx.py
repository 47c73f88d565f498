"""The cells of Excel workbooks (.xlsx; ECMA-376, transitional or strict), read as a stream.

openpyxl would build every style, and while it streams it hides merged cells and unsaved formulas.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from xml.etree.ElementTree import Element

from degtree_core.errors import DegtreeError
from degtree_core.io.markup import elements
from degtree_core.io.text import decode
from degtree_core.notes import choosing
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, Typed, numbers_in, trimmed
from degtree_core.tables.table import SAMPLE, Table, of_rows

MOST_CELLS = 50_000_000
"""Empty ones included: a few bytes can name a cell in the 16,000th column."""
_DATES = {str(number): "d" for number in (*range(14, 23), *range(27, 37), 45, 46, 47)}
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_MERGED = re.compile(r"""mergeCell\s+ref=["'](([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7}))""")


def signature(parts: dict[str, bytes]) -> bool:
    return "xl/workbook.xml" in parts


def read(parts: dict[str, bytes], options: ReadOptions, report: Report) -> Table:
    """The sheet that is wanted: by default, the first with numbers in it, or else the longest."""
    book = _Workbook(parts)
    names = filled = list(book.sheets)
    if not names:
        raise DegtreeError("its workbook has no sheet.")
    if options.part is None and len(names) > 1:
        firsts = (islice(book.rows(name, Report()), SAMPLE) for name in names)
        tops = {name: list(map(numbers_in, rows)) for name, rows in zip(names, firsts, strict=True)}
        longest = max(names, key=lambda name: len(tops[name]))
        filled = [name for name in names if sum(tops[name]) > 1] or [longest]
        filled.sort(key=lambda name: (name in book.hidden, max(tops[name], default=0) < 2))
        if len(filled) > 1:
            report.doubt(
                f"{len(filled)} sheets hold numbers, and only {filled[0]!r} was read.",
                choosing("reads the next", part=names.index(filled[1]) + 1),
            )
    name = names[report.pick(names, "sheet", options.part or names.index(filled[0]) + 1)]
    report.source += f"-{name}" if len(filled) > 1 else ""
    return of_rows(partial(book.rows, name, report), unit="row")


class _Workbook:
    def __init__(self, parts: dict[str, bytes]) -> None:
        self._parts = {name.lower(): part for name, part in parts.items()}
        links = (link for link, _ in elements(self._xml("_rels/workbook.xml.rels"), "Relationship"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        book, self.sheets, self.hidden = self._xml("workbook.xml"), dict[str, str](), set[str]()
        for sheet, _ in elements(book, "sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            self.sheets[name := sheet.get("name", "")] = targets.get(link, "")
            self.hidden |= set() if sheet.get("state", "visible") == "visible" else {name}
        # A program that cannot calculate may save 0 for each formula, and ask for a calculation.
        self._unsaved = ("", "0") if re.search('fullCalcOnLoad="[1t]', book) else ("",)
        self._strings = [_text(one) for one, _ in elements(self._xml("sharedStrings.xml"), "si")]
        codes, self._formats = dict(_DATES), list[str]()
        for style, parent in elements(self._xml("styles.xml"), "numFmt", "xf"):
            key = style.get("numFmtId", "")
            if parent.tag == "numFmts":
                codes[key] = _LITERAL.sub("", style.get("formatCode", "")[:255])
            elif parent.tag == "cellXfs":
                self._formats.append(codes.get(key, ""))

    def _xml(self, target: str) -> str:
        path = posixpath.normpath(posixpath.join("/xl", target.lower()))
        return decode(self._parts.get(path[1:], b"<none/>"), [])

    def rows(self, name: str, report: Report) -> Iterator[Row]:
        """A sheet's rows. A formula with no saved value stands as 0, and goes into the report."""
        xml, number, count = self._xml(self.sheets[name]), 0, 0
        waiting = sorted(_MERGED.findall(xml), key=lambda merge: -int(merge[2]))
        merged = list[tuple[str, int, int, int, str]]()
        try:
            for row, _ in elements(xml, "row"):
                number, cells = int(float(row.get("r", number + 1))), list[str]()
                for cell in row.iterfind("c"):
                    cells += [""] * (_column(cell.get("r", "")) - len(cells))
                    if unsaved := self._is_unsaved(cell):
                        report.unsaved.setdefault(len(cells), cell.get("r", "")[:10])
                    cells.append("0" if unsaved else self._value(cell))
                while waiting and int(waiting[-1][2]) <= number:
                    span, left, top, right, bottom = waiting.pop()
                    value = cells[_column(left)] if _column(left) < len(cells) else ""
                    # A number stands for each of its cells, and a heading only for its column.
                    right = right if isinstance(value, Typed) else left
                    if value and (top, left) != (bottom, right):
                        merged.append((span, _column(left), _column(right) + 1, int(bottom), value))
                merged = [merge for merge in merged if merge[3] >= number]
                for span, start, end, _, value in merged:
                    cells += [""] * (end - len(cells))
                    cells[start:end], count = [value] * (end - start), count + end - start
                    if not any("Merged" in note.text for note in report.notes):
                        report.note(f"Merged cells, such as {span}, each got their one value.")
                if (count := count + len(cells)) > MOST_CELLS:
                    raise DegtreeError("its sheet has too many cells: save the table as CSV.")
                if trimmed(cells):
                    yield Row(number, cells)
        except DegtreeError:
            raise
        except (ValueError, IndexError, OverflowError):
            raise DegtreeError("its workbook is damaged.") from None

    def _is_unsaved(self, cell: Element) -> bool:
        if cell.find("f") is None or (cell.get("t") == "str" and cell.find("v") is not None):
            return False
        return cell.findtext("v", "").strip() in self._unsaved

    def _value(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v", "").strip()
        if kind != "n" or not value:
            known = {"b": str(value == "1"), "inlineStr": _text(cell)}
            return self._strings[int(value)] if kind == "s" and value else known.get(kind, value)
        style = int(cell.get("s", 0))
        code = self._formats[style] if style < len(self._formats) else ""
        if re.search("[dmyhs]", code, re.IGNORECASE):
            return "a date or time"  # as a spreadsheet may make of a typed 1.5
        digits = repr(float(value)).removesuffix(".0")
        return Typed(digits if code.strip("0") else digits.zfill(len(code)))


def _text(string: Element) -> str:
    """The text of a string element, without its phonetic hints."""
    runs = (run for part in string.iter() if part.tag != "rPh" for run in part.iterfind("t"))
    text = "".join(run.text or "" for run in runs)
    return re.sub("_x([0-9A-F]{4})_", lambda code: chr(int(code[1], 16)), text).strip()


def _column(reference: str) -> int:
    """The index of a cell's column, from 0: that of AB12 is 27."""
    letters = reference.rstrip("0123456789")[::-1][:3]
    return sum((ord(letter) - 64) % 27 * 26**k for k, letter in enumerate(letters)) - 1
