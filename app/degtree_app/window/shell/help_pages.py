"""The list of keys."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from degtree_app.presenters.gestures import KEY_HELP, MOUSE_HELP
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import column


def show_keys(window: QWidget) -> None:
    rows = list(MOUSE_HELP)
    for action in window.actions():
        keys = [key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()]
        rows += [(action.text().rstrip("…"), "  or  ".join(keys))] if keys else []
    _show(window, "Keys and mouse", ("Action", "Keys"), [*rows, *KEY_HELP])


def _show(parent: QWidget, title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    dialog, table = QDialog(parent), TableView(title, lambda r, c: rows[r][c])
    table.cells.reshape(len(rows), heads)
    table.verticalHeader().hide()
    close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    close.rejected.connect(dialog.close)
    dialog.setWindowTitle(title)
    dialog.setLayout(column(table, close, margin=10))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(round(parent.height() * 0.95), round(parent.height() * 0.85))
    dialog.show()
