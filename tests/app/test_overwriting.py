"""No command destroys what it read, a homework's files or earlier marks."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest

import degtree_core as dt
import degtree_resources
from degtree_app.cli import main
from degtree_app.cli.commands import gui
from degtree_app.window.shell import application
from degtree_core.teaching.homework import folder as folders

STORED = Path(__file__).parents[1] / "stored"
POINTS = "x,y,remark\n0,0,a\n3,0,b\n0,4,c\n5,5,d\n"


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "export pts.csv -o pts.csv",
        "export pts.csv -o sub/../pts.csv",
        "export pts.csv -o hard.csv",
        "export soft.csv -o pts.csv",
        "export pts.csv -o soft.csv",
        "solve pts.csv -o pts.csv",
        "solve pts.csv --trace pts.csv",
        "solve pts.csv --plugin my_algorithm.py -o my_algorithm.py",
        "solve trace.json -o trace.json",
        "solve tree.json -a prim -d 2 -o tree.json",
        "solve star.json --metric manhattan -o remarked.json --trace star.json",
        "solve remarked.json -o remarked.json",
    ],
)
def test_a_file_that_was_read_is_not_replaced(cli, tmp_path, line):
    if "soft" in line and sys.platform == "win32":
        pytest.skip("making a symbolic link takes a privilege")
    Path("sub").mkdir()
    Path("pts.csv").write_text(POINTS)
    os.link("pts.csv", "hard.csv")
    if "soft" in line:
        Path("soft.csv").symlink_to("pts.csv")
    shutil.copy(degtree_resources.ROOT / "examples/my_algorithm.py", ".")
    assert cli("solve star.json -o tree.json --trace trace.json")[0] == 0
    remarked = json.loads(Path("star.json").read_text()) | {"remark": "mine"}
    Path("remarked.json").write_text(json.dumps(remarked))
    target = Path(line.split()[-1])
    before = target.read_bytes()
    status, _, said = cli(line)
    assert status == 1
    assert "saving would destroy it" in said
    assert target.read_bytes() == before


def test_an_output_that_holds_all_of_the_input_may_replace_it(cli):
    star = dt.load("star.json")
    assert cli("solve star.json -o star.json")[0] == 0
    assert cli("solve star.json -o star.json")[0] == 0
    assert cli("solve star.json --trace star.json")[0] == 0
    assert dt.load("star.json").solution.instance == star


@pytest.fixture
def week(cli, tmp_path):
    """A homework's folder, with a hand-in and a zipped one beside it."""
    Path("hw/students").mkdir(parents=True)
    shutil.copy(STORED / "homework-v1.json", "hw/homework.json")
    for name in ("pages.csv", "key.pdf", "students/ada.html"):
        Path("hw", name).write_text("sent")
    Path("in").mkdir()
    shutil.copy(STORED / "handin-v1.json", "in")
    Path("in/late.zip").write_bytes(b"PK\3\4")


@pytest.mark.parametrize(
    "target",
    ["hw/pages.csv", "hw/key.pdf", "hw/homework.json", "hw/students/ada.html", "in/late.zip"],
)
def test_marks_replace_no_file_of_the_homework(cli, week, tmp_path, target):
    before = snapshot(tmp_path)
    status, _, said = cli(f"grade hw in -o {target}")
    assert status == 1
    assert "saving would destroy it" in said
    assert snapshot(tmp_path) == before


def test_good_marks_outlive_a_typo_and_a_late_batch(cli, week):
    assert cli("grade hw in -o in/marks.csv")[0] == 0
    good = Path("in/marks.csv").read_text()
    status, _, said = cli("grade hw inn -o in/marks.csv")
    assert (status, said) == (
        1,
        "degtree: There is no file or folder inn, so nothing was graded.\n",
    )
    assert "earlier" not in cli("grade hw in hw -o in/marks.csv")[2]
    assert Path("in/marks.csv").read_text() == good
    assert "marks-earlier-1.csv" in cli("grade hw in/late.zip -o in/marks.csv")[2]
    assert Path("in/marks-earlier-1.csv").read_text() == good


@pytest.mark.parametrize("failing", range(9))
def test_a_homework_that_fails_half_way_leaves_the_sent_one(tmp_path, monkeypatch, failing):
    """Three files are written, three moved aside and three moved in. Each of those may fail."""
    names = ("homework.json", "students/a.html", "key.pdf")
    folders.write(tmp_path, dict.fromkeys(names, b"sent"))
    before, calls = snapshot(tmp_path), iter(range(99))

    def flaky(real):
        def call(*arguments):
            if next(calls) == failing:
                raise PermissionError(13, "")
            return real(*arguments)

        return call

    monkeypatch.setattr(Path, "rename", flaky(Path.rename))
    monkeypatch.setattr(Path, "replace", flaky(Path.replace))
    with pytest.raises(dt.DegtreeError, match=r"Cannot save [^.]*\w\.\w+: .* was changed"):
        folders.write(tmp_path, dict.fromkeys(names, b"new"))
    assert snapshot(tmp_path) == before
    assert not (tmp_path / "earlier-1").exists()


def test_a_window_may_save_to_the_file_that_it_was_started_with(tmp_path, monkeypatch):
    path = tmp_path / "points.json"
    dt.save(dt.generate("uniform", 5), path)
    monkeypatch.setattr(gui, "has_display", lambda: True)
    monkeypatch.setattr(application, "run", lambda *_: dt.save(dt.generate("uniform", 6), path))
    assert main(["gui", str(path)]) == 0
    assert len(dt.load(path)) == 6
