"""The list of keys."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from degtree_app.window.canvas.pointer import CANVAS_KEYS
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import column

MOUSE = (
    ("Add a point", "Click"),
    ("Select a point, to set its own bound", "Click it"),
    ("Move a point, or pan", "Drag"),
    ("Remove a point", "Right-click"),
    ("Read an edge's length or cost", "Point at it"),
    ("In a graph, add an edge", "Shift+drag between its ends"),
    ("In a graph, set an edge's cost", "Click it, type, Enter"),
    ("In a graph, remove an edge", "Right-click"),
    ("Zoom", "Wheel"),
)


def show_keys(window: QWidget) -> None:
    rows = list(MOUSE)
    for action in window.actions():
        keys = [key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()]
        rows += [(action.text().rstrip("…"), "  or  ".join(keys))] if keys else []
    _show(window, "Keys and mouse", ("Action", "Keys"), [*rows, *CANVAS_KEYS])


def _show(parent: QWidget, title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    dialog, table = QDialog(parent), Table(title, lambda r, c: rows[r][c])
    table.cells.reshape(len(rows), heads)
    table.verticalHeader().hide()
    close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    close.rejected.connect(dialog.close)
    dialog.setWindowTitle(title)
    dialog.setLayout(column(table, close, margin=10))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(round(parent.height() * 0.95), round(parent.height() * 0.85))
    dialog.show()
