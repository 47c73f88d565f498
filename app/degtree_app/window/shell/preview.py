"""The preview of a doubtful file: its first rows, its points, the doubts, and the choices."""

import threading
from dataclasses import replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QGridLayout, QHeaderView, QWidget

from degtree_app.window.parts.scatter import Scatter
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import (
    announce,
    button,
    column,
    combo,
    frame,
    label,
    row,
    set_role,
)
from degtree_core import DegtreeError
from degtree_core.io import Ambiguous, Layout, Reading, read, read_file
from degtree_core.io.documents import instance_of
from degtree_core.model.instance import printable
from degtree_core.tables.choices import SEPARATORS, Report, without_flags
from degtree_core.tables.numerals import is_number
from degtree_core.tables.roles import NO_COLUMN

Outcome = Reading | DegtreeError

PATIENCE = 0.15
"""Seconds to wait for a reading before showing that it is under way."""
MOST_COLUMNS = 60
ROLES = ("x", "y", "Label", "Bound")
KEEP = "keep"
AUTOMATIC = {"automatic": None}
CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "header": ("First row", {**AUTOMATIC, "is not a point": True, "is a point": False}),
    "separator": ("Separator", {**AUTOMATIC, **{name: name for name in SEPARATORS}}),
    "decimal": ("Decimal mark", {**AUTOMATIC, "point: 1,234.5": ".", "comma: 1.234,5": ","}),
    "points_in": (
        "Points",
        {**AUTOMATIC, "one a row": "rows", "one a column": "columns", "x y x y …": "pairs"},
    ),
    "places": (
        "Coordinates",
        {
            **AUTOMATIC,
            "plane, as written": KEEP,
            "latitude, longitude": "lat,lon",
            "longitude, latitude": "lon,lat",
        },
    ),
}
"""For each field of `Layout`, its title and its values by name."""
_RESHAPING = ("separator", "points_in", "part")
"""After a change of these, the columns are no longer the same ones."""


def is_doubtful(outcome: Outcome) -> bool:
    if isinstance(outcome, Reading):
        return outcome.report.doubtful
    return isinstance(outcome, Ambiguous)


def ask(parent: QWidget, source: Path | bytes, layout: Layout, outcome: Outcome) -> Reading | None:
    """Show what `layout` made of the source. Returns the reading that the user settles on."""
    dialog = Preview(parent, source, layout, outcome)
    reading = dialog.reading if dialog.exec() else None
    dialog.deleteLater()
    return reading


def _read(source: Path | bytes, layout: Layout) -> Outcome:
    try:
        if isinstance(source, Path):
            return read_file(source, layout)
        return read(source, "pasted text", layout)
    except DegtreeError as error:
        return error


def _sentence(error: DegtreeError, source: Path | bytes) -> str:
    name = source if isinstance(source, Path) else "pasted text"
    cause = without_flags(str(error)).removeprefix(f"Cannot read {name}: ")
    return cause[0].upper() + cause[1:]


