"""The bottom row: play, step, scrub, jump and speed."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractSlider, QCheckBox, QFrame, QSizePolicy

from degtree_app.model.inspection import events
from degtree_app.model.playback import SPEEDS, Playback
from degtree_app.painting.shapes import paint
from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, combo, keeping_keys, label, row, spin
from degtree_core import Trace
from degtree_core.geometry.points import Ints
from degtree_core.pictures.scene import Strokes, Symbols
from degtree_core.pictures.theme import GREEN

EDGE = 10


class Scrubber(QAbstractSlider):
    """A slider with a tick above it for each swap, and one below for each lock."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance = appearance
        self._events: list[Ints] = []
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setAccessibleName("Timeline")
        self.setToolTip("Ticks above the line are swaps; ticks below it are locks.")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(120, 30)

    def show_trace(self, trace: Trace | None) -> None:
        self.setRange(0, len(trace) if trace else 0)
        found = [events(trace, what) for what in ("swap", "lock")] if trace else []
        self._events = [positions[:: 1 + len(positions) // 300] for positions in found]

    def sizeHint(self) -> QSize:
        return QSize(300, 30)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setValue(
            round((event.position().x() - EDGE) / (self.width() - 2 * EDGE) * self.maximum())
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, y = self.appearance.theme, self.height() / 2
        pitch = (self.width() - 2 * EDGE) / max(1, self.maximum())
        now = EDGE + pitch * self.value()
        shapes: list[Strokes | Symbols] = [
            Strokes(np.array([[EDGE, y, self.width() - EDGE, y]]), theme.rule, 4),
            Strokes(np.array([[EDGE, y, now, y]]), theme.accent, 4),
        ]
        for positions, colour, side in zip(
            self._events, (GREEN, theme.accent), (-1, 1), strict=False
        ):
            x, ones = EDGE + pitch * positions, np.ones(len(positions))
            ticks = np.column_stack([x, ones * (y + 7 * side), x, ones * (y + 12 * side)])
            shapes.append(Strokes(ticks, colour, 2 if len(x) < 80 else 1))
        rim = theme.ink if self.hasFocus() else theme.panel
        with QPainter(self) as painter:
            paint(
                painter,
                [*shapes, Symbols(np.array([[now, y]]), "circle", 15, theme.accent, rim, 2)],
            )


class Transport(QFrame):
    """Drives whichever of its playbacks is on show; speed and detail apply to them all."""

    def __init__(
        self, playbacks: list[Playback], appearance: Appearance, play: Callable[[], object]
    ) -> None:
        super().__init__()
        self.playbacks, self.playback, self.appearance = playbacks, playbacks[0], appearance
        self.setProperty("role", "foot")
        self.buttons = {
            "first": button("", lambda: self.playback.seek(0), name="First step (Home)"),
            "back": button("", lambda: self.playback.step(-1), name="Step back (Left)"),
            "play": button("Play", play, "primary", "Play or pause (Space)"),
            "next": button("", lambda: self.playback.step(1), name="Step forward (Right)"),
            "last": button(
                "", lambda: self.playback.seek(self.playback.length), name="Last step (End)"
            ),
        }
        for widget in self.buttons.values():
            widget.setToolTip(widget.accessibleName())
        self.scrubber, self.step, self.total = Scrubber(appearance), spin("Step", 0, 0), label()
        self.speed, self.details = combo("Speed"), keeping_keys(QCheckBox("Details"))
        for speed in SPEEDS:
            self.speed.addItem(f"{speed:,} step{'s' * (speed != 1)}/s", speed)
        self.speed.setCurrentIndex(SPEEDS.index(1))
        self.details.setChecked(True)
        self.details.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.details.setToolTip("Also stop at the steps that only weigh candidates or explain.")
        parts = (
            *self.buttons.values(),
            self.scrubber,
            label("Step"),
            self.step,
            self.total,
            self.speed,
            self.details,
        )
        self.setLayout(row(*parts, margin=10))
        self._icons: dict[bool, QIcon] = {}
        self.scrubber.valueChanged.connect(lambda k: self.playback.seek(k))
        self.step.valueChanged.connect(lambda k: self.playback.seek(k))
        self.speed.currentIndexChanged.connect(self._settings_changed)
        self.details.toggled.connect(self._settings_changed)
        for playback in playbacks:
            playback.loaded.connect(Paced(self, playback, self._loaded))
            playback.moved.connect(Paced(self, playback, self.refresh))
        appearance.changed.connect(self._restyle)

    def drive(self, playback: Playback) -> None:
        self.playback.playing = False
        self.playback = playback
        self._loaded()

    def change_speed(self, by: int) -> None:
        self.speed.setCurrentIndex(max(0, min(self.speed.currentIndex() + by, len(SPEEDS) - 1)))

    def ask_step(self) -> None:
        self.step.setFocus()
        self.step.selectAll()

    def _settings_changed(self) -> None:
        for playback in self.playbacks:
            playback.speed, playback.details = self.speed.currentData(), self.details.isChecked()

    def _restyle(self) -> None:
        theme, zoom = self.appearance.theme, self.appearance.zoom
        self._icons = {False: icon("play", theme.on_accent), True: icon("pause", theme.on_accent)}
        for name, widget in self.buttons.items():
            widget.setIcon(icon(name, theme.ink))
            widget.setIconSize(QSize(round(17 * zoom), round(17 * zoom)))
        self.buttons["play"].setMinimumWidth(round(96 * zoom))
        self.step.setMinimumWidth(round(70 * zoom))
        self.refresh()

    def _loaded(self) -> None:
        with QSignalBlocker(self.scrubber), QSignalBlocker(self.step):
            self.scrubber.show_trace(self.playback.trace)
            self.step.setMaximum(self.playback.length)
        self.total.setText(f"of {self.playback.length:,} ")
        self.refresh()

    def refresh(self) -> None:
        playback, play = self.playback, self.buttons["play"]
        with QSignalBlocker(self.scrubber), QSignalBlocker(self.step):
            self.scrubber.setValue(playback.position)
            self.step.setValue(playback.position)
        play.setText("Pause" if playback.playing else "Play")
        if self._icons and play.icon().cacheKey() != self._icons[playback.playing].cacheKey():
            play.setIcon(self._icons[playback.playing])
