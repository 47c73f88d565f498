"""The top row: which points, which algorithm, which δ."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFont, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QFrame, QSpinBox

from degtree_app.model.playground import Playground
from degtree_app.window.parts.widgets import button, combo, label, row, spin
from degtree_core import Algorithm, DegtreeError
from degtree_core.generators import KINDS
from degtree_core.geometry.points import MAX_POINTS


def algorithm_picker(rows: Mapping[str, Algorithm]) -> QComboBox:
    """Algorithms under their families, each with the δ that it serves."""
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
            item = QStandardItem(f"  {one.title}   ({one.served})")
            item.setData(one.name, Qt.ItemDataRole.UserRole)
            model.appendRow(item)
    picker.setModel(model)
    picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    picker.setMinimumContentsLength(22)
    picker.setMinimumWidth(110)
    picker.view().setMinimumWidth(300)
    return picker


def show_choice(picker: QComboBox, delta_box: QSpinBox, algorithm: Algorithm, delta: int) -> None:
    with QSignalBlocker(picker), QSignalBlocker(delta_box):
        picker.setPlaceholderText(f"  {algorithm.title}")
        picker.setCurrentIndex(picker.findData(algorithm.name))
        if delta != delta_box.value():  # even the same value would lay the window out again
            delta_box.setMaximum(max(9, delta))
            delta_box.setValue(delta)


class Toolbar(QFrame):
    def __init__(self, playground: Playground) -> None:
        super().__init__()
        self.playground = playground
        self.setProperty("role", "bar")
        self.kind = combo("Kind of points")
        for name, kind in KINDS.items():
            self.kind.addItem(kind.title, name)
        self.kind.setCurrentIndex(self.kind.findData("special"))
        self.n, self.seed = spin("Number of points", 1, MAX_POINTS, 30), spin("Seed", 0, 999_999, 1)
        self.generate = button("Generate")
        self.algorithm, self.delta = (
            algorithm_picker(playground.catalogue.rows),
            spin("Degree bound δ", 2, 9, 3),
        )
        self.options, self.learn, self.compare = (
            button("Options"),
            button("Learn"),
            button("Compare"),
        )
        self.options.setCheckable(True)
        self.compare.setCheckable(True)
        points = row(self.kind, label("n"), self.n, label("seed"), self.seed, self.generate)
        self.setLayout(
            row(
                points,
                None,
                row(self.algorithm, label("δ"), self.delta, self.options),
                None,
                row(self.learn, self.compare),
                margin=10,
                gap=10,
            )
        )
        self.kind.currentIndexChanged.connect(
            lambda: self.n.setEnabled(not KINDS[self.kind.currentData()].fixed)
        )
        self.algorithm.activated.connect(lambda: self._choose(self.algorithm.currentData(), None))
        self.delta.valueChanged.connect(lambda delta: self._choose(None, delta))
        playground.changed.connect(self.refresh)

    def next_recipe(self) -> tuple[str, int, int]:
        """Kind, n and seed. Asking again for the points on show moves to the next seed."""
        self.n.interpretText()
        self.seed.interpretText()
        kind, made = self.kind.currentData(), self.playground.document.instance.generator or {}
        n = KINDS[kind].least if KINDS[kind].fixed else self.n.value()
        if (made.get("kind"), made.get("n"), made.get("seed")) == (kind, n, self.seed.value()):
            self.seed.stepUp()
        return kind, n, self.seed.value()

    def _choose(self, algorithm: str | None, delta: int | None) -> None:
        try:
            self.playground.choose(algorithm, delta)
        except DegtreeError as error:
            self.refresh()
            self.playground.fail(error)

    def refresh(self) -> None:
        algorithm, delta, _ = self.playground.settings
        show_choice(self.algorithm, self.delta, algorithm, delta)
