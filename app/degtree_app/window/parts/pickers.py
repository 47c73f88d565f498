"""The controls for an algorithm and its δ."""

import re
import time
import unicodedata
from collections.abc import Mapping

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPalette, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QListView,
    QSpinBox,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from degtree_app.window.parts.widgets import combo, tip
from degtree_core import Algorithm

Index = QModelIndex | QPersistentModelIndex
NAME, SUMMARY = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
LIST_WIDTH, TITLES_WIDTH = 110, 30
"""The widths of the list and of its column of titles, in widths of a digit."""
TYPING_PAUSE = 1.2
"""After this many seconds, the next letter starts a new search."""


def _plain(text: str) -> str:
    """Lower-case letters and digits, so that "furer" finds "Fürer" and "singh lau" "Singh–Lau"."""
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text.lower()))


class AlgorithmList(QListView):
    """Typing finds an algorithm by its title or its name, or else by a word of its summary."""

    def __init__(self) -> None:
        super().__init__()
        self._typed, self._typed_at = "", 0.0

    def keyboardSearch(self, letters: str) -> None:
        now, model = time.monotonic(), self.model()
        self._typed = (self._typed if now - self._typed_at < TYPING_PAUSE else "") + letters
        self._typed_at, wanted = now, _plain(self._typed)
        rows = [row for at in range(model.rowCount()) if (row := model.index(at, 0)).data(NAME)]
        found = [row for row in rows if _plain(row.data()).startswith(wanted)]
        found += [row for row in rows if _plain(row.data(NAME)).startswith(wanted)]
        found += [row for row in rows if wanted in _plain(row.data() + row.data(SUMMARY))]
        if wanted and found:
            self.setCurrentIndex(found[0])


class WithSummary(QStyledItemDelegate):
    """Draws an algorithm's title under its family, and its summary beside the title."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, option.fontMetrics.height() + 4)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if not index.data(NAME):
            return super().paint(painter, option, index)
        letters, palette, role = option.fontMetrics, option.palette, QPalette.ColorRole
        digit, chosen = (
            letters.horizontalAdvance("0"),
            option.state & QStyle.StateFlag.State_Selected,
        )
        if chosen:
            painter.fillRect(option.rect, palette.highlight())
        titles = option.rect.adjusted(2 * digit, 0, 0, 0)
        titles.setWidth((TITLES_WIDTH - 3) * digit)
        painter.setFont(option.font)
        for text, box, colour in (
            (index.data(), titles, role.Text),
            (
                index.data(SUMMARY),
                option.rect.adjusted(TITLES_WIDTH * digit, 0, -digit, 0),
                role.PlaceholderText,
            ),
        ):
            painter.setPen(palette.color(role.HighlightedText if chosen else colour))
            shown = letters.elidedText(text, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)
        return None


def algorithm_picker(rows: Mapping[str, Algorithm]) -> QComboBox:
    """A box that lists algorithms by family, each with the δ that it serves unless it serves
    all."""
    picker, heading = combo("Algorithm"), QFont()
    model = QStandardItemModel(picker)
    heading.setBold(True)
    for family in dict.fromkeys(one.family for one in rows.values()):
        item = QStandardItem(family)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFont(heading)
        model.appendRow(item)
        for one in (one for one in rows.values() if one.family == family):
            item = QStandardItem(one.title + (f"  ({one.served})" if one.served != "δ ≥ 2" else ""))
            item.setData(one.name, NAME)
            item.setData(one.summary, SUMMARY)
            item.setToolTip(tip(one.summary))
            item.setAccessibleDescription(one.summary)
            model.appendRow(item)
    picker.setView(AlgorithmList())
    picker.setItemDelegate(WithSummary(picker))
    picker.setModel(model)
    picker.setMaxVisibleItems(model.rowCount())
    picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    picker.setMinimumContentsLength(22)
    picker.setMinimumWidth(110)
    width = LIST_WIDTH * picker.fontMetrics().horizontalAdvance("0")
    picker.view().setMinimumWidth(min(width, picker.screen().availableSize().width() - 20))
    return picker


def show_choice(picker: QComboBox, delta_box: QSpinBox, name: str, title: str, delta: int) -> None:
    with QSignalBlocker(picker), QSignalBlocker(delta_box):
        picker.setPlaceholderText(title)
        picker.setCurrentIndex(picker.findData(name))
        if delta != delta_box.value():  # even the same value would lay the window out again
            delta_box.setMaximum(max(9, delta))
            delta_box.setValue(delta)
