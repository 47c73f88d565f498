"""A field for several files and folders, which are typed or chosen."""

import os
from collections.abc import Sequence

from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from degtree_app.window.parts.widgets import button, line_edit, row

SEPARATOR = ";"


class PathList(QWidget):
    def __init__(self, name: str, hint: str, paths: Sequence[str] = ()) -> None:
        super().__init__()
        self._name, self.edit = name, line_edit(name, hint)
        self.edit.setToolTip("Files or folders, with a semicolon between them.")
        self._menu = QMenu(self)
        self._menu.addAction("Add files…", self._add_files)
        self._menu.addAction("Add a folder…", self._add_folder)
        self._choose = button("…", self._offer, name=f"Choose the {name.lower()}")
        self.setLayout(row(self.edit, self._choose))
        self._add(paths)

    def paths(self) -> list[str]:
        typed = (part.strip() for part in self.edit.text().split(SEPARATOR))
        return [os.path.expanduser(path) for path in typed if path]  # noqa: PTH111 (never raises)

    def _offer(self) -> None:
        self._menu.popup(self._choose.mapToGlobal(self._choose.rect().bottomLeft()))

    def _add_files(self) -> None:
        self._add(QFileDialog.getOpenFileNames(self, self._name)[0])

    def _add_folder(self) -> None:
        self._add([QFileDialog.getExistingDirectory(self, self._name)])

    def _add(self, paths: Sequence[str]) -> None:
        self.edit.setText(f"{SEPARATOR} ".join(filter(None, [*self.paths(), *paths])))
        self.edit.editingFinished.emit()
