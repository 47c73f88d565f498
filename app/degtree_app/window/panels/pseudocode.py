"""The pseudocode, with its current line lit. A click on a line runs to it."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel

from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.widgets import empty, label


class Pseudocode(QFrame):
    clicked = Signal(int)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance, self.line = appearance, 0
        self.rows: list[QLabel] = []
        self._lines: Sequence[str] = ()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(9, 6, 6, 6)
        self._grid.setVerticalSpacing(3)
        self._grid.setHorizontalSpacing(9)
        self._grid.setColumnStretch(1, 1)
        self.setProperty("role", "card")
        self.setAccessibleName("Pseudocode")
        self.setToolTip("Click a line to run to it.")

    def show_lines(self, lines: Sequence[str]) -> None:
        self.setVisible(bool(lines))
        if lines == self._lines:
            return
        empty(self._grid)
        self._lines, self.rows = lines, [label(line.strip(), wrap=True) for line in lines]
        for index, (line, text) in enumerate(zip(lines, self.rows, strict=True)):
            text.setContentsMargins(5 * (len(line) - len(line.lstrip())), 0, 0, 0)
            self._grid.addWidget(
                label(str(index + 1), "caption"), index, 0, Qt.AlignmentFlag.AlignTop
            )
            self._grid.addWidget(text, index, 1)

    def light(self, line: int) -> None:
        if line != self.line:
            self.line = line
            self.setAccessibleDescription(
                f"Line {line}: {self._lines[line - 1]}" if 0 < line <= len(self._lines) else ""
            )
            self.update()

    def _band(self, row: QLabel) -> QRect:
        return QRect(1, row.y() - 2, self.width() - 2, row.height() + 4)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for line, row in enumerate(self.rows, 1):
            if self._band(row).contains(event.position().toPoint()):
                return self.clicked.emit(line)
        return None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if 0 < self.line <= len(self.rows):
            theme, band = self.appearance.theme, self._band(self.rows[self.line - 1])
            with QPainter(self) as painter:
                painter.fillRect(band, QColor(theme.wash(theme.accent, 0.2)))
                painter.fillRect(band.x(), band.y(), 4, band.height(), QColor(theme.accent))
