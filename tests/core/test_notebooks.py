"""What a notebook shows, and the player in a real browser."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure

import degtree_core as dt

TUTORIAL = Path(__file__).parents[2] / "docs/tutorial.ipynb"
LABELS = ["</script><b>", "$5 and $6", r"\alpha_", "a&b", '"quoted"', "Zürich"]
LABELLED = dt.Instance(dt.generate("star5").points, "<i>$x^$", LABELS)


def texts(picture):
    return [one.text for one in ElementTree.fromstring(picture).iterfind(".//{*}text")]


@pytest.mark.filterwarnings("ignore:Proactor event loop")  # from pyzmq, on Windows
def test_the_tutorial_runs_and_draws_without_qt(tmp_path, monkeypatch):
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    book = nbformat.read(TUTORIAL, 4)
    assert not any(cell.get("outputs") for cell in book.cells)
    book.cells += [nbformat.v4.new_code_cell("import sys; assert 'PySide6' not in sys.modules")]
    nbclient.execute(book, cwd=tmp_path)
    outputs = [output for cell in book.cells for output in cell.get("outputs", ())]
    kinds = [kind for output in outputs for kind in output.get("data", ())]
    assert kinds.count("text/html") >= 2 and kinds.count("image/svg+xml") >= 2
    assert "image/png" in kinds and not any(one.get("name") == "stderr" for one in outputs)


def test_points_and_trees_draw_themselves_with_their_labels_as_text():
    assert set(texts(LABELLED._repr_svg_())) == {*LABELS, "<i>$x^$: 6 points"}
    assert "<i>$x^$: dnls at δ = 3" in texts(dt.solve(LABELLED)._repr_svg_())
    assert texts(dt.Instance([])._repr_svg_()) == ["untitled: 0 points"]
    assert "<iframe" in dt.trace([(1, 2)])._repr_html_()


def test_large_ones_stay_small_enough_to_save():
    picture = dt.generate("uniform", 50_000, 1)._repr_svg_()
    assert len(picture) < 300_000 and "data:image/png" in picture
    assert texts(picture) == ["uniform-50000-seed1: 50,000 points"]
    page = dt.trace(dt.generate("uniform", 1500, 1))._repr_html_()
    assert len(page) < 300_000 and "step through it in the window" in page
    page = dt.trace(dt.generate("uniform", 900, 1), "prim")._repr_html_()
    assert len(page) < 1_000_000
    assert "901 of them are shown" in page


def test_plot_draws_in_the_points_own_coordinates():
    solution, figure = dt.solve(LABELLED), Figure()
    ax = figure.subplots()
    assert solution.plot(ax) is ax
    figure.draw_without_rendering()  # mathtext would fail on the name
    assert np.array_equal(ax.collections[0].get_segments(), LABELLED.points[solution.edges])
    assert sorted(text.get_text() for text in ax.texts) == sorted(LABELS)
    assert not any(text.get_parse_math() for text in (*ax.texts, ax.title))


@pytest.mark.parametrize("points", [[(1, 1)], [(0, 0), (5, 0), (9, 0)], [(2, 2)] * 3])
def test_plot_suits_flat_sets_on_shared_axes(points):
    figure = Figure()
    for ax in (*figure.subplots(1, 2, sharex=True, sharey=True), figure.add_subplot()):
        dt.solve(points).plot(ax)
        figure.draw_without_rendering()
        assert ax.viewLim.fully_contains(*points[-1])


def test_plot_says_what_it_lacks(monkeypatch):
    with pytest.raises(dt.DegtreeError, match="one matplotlib Axes"):
        dt.solve(LABELLED).plot(Figure().subplots(2))
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(dt.DegtreeError, match="pip install matplotlib"):
        dt.solve(LABELLED).plot()


def test_players_on_one_page_keep_to_themselves(page):
    traces = dt.trace(LABELLED), dt.trace(dt.generate("uniform", 8, 1), "prim")
    page.set_content("".join(trace._repr_html_() for trace in traces))
    first, second = page.frames[1:]
    first.click("#next")
    page.keyboard.press("ArrowRight")
    assert first.text_content("#narration") == traces[0][2].text
    assert (
        first.text_content("h1") == "<i>$x^$: dnls at δ = 3" and not first.locator("h1 *").count()
    )
    line = traces[0].pseudocode[traces[0][2].line - 1]
    assert first.text_content("[aria-current]") == line.strip()
    assert second.text_content("#narration") == traces[1][0].text
    second.select_option("#speed", label="Fast")
    second.click("#play")
    second.wait_for_selector(f"#status:has-text('step {len(traces[1])} of')")
    assert first.text_content("#status").startswith("step 3 of")
    for player in (first, second):  # no scroll bar, and no gap below
        player.wait_for_function("document.body.offsetHeight <= innerHeight && innerHeight != 640")
