"""The preview of a doubtful file: its first rows, its points, the doubts, and the choices."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from degtree_app.model import jobs
from degtree_app.model.workers import Job, Worker
from degtree_app.presenters import remedies
from degtree_app.window.parts.first_rows import MOST_COLUMNS, FirstRows
from degtree_app.window.parts.scatter import Scatter
from degtree_app.window.parts.widgets import (
    Buttons,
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
from degtree_core.errors import note_of
from degtree_core.io import Ambiguous, Reading, ReadOptions
from degtree_core.io.documents import instance_of
from degtree_core.model.instance import printable
from degtree_core.model.words import counted
from degtree_core.notes import Note
from degtree_core.tables.numerals import is_number
from degtree_core.tables.options import NO_COLUMN, SEPARATORS
from degtree_core.tables.report import Report

ReadResult = Reading | DegtreeError

ROLES = {
    "points": ("x", "y", "z", "Label", "Bound"),
    "edges": ("From", "To", "Cost"),
}
"""The columns that can be chosen in each kind of table. All but the first two may be none."""
KEEP = "keep"
AUTOMATIC = {"automatic": None}
CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "read_as": (
        "The table holds",
        {
            "points": "points",
            "edges": "edges",
            "a matrix": "matrix",
            "adjacency lists": "adjacency",
        },
    ),
    "part": ("Instance or sheet", {}),
    "header": ("First row", {**AUTOMATIC, "is a header": True, "is data": False}),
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
    "no_edge": ("No edge is written", {"as an empty cell": None, "as 0": 0, "as −1": -1}),
    "symmetrise": (
        "Where directions differ",
        {"refuse": None, "the lower cost": "min", "the mean": "mean", "the higher cost": "max"},
    ),
}
"""For each field of `ReadOptions`, its title and its values by name."""
MOST_BUTTONS = 4


def is_doubtful(outcome: ReadResult) -> bool:
    if isinstance(outcome, Reading):
        return outcome.report.doubtful
    return isinstance(outcome, Ambiguous)


def ask(
    parent: QWidget, worker: Worker, source: Path | bytes, options: ReadOptions, outcome: ReadResult
) -> Reading | None:
    """Show what `options` made of the source. Returns the reading that the user settles on."""
    dialog = Preview(parent, worker, source, options, outcome)
    reading = dialog.reading if dialog.exec() else None
    worker.cancel()
    dialog.deleteLater()
    return reading


def _refusal(error: DegtreeError, source: Path | bytes) -> Note:
    """The error without the file's name, which the window's title gives."""
    name = source if isinstance(source, Path) else "pasted text"
    cause = note_of(error).text.removeprefix(f"Cannot read {name}: ")
    return replace(note_of(error), text=cause[0].upper() + cause[1:])


class Preview(QDialog):
    """The preview dialog. Each change reads the source again, in a worker, so it never stalls."""

    def __init__(
        self,
        parent: QWidget,
        worker: Worker,
        source: Path | bytes,
        options: ReadOptions,
        outcome: ReadResult,
    ) -> None:
        super().__init__(parent)
        name = printable(source.name) if isinstance(source, Path) else "the pasted text"
        self.setWindowTitle(f"Check how {name} is read")
        self.source, self.chosen = source, options
        self._before: list[ReadOptions] = []
        """The options before each button that was pressed."""
        self.reading: Reading | None = None
        self._worker, self._report = worker, Report()
        self._question: Note | None = None
        """A refusal that stays on show while a first guess at its answer is tried."""
        timer = QTimer(self, interval=30)
        timer.timeout.connect(lambda: worker.poll())
        timer.start()
        self._build()
        self._show(outcome)
        self.resize(
            min(940, max(700, parent.width() - 80)), min(640, max(480, parent.height() - 60))
        )

    def _build(self) -> None:
        self.message, self.summary = label(wrap=True), label(role="caption")
        self.offers = Buttons()
        self.table, self.plot = FirstRows(), Scatter("The points as they would be read")
        self.open_button = button("Open", self.accept, "primary")
        self.open_button.setDefault(True)
        self.pickers = {role: combo(role) for roles in ROLES.values() for role in roles}
        for picker in self.pickers.values():
            picker.currentIndexChanged.connect(self._columns_changed)
        for field, (title, values) in CHOICES.items():
            picker = self.pickers[field] = combo(title)
            _fill(picker, values, None)
            picker.currentIndexChanged.connect(lambda _, field=field: self._changed(field))
        self._boxes = {field: _titled(picker) for field, picker in self.pickers.items()}
        upper = ["read_as", *(role for roles in ROLES.values() for role in roles)]
        lower = [field for field in CHOICES if field not in upper]
        views = row(self.table, frame(column(self.plot), "card"), gap=12)
        views.setStretch(0, 4)
        views.setStretch(1, 3)
        whole = column(
            frame(column(self.message, row(self.offers, None), margin=12), "banner"),
            views,
            *(row(*(self._boxes[field] for field in line), gap=12) for line in (upper, lower)),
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
        if field in remedies.RESHAPING:
            self._question = None
        self._choose(remedies.changed(self.chosen, changes))

    def _follow(self, options: ReadOptions) -> None:
        """Read again as a button advises."""
        self._before.append(self.chosen)
        self._question = None
        self._choose(options)

    def _go_back(self) -> None:
        self._question = None
        self._choose(self._before.pop())

    def _columns_changed(self) -> None:
        kind = self._report.read_as
        roles = ROLES[kind]
        columns = [self.pickers[role].currentData() for role in roles]
        first, second = (self._report.roles.get(role.lower(), -1) + 1 for role in roles[:2])
        if first != second and columns[0] == columns[1]:
            columns[:2] = second, first  # picking y's column for x swaps the two
        options = replace(self.chosen, columns=columns, read_as=kind)
        if kind == "points":
            flat = columns[2] == NO_COLUMN
            points_in = options.points_in or self._report.points_in
            columns = columns[:2] + columns[3:] if flat else columns
            options = replace(
                options, columns=columns, dimensions=2 if flat else 3, points_in=points_in
            )
        self._choose(options)

    def _choose(self, options: ReadOptions) -> None:
        self.chosen, self.reading = options, None
        self.open_button.setEnabled(False)
        self.offers.setEnabled(False)
        self.summary.setText("Reading…")
        self._worker.submit(
            Job("Opening", jobs.read, (self.source, options), self._show, self._show)
        )

    def _show(self, outcome: ReadResult) -> None:
        if isinstance(outcome, Reading | Ambiguous):
            self._report = outcome.report
            self._show_table()
        if isinstance(outcome, Reading):
            self.reading, instance = outcome, instance_of(outcome.document)
            notes = list(filter(None, [self._question, *outcome.notes]))
        else:
            self.reading, instance, notes = None, None, [_refusal(outcome, self.source)]
        text = "\n".join(note.text for note in notes)
        self.message.setText(text := text or "With these choices, nothing is left to guess.")
        self._offer(notes)
        left_out = self._report.left_out
        if banner := self.message.parentWidget():
            set_role(banner, "banner" if self.reading and not left_out else "alert")
        announce(self, text)
        self.summary.setText(self.plot.show_points(instance))
        self.open_button.setText(f"Open without {counted(left_out, 'row')}" if left_out else "Open")
        self.open_button.setAccessibleName(self.open_button.text())
        self.open_button.setEnabled(self.reading is not None)
        if isinstance(outcome, Ambiguous) and left_out and not self.chosen.skip_bad_rows:
            self._choose(replace(self.chosen, skip_bad_rows=True))
        elif isinstance(outcome, Ambiguous) and self._offer_first_numbers():
            self._question = notes[0]
            self._columns_changed()

    def _offer(self, notes: list[Note]) -> None:
        """Show a button for each remedy, and one that undoes the last button."""
        advised = list(remedies.buttons(notes, self.chosen).items())[:MOST_BUTTONS]
        offers = [(title, partial(self._follow, options)) for title, options in advised]
        self.offers.offer([*offers, *([("Undo", self._go_back)] if self._before else [])])
        self.offers.setEnabled(True)

    def _offer_first_numbers(self) -> bool:
        """Where the reader would not pick x and y, start from the first two columns of numbers."""
        report, table = self._report, self._report.table
        if not table or not table.is_parsed or report.roles or self.chosen.columns:
            return False
        width = min(table.width, MOST_COLUMNS) if report.read_as == "points" else 0
        numeric = [k for k in range(width) if is_number(table.head(k)[0])]
        for role, index in zip("xy", numeric, strict=False):
            _select(self.pickers[role], index + 1)
        return len(numeric) >= 2

    def _show_table(self) -> None:
        report, table = self._report, self._report.table
        names, roles = self.table.show_rows(report), ROLES.get(report.read_as, ())
        columns = {name: k for k, name in enumerate(names, 1)}
        if len(columns) < len(names):  # two share a name
            columns = {f"{k}: {name}": k for k, name in enumerate(names, 1)}
        for place, role in enumerate(roles):
            none, index = {} if place < 2 else {"none": NO_COLUMN}, report.roles.get(role.lower())
            _fill(self.pickers[role], none | columns, NO_COLUMN if index is None else index + 1)
            self.pickers[role].setEnabled(bool(table and table.is_parsed and not table.fixed))
        self.table.setVisible(table is not None)
        self._show_choices(roles)

    def _show_choices(self, roles: tuple[str, ...]) -> None:
        """Set each list to the choice in force, and hide those that do not apply to the file."""
        report, chosen, no_edge = self._report, self.chosen, self.pickers["no_edge"]
        if chosen.no_edge not in _values(no_edge):
            no_edge.addItem(f"as {chosen.no_edge:.12g}", chosen.no_edge)
        for field in CHOICES:
            _select(self.pickers[field], getattr(chosen, field))
        if chosen.keep_degrees:
            _select(self.pickers["places"], KEEP)
        parts = {f"{k}: {printable(name)}": k for k, name in enumerate(report.parts[:1000], 1)}
        _fill(self.pickers["part"], parts, report.part + 1)
        _select(self.pickers["read_as"], report.read_as)
        shown = {"read_as", "header", "separator", "decimal", *roles} if report.table else set()
        if report.read_as == "points":
            shown |= {"points_in", "places"}
        elif report.table or chosen.no_edge is not None:
            shown.add("no_edge")
        shown |= {"symmetrise"} if chosen.symmetrise else set()
        for field, box in self._boxes.items():
            box.setVisible(len(parts) > 1 if field == "part" else field in shown)


def _titled(picker: QComboBox) -> QWidget:
    picker.setSizeAdjustPolicy(picker.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box = QWidget()
    box.setLayout(column(label(picker.accessibleName(), "caption"), picker, gap=2))
    return box


def _values(picker: QComboBox) -> list[Any]:
    return [picker.itemData(k) for k in range(picker.count())]


def _select(picker: QComboBox, value: object) -> None:
    """Show a value without it counting as the user's choice."""
    values = _values(picker)
    picker.blockSignals(True)
    picker.setCurrentIndex(values.index(value) if value in values else 0)
    picker.blockSignals(False)


def _fill(picker: QComboBox, values: dict[str, Any], current: object) -> None:
    picker.blockSignals(True)
    picker.clear()
    for text, value in values.items():
        picker.addItem(text, value)
    _select(picker, current)
