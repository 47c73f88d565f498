"""A class list gives its students, no more and no fewer, and says how it was read."""

import pytest

import degtree_core as dt
from degtree_core.teaching.homework.class_list import read_class_list
from tests.cost_dialects import workbook

IDS = ["s001", "s002", "s003"]
LISTS = {
    "one a line": ("s001\n\ns002\ns003\n", "each whole line"),
    "empty cells beside": ("s001;;\ns002;;\ns003;;\n", "each whole line"),
    "a quoted line break": (
        'Student ID,Note\ns001,\ns002,"late\nexcused"\ns003,\n',
        "'Student ID'",
    ),
    "an unknown heading": ("Tunnus\ns001\ns002\ns003\n", "'Tunnus'"),
    "unknown headings": ("Sıra;Bölüm;Öğrenci\n1;A;s001\n2;B;s002\n3;C;s003\n", "'Öğrenci'"),
    "a title": ("sep=;\nGraphs 2024;\n;\nKod;Grupa\ns001;A\ns002;A\ns003;B\n", "'Kod'"),
    "a gradebook": (
        "Student,ID,SIS User ID,Quiz\n,,,Manual Posting\n    Points Possible,,,10\n"
        'A,11,s001,7\nB,12,s002,9\nC,13,s003,\n"Student, Test",99,,\n',
        "'SIS User ID'",
    ),
    "a gradebook in another order": (
        "ID,Student\n,Points Possible\ns001,A\ns002,B\ns003,C\n",
        "'ID'",
    ),
    "ids with gaps": ("ID number,Username\n12,s001\n,s002\n14,s003\n", "'Username'"),
    "a title that could be a heading": ("Students\nKod;Rok\ns001;I\ns002;I\ns003;I\n", "'Kod'"),
    "Markdown": ("```\n| ID |Group|\n|---|---|\n|s001|A|\n|s002|A|\n|s003|A|\n```\n", "'ID'"),
    "formulas beside": (workbook([["ID", "Sum"], *([one, "=1+1"] for one in IDS)]), "'ID'"),
    "a workbook": (workbook([["Group", "Login"], *(["A", one] for one in IDS)]), "'Login'"),
}


def students(tmp_path, data, column=None):
    notes = []
    (tmp_path / "list").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_class_list(tmp_path / "list", column, notes), notes


@pytest.mark.parametrize("name", LISTS)
def test_the_column_and_the_count_are_told(tmp_path, name):
    data, source = LISTS[name]
    found, notes = students(tmp_path, data)
    assert found == IDS and "3 students" in notes[0] and source in notes[0]


def test_a_first_student_is_no_heading(tmp_path):
    assert students(tmp_path, "ada\nbob2\ncy7\n")[0] == ["ada", "bob2", "cy7"]


def test_one_word_over_full_names_is_a_heading_and_says_so(tmp_path):
    names = "Opiskelija\nAda Lovelace\nEmmy Noether\nAlan Turing\n"
    found, notes = students(tmp_path, names)
    assert len(found) == 3 and "put the heading Name above it" in notes[0]
    assert len(students(tmp_path, "Name\n" + names)[0]) == 4


def test_a_missing_value_is_no_id(tmp_path):
    with pytest.raises(dt.DegtreeError, match="line 3 has no id"):
        students(tmp_path, "Matrikelnummer\n7001\nn/a\n7003\n")


def test_a_column_can_be_chosen(tmp_path):
    assert students(tmp_path, "Ada,s001\nBob,s002\nCy,s003\n", "2")[0] == IDS
    with pytest.raises(dt.DegtreeError, match="no column 'Mail'"):
        students(tmp_path, "Name,ID\nAda,1\n", "Mail")
