import json

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

import degtree_core as dt
import degtree_resources
from degtree_app.model.modes.build import Build
from degtree_app.model.refusals import algorithms_serving
from degtree_core.catalogue import Catalogue
from degtree_core.model.trace import timeline
from degtree_core.teaching import lessons

PLUGIN = degtree_resources.ROOT / "examples/my_algorithm.py"


@pytest.mark.parametrize(
    ("out", "into", "answer"),
    [
        ((6, 8), (8, 0), "vertex 0 is locked"),
        ((6, 9), (8, 9), "Allowed, and the best"),
        ((6, 10), (7, 10), "+2.97, which is 1.05 more than swapping 6–9 for 8–9"),
        ((6, 8), (2, 3), "close a cycle"),
        ((5, 13), (11, 13), "relieves no overloaded vertex"),
    ],
)
def test_why_not_this_swap(user, out, into, answer):
    user.key("L", "W")
    user.click(user.spot(*out))
    user.join(*into)
    assert answer in user.feedback and len(user.points) == 16


def test_why_not_this_edge_by_keyboard(user):
    user.choose("prim")
    user.key("2", "G")
    user.type("7")
    user.key("W")
    user.workspace.banner.entry.setFocus()
    full = next(v for v in range(16) if user.canvas.moment.state.mark(v) == "full")
    user.type(f"{full}-12")
    assert f"vertex {full} is full" in user.feedback
    user.type("99")
    assert "no vertex '99'" in user.feedback
    user.choose("cube2")
    user.canvas.setFocus()
    user.key("W")
    assert "one move at a time" in user.notice


def test_hovering_tells_a_vertexs_story(user):
    user.key("L")
    QTest.mouseMove(user.canvas, QPoint(1, 1))
    QTest.mouseMove(user.canvas, user.spot(0))
    assert "degree 4, overloaded, locked; last changed at step 4" in user.window.status.text.text()


def test_predict_keeps_the_score_and_hides_the_answer(user):
    user.key("P", "End")
    assert user.playback.position == 2 and user.canvas.moment.listing is None
    user.click(user.spot(0, 4))
    user.join(3, 4)
    assert user.feedback.startswith("Right.") and not user.session.mode.prompt
    user.press("Next question")
    assert "Vertex 0" in user.session.mode.prompt and not user.feedback
    QTest.mouseMove(user.canvas, QPoint(1, 1))
    QTest.mouseMove(user.canvas, user.spot(0))
    assert "degree 4, overloaded, its state is decided next" in user.window.status.text.text()
    user.press("Semi-locked")
    assert user.feedback.startswith("Not quite.") and "it is locked" in user.feedback
    user.press("Next question")
    user.click(user.spot(6, 8))
    user.drag(user.spot(8), user.spot(0))
    assert "vertex 0 is locked" in user.feedback
    assert user.feedback.endswith("DNLS: 6–9 out, 8–9 in, weight 15.81 − 13.89 = +1.92")
    assert "Yours: 6–8 out, 0–8 in, weight 47.89 − 12.37 = +35.52" in user.feedback
    drawn = {one.label: list(one.edges) for one in user.canvas.moment.extras if len(one.edges)}
    assert drawn == {
        "your leaving edge": [(6, 8)],
        "your new edge": [(0, 8)],
        "DNLS removes": [(6, 9)],
        "DNLS adds": [(8, 9)],
    }
    assert user.workspace.banner.title.text() == "Predict: 1 of 3 right"
    user.key("Esc", "End")
    assert user.playback.position == 18


def test_a_tie_counts_as_right(user):
    user.generate("grid", 4)
    user.choose("prim")
    user.key("P")
    user.join(0, 2)
    assert user.feedback.startswith("Right.") and "ties with 0–1" in user.feedback


def test_the_change_in_weight_shows_before_the_student_commits(user):
    user.key("P")
    mode, entry = user.session.mode, user.workspace.banner.entry
    assert (3, 4) in mode.in_play() and len(mode.in_play()) > 4
    user.click(user.spot(0, 4))
    assert mode.reading((3, 4)) == "weight +0.82" and not mode.reading((0, 1))
    entry.setFocus()
    QTest.keyClicks(entry, "3 4")
    assert user.feedback == "0–4 out, 3–4 in, weight 24.84 − 24.02 = +0.82" and not mode.asked


