"""The few questions that need an answer before anything else can happen."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QMessageBox,
    QWidget,
)

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, text: str, choices: Sequence[str]) -> str:
    """Ask a question, and return the choice. The first is the default, and Esc picks the last."""
    box = QMessageBox(parent)
    box.setWindowTitle("degtree")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    roles = [Role.AcceptRole, *[Role.DestructiveRole] * (len(choices) - 2), Role.RejectRole]
    buttons = [box.addButton(choice, role) for choice, role in zip(choices, roles, strict=False)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (c for c, b in zip(choices, buttons, strict=True) if b is box.clickedButton()), choices[-1]
    )
    box.deleteLater()
    return chosen


def open_path(parent: QWidget, title: str, folder: str, filters: str) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, folder, filters)[0]
    return Path(name) if name else None


def save_path(
    parent: QWidget, title: str, suggestion: Path, kinds: Mapping[str, str]
) -> Path | None:
    """Ask where to save. `kinds` maps each file ending to its name. The chosen ending is added
    before the dialog asks about overwriting."""
    filters = {f"{name} (*.{ending})": ending for ending, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(suggestion.parent), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.selectFile(suggestion.name)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
