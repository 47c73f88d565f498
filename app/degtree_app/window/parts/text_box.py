"""A box for typing paragraphs, which grows with them so that only its panel ever scrolls."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTextEdit


class TextBox(QTextEdit):
    """`edited` gets the text after each change by the user. A box of `one_paragraph` wraps its
    words, but takes no line break."""

    def __init__(
        self,
        name: str,
        hint: str,
        edited: Callable[[str], object],
        least_lines: int = 1,
        one_paragraph: bool = False,
    ) -> None:
        super().__init__(acceptRichText=False, tabChangesFocus=True, placeholderText=hint)
        self._least_lines, self._one_paragraph = least_lines, one_paragraph
        self.setAccessibleName(name)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.textChanged.connect(lambda: edited(self.toPlainText()))
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def show_text(self, text: str) -> None:
        """Text that is there already is left alone, with its cursor and its undo history."""
        if text != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(text)

    def _fit(self) -> None:
        least = self._least_lines * self.fontMetrics().lineSpacing()
        least += round(2 * self.document().documentMargin())
        height = max(least, round(self.document().size().height()))
        self.setFixedHeight(height + 2 * self.frameWidth() + 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._one_paragraph and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.focusNextPrevChild(True)
        else:
            super().keyPressEvent(event)
