"""From a class list to marks, on the command line and in the window."""

import base64
import csv
import io
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from PIL import Image
from PySide6.QtGui import QDesktopServices

import degtree_resources
from degtree_app.window.shell.homework import GradeHomework, SetHomework
from degtree_core.teaching.homework import variants
from degtree_core.teaching.homework.assignment import homework_json, read_homework
from degtree_core.teaching.homework.class_list import read_class_list
from degtree_core.teaching.homework.graphs import spread
from tests import reference
from tests.homework import handin, moves_of

STORED = Path(__file__).parents[1] / "stored"
IDS = ["ada", "Zoë Ng", "../../up", "=cmd|x", "</script><b>&amp;x", "CON", "{1:SA:=x}", "ADA"]


@pytest.fixture
def folder(cli, tmp_path):
    (tmp_path / "class.txt").write_text("\n".join(IDS), "utf-8")
    assert cli("homework -a dnls -d 3 --students class.txt -o hw")[0] == 0
    return tmp_path / "hw"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("name", variants.SERVED)
@pytest.mark.parametrize("delta", [2, 3, 4])
def test_every_student_has_as_many_decisions(name, delta):
    exercise = variants.exercise(name, delta)
    runs = [variants.variant(exercise, student) for student in ("a", "b")]
    assert [len(moves_of(run)) for run in runs] == [exercise.decisions] * 2
    assert runs[0].solution.instance != runs[1].solution.instance
    for run in runs if name == "dnls" and delta < 4 else ():
        assert any("locked" in move["marks"].values() for move in moves_of(run))


@pytest.mark.parametrize("name", ["dnls", "fwls", "fwls-b", "bcls"])
def test_the_printed_lengths_settle_every_move(name, monkeypatch):
    run = variants.variant(variants.exercise(name, 2), "a")
    points = run.solution.instance.points
    printed = reference.distances(points).round(1)
    monkeypatch.setattr(reference, "distances", lambda _: printed)
    assert reference.swap_search(points, reference.kruskal(points), name, 2) == reference.history(
        run
    )


@pytest.mark.parametrize(
    ("kind", "sample", "work"),
    [("points", "homework-v1", "handin-v1"), ("graph", "homework-v3", "handin-graph-v1")],
)
def test_the_stored_homework_is_still_what_its_students_get(cli, kind, sample, work):
    stored = read_homework(STORED / f"{sample}.json")
    exercise = variants.exercise(stored.algorithm, stored.delta, seed=stored.seed, kind=kind)
    for student, instance in reversed(stored.instances.items()):
        drawn = spread(instance) if kind == "graph" else instance  # that sample is not spread out
        assert variants.variant(exercise, student).solution.instance == drawn
    assert homework_json(stored) == (STORED / f"{sample}.json").read_text("utf-8")
    shutil.copy(STORED / f"{sample}.json", "homework.json")
    shutil.copy(STORED / f"{work}.json", "handin.json")
    marks = rows_of(cli("grade . handin.json")[1])
    assert [(row["student"], row["score"]) for row in marks] == [("ada", "3"), ("Zoë Ng", "0")]


def test_a_students_graph_is_spread_out_alike_on_every_machine():
    stored = read_homework(STORED / "homework-prim-v3.json")
    exercise = variants.exercise(stored.algorithm, stored.delta, seed=stored.seed, kind="graph")
    for student, instance in stored.instances.items():
        assert variants.variant(exercise, student).solution.instance == instance


@pytest.mark.parametrize(("name", "version"), [("homework", 1), ("homework", 3), ("handin", 1)])
def test_the_stored_samples_fit_their_schemas(name, version):
    from referencing import Registry, Resource

    schemas = {
        path.name: json.loads(path.read_text("utf-8"))
        for path in (degtree_resources.ROOT / "schemas").iterdir()
    }
    registry = Registry().with_resources(
        (key, Resource.from_contents(schema)) for key, schema in schemas.items()
    )
    validator = jsonschema.Draft202012Validator(schemas[f"{name}.schema.json"], registry=registry)
    sample = json.loads((STORED / f"{name}-v{version}.json").read_text("utf-8"))
    assert validator.is_valid(sample) and not validator.is_valid(sample | {"version": 2})


