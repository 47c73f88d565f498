"""The students' pages in a real browser."""

import csv
import io
import json
from itertools import combinations

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.teaching.homework.assignment import read_homework
from tests.homework import moves_of

STUDENT = "</script><b>Zoë"


def opened(cli, page, folder, flags):
    (folder / "class.txt").write_text(STUDENT, "utf-8")
    assert cli(f"homework {flags} --students class.txt -o hw")[0] == 0
    page.goto(next(folder.glob("hw/students/*")).as_uri())
    return moves_of(read_homework(folder / "hw").run(STUDENT))


def by_mouse(page, move):
    for v in (v for link in move["remove"] + move["add"] for v in link):
        page.click(f'[data-vertex="{v}"]')
    for v, state in move["marks"].items():
        page.click(f"label:has([id='{state}-{v}'])")
    page.click("#confirm")


def by_keyboard(page, move, confirm=True):
    for v in (v for link in move["remove"] + move["add"] for v in link):
        page.press(f'[data-vertex="{v}"]', "Enter")
    for v, state in move["marks"].items():
        page.press(f"[id='{state}-{v}']", "Space")
    if confirm:
        page.press("#confirm", "Enter")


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
    assert not {"answers", "reasons"} & set(json.loads(page.text_content("#exercise")))
    make(page, moves[0])
    make(page, moves[1])
    page.click("#undo")
    page.reload()
    assert page.locator("#moves li").count() == 1
    for move in moves[1:]:
        make(page, move)
    assert page.text_content("#number") == "Finished"
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "handin.json")
    [row] = csv.DictReader(io.StringIO(cli("grade hw handin.json")[1]))
    assert row["student"] == STUDENT and row["score"] == row["out_of"] == str(len(moves))
    assert f"{len(moves)} out of {len(moves)}" in cli("explain handin.json")[1]


def test_practice_gives_the_referees_reason(cli, page, tmp_path):
    moves = opened(cli, page, tmp_path, "-a dnls -d 3 --practice")
    by_mouse(page, moves[0] | {"marks": {}})
    assert "The swap is right, but not the states." in page.text_content("#message")
    page.keyboard.press("Escape")
    for move in moves:
        by_mouse(page, move)
        assert page.text_content("#message").startswith("Right.")
    assert page.text_content("#prompt") == "You got 3 of 4 right at the first try."


def test_a_graph_shows_every_cost_and_a_wrong_move_is_drawn_beside_the_right(cli, page, tmp_path):
    page.set_viewport_size({"width": 360, "height": 720})
    [first, *_] = opened(cli, page, tmp_path, "-a prim -d 2 --instances graph --practice")
    graph = read_homework(tmp_path / "hw").instances[STUDENT]
    costs = graph.costs.of(graph.costs.edges())
    assert sorted(map(float, page.locator(".cost").all_text_contents())) == sorted(costs)
    boxes = [one.bounding_box() for one in page.locator(".cost rect, .vertex rect").all()]
    for a, b in combinations(boxes, 2):
        assert any(
            a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at]
            for at, size in (("x", "width"), ("y", "height"))
        )
    row = graph.costs.matrix()[0]
    by_keyboard(page, {"remove": [], "add": [[0, int(row.argmax())]], "marks": {}}, confirm=False)
    assert page.text_content("#message").startswith("This graph has no edge A–")
    dearest = int(np.where(row < np.inf, row, 0).argmax())
    by_keyboard(page, {"remove": [], "add": [[0, dearest]], "marks": {}})
    said = page.text_content("#message")
    assert said.startswith("Not quite.") and page.locator("line.due").count() == 1
    assert said.endswith(f"weight +{graph.costs.length(*first['add'][0]):.0f}")


def test_any_small_run_can_be_practised_under_its_own_bounds(page, tmp_path):
    trace = dt.trace(dt.generate("hubs", 9, 2), "prim")
    dt.export(trace, tmp_path / "page.html", practice=True)
    page.goto((tmp_path / "page.html").as_uri())
    for move in moves_of(trace):
        by_keyboard(page, move)
    assert page.text_content("#prompt") == "You got 8 of 8 right at the first try."
