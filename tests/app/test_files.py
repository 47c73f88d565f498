import json
import os
import shutil

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

import degtree_core as dt
from degtree_app.presenters.exporting import OnScreen
from degtree_app.presenters.outcome import outcome_view
from degtree_app.window.shell import recent
from degtree_app.window.shell.export_dialog import ExportDialog
from degtree_core.render.svg import to_svg
from degtree_core.teaching import lessons


def test_a_reopened_solution_shows_the_stored_tree(user, tmp_path):
    path = tmp_path / "solution.json"
    user.paths.append(path)
    user.key("Ctrl+L")
    other = dt.solve(user.points, "fls", 3)
    figures = {name: getattr(other, name) for name in ("edges", "weight", "bottleneck")}
    path.write_text(json.dumps(json.loads(path.read_text()) | figures))  # not what DNLS gives
    user.paths.append(path)
    user.key("Ctrl+N", "Ctrl+O")
    user.settle()
    assert sorted(map(tuple, user.canvas.moment.state.edges.tolist())) == other.edges
    user.paths.append(tmp_path / "points.json")
    user.key("Ctrl+S")
    assert isinstance(dt.load(path), dt.Solution)  # Save never turns it into bare points
    user.press("Run DNLS")
    assert user.playback.length == len(dt.trace(lessons.opening().instance))


def test_a_trace_reopens_and_plays(user, start, tmp_path):
    user.paths.append(tmp_path / "trace.json")
    user.key("Ctrl+T")
    again = start(file=str(tmp_path / "trace.json"), step=4)
    again.settle()
    assert "it is locked" in again.narration
    assert recent.names() == [str(tmp_path / "trace.json")]
    again.key("Ctrl+N")
    again.menu("File", "Open recent", "trace.json")
    again.settle()
    assert again.playback.length == len(dt.trace(lessons.opening().instance))


@pytest.mark.parametrize("keys", ["Ctrl+G", "Ctrl+Q", "Ctrl+V"])
def test_unsaved_work_is_never_dropped_without_asking(user, tmp_path, keys):
    QGuiApplication.clipboard().setText("1 2\n3 4")
    user.click(QPoint(700, 40))
    points = user.points
    user.answers += ["Cancel", "Save"]
    user.paths.append(tmp_path / "no such folder" / "x.json")
    user.key(keys, keys)
    assert (
        user.points is points and user.window.isVisible() and "folder does not exist" in user.notice
    )
    user.answers.append("Save")
    user.paths.append(tmp_path / "x.json")
    user.key(keys)
    assert np.array_equal(dt.load(tmp_path / "x.json").points, points)
    assert user.points is not points or not user.window.isVisible()


def test_a_bad_file_gives_a_sentence_and_keeps_the_work(user, tmp_path):
    points = user.points
    (tmp_path / "broken.json").write_text('{"format": ')
    (tmp_path / "big.csv").write_text("1,2\n" * 100_000 + "3,4,5,6\n")
    for name, cause in (
        ("broken.json", "broken at line 1"),
        ("absent.csv", "no such file"),
        ("big.csv", "line 100001"),
    ):
        user.paths.append(tmp_path / name)
        user.key("Ctrl+O")
        user.settle()
        assert cause in user.notice and user.points is points


def test_a_full_disk_keeps_the_old_file_and_the_work(user, tmp_path, monkeypatch):
    user.paths.append(tmp_path / "x.json")
    user.key("Ctrl+S")
    old = (tmp_path / "x.json").read_bytes()

    def full(_):
        raise OSError(28, "")

    user.click(QPoint(700, 40))
    monkeypatch.setattr(os, "fsync", full)
    user.key("Ctrl+S")
    assert "disk is full" in user.notice and user.window.isWindowModified()
    assert (tmp_path / "x.json").read_bytes() == old


