"""The students' pages in a real browser."""

import csv
import io
import json
import re
from itertools import combinations

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.render.page.document import Page
from degtree_core.teaching.homework.assignment import read_homework
from degtree_core.teaching.homework.lower_bound import whole_answer
from degtree_core.teaching.pages.exercise import exercise_page
from tests.homework import moves_of
from tests.pages.driving import PHONE, assert_accessible, by_keyboard, by_mouse, ends_of, pick

STUDENT = "</script><b>Zoë"
RELEASED_KEY = "degtree-ca1cc792c43aaa74"
"""Where an earlier release kept this student's moves for DNLS at δ = 3."""
HANDIN = {"handin": {}, "file": "handin.json"}


def opened(cli, page, folder, flags):
    (folder / "class.txt").write_text(STUDENT, "utf-8")
    assert cli(f"homework {flags} --students class.txt -o hw")[0] == 0
    page.goto(next(folder.glob("hw/students/*")).as_uri())
    return moves_of(read_homework(folder / "hw").run(STUDENT))


@pytest.mark.parametrize(
    ("name", "make", "width"),
    [
        ("dnls", by_mouse, 1280),
        ("dnls --instances graph", by_keyboard, 360),
        ("prim", by_mouse, 360),
    ],
)
def test_from_the_first_click_to_the_marks(cli, page, tmp_path, name, make, width):
    page.set_viewport_size({"width": width, "height": 720})
    moves = opened(cli, page, tmp_path, f"-a {name} -d 3")
    assert STUDENT in page.text_content(".whose")
    assert not re.search('"(answers|frames)"', page.text_content("#data"))
    make(page, moves[0])
    make(page, moves[1])
    page.press("#undo", "Enter")
    page.reload()
    assert page.locator("#moves li").count() == 1
    page.press("#redo", "Enter")
    for move in moves[2:]:
        make(page, move)
    assert page.text_content("#number") == "Finished."
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "handin.json")
    [row] = csv.DictReader(io.StringIO(cli("grade hw handin.json")[1]))
    assert row["student"] == STUDENT and row["score"] == row["out_of"] == str(len(moves))
    assert f"{len(moves)} out of {len(moves)}" in cli("explain handin.json")[1]


def test_practice_gives_the_referees_reason(cli, page, tmp_path):
    moves = opened(cli, page, tmp_path, "-a dnls -d 3 --practice")
    by_keyboard(page, moves[0] | {"marks": {}})
    assert "The swap is right, but not the states." in page.text_content("#message")
    page.keyboard.press("Escape")
    for move in moves:
        by_keyboard(page, move)
        assert page.text_content("#message").startswith("Right.")
    assert page.text_content("#prompt") == "You got 3 of 4 right at the first try."


def test_a_graph_shows_every_cost_and_a_wrong_move_is_drawn_beside_the_right(cli, page, tmp_path):
    page.set_viewport_size({"width": 360, "height": 720})
    [first, *_] = opened(cli, page, tmp_path, "-a prim -d 2 --instances graph --practice")
    graph = read_homework(tmp_path / "hw").instances[STUDENT]
    costs = graph.costs.of(graph.costs.edges())
    assert sorted(map(float, page.locator(".picture .tag").all_text_contents())) == sorted(costs)
    boxes = [one.bounding_box() for one in page.locator(".picture .tag").all()]
    for a, b in combinations(boxes, 2):
        assert any(
            a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at]
            for at, size in (("x", "width"), ("y", "height"))
        )
    row = graph.costs.matrix()[0]
    pick(page, 0, int(row.argmax()))
    assert page.text_content("#message").startswith("This graph has no edge A–")
    dearest = int(np.where(row < np.inf, row, 0).argmax())
    by_keyboard(page, {"remove": [], "add": [[0, dearest]], "marks": {}})
    said = page.text_content("#message")
    assert said.startswith("Not quite.")
    assert page.locator(".picture :is([data-style=picked], [data-style=preview])").count() == 2
    assert said.endswith(f"weight +{graph.costs.length(*first['add'][0]):.0f}")


def test_any_small_run_can_be_practised_under_its_own_bounds(page, tmp_path):
    trace = dt.trace(dt.generate("hubs", 9, 2), "prim")
    dt.export(trace, tmp_path / "page.html", practice=True)
    page.goto((tmp_path / "page.html").as_uri())
    for move in moves_of(trace):
        by_keyboard(page, move)
    assert page.text_content("#prompt") == "You got 8 of 8 right at the first try."


