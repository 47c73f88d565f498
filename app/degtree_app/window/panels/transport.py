"""The bottom row: play, step, scrub, jump and speed."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCheckBox, QFrame

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.playback import SPEEDS, Pace, Playback
from degtree_app.model.session import Session
from degtree_app.window.panels.scrubber import Scrubber
from degtree_app.window.parts.appearance import Appearance, icon, preferences
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, combo, keeping_keys, label, row, spin


def _prefers_reduced_motion() -> bool:
    return bool(preferences().value("reduced_motion", False, bool))


class Transport(QFrame):
    """The controls for the current mode's playback."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self.appearance = session, appearance
        self._driven: list[Playback] = []
        self.setProperty("role", "foot")
        self.buttons = {
            "first": button("", partial(commands.go_to_start, session), name="First step (Home)"),
            "back": button("", partial(commands.step, session, -1), name="Step back (Left)"),
            "play": button("Play", lambda: session.mode.play(), "primary", "Play or pause (Space)"),
            "next": button("", partial(commands.step, session, 1), name="Step forward (Right)"),
            "last": button("", partial(commands.go_to_end, session), name="Last step (End)"),
        }
        for widget in self.buttons.values():
            widget.setToolTip(widget.accessibleName())
        self.scrubber, self.step, self.total = Scrubber(appearance), spin("Step", 0, 0), label()
        self.speed, self.details = combo("Speed"), keeping_keys(QCheckBox("Details"))
        for speed in SPEEDS:
            self.speed.addItem(f"{speed:,} step{'' if speed == 1 else 's'}/s", speed)
        self.details.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.details.setToolTip(
            "Also stop at the steps that change nothing, such as a list of candidates."
        )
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
        self.speed.currentIndexChanged.connect(self._choose_pace)
        self.details.toggled.connect(self._choose_pace)
        appearance.changed.connect(self._restyle)
        session.turned.connect(self._follow_mode)
        session.paced.connect(self._show_pace)
        session.set_pace(Pace(reduced_motion=_prefers_reduced_motion()))
        self._follow_mode()

    @property
    def playback(self) -> Playback:
        return self._session.mode.playback

    def _follow_mode(self) -> None:
        playback = self.playback
        if playback not in self._driven:
            self._driven.append(playback)
            playback.loaded.connect(Paced(self, playback, self._loaded))
            playback.moved.connect(Paced(self, playback, self.refresh))
        self.setEnabled(self._session.mode.allows(Can.PLAY))
        self._loaded()

    def ask_step(self) -> None:
        self.step.setFocus()
        self.step.selectAll()

    def _choose_pace(self) -> None:
        speed, details = SPEEDS[self.speed.currentIndex()], self.details.isChecked()
        self._session.set_pace(self._session.pace._replace(speed=speed, details=details))

    def _show_pace(self) -> None:
        pace = self._session.pace
        with QSignalBlocker(self.speed), QSignalBlocker(self.details):
            self.speed.setCurrentIndex(SPEEDS.index(pace.speed))
            self.details.setChecked(pace.details)
        if pace.reduced_motion != _prefers_reduced_motion():
            preferences().setValue("reduced_motion", pace.reduced_motion)

    def _restyle(self) -> None:
        theme, zoom = self.appearance.theme, self.appearance.zoom
        self._icons = {False: icon("play", theme.on_accent), True: icon("pause", theme.on_accent)}
        self._icons[False].addPixmap(icon("play", theme.muted).pixmap(96), QIcon.Mode.Disabled)
        for name, widget in self.buttons.items():
            widget.setIcon(icon(name, theme.ink))
            widget.setIconSize(QSize(round(17 * zoom), round(17 * zoom)))
        self.buttons["play"].setMinimumWidth(round(96 * zoom))
        self.step.setMinimumWidth(round(70 * zoom))
        self.refresh()

    def _loaded(self) -> None:
        with QSignalBlocker(self.scrubber), QSignalBlocker(self.step):
            self.scrubber.show_run(self.playback)
            self.step.setMaximum(self.playback.end)
        self.total.setText(
            "of ? " if self.playback.hides_future else f"of {self.playback.length:,} "
        )
        self.refresh()

    def refresh(self) -> None:
        playback, play = self.playback, self.buttons["play"]
        with QSignalBlocker(self.scrubber), QSignalBlocker(self.step):
            self.scrubber.setValue(playback.position)
            self.step.setValue(playback.position)
        play.setText("Pause" if playback.playing else "Play")
        if self._icons and play.icon().cacheKey() != self._icons[playback.playing].cacheKey():
            play.setIcon(self._icons[playback.playing])
