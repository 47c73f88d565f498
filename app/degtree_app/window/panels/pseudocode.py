"""The pseudocode, with its current line lit. A click on a line runs to it."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QWidget

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import empty, label


class Pseudocode(QFrame):
    def __init__(self, session: Session, appearance: Appearance, panel: QWidget) -> None:
        super().__init__()
        self._session, self.appearance, self.line = session, appearance, 0
        self.rows: list[LinkedText] = []
        self._lines: Sequence[str] = ()
        self._allowed = True
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(9, 6, 6, 6)
        self._grid.setVerticalSpacing(3)
        self._grid.setHorizontalSpacing(9)
        self._grid.setColumnStretch(1, 1)
        self.setProperty("role", "card")
        self.setAccessibleName("Pseudocode")
        playback = session.playground.playback
        playback.moved.connect(Paced(panel, playback, self.refresh))

    def refresh(self) -> None:
        runner = self._session.playground.runner
        trace, k = runner.playback.trace, runner.playback.position
        coming = runner.claim.outline if runner.claim else runner.settings.algorithm.pseudocode
        self._show_lines(trace.pseudocode if trace else tuple(coming))
        self._light(trace[k - 1].line if trace and k else 0)

    def allow(self, allowed: bool) -> None:
        """Let it be seen, whenever it has lines, or keep it out of sight."""
        self._allowed = allowed
        self.setVisible(allowed and bool(self._lines))

    def _show_lines(self, lines: Sequence[str]) -> None:
        self.setVisible(self._allowed and bool(lines))
        if lines == self._lines:
            return
        empty(self._grid)
        self._lines, self.rows = lines, [LinkedText(self.appearance) for _ in lines]
        for index, (line, text) in enumerate(zip(lines, self.rows, strict=True)):
            text.show_text(line.strip())
            text.setContentsMargins(5 * (len(line) - len(line.lstrip())), 0, 0, 0)
            number = label(str(index + 1), "caption")
            number.setToolTip("Click a line to run to it.")
            self._grid.addWidget(number, index, 0, Qt.AlignmentFlag.AlignTop)
            self._grid.addWidget(text, index, 1)

    def _light(self, line: int) -> None:
        if line != self.line:
            self.line = line
            self.setAccessibleDescription(
                f"Line {line}: {self._lines[line - 1]}" if 0 < line <= len(self._lines) else ""
            )
            self.update()

    def _band(self, row: QLabel) -> QRect:
        return QRect(1, row.y() - 2, self.width() - 2, row.height() + 4)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._session.mode.allows(Can.PLAY | Can.SEE_AHEAD):
            return None
        for line, row in enumerate(self.rows, 1):
            if self._band(row).contains(event.position().toPoint()):
                return commands.run_to_line(self._session, line)
        return None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if 0 < self.line <= len(self.rows):
            theme, band = self.appearance.theme, self._band(self.rows[self.line - 1])
            with QPainter(self) as painter:
                painter.fillRect(band, QColor(theme.wash(theme.accent, 0.2)))
                painter.fillRect(band.x(), band.y(), 4, band.height(), QColor(theme.accent))
