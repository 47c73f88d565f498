"""The player in a real browser."""

import pytest

import degtree_core as dt
from degtree_core.model.trace import state_at
from degtree_core.settings import nearest_delta
from tests.pages.driving import assert_accessible

GAP = dt.Instance.from_edges(
    6, [(0, 3), (0, 5), (1, 2), (2, 3), (0, 4), (3, 4), (1, 5)], [3, 5, 7, 8, 14, 18, 19], "ABCDEF"
)
EVERY_STEP = """() => {
  const scrub = document.getElementById("scrub"), found = [];
  for (let k = scrub.max; k > 0; k--) {
    scrub.value = k;
    scrub.dispatchEvent(new Event("input"));
    const drawn = ".picture :is([data-style=tree], [data-style=entering])";
    const lines = [...document.querySelectorAll(drawn)];
    const edges = lines.map(line => line.getAttribute("d")).join("").split("M").length - 1;
    found.unshift([document.getElementById("narration").textContent, edges]);
  }
  return found;
}"""


def opened(page, folder, trace):
    dt.export(trace, folder / "run.html")
    page.goto((folder / "run.html").as_uri())


def test_it_plays_every_kind_of_instance_and_step_backwards_too(page, tmp_path):
    points = dt.generate("special", 12, 2)
    names = ["dnls", "mst", "double-tree", "christofides", "exact", "furer-raghavachari"]
    runs = [dt.trace(points, name, nearest_delta(dt.ALGORITHMS[name], 2)) for name in names]
    runs += [
        dt.trace(dt.generate(kind, 9, 1), "prim") for kind in ("hubs", "graph", "random-costs")
    ]
    runs += [dt.trace(dt.Instance(points.points, metric="manhattan")), dt.trace([(1, 2)])]
    runs += [
        dt.prove(points, claim, delta=delta)
        for claim, delta in (("degree-five", 5), ("hardness", 3))
    ]
    for run in runs:
        opened(page, tmp_path, run)
        due = [[step.text, len(state_at(run, k).edges)] for k, step in enumerate(run, 1)]
        assert page.evaluate(EVERY_STEP) == due


def test_a_node_of_the_search_leads_to_its_step(page, tmp_path):
    run = dt.trace(GAP, "branch-and-bound", 2)
    opened(page, tmp_path, run)
    assert page.locator("#nodes button").count() == 1
    page.keyboard.press("End")
    nodes = [(k, step.node) for k, step in enumerate(run, 1) if step.node]
    assert page.locator("#nodes button").count() == len(nodes)
    page.locator("#nodes button").nth(1).click()
    assert page.input_value("#scrub") == str(nodes[1][0])
    assert_accessible(page)


def test_the_words_and_the_picture_light_each_other(page, tmp_path):
    run = dt.trace(dt.generate("special", 60, 1))
    opened(page, tmp_path, run)
    page.fill("#scrub", str(next(k for k, step in enumerate(run, 1) if step.kind == "swap")))
    page.check("#magnify")
    entering, green = (
        page.locator("#narration .named").nth(1),
        page.locator(".picture [data-style=entering]"),
    )
    entering.hover()
    width = "path => path.getBBox().width"
    assert page.locator(".glow path").evaluate(width) == pytest.approx(green.evaluate(width))
    page.hover("h1")
    assert not page.locator(".lit, .glow path").count()
    box = green.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert page.locator(".lit").all_text_contents() == [entering.text_content()]
    page.locator(".term", has_text="semi-lock").first.hover()
    assert "may not rise above its bound" in page.inner_text("#meaning")
    page.click("#back")
    page.locator("#candidates tr").nth(1).focus()
    assert page.locator(".glow path").count() == 2


def test_a_page_grows_with_the_changes_and_not_with_the_picture(tmp_path):
    def bytes_a_step(n):
        run = dt.trace(dt.generate("uniform", n, 4), "mst")
        dt.export(run, tmp_path / "run.html")
        return (tmp_path / "run.html").stat().st_size / len(run)

    assert bytes_a_step(800) < min(bytes_a_step(400), 800)
