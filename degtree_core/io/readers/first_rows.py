"""A first row of whole numbers may be a point, a count of the points, or a default header."""

from collections.abc import Sequence

from degtree_core.tables.choices import Ambiguous, Report
from degtree_core.tables.numerals import is_number, is_whole
from degtree_core.tables.table import Row


def check_count_line(row: Row, held: int, headed: bool, unit: str, report: Report) -> None:
    """For a row that cannot be a point. Above a header it may also be a title, such as a year."""
    claim = f"{unit} {row.line} declares {int(row.cells[0]):,} points but the file holds {held:,}"
    if held in map(int, row.cells):
        if len(row.cells) > 1:
            report.note(f"{unit.title()} {row.line} counts the points, and was skipped.")
    elif headed:
        report.doubt(f"Unless it is a title, {claim} (--header yes skips it).")
    else:
        raise Ambiguous(f"{claim}: mend it, or have that {unit} skipped (--header yes).")


def is_first_row_a_point(sample: Sequence[Row], rows: int, unit: str, report: Report) -> bool:
    """For a row that could be a point. It stays one unless it is also written unlike all others."""
    line, cells = sample[0]
    if rows < 3 or not all(map(is_whole, cells)):
        return True
    others = [cell for row in sample[1:] for cell in row.cells if is_number(cell)]
    decimals = all("." in cell or "," in cell for cell in others)
    # A program that writes 12.0 or 1.50 would not have written a point as 6 3.
    unlike = decimals and (len(sample) > 20 or any(cell.endswith("0") for cell in others))
    if cells == list(map(str, range(len(cells)))):
        what = "the header that pandas writes"
    elif int(cells[0]) == rows - 1 or cells == ["2", str(rows - 1)]:
        what = "a count of the points"
        unlike = unlike or (cells[1:] == ["0"] and rows > 5 and "0" not in others)  # and no edges
    elif unlike and int(cells[0]) > 1:
        what, unlike = f"a count, though {rows - 1:,} points follow", False
    else:
        return True
    start = f"{unit.title()} {line} ({' '.join(cells[:6])})"
    if unlike:
        report.doubt(f"{start} was skipped as {what}, but may be a point (--header no keeps it).")
    else:
        report.doubt(f"{start} was read as a point, but may be {what} (--header yes skips it).")
    return not unlike
