"""The settings of an experiment."""

import os
import re
import zlib
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from degtree_app.window.parts.appearance import home
from degtree_app.window.parts.path_list import PathList
from degtree_app.window.parts.widgets import (
    button,
    column,
    combo,
    keeping_keys,
    label,
    line_edit,
    row,
    spin,
)
from degtree_core import ALGORITHMS, DegtreeError
from degtree_core.errors import brief
from degtree_core.experiments import FileSeries, Series, Study, paper_study
from degtree_core.experiments.file_series import FOR_ANY_COSTS
from degtree_core.experiments.plan import able_algorithms
from degtree_core.generators import KINDS


class ExperimentForm(QWidget):
    changed = Signal()
    """Fires when the series or the ticked algorithms change."""

    def __init__(self, plugins: Sequence[str] = ()) -> None:
        super().__init__()
        self.paper = keeping_keys(QCheckBox("The paper's four series"))
        self.delta, self.kind = spin("Degree bound δ", 2, 9, 3), combo("Kind of instance")
        for name, kind in KINDS.items():
            self.kind.addItem(kind.title, name)
        self.kind.addItem("My own files", FileSeries.instances)
        self.kind.setCurrentIndex(self.kind.findData("special"))
        self.sizes, self.folder = (
            QLineEdit("20, 40, 60, 80, 100"),
            QLineEdit(placeholderText="automatic"),
        )
        self.sizes.setAccessibleName("Sizes")
        self.folder.setAccessibleName("Folder")
        self.count, self.seed = (
            spin("Instances of each size", 1, 100_000, 10),
            spin("Seed", 0, 999_999),
        )
        self.algorithms = keeping_keys(QListWidget())
        self.algorithms.setAccessibleName("Algorithms")
        self.files = PathList("Files", "files or folders")
        self.plugins = PathList("Plugins", "none", plugins)
        self.known = line_edit("Best known weights", "none")
        self.known.setToolTip("A table with the columns instance, delta and weight.")
        self.limit = spin("Time limit of each run, in seconds", 0, 1_000_000)
        self.limit.setSuffix(" s")
        self.limit.setSpecialValueText("60 s for plugins")
        self._known_row = row(self.known, button("…", self._browse_known, name="Choose the table"))
        form = self._form = QFormLayout()
        form.setSpacing(6)
        for title, field in (
            ("δ", self.delta),
            ("Kind", self.kind),
            ("Files", self.files),
            ("Known", self._known_row),
            ("Sizes", self.sizes),
            ("Count", self.count),
            ("Seed", self.seed),
            ("Plugins", self.plugins),
            ("Limit", self.limit),
            ("Folder", row(self.folder, button("…", self._browse, name="Choose the folder"))),
        ):
            form.addRow(label(title), field)
        self.setLayout(column(self.paper, form, self.algorithms, gap=8))
        self.files.edit.editingFinished.connect(self.changed)
        self.paper.toggled.connect(self._paper_toggled)
        self.delta.valueChanged.connect(self._list_algorithms)
        self.kind.currentIndexChanged.connect(self._list_algorithms)
        self.algorithms.itemChanged.connect(self.changed)
        self._list_algorithms()

    def _browse(self) -> None:
        self.folder.setText(
            QFileDialog.getExistingDirectory(self, "Folder for the experiment")
            or self.folder.text()
        )

    def _browse_known(self) -> None:
        self.known.setText(
            QFileDialog.getOpenFileName(self, "Best known weights")[0] or self.known.text()
        )

    @property
    def _of_files(self) -> bool:
        return self.kind.currentData() == FileSeries.instances and not self.paper.isChecked()

    def _paper_toggled(self, on: bool) -> None:
        self.delta.setEnabled(not on)
        self.kind.setEnabled(not on)
        if on:
            first = paper_study().series[0]
            assert isinstance(first, Series)
            self.sizes.setText(", ".join(map(str, first.sizes)))
            self.count.setValue(first.count)
        self._list_algorithms()

    def _list_algorithms(self) -> None:
        """List the algorithms, and show the fields, that suit δ and the kind of instance."""
        self.algorithms.clear()
        kind, files = self.kind.currentData(), self._of_files
        for field in (self.files, self.sizes, self.count):
            self._form.setRowVisible(field, (field is self.files) == files)
        self._form.setRowVisible(self._known_row, files)
        able = able_algorithms(self.delta.value(), kind if kind in KINDS else "uniform")
        for name, algorithm in ALGORITHMS.items():
            if self.paper.isChecked() or name in able:
                item = QListWidgetItem(algorithm.title)
                item.setData(Qt.ItemDataRole.UserRole, name)
                ticked = name in FOR_ANY_COSTS if files else not algorithm.anytime
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
                self.algorithms.addItem(item)
        self.changed.emit()

    def study(self) -> Study:
        known = self.known.text().strip() if self._of_files else ""
        return Study(
            self._series(),
            self.seed.value(),
            self.plugins.paths(),
            os.path.expanduser(known) or None,  # noqa: PTH111 (it never raises)
            self.limit.value() or None,
        )

    def _series(self) -> Sequence[Series | FileSeries]:
        items = map(self.algorithms.item, range(self.algorithms.count()))
        names = [
            item.data(Qt.ItemDataRole.UserRole)
            for item in items
            if item.checkState() == Qt.CheckState.Checked
        ]
        if not names and (self.paper.isChecked() or not self.plugins.paths()):
            raise DegtreeError("Tick at least one algorithm.")
        if self._of_files:
            if not self.files.paths():
                raise DegtreeError("Choose the files of the instances, or a folder of them.")
            return [FileSeries(self.delta.value(), self.files.paths(), names)]
        words = re.split(r"[\s,;]+", self.sizes.text().strip(" ,;"))
        if not all(re.fullmatch(r"[0-9]{1,9}", word) for word in words):
            raise DegtreeError(
                f"The sizes must be whole numbers such as 20, 50, not {brief(self.sizes.text())}."
            )
        sizes, count = list(map(int, words)), self.count.value()
        if self.paper.isChecked():
            return paper_study(self.seed.value(), count, sizes, names).series
        return [Series(self.delta.value(), self.kind.currentData(), sizes, count, names)]

    def target(self, study: Study) -> Path:
        """The study's folder: the one that was typed, or else one named after the settings."""
        name = f"{zlib.crc32(repr(study).encode()):08x}"
        return Path(self.folder.text().strip() or home() / "experiments" / name).expanduser()
