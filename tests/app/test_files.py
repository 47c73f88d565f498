import json
import os
import shutil

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication, QLabel

import degtree_core as dt
from degtree_app.window.shell import recent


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
    assert user.playback.length == 14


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
    assert again.playback.length == 14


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
    assert QGuiApplication.clipboard().image().width() == 1520
    user.paths += [tmp_path / "step.svg", tmp_path / "run.pdf"]
    user.key("Ctrl+E", "Ctrl+Shift+E")
    user.settle()
    assert ">locked<" in (tmp_path / "step.svg").read_text("utf-8")
    assert (tmp_path / "run.pdf").read_bytes().count(b"/Type /Page\n") == 14
    QGuiApplication.clipboard().clear()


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
