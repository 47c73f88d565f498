import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFont, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QPushButton

from degtree_app.model import commands
from degtree_app.model.launch import Launch
from degtree_app.window.shell import dialogs
from degtree_app.window.shell.application import open_window
from degtree_core.catalogue import Catalogue
from degtree_core.processes import living_children

PATIENCE = 60_000


@pytest.fixture(scope="session", autouse=True)
def usual_font(qapp):
    """Offscreen on Windows, Qt takes whichever font comes first. Wine's has absurd widths."""
    if sys.platform == "win32":
        qapp.setFont(QFont(["Segoe UI", "DejaVu Sans"], 9))


class User:
    """Works a window with clicks and keys, and answers its dialogs from `answers` and `paths`."""

    def __init__(self, qtbot, window, dialog_log):
        self.qtbot, self.window, self.playground = qtbot, window, window.playground
        self.canvas, self.playback = window.workspace.run_view.canvas, window.playground.playback
        self.session, self.runner = window.session, window.playground.runner
        self.workspace, self.side = window.workspace, window.workspace.side
        self.answers, self.asked, self.paths = dialog_log

    @property
    def points(self):
        return self.playground.document.instance.points

    @property
    def narration(self):
        return self.side.narration.sentence.text()

    @property
    def notice(self):
        return self.window.notice.text.text() if self.window.notice.isVisible() else ""

    @property
    def feedback(self):
        banner = self.workspace.banner
        return f"{banner.verdict.text()}\n{banner.feedback.text()}".strip()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        ranking = self.playground.ranking
        self.wait(lambda: not (ranking.waiting or any(one.job for one in self.session.workers)))

    def key(self, *keys):
        for key in keys:
            QApplication.processEvents()
            combination = QKeySequence(key)[0]
            QTest.keyClick(
                QApplication.focusWidget() or self.window,
                combination.key(),
                combination.keyboardModifiers(),
            )

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.key("Return")

    def spot(self, *vertices):
        """The pixel of a vertex, or midway between two."""
        QApplication.processEvents()
        return QPoint(*map(round, self.canvas.sheet.pixels[list(vertices)].mean(axis=0)))

    def click(self, at, button=Qt.MouseButton.LeftButton):
        QTest.mouseClick(self.canvas, button, pos=at)

    def join(self, u, v):
        self.click(self.spot(u))
        self.click(self.spot(v))

    def drag(self, start, *route, canvas=None):
        canvas = canvas or self.canvas
        QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
        for at in route:
            QTest.mouseMove(canvas, at)
        QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=route[-1])

    def press(self, name):
        QApplication.processEvents()
        [button] = [
            b
            for b in self.window.findChildren(QPushButton)
            if b.isVisible() and b.accessibleName().startswith(name)
        ]
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def choose(self, algorithm, picker=None):
        picker = picker or self.window.toolbar.algorithm
        picker.setCurrentIndex(picker.findData(algorithm))
        picker.activated.emit(picker.currentIndex())
        self.settle()

    def menu(self, name, *titles):
        menu, opened = self.window.menus[name], []
        for title in titles:
            menu.aboutToShow.emit()
            opened.append(menu)
            [action] = [action for action in menu.actions() if title in action.text()]
            # Under PySide6 6.8, action.menu() hands the menu to Python, which then deletes it.
            menu = next((m for m in menu.findChildren(QMenu) if m.title() == action.text()), None)
        for shown in opened:
            shown.aboutToHide.emit()
        action.trigger()

    def generate(self, kind, n, seed=1):
        commands.generate_points(self.window.session, kind, n, seed)
        self.settle()


@pytest.fixture
def start(qtbot, monkeypatch):
    """Opens a window. At the end it must close, and leave no process behind."""
    answers, asked, paths, windows = [], [], [], []

    def ask(parent, text, choices):
        asked.append(text)
        return answers.pop(0)

    monkeypatch.setattr(dialogs, "ask", ask)
    monkeypatch.setattr(dialogs, "save_path", lambda *_: paths.pop(0))
    monkeypatch.setattr(dialogs, "open_path", lambda *_: paths.pop(0))

    def opened(*plugins, **launch):
        window = open_window(Catalogue(plugins), Launch(**launch))
        windows.append(window)
        with qtbot.waitActive(window):
            window.activateWindow()
        return User(qtbot, window, (answers, asked, paths))

    yield opened
    for window in windows:
        answers[:] = ["Discard"]
        assert window.close()
        window.deleteLater()
    qtbot.wait(1)
    assert not living_children()


@pytest.fixture
def user(start):
    user = start()
    user.settle()  # on a busy machine, even the first run goes to a worker
    return user
