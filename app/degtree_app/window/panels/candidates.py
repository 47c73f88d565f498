"""What the algorithm weighs at this step; when it weighs nothing, what the algorithm is."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem, QWidget

from degtree_app.model import commands
from degtree_app.model.session import Session
from degtree_app.model.spotlight import NOTHING, subject_of
from degtree_app.presenters.candidates import candidates_view, emphasis, row_look
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, keeping_keys, label
from degtree_app.window.parts.wrapping import WrappingColumn
from degtree_core.model.steps import Candidate, Listing

LIST_HEIGHT = 76
WASHES = {"previewed": 0.35, "lit": 0.18}


class CandidateList(QWidget):
    """Hovering a row lights its edges, and clicking it previews the move."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        playground = self._playground = session.playground
        self._listing: Listing | None = None
        self._remarks: Sequence[str] = ()
        self._rows: list[tuple[QTreeWidgetItem, Candidate]] = []
        self.heading, self.about = (label(role="caption", wrap=True) for _ in range(2))
        self.about.setParent(self)  # outside the layout, so that it asks for no room
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = keeping_keys(QTreeWidget(columnCount=3))
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        WrappingColumn(self.list, 0)
        self.list.setMouseTracking(True)
        self.list.setAccessibleName("Candidates")
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(0)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        layout = column(self.heading, self.list, gap=5)
        layout.setStretchFactor(self.list, 1)
        self.setLayout(layout)
        self.list.entered.connect(lambda index: self._hover(index.row()))
        self.list.viewportEntered.connect(lambda: playground.spotlight.light(NOTHING))
        self.list.clicked.connect(lambda index: commands.preview(session, index.row()))
        self.list.installEventFilter(self)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.playback.moved, playground.changed, appearance.changed):
            news.connect(refresh)
        for news in (playground.spotlight.changed, playground.spotlight.pointed_at):
            news.connect(self._mark)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._playground.spotlight.light(NOTHING)
        keys = Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space
        if (
            isinstance(event, QKeyEvent)
            and event.type() == event.Type.KeyPress
            and event.key() in keys
        ):
            commands.preview(self._session, max(0, self.list.currentIndex().row()))
            return True
        return False

    def _hover(self, index: int) -> None:
        if index < len(self._rows):
            self._playground.spotlight.light(subject_of(self._rows[index][1]))

    def refresh(self) -> None:
        view = candidates_view(self._playground)
        listing = view.listing
        self.list.setToolTip(view.tip)
        self.heading.setText(listing.title if listing else "")
        self.about.setText(view.about)
        for part in (self.heading, self.list):
            part.setVisible(listing is not None)
        self.setMinimumHeight(round(LIST_HEIGHT * self._appearance.zoom) if view.keeps_room else 0)
        self._place_about()
        if listing is not self._listing:
            self._listing, self._rows, self._remarks = listing, [], view.forbidden
            self.list.clear()
            for candidate in view.rows:
                item = QTreeWidgetItem(self.list, [candidate.text, "", candidate.value])
                self._show_status(item, candidate)
                item.setTextAlignment(
                    2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
                self._rows.append((item, candidate))
            if view.forbidden:
                self._strike_out(self._rows[0][0])
            if view.more:
                QTreeWidgetItem(self.list, [view.more]).setDisabled(True)
        self._mark()

    def _show_status(self, item: QTreeWidgetItem, row: Candidate) -> None:
        look = row_look(row)
        item.setText(0, look.text)
        item.setText(1, look.remark)
        for field in (0, 2):
            font = item.font(field)
            font.setBold(look.bold)
            font.setStrikeOut(look.struck and field == 0)
            item.setFont(field, font)

    def _strike_out(self, item: QTreeWidgetItem) -> None:
        width = self.list.fontMetrics().horizontalAdvance
        taken = max(width(row.text) for _, row in self._rows)
        taken += max(width(row.value) for _, row in self._rows)
        fitting = [one for one in self._remarks if taken + width(one) + 44 <= self.width()]
        item.setText(1, (fitting or self._remarks[-1:])[0])
        font = item.font(0)
        font.setStrikeOut(True)  # but not the change, whose minus sign the line would hide
        item.setFont(0, font)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_about()
        if self._remarks:
            self._strike_out(self._rows[0][0])

    def _place_about(self) -> None:
        """Show the description of the algorithm only if all of it fits."""
        about, room = self.about, self.rect().adjusted(0, 4, 0, 0)
        about.setGeometry(room)
        about.setVisible(bool(about.text()) and about.heightForWidth(room.width()) <= room.height())

    def _mark(self) -> None:
        spotlight, theme = self._playground.spotlight, self._appearance.theme
        for item, candidate in self._rows:
            item.setForeground(1, QColor(theme.accent if candidate.lights else theme.alert))
            wash = WASHES.get(emphasis(candidate, spotlight))
            brush = QBrush(QColor(theme.wash(theme.accent, wash))) if wash else QBrush()
            for field in range(3):
                item.setBackground(field, brush)
