"""The window: lays out the parts, and gives the model its clock."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QSplitter, QStackedWidget

from degtree_app.model.building import Build
from degtree_app.model.comparison import Comparison
from degtree_app.model.launch import Launch
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_app.window.panels.drawer import Drawer
from degtree_app.window.panels.options_page import OptionsPage
from degtree_app.window.panels.points_page import PointsPage
from degtree_app.window.panels.side_panel import SidePanel
from degtree_app.window.panels.transport import Transport
from degtree_app.window.parts.appearance import Appearance, icon, preferences
from degtree_app.window.parts.widgets import announce, column, frame, scrolling
from degtree_app.window.shell.banners import ActivityBanner, Notice, StatusBar
from degtree_app.window.shell.files import Files
from degtree_app.window.shell.learning import Learning
from degtree_app.window.shell.toolbar import Toolbar
from degtree_app.window.views.playground import Stage
from degtree_core import DegtreeError, Instance
from degtree_core.model.instance import printable
from degtree_core.settings import Settings, settings_for
from degtree_core.teaching.lessons import opening

if TYPE_CHECKING:  # these are imported when first shown, which keeps the start quick
    from degtree_app.window.views.compare import CompareView
    from degtree_app.window.views.experiments import ExperimentsView

FRAME_MS, IDLE_MS = 16, 100
SIDE_WIDTH, DRAWER_WIDTH = 420, 320
HINTS = {
    "edit": "Click adds a point, drag moves it, right-click removes it. "
    "Space plays, ← and → step. F1 lists the keys.",
    "pick": "Clicks now pick points and edges; so do N and Enter. Esc goes back to editing.",
    "compare": "Drag pans and the wheel zooms every pane. Space plays them together. C goes back.",
}


class MainWindow(QMainWindow):
    def __init__(self, playground: Playground) -> None:
        super().__init__()
        self.playground, self.comparison, self.appearance = (
            playground,
            Comparison(playground),
            Appearance(self),
        )
        self.presenting = False
        self.menus: dict[str, QMenu] = {}
        self.experiments: ExperimentsView | None = None
        self._compare_view: CompareView | None = None
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer, interval=FRAME_MS)
        self._make_parts()
        self._lay_out()
        self._connect()
        self.setWindowIcon(icon("degtree"))
        self.setAcceptDrops(True)
        self.resize(1280, 720)
        stored = preferences()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if stored.value("reduced_motion", False, bool):
            self.toggle_motion()
        self._side_width = int(str(stored.value("side_width", SIDE_WIDTH, int))) or SIDE_WIDTH
        self.appearance.apply()
        self._last_tick = time.monotonic()
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self.stage.canvas.setFocus()

    def _make_parts(self) -> None:
        playground, look = self.playground, self.appearance
        self.toolbar, self.notice, self.drawer = Toolbar(playground), Notice(), Drawer(look)
        self.stage = Stage(playground, look)
        self.side = SidePanel(
            playground, look, partial(self.attempt, lambda: self.files.generate("special", 20, 1))
        )
        self.files: Files = Files(
            self, playground, look, lambda path: self.learning.open_lesson(path)
        )
        self.learning: Learning = Learning(
            playground, self.files, self.drawer, self.compare, lambda: self.playback
        )
        self.banner = ActivityBanner(playground, self.learning.leave)
        self.options_page = OptionsPage(playground, self.learning.pick_option)
        self.points_page = PointsPage(playground, self.stage.pointer)
        self.drawer.add_pages(self.options_page, self.points_page)
        self.transport = Transport([playground.playback, self.comparison.playback], look, self.play)
        self.status = StatusBar([*playground.workers, self.comparison.worker], self.cancel)

    def _lay_out(self) -> None:
        self._middle, self._side = QStackedWidget(), scrolling(self.side)
        self._single = frame(column(self.banner, self.stage, gap=0))
        self.stage.setSizePolicy(self.stage.canvas.sizePolicy())
        self._middle.addWidget(self._single)
        self._splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        for index, part in enumerate((self.drawer, self._middle, self._side)):
            self._splitter.addWidget(part)
            self._splitter.setStretchFactor(index, part is self._middle)
        layout = column(self.toolbar, self.notice, self._splitter, self.transport, gap=0)
        layout.setStretchFactor(self._splitter, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(frame(layout))
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.status.text.setText(self._hint)

    def _connect(self) -> None:
        playground, bar = self.playground, self.toolbar
        bar.generate.clicked.connect(lambda: self.attempt(self.generate))
        bar.options.clicked.connect(self.toggle_options)
        bar.compare.clicked.connect(self.toggle_compare)
        for box in (bar.n, bar.seed, bar.delta, self.transport.step):
            box.lineEdit().returnPressed.connect(self.stage.canvas.setFocus)
        for box in (bar.n, bar.seed):
            box.lineEdit().returnPressed.connect(bar.generate.click)
        bar.delta.valueChanged.connect(
            lambda: self.stage.canvas.setFocus() if bar.delta.underMouse() else None
        )
        self._pages.currentChanged.connect(self._page_turned)
        playground.document.changed.connect(lambda _: self._pages.setCurrentIndex(0))
        self.drawer.turned.connect(self._drawer_turned)
        self._splitter.splitterMoved.connect(self._side_dragged)
        self.side.pseudocode.clicked.connect(self.learning.run_to_line)
        self.stage.pointer.pointed.connect(self._pointed)
        playground.noticed.connect(self.notice.tell)
        playground.reported.connect(self._report)
        playground.changed.connect(self._retitle)
        playground.outdated.connect(self.notice.hide)
        for signal in (
            playground.changed,
            playground.playback.moved,
            self.comparison.playback.moved,
        ):
            signal.connect(self._wake)
        self.appearance.changed.connect(self._share_width)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._system_theme_changed)

    def launch(self, launch: Launch) -> None:
        """Show what the command line asked for, or else a run in which DNLS locks a vertex."""
        settings = settings_for(
            None, self.playground.catalogue, launch.algorithm, launch.delta, launch.options
        )
        if launch.file:
            self.playground.open(Instance([]))
            self.attempt(partial(self.files.open, Path(launch.file), launch))
        else:
            self.playground.open(
                opening().instance,
                settings=settings,
                position=1 if launch.step is None else launch.step,
            )

    def attempt(self, act: Callable[[], object]) -> None:
        try:
            act()
        except DegtreeError as error:
            self.playground.fail(error)
        self._wake()

    def _wake(self) -> None:
        if self._timer.interval() != FRAME_MS:
            self._last_tick = time.monotonic()
            self._timer.setInterval(FRAME_MS)

    def _tick(self) -> None:
        now = time.monotonic()
        seconds, self._last_tick = min(now - self._last_tick, 0.25), now
        self.playground.tick(seconds)
        self.comparison.worker.poll()
        self.comparison.playback.tick(seconds)
        self.status.poll()
        interval = FRAME_MS if self.playback.active or self._busy else IDLE_MS
        if interval != self._timer.interval():
            self._timer.setInterval(interval)

    @property
    def _busy(self) -> bool:
        return any(worker.job for worker in (*self.playground.workers, self.comparison.worker))

    @property
    def playback(self) -> Playback:
        return self.transport.playback

    @property
    def comparing(self) -> bool:
        return self.playback is self.comparison.playback

    @property
    def compare_view(self) -> "CompareView":
        from degtree_app.window.views.compare import CompareView

        if self._compare_view is None:
            self._compare_view = CompareView(self.comparison, self.appearance, self.learning.rank)
            self._middle.addWidget(self._compare_view)
        return self._compare_view

    def compare(self, panes: Sequence[Settings] | None) -> None:
        """Show runs side by side; with None, the playground."""
        on = panes is not None
        self._pages.setCurrentIndex(0)
        self._side.setVisible(not on)
        self._middle.setCurrentWidget(self.compare_view if on else self._single)
        self.toolbar.compare.setChecked(on)
        for control in (self.toolbar.algorithm, self.toolbar.delta, self.toolbar.options):
            control.setEnabled(not on)
        if on != self.comparing:
            self.transport.drive(self.comparison.playback if on else self.playground.playback)
            self._share_width()
        if panes is None:
            self.comparison.close()
        else:
            self.comparison.open(panes)
            self.compare_view.fit()
        (self.compare_view.panes[0] if on else self.stage).canvas.setFocus()
        self._pointed(None)

    def toggle_compare(self) -> None:
        self.compare(() if not self.comparing and self.learning.leave() else None)

    def show_experiments(self) -> None:
        from degtree_app.window.views.experiments import ExperimentsView

        if self.experiments is None:
            self.experiments = ExperimentsView(
                self.appearance, self.learning.open_run, partial(self.compare, None)
            )
            self._pages.addWidget(self.experiments)
        self.playback.seek(self.playback.position)
        self._pages.setCurrentWidget(self.experiments)
        self.status.text.clear()

    def generate(self) -> None:
        self.files.generate(*self.toolbar.next_recipe())
        self.stage.canvas.setFocus()

    def play(self) -> None:
        if self.comparing:
            self.playback.toggle()
        else:
            self.playground.play()

    def scrub(self, way: int) -> None:
        self.playback.seek(self.playback.position + way * max(1, self.playback.length // 20))

    def undo(self) -> None:
        activity = self.playground.activity
        (activity if isinstance(activity, Build) else self.playground.document).undo()

    def cancel(self) -> None:
        self.playground.cancel()
        self.comparison.cancel()

    def escape(self) -> None:
        if self._busy:
            self.cancel()
        elif self.notice.isVisible():
            self.notice.hide()
        elif self.playground.activity:
            self.learning.leave()
        elif self.presenting:
            self.toggle_presenting()
        elif self._pages.currentIndex():
            self.compare(None)
        else:
            self.stage.pointer.select(None)
            self.stage.canvas.setFocus()

    def fit(self) -> None:
        (self.compare_view if self.comparing else self.stage).fit()

    def zoom(self, factor: float) -> None:
        (self.compare_view.panes[0] if self.comparing else self.stage).pointer.zoom(factor)

    def toggle_motion(self) -> None:
        reduced = self.playground.playback.animate
        self.playground.playback.animate = self.comparison.playback.animate = not reduced
        preferences().setValue("reduced_motion", reduced)

    def toggle_options(self) -> None:
        self.drawer.toggle(self.options_page, "Options")

    def toggle_points(self) -> None:
        self.drawer.toggle(self.points_page, "Points")
        (self.points_page.table if self.drawer.page else self.stage.canvas).setFocus()

    def toggle_presenting(self) -> None:
        self.presenting = not self.presenting
        for part in (self.menuBar(), self.toolbar, self.status):
            part.setVisible(not self.presenting)
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(
            self.windowState() | full if self.presenting else self.windowState() & ~full
        )
        self.stage.canvas.setFocus()
        self._rescale()

    def _rescale(self) -> None:
        """Type grows with the window, in steps, and more for a lecture hall."""
        room = min(self.height() / 720, self.width() / 1280)
        zoom = 1.0 if room < 1.2 else 1.15 if room < 1.4 else 1.3
        self.appearance.scale(round(max(1.0, room) * 1.2, 1) if self.presenting else zoom)

    def _share_width(self) -> None:
        zoom = self.appearance.zoom
        left = 0 if self.drawer.isHidden() else round(DRAWER_WIDTH * zoom)
        right = 0 if self._side.isHidden() else round(self._side_width * zoom)
        self._side.setMinimumWidth(round(340 * zoom))
        self._splitter.setSizes([left, self.width() - left - right, right])

    def _side_dragged(self) -> None:
        if not self._side.isHidden():
            self._side_width = round(self._side.width() / self.appearance.zoom)

    def _page_turned(self, index: int) -> None:
        """Keys must not work a playground that is out of sight."""
        for name in ("Edit", "Play"):
            for action in self.menus[name].actions():
                action.setEnabled(index == 0)

    def _drawer_turned(self) -> None:
        self._pages.setCurrentIndex(0)
        self.toolbar.options.setChecked(self.drawer.page is self.options_page)
        self._share_width()

    def _system_theme_changed(self) -> None:
        self.appearance.apply()

    def _pointed(self, vertex: int | None) -> None:
        text = self.stage.describe(vertex)
        self.status.text.setText(text or self._hint)
        announce(self.stage.canvas, text)

    @property
    def _hint(self) -> str:
        return HINTS[
            "compare" if self.comparing else "pick" if self.playground.activity else "edit"
        ]

    def _report(self, text: str) -> None:
        self.status.text.setText(text)
        announce(self.status.text, text)

    def _retitle(self) -> None:
        if self.status.text.text() in HINTS.values():
            self.status.text.setText(self._hint)
        name = printable(self.playground.document.instance.name).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – degtree")
        if self.isWindowModified() != (self.playground.unsaved is not None):  # a round trip to X
            self.setWindowModified(not self.isWindowModified())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale()
        self._share_width()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.attempt(lambda: self.files.take(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            return event.ignore()
        if self.presenting:
            self.toggle_presenting()
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("side_width", self._side_width)
        self._timer.stop()
        for part in (self.playground, self.comparison.worker, self.files.recovery):
            part.close()
        if self.experiments:
            self.experiments.laboratory.close()
        return event.accept()