def test_nothing_is_chosen_or_left_out_for_the_student(cli, page, tmp_path):
    page.set_viewport_size(PHONE)
    [first, *_] = opened(cli, page, tmp_path, "-a dnls -d 2 --instances graph")
    graph = read_homework(tmp_path / "hw").instances[STUDENT]
    for u, v in first["remove"] + first["add"]:
        page.fill("#typed", (graph.label(u) + graph.label(v)).lower())
        page.press("#typed", "Enter")
    assert page.locator("#states [role=radiogroup]").count() == len(set(ends_of(first)))
    assert not page.locator("#states :checked").count()
    page.press("#confirm", "Enter")
    assert not page.locator("#moves li").count()
    assert_accessible(page)
    page.press("#save", "Enter")
    assert "half made" in page.text_content("#message")
    assert page.text_content("#saving").startswith("Not saved yet.")
    with page.expect_download():
        page.press("#save", "Enter")
    assert page.text_content("#saving").startswith("Your browser was asked to save")


def test_a_double_tap_acts_once(cli, page, tmp_path):
    page.set_viewport_size(PHONE)
    opened(cli, page, tmp_path, "-a prim -d 2 --practice")
    page.dblclick("#reveal")
    assert page.locator("#moves li").count() == 1


def test_more_digits_cover_no_vertex(cli, page, tmp_path):
    page.set_viewport_size(PHONE)
    opened(cli, page, tmp_path, "-a dnls -d 3")
    page.check("#precise")
    centres = [one.bounding_box() for one in page.locator(".vertex").all()]
    for tag in (one.bounding_box() for one in page.locator(".picture .tag").all()):
        for x, y in ((one["x"] + 22 - tag["x"], one["y"] + 22 - tag["y"]) for one in centres):
            assert not (-3 < x < tag["width"] + 3 and -3 < y < tag["height"] + 3)


def test_a_dead_end_is_explained(page, tmp_path):
    graph = dt.Instance.from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 3)], [1, 2, 9, 3])
    run = dt.trace(graph, "prim", 2, root=1)
    (tmp_path / "page.html").write_text(exercise_page(run, "homework", "", Page(), HANDIN), "utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    for link in ([1, 2], [1, 3]):
        by_keyboard(page, {"remove": [], "add": [link], "marks": {}})
    assert page.text_content("#prompt").startswith("A dead end: no open vertex")


def test_moves_that_an_earlier_page_kept_are_found(cli, page, tmp_path):
    [first, *_] = opened(cli, page, tmp_path, "-a dnls -d 3")
    draft = {"first": None, "out": None, "into": None, "marks": {}}
    kept = json.dumps({"moves": [first], "draft": draft, "notes": [], "saved": ""})
    page.evaluate("([key, kept]) => localStorage.setItem(key, kept)", [RELEASED_KEY, kept])
    page.reload()
    assert page.locator("#moves li").count() == 1


@pytest.mark.parametrize("name", ["mst", "furer-raghavachari"])
def test_the_textbooks_algorithms_are_homework_too(cli, page, tmp_path, name):
    moves = opened(cli, page, tmp_path, f"-a {name} -d 2 --instances graph")
    for move in moves:
        by_keyboard(page, move)
    (tmp_path / "handin.json").write_text(page.input_value("#copy"), "utf-8")
    [row] = csv.DictReader(io.StringIO(cli("grade hw handin.json")[1]))
    assert row["score"] == row["out_of"] == str(len(moves))


def test_multipliers_are_typed_kept_and_marked(cli, page, tmp_path):
    page.set_viewport_size(PHONE)
    opened(cli, page, tmp_path, "-a lower-bound -d 2")
    page.fill("#multiplier-0", "-1")
    assert "must be a number of 0 or more" in page.text_content("#message")
    page.fill("#multiplier-0", "")
    for v, value in whole_answer(read_homework(tmp_path / "hw").run(STUDENT)).items():
        page.fill(f"#multiplier-{v}", f"{value:g},0")
    page.reload()
    assert_accessible(page)
    (tmp_path / "handin.json").write_text(page.input_value("#copy"), "utf-8")
    [row] = csv.DictReader(io.StringIO(cli("grade hw handin.json")[1]))
    assert (row["score"], row["out_of"]) == ("1", "1")
