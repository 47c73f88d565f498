"""A workbook's cells are read as the spreadsheet shows them, or refused by name."""

import datetime
import io
import zipfile

import openpyxl
import pytest

import degtree_core as dt
from degtree_core.io import ReadOptions, read
from tests.cost_dialects import saved, workbook, zipped
from tests.reading import told

POINTS = [["x", "y"], [1.5, 2], [3, 4]]


def rewritten(data, *replacements):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in replacements:
        assert any(old in text for text in members.values())
        members = {name: text.replace(old, new) for name, text in members.items()}
    return zipped(members)


def test_a_formula_needs_its_saved_value():
    unsaved = workbook([["x", "y", "bound"], [0, 0, "=1+1"], [1, 1, 3]])
    for data in (unsaved, rewritten(unsaved, ("</f><v />", "</f><v>0</v>"))):
        with pytest.raises(dt.DegtreeError, match="formula in cell C2"):
            read(data, "x")
    assert read(rewritten(unsaved, ("</f><v />", "</f><v>2</v>")), "x").document.bounds == (2, 3)


def test_an_unsaved_formula_matters_only_where_it_is_used():
    beside = workbook([["x", "y", "area"], [1.5, 2, "=A2*B2"], [3, 4, "=A3*B3"]])
    assert read(beside, "x").document.points.tolist() == POINTS[1:]
    edges = [["from", "to", "cost"], ["a", "b", 1], ["b", "c", "=2*C2"]]
    matrix = [[None, "a", "b", "c"], ["a", 0, 1, 2], ["b", "=C2", 0, 3], ["c", 2, 3, 0]]
    for cells in (edges, matrix):
        with pytest.raises(dt.DegtreeError, match=r"formula in cell [BC]3"):
            read(workbook(cells), "x")


def test_merged_cells_share_their_value():
    book = openpyxl.Workbook()
    for row in (["Masts"], ["x", "y", "bound"], [0, 0, 1], [5, 1], [7, None, 3]):
        book.active.append(row)
    for span in ("A1:C1", "C3:C4", "A5:B5"):
        book.active.merge_cells(span)
    reading = read(saved(book.save), "x")
    assert reading.document.bounds == (1, 1, 3) and reading.document.points[2].tolist() == [7, 7]
    assert "Merged cells, such as C3:C4" in told(reading)


@pytest.mark.parametrize("decimal", [None, ","])
def test_a_typed_number_is_never_guessed_again(decimal):
    data = workbook([["x", "y"], [1.234, "2,5"], [2.345, "3,5"]])
    points = read(data, "x", ReadOptions(decimal=decimal)).document.points
    assert points.tolist() == [[1.234, 2.5], [2.345, 3.5]]


def test_a_date_is_no_coordinate():
    with pytest.raises(dt.DegtreeError, match="row 4, x is 'a date or time'"):
        read(workbook([*POINTS, [datetime.date(2024, 5, 1), 7]]), "x")


def test_strict_open_xml_and_many_styles_change_nothing():
    strict = rewritten(
        workbook(POINTS),
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
        ("</cellXfs>", "<xf/>" * 1000 + "</cellXfs>"),
    )
    assert read(strict, "x").document.points.tolist() == POINTS[1:]


def test_the_sheet_with_the_numbers_is_read():
    book = openpyxl.Workbook()
    book.active.append(["Survey of", 2024])
    sheet = book.create_sheet("Masts")
    for row in POINTS:
        sheet.append(row)
    reading = read(saved(book.save), "x")
    assert reading.document.points.tolist() == POINTS[1:] and not reading.report.doubtful
