import csv

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import degtree_core as dt
from degtree_app.window.views.experiments import ExperimentsView
from degtree_core.experiments.summary import paper_figure


def test_experiments_open_on_the_papers_figures_and_runs_join_them(user, tmp_path):
    user.key("E")
    view = user.window.findChild(ExperimentsView)

    def lines():
        """The values of each line on the plot by n: the dashed ones, and the solid ones."""
        found = {Qt.PenStyle.DashLine: [], Qt.PenStyle.SolidLine: []}
        for item in view.plot.listDataItems():
            if hasattr(item, "curve"):
                found[item.opts["pen"].style()].append(dict(zip(*item.getData(), strict=True)))
        return found.values()

    papers, ours = lines()
    assert len(papers) > 5 and not ours and "Andersen and Ras" in view.message.text()
    view.form.delta.setValue(5)
    assert not any(lines()) and "no figures" in view.message.text()
    view.form.delta.setValue(4)
    view.only.setCurrentText("DNLS")
    view.form.sizes.setText("20")
    view.form.count.setValue(1)
    view.form.folder.setText(str(tmp_path / "out"))
    user.press("Run")
    user.wait(lambda: not view.background.running)
    [papers], [ours] = lines()
    assert papers[100] == paper_figure((4, "special", "dnls", 100), "weight")
    assert ours == {20: view.runs[0][0]}


def test_every_kind_of_instance_can_be_run_with_all_that_is_listed(user, tmp_path):
    user.key("E")
    view = user.window.findChild(ExperimentsView)
    form = view.form
    form.sizes.setText("9")
    form.count.setValue(1)
    for kind in ("random-costs", "graph", "hubs"):
        form.kind.setCurrentIndex(form.kind.findData(kind))
        for row in range(form.algorithms.count()):
            form.algorithms.item(row).setCheckState(Qt.CheckState.Checked)
        form.folder.setText(str(tmp_path / kind))
        user.press("Run")
        user.wait(lambda: not view.background.running)
        assert view.background.message.startswith("Done"), kind
        rows = list(csv.DictReader((tmp_path / kind / "runs.csv").read_text().splitlines()))
        assert {row["algorithm"] for row in rows} == set(form.study().series[0].algorithms)
        [exact] = [row for row in rows if row["algorithm"] == "exact"]
        instance = dt.generate(kind, 9, int(exact["seed"]))
        assert float(exact["weight"]) == dt.solve(instance, "exact", 3).weight


def test_a_plugins_invalid_run_opens_at_the_step_that_broke_the_rule(user, tmp_path):
    (tmp_path / "star.py").write_text("def solve(p):\n    return [(0, v) for v in range(1, p.n)]\n")
    dt.save(dt.generate("random-costs", 7), tmp_path / "costs.json")
    user.key("E")
    view = user.window.experiments
    form = view.form
    form.kind.setCurrentText("My own files")
    form.files.edit.setText(str(tmp_path / "costs.json"))
    form.plugins.edit.setText(str(tmp_path / "star.py"))
    user.press("Run")
    user.wait(lambda: not view.background.running)
    assert view.ranking.table.cells.rowCount() == 8
    view.pages.setCurrentWidget(page := view.all_runs)
    page.winner.setCurrentText("DNLS")
    page.loser.setCurrentText("star")
    assert page.summary.text().startswith("DNLS wins on 1 instance")
    cell = page.table.cells.index(0, 2)
    assert cell.data() == "invalid"
    at = page.table.visualRect(cell).center()
    QTest.mouseClick(page.table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    user.settle()
    assert user.playback.trace[user.playback.position - 1].add[0] == (0, 4)
    assert "with A–E, vertex A has more edges than δ = 3" in user.notice
