"""What the algorithm weighs at this step; when it weighs nothing, what the algorithm is."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTreeWidget, QTreeWidgetItem, QWidget

from degtree_app.model import commands
from degtree_app.model.session import Session
from degtree_app.model.spotlight import NOTHING, subject_of
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, keeping_keys, label
from degtree_core.model.steps import Candidate, Listing
from degtree_core.model.trace import timeline

MOST_ROWS, LIST_HEIGHT = 40, 76


class CandidateList(QWidget):
    """Hovering a row lights its edges, and clicking it previews the move."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        playground = self._playground = session.playground
        self._listing: Listing | None = None
        self._rows: list[tuple[QTreeWidgetItem, Candidate]] = []
        self.heading, self.about = (label(role="caption", wrap=True) for _ in range(2))
        self.about.setParent(self)  # outside the layout, so that it asks for no room
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = keeping_keys(QTreeWidget(columnCount=2))
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setMouseTracking(True)
        self.list.setAccessibleName("Candidates")
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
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
        runner, candidates = self._playground.runner, self._playground.candidates
        listing, algorithm = candidates.at(candidates.step), runner.settings.algorithm
        source = f"\nSource: {algorithm.citation}." if algorithm.citation else ""
        moves = bool(listing and listing.rows and listing.rows[0].add)
        about = f"{algorithm.title}\n{algorithm.summary}{source}"
        self.list.setToolTip("Click a row to preview it." if moves else "")
        self.heading.setText(listing.title if listing else "")
        self.about.setText("" if runner.stored or listing else about)
        for part in (self.heading, self.list):
            part.setVisible(listing is not None)
        trace = runner.playback.trace
        lists = trace is not None and timeline(trace).weighs
        self.setMinimumHeight(round(LIST_HEIGHT * self._appearance.zoom) if lists else 0)
        self._place_about()
        if listing is not self._listing:
            self._listing, self._rows = listing, []
            self.list.clear()
            for candidate in listing.rows[:MOST_ROWS] if listing else ():
                item = QTreeWidgetItem(self.list, [candidate.text, candidate.value])
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
                self._rows.append((item, candidate))
            if listing and len(listing.rows) > MOST_ROWS:
                more = f"and {len(listing.rows) - MOST_ROWS:,} more"
                QTreeWidgetItem(self.list, [more]).setDisabled(True)
        self._mark()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_about()

    def _place_about(self) -> None:
        """It is there only if all of it fits."""
        about, room = self.about, self.rect().adjusted(0, 4, 0, 0)
        about.setGeometry(room)
        about.setVisible(bool(about.text()) and about.heightForWidth(room.width()) <= room.height())

    def _mark(self) -> None:
        spotlight, theme = self._playground.spotlight, self._appearance.theme
        for item, candidate in self._rows:
            subject, brush = subject_of(candidate), QBrush()
            if candidate is spotlight.preview:
                brush = QBrush(QColor(theme.wash(theme.accent, 0.35)))
            elif subject.mentions(spotlight.pointed) or (
                subject.edges and subject == spotlight.lit
            ):
                brush = QBrush(QColor(theme.wash(theme.accent, 0.18)))
            for field in (0, 1):
                item.setBackground(field, brush)