class Preview(QDialog):
    """Each change reads the source again, in a thread, so that a large file leaves it usable."""

    def __init__(
        self, parent: QWidget, source: Path | bytes, layout: Layout, outcome: Outcome
    ) -> None:
        super().__init__(parent)
        name = printable(source.name) if isinstance(source, Path) else "the pasted text"
        self.setWindowTitle(f"Check how {name} is read")
        self.source, self.chosen = source, layout
        self.reading: Reading | None = None
        self._report, self._question, self._busy = Report(), "", False
        self._results: SimpleQueue[tuple[Layout, Outcome]] = SimpleQueue()
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._collect)
        self._build()
        self._show(outcome)
        self.resize(
            min(940, max(700, parent.width() - 80)), min(640, max(480, parent.height() - 60))
        )

    def _build(self) -> None:
        self.message, self.summary = label(wrap=True), label(role="caption")
        self.table = Table("First rows", self._cell, name=self._row_name)
        self.table.horizontalHeader().setMinimumSectionSize(64)
        self.plot = Scatter("The points as they would be read")
        self.open_button = button("Open", self.accept, "primary")
        self.open_button.setDefault(True)
        self.pickers = {role: combo(role) for role in ROLES}
        for picker in self.pickers.values():
            picker.currentIndexChanged.connect(self._columns_changed)
        for field, (title, values) in {**CHOICES, "part": ("Instance or sheet", {})}.items():
            picker = self.pickers[field] = combo(title)
            for text, value in values.items():
                picker.addItem(text, value)
            given = KEEP if field == "places" and self.chosen.keep_degrees else None
            _select(picker, given or getattr(self.chosen, field))
            picker.currentIndexChanged.connect(lambda _, field=field: self._changed(field))
        choices, self._titles = QGridLayout(), dict[str, QWidget]()
        choices.setHorizontalSpacing(12)
        choices.setVerticalSpacing(2)
        choices.setRowMinimumHeight(2, 8)
        for index, (field, picker) in enumerate(self.pickers.items()):
            line, place = (0, index) if index < 4 else (0, 4) if field == "part" else (3, index - 4)
            self._titles[field] = label(picker.accessibleName(), "caption")
            picker.setSizeAdjustPolicy(
                picker.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            choices.addWidget(self._titles[field], line, place)
            choices.addWidget(picker, line + 1, place)
            choices.setColumnStretch(place, 1)
        views = row(self.table, frame(column(self.plot), "card"), gap=12)
        views.setStretch(0, 4)
        views.setStretch(1, 3)
        whole = column(
            frame(column(self.message, margin=12), "banner"),
            views,
            choices,
            row(self.summary, None, button("Cancel", self.reject), self.open_button),
            margin=16,
            gap=12,
        )
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _changed(self, field: str) -> None:
        value = self.pickers[field].currentData()
        changes: dict[str, Any] = {field: value}
        if field == "places":
            changes = {"places": None if value == KEEP else value, "keep_degrees": value == KEEP}
        if field in _RESHAPING:
            changes["columns"], self._question = None, ""
        self._choose(replace(self.chosen, **changes))

    def _columns_changed(self) -> None:
        columns = [self.pickers[role].currentData() for role in ROLES]
        if (was := self._report.roles) and was.x != was.y and columns[0] == columns[1]:
            columns[:2] = was.y + 1, was.x + 1  # picking y's column for x swaps the two
        points_in = self.chosen.points_in or self._report.points_in
        _select(self.pickers["points_in"], points_in)
        self._choose(replace(self.chosen, columns=columns, points_in=points_in))

    def _choose(self, layout: Layout) -> None:
        self.chosen, self.reading = layout, None
        self.open_button.setEnabled(False)
        self.summary.setText("Reading…")
        if not self._busy:
            self._busy, results, source = True, self._results, self.source
            work = threading.Thread(target=lambda: results.put((layout, _read(source, layout))))
            work.daemon = True
            work.start()
            work.join(PATIENCE)
            self._timer.start()
            self._collect()

    def _collect(self) -> None:
        try:
            layout, outcome = self._results.get_nowait()
        except Empty:
            return
        self._busy = False
        self._timer.stop()
        if layout == self.chosen:
            self._show(outcome)
        else:  # the user has chosen again meanwhile
            self._choose(self.chosen)

    def _show(self, outcome: Outcome) -> None:
        if isinstance(outcome, Reading | Ambiguous):
            self._report = outcome.report
            self._show_table()
        if isinstance(outcome, Reading):
            self.reading, instance = outcome, instance_of(outcome.document)
            notes = filter(None, [self._question, *map(without_flags, outcome.notes)])
            text = "\n".join(notes) or "With these choices, nothing is left to guess."
        else:
            self.reading, instance, text = None, None, _sentence(outcome, self.source)
        self.message.setText(text)
        if banner := self.message.parentWidget():
            set_role(banner, "banner" if self.reading else "alert")
        announce(self, text)
        self.summary.setText(self.plot.show_points(instance))
        self.open_button.setEnabled(self.reading is not None)
        if isinstance(outcome, Ambiguous) and self._offer_first_numbers():
            self._question = text
            self._columns_changed()

    def _offer_first_numbers(self) -> bool:
        """Where the reader would not pick x and y, start from the first two columns of numbers."""
        table = self._report.table
        if not table or not table.is_parsed or self._report.roles or self.chosen.columns:
            return False
        width = min(table.width, MOST_COLUMNS)
        numeric = [k for k in range(width) if is_number(table.head(k)[0])]
        for role, index in zip("xy", numeric, strict=False):
            _select(self.pickers[role], index + 1)
        return len(numeric) >= 2

    def _show_table(self) -> None:
        report, table = self._report, self._report.table
        width = min(table.width, MOST_COLUMNS) if table else 0
        names = [printable(table.name(k))[:30] if table else "" for k in range(width)]
        used = dict(zip(ROLES, report.roles or [None] * 4, strict=True))
        titles = []
        for k, name in enumerate(names):
            roles = " and ".join(role.lower() for role in ROLES if used[role] == k)
            titles.append(f"{name or f'column {k + 1}'}\n{f'→ {roles}' if roles else ''}")
        self.table.cells.reshape(0, ())
        self.table.cells.reshape(len(table.sample) if table else 0, titles)
        fit = QHeaderView.ResizeMode
        self.table.horizontalHeader().setSectionResizeMode(
            fit.Stretch if width <= 4 else fit.ResizeToContents
        )
        columns = {name or f"column {k + 1}": k + 1 for k, name in enumerate(names)}
        if len(columns) < width:  # two share a name
            columns = {f"{k}: {name}": k for k, name in enumerate(names, 1)}
        for role in ROLES:
            none = {} if role in "xy" else {"none": NO_COLUMN}
            index = used[role]
            _fill(self.pickers[role], none | columns, NO_COLUMN if index is None else index + 1)
            self.pickers[role].setEnabled(bool(table and table.is_parsed and not table.fixed))
        parts = {f"{k}: {printable(name)}": k for k, name in enumerate(report.parts[:1000], 1)}
        _fill(self.pickers["part"], parts, report.part + 1)
        for widget in (self.pickers["part"], self._titles["part"]):
            widget.setVisible(len(parts) > 1)

    def _cell(self, index: int, place: int) -> str:
        rows = self._report.table.sample if self._report.table else []
        cells = rows[index].cells if index < len(rows) else []
        return printable(cells[place][:100]) if place < len(cells) else ""

    def _row_name(self, index: int) -> str:
        table = self._report.table
        if table is None or index >= len(table.sample):
            return ""
        line = table.sample[index].line
        return f"{table.unit} {line}{' (skipped)' if line < self._report.first_line else ''}"


def _select(picker: QComboBox, value: object) -> None:
    """Show a value without it counting as the user's choice."""
    values = [picker.itemData(k) for k in range(picker.count())]
    picker.blockSignals(True)
    picker.setCurrentIndex(values.index(value) if value in values else 0)
    picker.blockSignals(False)


def _fill(picker: QComboBox, values: dict[str, Any], current: object) -> None:
    picker.blockSignals(True)
    picker.clear()
    for text, value in values.items():
        picker.addItem(text, value)
    _select(picker, current)
