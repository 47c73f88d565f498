"""The drawer, the picture and the side panel. It shares out the width, the picture first."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget

from degtree_app.model import commands
from degtree_app.model.session import Session
from degtree_app.presenters.side_panel import SidePart, side_parts
from degtree_app.window.panels.banner import Banner
from degtree_app.window.panels.drawer import Drawer
from degtree_app.window.panels.editor_page import EditorPage
from degtree_app.window.panels.generate_page import GeneratePage
from degtree_app.window.panels.lesson_page import LessonPage
from degtree_app.window.panels.moves_page import MovesPage
from degtree_app.window.panels.options_page import OptionsPage
from degtree_app.window.panels.points_page import PointsPage
from degtree_app.window.panels.ranking_page import RankingPage
from degtree_app.window.panels.side_panel import SidePanel
from degtree_app.window.parts.appearance import Appearance, preferences
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, frame, scrolling
from degtree_app.window.views.run import RunView

if TYPE_CHECKING:  # it is imported when first shown, which keeps the start quick
    from degtree_app.window.views.compare import CompareView

SIDE_WIDTH, NARROW_SIDE, LEAST_SIDE, DRAWER_WIDTH = 420, 350, 340, 310
WIDER_PAGES = {"moves": 520, "editor": 350}
PRESENTED_SHARE = 0.36
"""At a projector there is one panel, which gets this share of the width if its figures fit."""

SHARE_OF_THREE = 0.3
"""The share of each panel where a lesson and a calculation both stand beside the picture."""


class Workspace(QSplitter):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(handleWidth=1, childrenCollapsible=False)
        self._session, self._appearance, self._mode = session, appearance, session.mode
        self.run_view, self.banner = RunView(session, appearance), Banner(session, appearance)
        self.side = SidePanel(session, appearance)
        self.lesson = LessonPage(session, appearance)
        self.editor = EditorPage(session, appearance)
        self.ranking = RankingPage(session, appearance)
        self.options = OptionsPage(session, partial(commands.pick_option, session))
        self.points = PointsPage(session, self.run_view.pointer.gestures.add_point)
        self.moves, self.generate = MovesPage(session), GeneratePage(session)
        names = "lesson", "ranking", "options", "points", "moves", "generate", "editor"
        pages = {name: getattr(self, name) for name in names}
        self.drawer = Drawer(session, appearance, pages)
        self._middle, self._side = QStackedWidget(), scrolling(self.side)
        single = column(self.banner, self.run_view, gap=0)
        single.setStretchFactor(self.run_view, 1)
        self._middle.addWidget(frame(single))
        for index, part in enumerate((self.drawer, self._middle, self._side)):
            self.addWidget(part)
            self.setStretchFactor(index, part is self._middle)
        self.side_width = int(str(preferences().value("side_width", SIDE_WIDTH, int))) or SIDE_WIDTH
        self.splitterMoved.connect(self._side_dragged)
        self._side_parts: set[SidePart] = set()
        self._arrange_side()
        session.turned.connect(self._turned)
        session.playground.runner.presented.connect(self._run_presented)
        self.side.bound.entered.connect(self.run_view.canvas.setFocus)
        appearance.changed.connect(self._share_width)
        session.playground.playback.moved.connect(
            Paced(self, session.playground.playback, self._show_line)
        )

    @cached_property
    def compare_view(self) -> "CompareView":
        from degtree_app.window.views.compare import CompareView

        view = CompareView(self._session, self._appearance)
        self._middle.addWidget(view)
        return view

    @property
    def view(self) -> "RunView | CompareView":
        return self.compare_view if self._session.mode.view == "compare" else self.run_view

    def _turned(self) -> None:
        session, comparing = self._session, self._session.mode.view == "compare"
        self._arrange_side()
        self._middle.setCurrentIndex(self._middle.indexOf(self.view) if comparing else 0)
        self._share_width()
        if session.mode is not self._mode and comparing:
            self.view.fit()
        self._mode = session.mode
        if session.page == "points":
            self.points.focus()
        else:
            self.view.canvas.setFocus()

    def _arrange_side(self) -> None:
        parts = side_parts(self._session)
        if parts != self._side_parts:
            self._side_parts = parts
            self.side.show_parts(parts)
            self._side.setVisible(bool(parts))
            self._share_width()

    def _run_presented(self) -> None:
        """While a run is being made, the panel stays as it was."""
        playground = self._session.playground
        if not (playground.runner.solver.job or playground.document.dragging):
            self._arrange_side()
        if self._session.presenting:
            self._share_width()

    def _share_width(self) -> None:
        zoom, presenting = self._appearance.zoom, self._session.presenting
        page = self._session.page
        left = WIDER_PAGES.get(page, DRAWER_WIDTH) * zoom if page else 0
        right = min(self.side_width, NARROW_SIDE) if left else self.side_width
        right = 0 if self._side.isHidden() else round(right * zoom)
        if presenting:
            most = max(round(PRESENTED_SHARE * self.width()), LEAST_SIDE)
            left, right = most if left else 0, min(right, max(most, round(LEAST_SIDE * zoom)))
        least = round(LEAST_SIDE * zoom)
        if presenting and left and (right or not self.run_view.search_tree.isHidden()):
            left = round(SHARE_OF_THREE * self.width())
            least = max(left, self.side.minimumSizeHint().width())
            right = min(right, least)
        self._side.setMinimumWidth(least)
        self.setSizes([round(left), self.width() - round(left) - right, right])

    def _show_line(self) -> None:
        """At a projector nobody scrolls, so the current line of the pseudocode is kept in view."""
        rows, line = self.side.pseudocode.rows, self.side.pseudocode.line
        if self._session.presenting and 0 < line <= len(rows):
            self._side.ensureWidgetVisible(rows[line - 1])

    def _side_dragged(self) -> None:
        if not (self._side.isHidden() or self._session.page or self._session.presenting):
            self.side_width = round(self._side.width() / self._appearance.zoom)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()
