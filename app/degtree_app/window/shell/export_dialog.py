"""Exporting the step on show: a preview of the figure, and the choices that it has."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QRectF, QSignalBlocker
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from degtree_app.model.session import Session
from degtree_app.painting.shapes import to_image
from degtree_app.presenters.exporting import (
    SIZES,
    FigureChoices,
    OnScreen,
    figure_request,
    has_a_move,
    run_on_show,
    size_note,
)
from degtree_app.window.parts.widgets import button, column, combo, label, row, spin
from degtree_core.exporting.writing import picture
from degtree_core.render.framing import LEAST_WIDTH, MOST_WIDTH
from degtree_core.render.scene import Scene

MARGIN = 10


class FigurePreview(QWidget):
    """Shows a scene at its own size, or smaller if there is no room."""

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.setAccessibleName("Preview of the figure")
        self.setMinimumSize(320, 220)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (scene := self.scene):
            return
        room = self.rect().adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        scale = min(1.0, room.width() / scene.width, room.height() / scene.height)
        target = QRectF(0, 0, scale * scene.width, scale * scene.height)
        target.moveCenter(QRectF(room).center())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#808890"))
            painter.drawImage(target, to_image(scene, scale * self.devicePixelRatioF()))


class ExportDialog(QDialog):
    """`save` is given the choices, asks for a file, and says whether the user named one."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        screen: OnScreen,
        choices: FigureChoices,
        save: Callable[[FigureChoices], bool],
    ) -> None:
        super().__init__(parent)
        self._session, self._screen, self._save = session, screen, save
        self.setWindowTitle("Export this step")
        self.preview, self.note = FigurePreview(), label(role="caption")
        self.sizes, self.pixels = combo("Size"), spin("Width in pixels", LEAST_WIDTH, MOST_WIDTH)
        for title, width in SIZES.items():
            self.sizes.addItem(title, width)
        self.sizes.setPlaceholderText("Your own width")
        self.pixels.setSuffix(" px")
        self.pixels.setSingleStep(20)
        self.legend, self.grey = QCheckBox("Legend"), QCheckBox("Greyscale")
        self.both = QCheckBox("Before and after")
        self.both.setToolTip("Draw the move as two pictures, side by side.")
        self.both.setEnabled(has_a_move(session))
        self.slide = QCheckBox("Slide")
        self.slide.setToolTip(
            "Add the pseudocode, the candidates and the sentence, as in the hall."
        )
        self._width, self._switches = choices.width, (self.legend, self.grey, self.both, self.slide)
        for box, on in zip(self._switches, choices[1:], strict=True):
            box.setChecked(on and box.isEnabled())
            box.toggled.connect(self.refresh)
        self.sizes.activated.connect(lambda: self._set_width(self.sizes.currentData()))
        self.pixels.valueChanged.connect(self._set_width)
        export = button("Export…", self._export, "primary")
        export.setDefault(True)
        cancel = button("Cancel", self.reject)
        cancel.setAutoDefault(False)
        layout = column(
            row(self.sizes, self.pixels, *self._switches, None, gap=12),
            self.preview,
            row(self.note, None, cancel, export),
            margin=12,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.resize(min(920, parent.width() - 40), min(760, parent.height() - 40))
        self.refresh()

    @property
    def choices(self) -> FigureChoices:
        switches = (box.isChecked() for box in self._switches)
        return FigureChoices(self._width, *switches)

    def _export(self) -> None:
        if self._save(self.choices):
            self.accept()

    def _set_width(self, width: int) -> None:
        self._width = width
        self.refresh()

    def refresh(self) -> None:
        request = figure_request(self._session, self._screen, self.choices, Path("preview.svg"))
        scene = self.preview.scene = picture(run_on_show(self._session), request.step or 0, request)
        self.sizes.setCurrentIndex(self.sizes.findData(self._width))
        with QSignalBlocker(self.pixels):
            self.pixels.setValue(round(scene.width))
        for control in (self.sizes, self.pixels):
            control.setEnabled(not self.slide.isChecked())
        self.both.setEnabled(has_a_move(self._session) and not self.slide.isChecked())
        self.note.setText(size_note(scene))
        self.preview.update()
