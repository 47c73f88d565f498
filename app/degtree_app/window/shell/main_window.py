"""The window. It only assembles the parts, each of which follows the session."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QMargins, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget

from degtree_app.model.playground import Playground
from degtree_app.model.session import Session, Work
from degtree_app.window.panels.caption import Caption
from degtree_app.window.panels.presentation_bar import PresentationBar
from degtree_app.window.panels.transport import Transport
from degtree_app.window.parts.appearance import Appearance, icon, preferences
from degtree_app.window.parts.widgets import column, frame
from degtree_app.window.shell.clock import Clock
from degtree_app.window.shell.lesson_files import LessonFiles
from degtree_app.window.shell.opening import Opener
from degtree_app.window.shell.recovery import LessonRecovery, PointsRecovery
from degtree_app.window.shell.saving import Saver
from degtree_app.window.shell.status import NoticeBar, StatusBar
from degtree_app.window.shell.toolbar import Toolbar
from degtree_app.window.shell.workspace import Workspace
from degtree_core import DegtreeError
from degtree_core.model.instance import printable
from degtree_core.teaching.lessons import Lesson

if TYPE_CHECKING:  # it is imported when first shown, which keeps the start quick
    from degtree_app.window.views.experiments import ExperimentsView

SIZE, TITLE_BAR = QSize(1280, 720), 32
"""The window's first size. On a screen with less room it is maximised."""


class MainWindow(QMainWindow):
    def __init__(self, playground: Playground) -> None:
        super().__init__()
        self.playground, self.appearance = playground, Appearance(self)
        self.session: Session = Session(playground, self._may_drop)
        session, look = self.session, self.appearance
        self.saver: Saver = Saver(self, session)
        self.opener, self.recovery = Opener(self, session), PointsRecovery(session, self)
        self.lesson_files: LessonFiles = LessonFiles(self, session)
        self.lesson_recovery = LessonRecovery(session, self)
        self.toolbar, self.notice = Toolbar(session), NoticeBar(playground.messages)
        self.workspace = Workspace(session, look)
        self.presentation_bar = PresentationBar(session)
        self.caption = Caption(session, look)
        self.transport, self.status = Transport(session, look), StatusBar(session)
        self.clock = Clock(session, self)
        self.menus: dict[str, QMenu] = {}
        self.experiments: ExperimentsView | None = None
        self._presenting = False
        self._lay_out()
        self._connect()
        if isinstance(geometry := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        look.apply()
        self.focus_picture()

    def _lay_out(self) -> None:
        above, below = (
            (self.toolbar, self.presentation_bar, self.notice),
            (self.caption, self.transport),
        )
        layout = column(*above, self.workspace, *below, gap=0)
        layout.setStretchFactor(self.workspace, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(frame(layout))
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setWindowIcon(icon("degtree"))
        self.setAcceptDrops(True)
        self.resize(SIZE)
        room = self.screen().availableSize().shrunkBy(QMargins(0, TITLE_BAR, 0, 0))
        if SIZE.boundedTo(room) != SIZE and QGuiApplication.platformName() != "offscreen":
            self.resize(SIZE.boundedTo(room))
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        bar = self.toolbar
        for box in (bar.points.n, bar.points.seed, bar.delta, self.transport.step):
            box.lineEdit().returnPressed.connect(self.focus_picture)
            box.valueChanged.connect(lambda _, b=box: self.focus_picture() if b.underMouse() else 0)
        bar.points.button.clicked.connect(self.focus_picture)
        self.workspace.moves.export_asked.connect(lambda: self.attempt(self.saver.export_moves))
        self.clock.ticked.connect(self.status.poll)
        self.session.turned.connect(self._turned)
        for news in (self.playground.changed, self.session.draft.changed):
            news.connect(self._retitle)
        editor = self.workspace.editor
        editor.save_asked.connect(partial(self.attempt, self.lesson_files.save))
        editor.export_asked.connect(partial(self.attempt, self.lesson_files.export))

    def _may_drop(self, work: Work | Lesson) -> bool:
        if isinstance(work, Lesson):
            return self.lesson_files.may_drop(work)
        return self.saver.may_drop(work)

    def attempt(self, act: Callable[[], object]) -> None:
        try:
            act()
        except DegtreeError as error:
            self.playground.messages.fail(error)
        self.clock.wake()

    def focus_picture(self) -> None:
        self.workspace.view.canvas.setFocus()

    def _turned(self) -> None:
        experimenting = self.session.mode.view == "experiments"
        if experimenting and self.experiments is None:
            from degtree_app.model import replaying
            from degtree_app.window.views.experiments import ExperimentsView

            open_run = partial(replaying.open_run, self.session)
            self.experiments = ExperimentsView(
                self.appearance, open_run, self.session.leave, self.playground.catalogue.plugins
            )
            self._pages.addWidget(self.experiments)
        if self._pages.currentIndex() != experimenting:
            self._pages.setCurrentIndex(experimenting)
            self.focus_picture()
        if self._presenting != self.session.presenting:
            self._present(self.session.presenting)
        self.caption.setVisible(self._presenting and self.session.mode.view == "run")

    def _present(self, on: bool) -> None:
        self._presenting, full = on, Qt.WindowState.WindowFullScreen
        for part in (self.menuBar(), self.toolbar, self.status):
            part.setVisible(not on)
        self.presentation_bar.setVisible(on)
        self.setWindowState(self.windowState() | full if on else self.windowState() & ~full)
        self.appearance.suit(self.size(), on)

    def _retitle(self) -> None:
        name = printable(self.playground.document.instance.name).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – degtree")
        modified = self.session.unsaved is not None or self.session.draft.unsaved is not None
        if self.isWindowModified() != modified:  # setting it waits for X
            self.setWindowModified(modified)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.appearance.suit(self.size(), self._presenting)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.attempt(lambda: self.opener.take(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.saver.may_close() and self.session.may_discard_draft()):
            return event.ignore()
        if self._presenting:
            self.session.present(False)
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("side_width", self.workspace.side_width)
        self.clock.timer.stop()
        self.session.close()
        self.recovery.close()
        self.lesson_recovery.close()
        if self.experiments:
            self.experiments.background.close()
        return event.accept()
