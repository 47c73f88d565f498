"""An algorithm's options. Each control comes from the kind of its option, never from its name."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QWidget

from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import Table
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
        self._algorithm: Algorithm | None = None
        self._table: list[list[int]] = []
        self.setLayout(column(scrolling(frame(self._form))))
        playground.changed.connect(Paced(self, playground.playback, self.refresh))
        session.turned.connect(lambda: self.setEnabled(session.mode.allows(Can.CHOOSE_ALGORITHM)))

    def refresh(self) -> None:
        algorithm, delta, options = self.playground.runner.settings
        if algorithm is not self._algorithm:
            self._build(algorithm)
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

    def _fill(self, option: Option, table: Table, n: int, delta: int) -> None:
        algorithm, _, options = self.playground.runner.settings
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

    def _build(self, algorithm: Algorithm) -> None:
        empty(self._form)
        self._algorithm, self.controls = (
            algorithm,
            {option.name: self._control(option) for option in algorithm.options},
        )
        self._form.addWidget(label(f"{algorithm.title}: {algorithm.summary}", wrap=True))
        for option in algorithm.options:
            control = self.controls[option.name]
            if option.kind in ("bool", "table"):
                self._form.addWidget(control, option.kind == "table")
            else:
                line = row(label(option.title), None, control)
                if option.kind == "vertex":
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
        change = partial(self.playground.runner.set_option, option.name)
        if option.kind == "bool":
            box = keeping_keys(QCheckBox(option.title))
            box.toggled.connect(change)
            return box
        if option.kind == "table":
            return Table(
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
        return self.playground.runner.set_option(
            option.name, table, self.playground.playback.position
        )
