"""Slides of a run, of a comparison and of a lesson."""

import re
import shutil
import subprocess

import pytest

import degtree_core as dt
from degtree_core.catalogue import Catalogue
from degtree_core.model.trace import timeline
from degtree_core.render import slides
from degtree_core.render.framing import PLAIN_FRAMING
from degtree_core.render.scene import Boxes, Inset, Text
from degtree_core.render.theme import THEMES
from degtree_core.teaching import lessons
from degtree_core.teaching.lesson_slides import lesson_slides

LIGHT = THEMES["light"]
LESSON = """
format = "degtree-lesson"
version = 4
title = "A star"

[[screen]]
title = "Guess"
text = "Look at the *hub*."
points = [[0, 0], [10, 1], [-11, 0], [1, 12], [0, -13]]
algorithm = "dnls"
delta = 3

[screen.question]
ask = "Is it overloaded?"
choices = [{ text = "Never" }, { text = "By one edge", explain = "Four exceeds three." }]
answer = 2
"""


def shapes_of(scene):
    for shape in scene.shapes:
        yield from shapes_of(shape) if isinstance(shape, Inset) else [shape]


def words_of(scene):
    return " ".join(shape.text for shape in shapes_of(scene) if isinstance(shape, Text))


def shipped(title):
    every = (lessons.read_lesson(path, Catalogue()) for path in lessons.built_in())
    return next(one for one in every if one.title == title)


def test_a_slide_lights_its_line_and_lists_the_candidates():
    run = dt.trace(lessons.opening().instance, "dnls", 3)
    [(k, _), *_] = timeline(run).forbidden
    scene = slides.slide(run, k, "A heading", LIGHT, PLAIN_FRAMING)
    [band] = [shape for shape in scene.shapes if isinstance(shape, Boxes)]
    _, middle, _, half = band[0][0]
    lit = [s.text for s in scene.shapes if isinstance(s, Text) and abs(s.y - middle) < half]
    line = run[k - 1].line
    assert " ".join(lit) == f"{line} {run.pseudocode[line - 1].strip()}"
    assert re.search(r"\d+–\d+ out, \d+–\d+ in forbidden by vertex \d", words_of(scene))


def test_a_slide_has_the_search_tree():
    first = next(lesson_slides(shipped("Branch and bound"), LIGHT, PLAIN_FRAMING))
    assert "node 0 ≥ 47" in words_of(first)


def test_a_slide_to_predict_from_names_no_move_and_the_next_one_does():
    pages = list(map(words_of, lesson_slides(shipped("Why DNLS locks"), LIGHT, PLAIN_FRAMING)))
    [asks] = [k for k, page in enumerate(pages) if "Work out the next move" in page]
    assert "worth a look" in pages[asks]
    assert " out, " not in pages[asks]
    assert " out, " in pages[asks + 1]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_a_lessons_answers_are_on_the_following_page(cli, tmp_path):
    (tmp_path / "star.toml").write_text(LESSON, "utf-8")
    assert cli("export star.toml -o star.pdf")[::2] == (0, "")
    text = subprocess.check_output(["pdftotext", tmp_path / "star.pdf", "-"], encoding="utf-8")
    asked, answered = (" ".join(page.split()) for page in text.split("\f")[:-1])
    assert "Look at the hub." in asked
    assert "By one edge" in asked
    assert "Four exceeds" not in asked
    assert "Right: By one edge" in answered
    assert "Four exceeds three." in answered


@pytest.mark.parametrize("name", ["both.svg", "both.tex", "both.html"])
def test_a_comparison_is_exported(cli, tmp_path, name):
    cli("generate special -n 12 -o p.json")
    assert cli(f"export p.json --compare dnls,fls -o {name}")[0] == 0
    written = (tmp_path / name).read_text("utf-8")
    assert "DNLS at" in written
    assert "FLS at" in written


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--compare dnls -o a.svg", "2 to 4 runs, not 1"),
        ("--compare dnls,fls -o a.csv", "A comparison is exported as"),
        ("--compare dnls,fls -a prim -o a.svg", "leave out --algorithm"),
        ("--compare dnls,fls --step 999 -o a.svg", "There is no step 999"),
    ],
)
def test_a_comparison_that_cannot_be_exported_says_why(cli, flags, cause):
    cli("generate special -n 12 -o p.json")
    status, _, said = cli(f"export p.json {flags}")
    assert status
    assert cause in said
