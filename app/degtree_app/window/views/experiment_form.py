"""The settings of an experiment."""

import re
import zlib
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
from degtree_app.window.parts.widgets import button, column, combo, keeping_keys, label, row, spin
from degtree_core import ALGORITHMS, DegtreeError
from degtree_core.errors import brief
from degtree_core.experiments import Series, Study, paper_study
from degtree_core.experiments.plan import able_algorithms
from degtree_core.generators import KINDS


class ExperimentForm(QWidget):
    changed = Signal()
    """The series, or the algorithms ticked, are others now."""

    def __init__(self) -> None:
        super().__init__()
        self.paper = keeping_keys(QCheckBox("The paper's four series"))
        self.delta, self.kind = spin("Degree bound δ", 2, 9, 3), combo("Kind of instance")
        for name, kind in KINDS.items():
            self.kind.addItem(kind.title, name)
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
        form = QFormLayout()
        form.setSpacing(8)
        for title, widget in (
            ("δ", self.delta),
            ("Kind", self.kind),
            ("Sizes", self.sizes),
            ("Count", self.count),
            ("Seed", self.seed),
        ):
            form.addRow(label(title), widget)
        form.addRow(
            label("Folder"), row(self.folder, button("…", self._browse, name="Choose the folder"))
        )
        listed = label(
            "Only those that always find a tree for this δ and kind are listed.",
            "caption",
            wrap=True,
        )
        self.setLayout(column(self.paper, form, self.algorithms, listed, gap=8))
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

    def _paper_toggled(self, on: bool) -> None:
        self.delta.setEnabled(not on)
        self.kind.setEnabled(not on)
        if on:
            first = paper_study().series[0]
            self.sizes.setText(", ".join(map(str, first.sizes)))
            self.count.setValue(first.count)
        self._list_algorithms()

    def _list_algorithms(self) -> None:
        self.algorithms.clear()
        able = able_algorithms(self.delta.value(), self.kind.currentData())
        for name, algorithm in ALGORITHMS.items():
            if self.paper.isChecked() or name in able:
                item = QListWidgetItem(algorithm.title)
                item.setData(Qt.ItemDataRole.UserRole, name)
                ticked = not algorithm.anytime
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
                self.algorithms.addItem(item)
        self.changed.emit()

    def study(self) -> Study:
        words = re.split(r"[\s,;]+", self.sizes.text().strip(" ,;"))
        if not all(re.fullmatch(r"[0-9]{1,9}", word) for word in words):
            raise DegtreeError(
                f"The sizes must be whole numbers such as 20, 50, not {brief(self.sizes.text())}."
            )
        items = map(self.algorithms.item, range(self.algorithms.count()))
        names = [
            item.data(Qt.ItemDataRole.UserRole)
            for item in items
            if item.checkState() == Qt.CheckState.Checked
        ]
        if not names:
            raise DegtreeError("Tick at least one algorithm.")
        sizes, count, seed = list(map(int, words)), self.count.value(), self.seed.value()
        if self.paper.isChecked():
            return paper_study(seed, count, sizes, names)
        return Study(
            [Series(self.delta.value(), self.kind.currentData(), sizes, count, names)], seed
        )

    def target(self, study: Study) -> Path:
        """The folder given, or else one that the same settings always lead back to."""
        name = f"{zlib.crc32(repr(study).encode()):08x}"
        return Path(self.folder.text().strip() or home() / "experiments" / name).expanduser()
