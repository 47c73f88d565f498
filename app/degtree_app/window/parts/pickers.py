"""The controls for an algorithm and its δ."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFont, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QSpinBox

from degtree_app.window.parts.widgets import combo
from degtree_core import Algorithm


def algorithm_picker(rows: Mapping[str, Algorithm]) -> QComboBox:
    """Algorithms under their families, with the δ that each serves, unless it serves all."""
    picker = combo("Algorithm")
    model = QStandardItemModel(picker)
    heading = QFont()
    heading.setBold(True)
    for family in dict.fromkeys(one.family for one in rows.values()):
        item = QStandardItem(family)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFont(heading)
        model.appendRow(item)
        for one in (one for one in rows.values() if one.family == family):
            item = QStandardItem(
                f"  {one.title}" + (f"   ({one.served})" if one.served != "δ ≥ 2" else "")
            )
            item.setData(one.name, Qt.ItemDataRole.UserRole)
            model.appendRow(item)
    picker.setModel(model)
    picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    picker.setMinimumContentsLength(22)
    picker.setMinimumWidth(110)
    picker.view().setMinimumWidth(300)
    return picker


def show_choice(picker: QComboBox, delta_box: QSpinBox, name: str, title: str, delta: int) -> None:
    with QSignalBlocker(picker), QSignalBlocker(delta_box):
        picker.setPlaceholderText(f"  {title}")
        picker.setCurrentIndex(picker.findData(name))
        if delta != delta_box.value():  # even the same value would lay the window out again
            delta_box.setMaximum(max(9, delta))
            delta_box.setValue(delta)
