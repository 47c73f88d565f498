"""The few questions that need an answer before anything else can happen."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QMessageBox,
    QWidget,
)

from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import column, combo, label
from degtree_core.formats.columns import AmbiguousTable, Layout

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, text: str, choices: Sequence[str]) -> str:
    """The choice made. The first is the default, and closing the box picks the last."""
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
    """`kinds` names each ending. The chosen ending is added before asking about overwriting."""
    filters = {f"{name} (*.{ending})": ending for ending, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(suggestion.parent), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.selectFile(suggestion.name)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


class ColumnsDialog(QDialog):
    """Shows the first rows of an ambiguous table, and asks how to read it."""

    def __init__(self, parent: QWidget, error: AmbiguousTable) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose the columns")
        rows, width = error.preview, max(map(len, error.preview))
        preview = Table("First rows", lambda r, c: rows[r][c] if c < len(rows[r]) else "")
        preview.cells.reshape(len(rows), [str(c + 1) for c in range(width)])
        preview.verticalHeader().hide()
        form = QFormLayout()
        self.pickers = {name: combo(name) for name in ("x", "y", "Label", "Decimal mark")}
        for index, (name, picker) in enumerate(self.pickers.items()):
            form.addRow(label(name), picker)
            if index >= 2:
                picker.addItem("none" if index == 2 else "work it out")
            if index < 3:
                for c in range(width):
                    picker.addItem(f"column {c + 1}", c + 1)
        self.pickers["y"].setCurrentIndex(1)
        self.pickers["Decimal mark"].addItem("point: 1,234.5", ".")
        self.pickers["Decimal mark"].addItem("comma: 1.234,5", ",")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(
            column(
                label(str(error).split(" (--")[0] + ".", wrap=True),
                preview,
                form,
                buttons,
                margin=14,
            )
        )
        self.resize(560, 480)

    def chosen(self) -> Layout | None:
        accepted = self.exec()
        *columns, decimal = (picker.currentData() for picker in self.pickers.values())
        self.deleteLater()
        return Layout([c for c in columns if c], decimal) if accepted else None


def shortcuts(parent: QWidget, entries: Iterable[tuple[str, str]]) -> None:
    rows = list(entries)
    dialog, table = QDialog(parent), Table("Shortcuts", lambda r, c: rows[r][c])
    table.cells.reshape(len(rows), ("Action", "Keys"))
    table.verticalHeader().hide()
    close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    close.rejected.connect(dialog.close)
    dialog.setWindowTitle("Keys and mouse")
    dialog.setLayout(column(table, close, margin=10))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(round(parent.height() * 0.95), round(parent.height() * 0.85))
    dialog.show()