def test_predict_tells_the_alleles_that_decide(user):
    user.choose("rpm")
    user.key("P")
    assert "vertex 0 has allele" in user.session.mode.prompt


def test_the_activities_work_on_a_graph_with_missing_edges_and_negative_costs(user):
    edges, points = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)], [(0, 0), (9, 0), (0, 9), (-9, 0)]
    user.playground.open(dt.Instance.from_edges(4, edges, [-4, -2, 0, 0, 3], points=points))
    user.key("2", "P")
    user.click(user.spot(0, 3))
    user.join(1, 3)
    assert user.feedback == "This graph has no edge 1–3." and not user.session.mode.asked
    user.join(2, 3)
    assert "1 more than" in user.feedback and "weight 0 − (−2) = +2" in user.feedback
    user.key("Esc", "B")
    for link in ((1, 3), (0, 1), (1, 2), (0, 3)):
        user.join(*link)
    user.settle()
    assert "of weight −4." in user.feedback and "trails 0" in user.feedback


def test_build_rank_and_save(user, tmp_path):
    user.generate("star4", 5)
    user.key("B")
    for link in ((0, 1), (1, 2), (0, 2)):
        user.join(*link)
    assert "cycle" in user.feedback and len(user.canvas.moment.extras[-1].edges) == 3
    user.key("Ctrl+Z")
    user.press("Use the MST")
    assert "vertex 0 has degree 4" in user.feedback
    user.click(user.spot(0, 1))
    user.join(1, 2)
    user.settle()
    assert "Your tree beats" in user.feedback
    assert "Your tree" in [row.entry.title for row in user.workspace.ranking.rows]
    user.answers.append("Cancel")
    user.key("Esc")
    assert isinstance(user.session.mode, Build) and "tree that you built" in user.asked[-1]
    user.paths.append(tmp_path / "mine.json")
    user.key("Ctrl+S", "Esc")
    mine = dt.load(tmp_path / "mine.json")
    assert dt.check(mine) == [] and mine.edges == [(0, 2), (0, 3), (0, 4), (1, 2)]
    assert user.runner.trace.solution.algorithm == "dnls"


def test_compare(user):
    user.press("Compare")
    user.press("Add a pane")
    view, comparison = user.workspace.compare_view, user.playground.comparison
    user.choose("cube2", view.panes[2].algorithm)
    assert [(one.solution.algorithm, one.solution.delta) for one in comparison.results] == [
        ("dnls", 3),
        ("prim", 3),
        ("cube2", 2),
    ]
    assert (
        "optimal" in view.panes[0].result.text()
        and "above the optimum" in view.panes[1].result.text()
    )
    shared = set.intersection(*(set(one.solution.edges) for one in comparison.results))
    marked = view.panes[0].canvas.moment.extras[0].edges.tolist()
    assert set(map(tuple, marked)) == set(comparison.results[0].solution.edges) - shared
    user.drag(QPoint(5, 5), QPoint(45, 25), canvas=view.panes[1].canvas)
    assert len({pane.canvas.viewport[:3] for pane in view.shown}) == 1
    user.key("Home", "Right")
    assert [comparison.position(index) for index in range(3)] == [1, 1, 1]
    user.press("Rank all")
    user.settle()
    page = user.workspace.ranking
    assert page.rows[-1].entry.name == "fls"
    assert len(page.rows) == len(algorithms_serving(Catalogue(), 3))
    page.order.setCurrentIndex(1)
    bottlenecks = [row.entry.bottleneck for row in page.rows]
    assert bottlenecks == sorted(bottlenecks)


def test_run_to(user):
    user.menu("Learn", "Gallery", "overloads a neighbour")
    user.key("X")
    assert "This overloads" in user.narration
    user.key("Home", "L")
    assert user.playback.position == 4
    line = user.side.pseudocode.rows[2]
    QTest.mouseClick(user.side.pseudocode, Qt.MouseButton.LeftButton, pos=line.geometry().center())
    assert user.playback.position == 6
    vertex = user.runner.trace[6].add[0][0]
    user.key("V")
    user.click(user.spot(vertex))
    assert user.playback.position == 7
    user.key("End", "S")
    assert "no swap after" in user.window.status.text.text()


