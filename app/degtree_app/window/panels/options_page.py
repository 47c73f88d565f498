"""An algorithm's options. Each control comes from the kind of its option, never from its name."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.options import OptionsView, options_view, table_in_force
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import (
    button,
    column,
    empty,
    frame,
    keeping_keys,
    label,
    row,
    scrolling,
    spin,
)
from degtree_core import Algorithm, DegtreeError
from degtree_core.algorithms.growth.alleles import AlleleTable
from degtree_core.errors import brief
from degtree_core.model.algorithm import Option
from degtree_core.running import settle

LARGEST = 2**31 - 1


class OptionsPage(QWidget):
    def __init__(self, session: Session, pick_vertex: Callable[[Option], object]) -> None:
        super().__init__()
        playground = self.playground = session.playground
        self._pick_vertex = pick_vertex
        self.controls: dict[str, Any] = {}
        self._form = column()
        self._built: tuple[Algorithm, bool] | None = None
        self._table: list[list[int]] = []
        self._session, self._heading = session, label(wrap=True)
        self._in_force: AlleleTable | None = None
        self.climbed = TableView(
            "The table of alleles at this step",
            lambda v, d: str(self._in_force.cells[v, d]) if self._in_force else "",
            name=self._vertex_name,
        )
        self.climbed.setSelectionBehavior(TableView.SelectionBehavior.SelectItems)
        self._climbed = frame(column(label("The table of alleles at this step"), self.climbed))
        self.setLayout(column(self._heading, scrolling(frame(self._form)), self._climbed))
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.changed, playground.comparison.changed):
            news.connect(refresh)
        playground.playback.moved.connect(Paced(self, playground.playback, self._show_table))

    @property
    def _view(self) -> OptionsView:
        return options_view(self._session)

    def _show_table(self) -> None:
        table = self._in_force = table_in_force(self._session)
        self._climbed.setVisible(table is not None)
        rows, columns = table.cells.shape if table else (0, 0)
        self.climbed.cells.reshape(rows, [f"degree {d}" for d in range(columns)])
        self.climbed.clearSelection()
        if table and table.changed:
            self.climbed.setCurrentIndex(self.climbed.cells.index(*table.changed))

    def refresh(self) -> None:
        view = self._view
        algorithm, delta, options = view.settings
        self.setEnabled(view.enabled)
        self._heading.setText(view.heading)
        if (algorithm, view.picks) != self._built:
            self._build(algorithm, view.picks)
        self._show_table()
        n = len(self.playground.document.instance)
        for option in algorithm.options:
            control, value = self.controls[option.name], options.get(option.name, option.default)
            with QSignalBlocker(control):
                if option.kind == "bool":
                    control.setChecked(bool(value))
                elif option.kind == "table":
                    self._fill(option, control, n, delta)
                elif option.kind == "vertex":
                    control.setRange(-(option.default is None), max(0, n - 1))
                    control.setValue(value if isinstance(value, int) and value < n else -1)
                elif isinstance(value, int | float):
                    control.setValue(min(value, LARGEST))

    def _fill(self, option: Option, table: TableView, n: int, delta: int) -> None:
        algorithm, _, options = self._view.settings
        try:
            self._table = (
                option.fill(n, delta, settle(algorithm, n, options)) if option.fill and n else []
            )
        except DegtreeError:  # the run has reported it
            self._table = []
        table.cells.reshape(
            len(self._table),
            [f"degree {d}" for d in range(len(self._table[0]))] if self._table else [],
        )

    def _build(self, algorithm: Algorithm, picks: bool) -> None:
        empty(self._form)
        self._built = algorithm, picks
        self.controls = {option.name: self._control(option) for option in algorithm.options}
        for option in algorithm.options:
            control = self.controls[option.name]
            if option.kind in ("bool", "table"):
                self._form.addWidget(control, option.kind == "table")
            else:
                line = row(label(option.title), None, control)
                if option.kind == "vertex" and picks:
                    line.addWidget(
                        button(
                            "Pick",
                            partial(self._pick_vertex, option),
                            name=f"Pick the {option.title.lower()}",
                        )
                    )
                self._form.addLayout(line)
            self._form.addWidget(label(option.help, "caption", wrap=True))
        if not algorithm.options:
            self._form.addWidget(label("It has no options.", "caption"))
        self._form.addStretch(0)

    def _control(self, option: Option) -> QWidget:
        def change(value: Any) -> None:
            self._view.change(option.name, value)

        if option.kind == "bool":
            box = keeping_keys(QCheckBox(option.title))
            box.toggled.connect(change)
            return box
        if option.kind == "table":
            return TableView(
                option.title,
                lambda v, d: str(self._table[v][d]),
                partial(self._write, option),
                self._vertex_name,
            )
        if option.kind == "float":
            decimal = QDoubleSpinBox(
                minimum=option.low, maximum=min(option.high, 1e6), decimals=1, singleStep=0.5
            )
            decimal.setKeyboardTracking(False)
            decimal.setAccessibleName(option.title)
            decimal.valueChanged.connect(change)
            return decimal
        whole = spin(option.title, int(option.low), int(min(option.high, LARGEST)))
        if option.kind == "vertex" and option.default is None:
            whole.setSpecialValueText("automatic")
        whole.valueChanged.connect(lambda value: change(None if value < 0 else value))
        return whole

    def _vertex_name(self, vertex: int) -> str:
        instance = self.playground.document.instance
        return instance.label(vertex) if vertex < len(instance) else ""

    def _write(self, option: Option, vertex: int, degree: int, text: str) -> None:
        if not (text.isascii() and text.isdigit() and len(text) < 9 and int(text) >= 1):
            return self.playground.messages.fail(
                DegtreeError(
                    f"The {option.title.lower()} holds whole numbers from 1 up, not {brief(text)}."
                )
            )
        table = [line[:] for line in self._table]
        table[vertex][degree] = int(text)
        self._view.change_here(option.name, table)
        return None