def test_ids_stay_text_and_steer_no_file(folder, cli, tmp_path):
    pages = sorted((folder / "students").iterdir())
    assert len({page.name.lower() for page in pages}) == len(IDS)
    assert all(re.fullmatch(r"[a-z0-9-]+-[0-9a-f]{10}\.html", page.name) for page in pages)
    assert not any("<b>&amp;" in page.read_text("utf-8") for page in pages)
    (tmp_path / "none").mkdir()
    students = [row["student"] for row in rows_of(cli("grade hw none")[1])]
    assert students == [f"'{one}" if one[0] == "=" else one for one in IDS]
    assert not any("<b>&amp;" in page.read_text("utf-8") for page in folder.glob("feedback/*"))


def test_moodle_xml_has_the_documented_shape(folder):
    data = (folder / "moodle.xml").read_bytes()
    category, *questions = ElementTree.fromstring(data)
    assert data.startswith(b"<?xml") and category.findtext("category/text").startswith("$course$/")
    for student, question in zip(IDS, questions, strict=True):
        text, file = question.findtext("questiontext/text"), question.find("questiontext/file")
        assert question.get("type") == "cloze" and question.findtext("name/text").endswith(student)
        assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in text
        assert Image.open(io.BytesIO(base64.b64decode(file.text))).format == "PNG"
        assert text.count("{") == len(gaps_of(question)) == int(question.findtext("defaultgrade"))
    assert data.count(b"<![CDATA[<p>") == len(IDS)


def gaps_of(question):
    """The weight and the right answers of each gap, by the Cloze syntax of Moodle's manual."""
    gaps = re.findall(r"\{(\d*):(\w+):(.*?)\}", question.findtext("questiontext/text"))
    assert all(kind == "SHORTANSWER" and not set("*#\\") & set(text) for _, kind, text in gaps)
    return [
        (int(weight or 1), [one[1:] for one in text.split("~") if one[0] == "="])
        for weight, _, text in gaps
    ]


@pytest.mark.parametrize(
    "flags", ["-a dnls -d 2", "-a dnls -d 3", "-a fls -d 2", "-a fls -d 3 -n 20", "-a prim -d 3"]
)
def test_moodle_gives_each_move_the_one_mark_that_we_do(cli, tmp_path, flags):
    assert cli(f"homework {flags} --count 2 -o hw")[0] == 0
    homework = read_homework(tmp_path / "hw")
    _, *questions = ElementTree.parse(tmp_path / "hw/moodle.xml").getroot()
    for student, question in zip(homework.instances, questions, strict=True):
        moves = moves_of(homework.run(student))
        for move, (weight, answers) in zip(moves, gaps_of(question), strict=True):
            edges = " ".join(f"{u}-{v}" for u, v in move["remove"] + move["add"])
            assert weight == 1
            assert answers[0].startswith(edges)
            assert len(answers) < 500
            states = answers[0].removeprefix(edges).split()
            assert set(move["marks"].values()) <= set(states) and bool(states) == ("dnls" in flags)
            if "fls" in flags:  # the question's rule for ties picks the algorithm's own move
                numbers = [[int(v) for v in re.findall(r"\d+", one)] for one in answers]
                assert len(answers) > 8 and min(numbers) == move["remove"][0] + move["add"][0]


def test_no_two_homeworks_share_a_moodle_category(cli, tmp_path):
    (tmp_path / "other.txt").write_text("emmy", "utf-8")
    categories = []
    for flags in ("--count 1", "--count 1 --seed 1", "--count 1 -n 7", "--students other.txt"):
        assert cli(f"homework -a prim -d 3 {flags} -o hw")[0] == 0
        categories.append(
            ElementTree.parse(tmp_path / "hw/moodle.xml").findtext(".//category/text")
        )
    assert len(set(categories)) == 4 and all(one.count("/") == 2 for one in categories)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_sheets_ask_and_the_key_answers(folder):
    sheets, key = (
        subprocess.check_output(["pdftotext", folder / name, "-"], encoding="utf-8")
        for name in ("sheets.pdf", "key.pdf")
    )
    run = read_homework(folder).run("ada")
    answer = "{}–{} out".format(*moves_of(run)[0]["remove"][0])
    assert sheets.count("\f") == len(IDS) and answer in key and answer not in sheets
    assert f"{reference.distances(run.solution.instance.points)[0, 5]:.1f}" in sheets