def test_the_gallery_and_the_lessons_show_what_they_claim():
    def run(name, algorithm=None):
        screen = lessons.gallery()[name]
        return dt.trace(
            screen.instance, algorithm or screen.settings.algorithm, screen.settings.delta
        )

    assert run("lock")[3].marks == {0: "locked"}
    assert len(timeline(run("overload")).overloads) > 1
    assert run("miss").solution.weight > 1.1 * run("miss", "exact").solution.weight
    stranded = run("stranded")
    assert (
        timeline(stranded).weight[-2] - timeline(stranded).weight[-3]
        > 3 * stranded.solution.mst_bottleneck
    )
    kry = run("kry")
    assert kry.solution.weight > 1.45 * kry.solution.mst_weight and not timeline(kry).excess.any()
    light, narrow = run("objectives").solution, run("objectives", "exact-b").solution
    assert light.bottleneck > 1.25 * narrow.bottleneck and narrow.weight > 1.1 * light.weight
    paths = [run("paths", name).solution for name in ("double-tree", "christofides", "cube2")]
    assert (
        min(paths, key=lambda one: one.weight) is paths[1]
        and min(paths, key=lambda one: one.bottleneck) is paths[2]
    )
    assert round(run("worst").solution.weight / run("worst", "exact").solution.weight, 2) == 1.38
    assert len(lessons.gallery()) == 12
    degree_five, stars = (
        lessons.read_lesson(path, Catalogue()).screens for path in lessons.built_in()[:2]
    )
    assert [sum(0 in link for link in one.instance.mst.tolist()) for one in degree_five] == [
        5,
        5,
        5,
        5,
    ]
    assert not timeline(dt.trace(stars[0].instance, "dnls", 3)).excess.any()


def test_a_plugin_animates_and_is_compared(start):
    user = start(str(PLUGIN))
    user.settle()
    user.key("Right")
    assert user.runner.settings.algorithm.name == "greedy" and user.narration.startswith("Add ")
    user.key("C")
    user.settle()
    assert dt.check(user.playground.comparison.results[0].solution) == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("degree[u] += 1", "degree[u] += nothing", "mine.py, line 20: NameError"),
        ("add=[(u, v)]", "add=[(u, 99)]", "mine.py, line 24: bad step: .* vertex 99"),
        ("< problem.delta", "< 9", "did not end with a valid tree: vertex 0 has degree 5"),
        ("def greedy(", "def greedy((", "mine.py, line 1[45]: SyntaxError"),
        ("GREEDY = ", "", "defines no degtree_core.Algorithm"),
    ],
)
def test_a_plugins_errors_come_with_their_line(tmp_path, old, new, cause):
    (tmp_path / "mine.py").write_text(PLUGIN.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.solve(lessons.opening().instance, Catalogue([str(tmp_path / "mine.py")])["greedy"], 3)


def test_opening_a_file_never_runs_code(user, tmp_path):
    script = tmp_path / "evil.py"
    script.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    dt.save(user.runner.trace.solution, tmp_path / "s.json")
    stored = json.loads((tmp_path / "s.json").read_text()) | {"algorithm": str(script)}
    (tmp_path / "s.json").write_text(json.dumps(stored))
    user.paths += [script, tmp_path / "s.json"]
    for _ in range(2):
        user.key("Ctrl+O")
        user.settle()
    assert user.runner.stored and not (tmp_path / "ran").exists()


def test_experiments_fill_in_and_open_a_run(user, tmp_path):
    user.key("E")
    view = user.window.experiments
    view.form.sizes.setText("twelve")
    user.press("Run")
    assert "whole numbers" in view.message.text()
    view.form.sizes.setText("12, 20")
    view.form.count.setValue(2)
    view.form.folder.setText(str(tmp_path / "out"))
    user.press("Run")
    user.wait(lambda: not view.background.running)
    names = {run.algorithm for _, run in view.runs}
    assert len(view.runs) == view.background.total == 4 * len(names) and {"dnls", "kry"} <= names
    assert (tmp_path / "out/report.html").exists()
    view.only.setCurrentText("rpm")
    user.qtbot.wait(50)
    value, run = view.runs[0]
    at = view.plot.mapFromScene(view.plot.getViewBox().mapViewToScene(QPointF(run.n, value)))
    QTest.mouseClick(view.plot.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert user.canvas.isVisible() and user.runner.trace.solution.weight == run.weight