def test_drop_and_paste_with_labels(user, tmp_path):
    (tmp_path / "towns.csv").write_text("name;x;y\n<b>A</b>;0;0\nB & C;1,5;0\n", "utf-16")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "towns.csv"))])
    user.window.dropEvent(
        QDropEvent(
            QPointF(9, 9),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.choose("prim")
    user.key("Right", "Right")
    assert "<b>A</b>–B & C" in user.narration
    assert "&lt;b&gt;A&lt;/b&gt;–B &amp; C" in QLabel.text(user.side.narration.sentence)

    def choose_columns():
        dialog = QApplication.activeModalWidget()
        dialog.pickers["x"].setCurrentIndex(2)
        user.wait(lambda: dialog.reading)
        dialog.accept()

    QGuiApplication.clipboard().setText("7\t1\t2\n9\t3\t4\n")
    QTimer.singleShot(50, choose_columns)
    user.window.opener.take(QGuiApplication.clipboard().mimeData())
    assert user.points.tolist() == [[2, 1], [4, 3]] and user.session.unsaved


def test_export_and_copy_from_the_window(user, tmp_path):
    user.key("L", "Ctrl+C")
    assert QGuiApplication.clipboard().image().width() == 2 * user.canvas.width()
    user.paths += [tmp_path / "step.svg", tmp_path / "run.pdf"]
    user.key("Ctrl+E")
    dialog = user.window.findChild(ExportDialog)
    dialog.grey.click()
    previewed = to_svg(dialog.preview.scene).partition("</title>")[2]
    user.press("Export…")
    user.window.saver.export_run(OnScreen("light", user.canvas.viewport, fitted=True))
    user.settle()
    assert ">locked<" in previewed
    assert (tmp_path / "step.svg").read_text("utf-8").endswith(previewed)
    assert (tmp_path / "run.pdf").read_bytes().count(b"/Type /Page\n") == 18
    QGuiApplication.clipboard().clear()


def test_the_window_exports_slides_and_a_comparison(user, tmp_path):
    user.paths += [tmp_path / "both.svg", tmp_path / "slide.svg", tmp_path / "slides.pdf"]
    for key in ("C", "Ctrl+E"):
        user.key(key)
        user.settle()
    titles = [pane.title for pane in user.playground.comparison.panes]
    user.key("Esc", "Ctrl+E")
    user.window.findChild(ExportDialog).slide.click()
    user.press("Export…")
    user.settle()
    user.window.saver.export_slides(OnScreen("light", user.canvas.viewport, fitted=True))
    user.settle()
    assert "return T" in (tmp_path / "slide.svg").read_text("utf-8")
    assert (tmp_path / "slides.pdf").read_bytes().count(b"/Type /Page\n") == 18
    both = (tmp_path / "both.svg").read_text("utf-8")
    assert len(titles) > 1
    assert all(title in both for title in titles)


def test_two_windows_keep_their_own_recovery_files(start):
    users = [start(), start()]
    for count, user in enumerate(users, 1):
        for k in range(count):
            user.click(QPoint(700, 40 + 40 * k))
    paths = [user.window.recovery.path for user in users]
    users[0].wait(lambda: all(path.exists() for path in paths))
    assert [len(dt.load(path)) for path in paths] == [17, 18]
    third = start().window.recovery
    third.offer()
    assert not third.reader.job
    assert not users[0].asked  # both are alive
    paths[1].unlink()
    users[1].wait(paths[1].exists)
    users[0].answers.append("Discard")
    users[0].window.close()
    assert [path.exists() for path in paths] == [False, True]


def test_a_half_built_tree_is_recovered_even_at_another_computer(user, start):
    user.key("B")
    user.join(0, 1)
    recovery = user.window.recovery
    assert recovery.flush()
    shutil.copy(recovery.path, recovery.path.with_name("orphan.json"))
    # As Qt leaves it: a process, a program, a computer, and that computer's id.
    recovery.path.with_name("orphan.lock").write_bytes(b"1\npython\nlab-pc-17\n0123abcd\n\n")
    again = start()
    again.answers.append("Restore")
    again.window.recovery.offer()
    again.wait(lambda: again.asked)
    assert again.session.unsaved.edges == [(0, 1)] and not again.notice
    assert not recovery.path.with_name("orphan.json").exists()


def edited_solution(path, n=12):
    """A saved optimal tree, one of whose points has since been moved. Gives its true weight."""
    dt.save(dt.solve(dt.generate("uniform", n), "exact" if n < 99 else "dnls", 3), path)
    stored = json.loads(path.read_text())
    stored["instance"]["points"][0] = [-9000, 300]
    path.write_text(json.dumps(stored))
    return dt.Instance(stored["instance"]["points"]).costs.weight(stored["edges"])


@pytest.mark.parametrize("n", [12, 1600])
def test_an_edited_solution_shows_true_figures_and_offers_a_run(user, tmp_path, n):
    weight = edited_solution(tmp_path / "tree.json", n)
    user.window.opener.open(tmp_path / "tree.json")
    user.settle()
    shown = user.runner.trace.solution
    assert (shown.weight, shown.optimal) == (weight, False)
    assert f"but is {weight:,.6g}." in user.notice
    assert ", optimal" not in outcome_view(user.session).result
    user.window.notice.offers.findChild(QPushButton).click()
    user.settle()
    assert user.runner.trace.solution.weight < weight
    assert user.notice == ""


@pytest.mark.parametrize("line", ["export tree.json -o tree.svg", "explain tree.json"])
def test_commands_say_what_check_would(cli, tmp_path, line):
    weight = edited_solution(tmp_path / "tree.json")
    status, _, said = cli(line)
    assert status == 0
    assert "Note: This is not a valid solution" in said
    with pytest.warns(UserWarning, match="not a valid solution"):
        dt.export(dt.load("tree.json"), "tree.svg")
    assert f"{weight:,.0f}" in dt.load("tree.json")._repr_svg_()


def test_saved_points_take_their_files_name(start, tmp_path):
    dt.save(dt.Instance([(0, 0), (1, 1)]), tmp_path / "older.json")
    user = start(file=str(tmp_path / "older.json"))
    user.settle()
    assert user.window.windowTitle().startswith("older")
    user.key("Ctrl+N")
    user.click(QPoint(300, 200))
    user.paths.append(tmp_path / "week 4.json")
    user.key("Ctrl+S")
    assert dt.load(tmp_path / "week 4.json").name == "week 4"
    assert user.window.windowTitle().startswith("week 4")


def test_a_file_that_another_window_has_saved_is_not_replaced_unasked(start, tmp_path):
    path = tmp_path / "points.json"
    dt.save(dt.generate("uniform", 5), path)
    first, second = start(file=str(path)), start(file=str(path))
    for user, clicks in ((first, 1), (second, 2)):
        user.settle()
        for click in range(clicks):
            user.playground.document.add(click, 0)
    first.window.saver.save()
    first.window.saver.save()
    assert first.asked == []
    second.answers += ["Cancel", "Save as…"]
    second.paths.append(tmp_path / "mine.json")
    second.window.saver.save()
    second.window.saver.save()
    assert "changed by another program" in second.asked[0]
    assert [len(dt.load(file)) for file in (path, tmp_path / "mine.json")] == [6, 7]


@pytest.mark.parametrize("keys", ["Ctrl+E", "Ctrl+L", "Ctrl+Shift+S"])
def test_the_window_does_not_write_over_the_file_that_it_opened(start, tmp_path, keys):
    path = tmp_path / "points.csv"
    path.write_text(text := "x,y\n0,0\n3,0\n0,4\n")
    user = start(file=str(path))
    user.settle()
    user.key("Ctrl+N", "Ctrl+Z")
    user.settle()
    user.paths.append(path)
    user.key(keys)
    if keys == "Ctrl+E":
        user.press("Export…")
    user.settle()
    assert "saving would destroy it" in user.notice
    assert path.read_text() == text


def test_a_damaged_recovery_file_is_set_aside(user):
    recovery = user.window.recovery
    recovery.path.parent.mkdir(parents=True, exist_ok=True)
    recovery.path.with_name("orphan.json").write_text('{"format": "degtree-inst')
    recovery.offer()
    user.wait(lambda: "set aside" in user.notice)
    assert [path.name for path in recovery.path.parent.glob("orphan*")] == ["orphan.damaged"]


def test_the_command_line_names_a_root_and_a_bound(start, tmp_path):
    (path := tmp_path / "roads.csv").write_text("from,to,cost\nA,B,1\nA,C,2\nB,C,9\n")
    user = start(file=str(path), algorithm="prim", options={"root": "C"}, bounds={"A": 1})
    user.settle()
    solution = user.playground.runner.trace.solution
    assert solution.instance.bounds == (1, None, None)
    assert solution.options["root"] == 2