def test_no_hand_in_stops_the_rest(folder, cli, tmp_path):
    homework, box = read_homework(folder), tmp_path / "in"
    right = {student: moves_of(homework.run(student)) for student in IDS}
    unlocked = [right["CON"][0] | {"marks": {}}, *right["CON"][1:]]
    files = {
        "a": handin("ada", right["ada"], instance={"points": [[0, 0]]}),
        "b": handin("Zoë Ng", right["Zoë Ng"])[:-30],
        "c": handin("ADA", right["ADA"], saved="2026-02-02"),
        "d": handin("ADA", [], saved="2026-01-01"),
        "e": handin("nobody", []),
        "f": handin("CON", unlocked),
        "g": handin("../../up", [{"remove": [[0, 99]], "add": [[-1, 3]]}]),
    }
    box.mkdir()
    for name, text in files.items():
        (box / f"{name}.json").write_text(text, "utf-8")
    status, _, said = cli("grade hw in -o marks.csv")
    marks = {row["student"]: row for row in rows_of((tmp_path / "marks.csv").read_text("utf-8"))}
    assert status == 0 and {row["out_of"] for row in marks.values()} == {"4"}
    assert [marks[one]["score"] for one in ("ada", "ADA", "CON", "../../up")] == [
        "4",
        "4",
        "3",
        "0",
    ]
    assert marks["Zoë Ng"]["status"] == "damaged" and marks["'=cmd|x"]["status"] == "missing"
    for word in ("Damaged: in/b", "Repeated: in/d", "Foreign: in/e", "Missing", "broken most"):
        assert word in said.replace("\\", "/")
    assert "Move 1" in (folder / marks["CON"]["feedback"]).read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("Noether, Emmy\r\nada\r\n\r\n", ["Noether, Emmy", "ada"]),
        ("Name;Student ID\nAda;007\nZoë;8\n", ["007", "8"]),
    ],
)
def test_class_lists(tmp_path, text, ids):
    (tmp_path / "list").write_bytes(text.encode("utf-16"))
    assert read_class_list(tmp_path / "list", None, []) == ids


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("homework -a kry -d 3 --count 2 -o hw", "no homework for 'kry'"),
        ("homework -a dnls -d 5 --count 2 -o hw", "no swap to make"),
        ("homework -a dnls -d 3 --count 2 -n 90 -o hw", "from 6 to 20 vertices"),
        ("homework -a dnls -d 3 --count 2 -o star.json", "not a folder"),
        ("homework -a dnls -d 3 --count 2 --instances maze -o hw", "choose points or graph"),
        ("grade . star.json", "has no homework.json"),
    ],
)
def test_bad_requests_name_the_cause(cli, line, cause):
    status, _, said = cli(line)
    assert status and cause in said


def test_the_window_sets_grades_and_steps_through(user, tmp_path, monkeypatch):
    folder, box = tmp_path / "hw", tmp_path / "in"
    user.menu("Learn", "Set homework")
    dialog = user.window.findChild(SetHomework)
    dialog.count.setValue(2)
    dialog.folder.edit.setText(str(folder))
    user.press("Make the homework")
    user.wait(lambda: "holds 2 exercises" in dialog.report.toPlainText())
    assert "12 vertices in the plane, with 4 moves to make" in dialog.report.toPlainText()
    urls = []
    monkeypatch.setattr(QDesktopServices, "openUrl", urls.append)
    user.press("Open a page")
    user.press("Open the folder")
    page, place = (Path(url.toLocalFile()) for url in urls)
    assert "student-001" in page.read_text("utf-8") and place == folder
    assert "No program here could open" in dialog.report.toPlainText()
    dialog.reject()
    box.mkdir()
    moves = moves_of(read_homework(folder).run("student-001"))
    (box / "one.json").write_text(handin("student-001", moves[:2]))
    user.menu("Learn", "Grade homework")
    dialog = user.window.findChild(GradeHomework)
    dialog.folder.edit.setText(str(folder))
    dialog.handins.edit.setText(str(box))
    user.press("Grade")
    user.wait(dialog.step.isEnabled)
    user.press("Step through")
    user.wait(lambda: "out of" in user.narration)
    dialog.reject()
    assert "student-001: 2 out of 4" in user.narration and (folder / "marks.csv").exists()

    user.generate("uniform", 9)
    user.paths[:] = [folder / "homework.json"]
    user.window.opener.open(box / "one.json")
    user.settle()
    user.playback.seek(2)
    assert user.narration.startswith("Move 1 is right")
