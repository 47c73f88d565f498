"""Small makers of widgets, so that every label is plain text and every control has a name."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from degtree_core.model.instance import printable

Control = TypeVar("Control", bound=QWidget)
Part = QWidget | QLayout | None
"""What a row or a column holds. None stands for a stretch."""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    if wrap:
        widget.setMinimumWidth(40)  # a long word must not widen the window
    return widget


def tip(text: str) -> str:
    """Escape text for a tool tip, so that it wraps and is not read as HTML."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def no_mnemonic(text: str) -> str:
    """Escape text for a menu or a button, where & would underline the next letter."""
    return printable(text).replace("&", "&&")


def button(
    text: str, act: Callable[[], object] | None = None, role: str = "", name: str = ""
) -> QPushButton:
    """Make a button. A click on it leaves the focus where it was, so that Space still plays."""
    widget = QPushButton(no_mnemonic(text))
    widget.setProperty("role", role)
    widget.setAccessibleName(name or text)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if act:
        widget.clicked.connect(lambda: act())
    return keeping_keys(widget)


def spin(name: str, low: int, high: int, value: int = 0) -> QSpinBox:
    widget = QSpinBox()
    widget.setAccessibleName(name)
    widget.setRange(low, high)
    widget.setValue(value)
    widget.setKeyboardTracking(False)
    return widget


def line_edit(name: str, hint: str = "") -> QLineEdit:
    widget = QLineEdit(placeholderText=hint)
    widget.setAccessibleName(name)
    return widget


def combo(name: str) -> QComboBox:
    widget = QComboBox()
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setMaxVisibleItems(30)
    return keeping_keys(widget)


def refill(picker: QComboBox, texts: list[str]) -> None:
    """Give a combo box new choices, keeping the one that was chosen if it is among them."""
    if texts == [picker.itemText(at) for at in range(picker.count())]:
        return
    chosen = picker.currentText()
    with QSignalBlocker(picker):
        picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        picker.clear()
        picker.addItems(texts)
        picker.setCurrentText(chosen)


def _fill(box: QBoxLayout, parts: tuple[Part, ...], margin: int, gap: int) -> None:
    box.setContentsMargins(margin, margin * 2 // 3, margin, margin * 2 // 3)
    box.setSpacing(gap)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)


def row(*parts: Part, margin: int = 0, gap: int = 6) -> QHBoxLayout:
    box = QHBoxLayout()
    _fill(box, parts, margin, gap)
    return box


def column(*parts: Part, margin: int = 0, gap: int = 6) -> QVBoxLayout:
    box = QVBoxLayout()
    _fill(box, parts, margin, gap)
    return box


def frame(layout: QLayout, role: str = "") -> QFrame:
    widget = QFrame()
    widget.setProperty("role", role)
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


def empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            empty(inner)


class Buttons(QWidget):
    """A row of buttons that come and go. It is hidden while there are none."""

    def __init__(self) -> None:
        super().__init__()
        self._row = row()
        self._offered: Sequence[tuple[str, Callable[[], object]]] = ()
        self.setLayout(self._row)
        self.hide()

    def offer(self, choices: Sequence[tuple[str, Callable[[], object]]]) -> None:
        old, self._offered = self._offered, choices
        self.setVisible(bool(choices))
        if [title for title, _ in choices] == [title for title, _ in old]:
            return
        had_focus = any(child.hasFocus() for child in self.findChildren(QPushButton))
        empty(self._row)
        for index, (title, _) in enumerate(choices):
            self._row.addWidget(choice := button(title, partial(self._choose, index)))
            if had_focus and not index:
                choice.show()
                choice.setFocus()

    def _choose(self, index: int) -> None:
        self._offered[index][1]()


def announce(widget: QWidget, text: str) -> None:
    """Have a screen reader say this."""
    if text:
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


class _KeyKeeper(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            typing = (
                isinstance(watched, QAbstractItemView)
                and event.key() != Qt.Key.Key_Escape
                and event.key() < Qt.Key.Key_F1
            )
            if plain and (typing or event.key() == Qt.Key.Key_Space):
                event.accept()
        return False


def keeping_keys(widget: Control) -> Control:
    """Let a focused control have the keys that work it, such as Space, ahead of the shortcuts."""
    widget.installEventFilter(_KeyKeeper(widget))
    return widget
