"""The theme and the size of type, and the settings that are remembered between starts."""

import os
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, QSettings, QSize, QStandardPaths, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

import degtree_resources
from degtree_app.model.signal import Signal
from degtree_core.render.theme import GREEN, THEMES, VERMILION, Theme, mix

HALL, HALL_PICTURE = 1.4, 1.2
"""At a projector all type grows by `HALL`, and the picture's by `HALL_PICTURE` on top of that."""

SIZES = {"small": 12, "text": 13, "medium": 14, "large": 16, "huge": 18}
OUTLINED = "QComboBox", "QAbstractSpinBox", "QCheckBox", "QRadioButton"


def home() -> Path:
    """Where settings and recovery files live."""
    standard = QStandardPaths.writableLocation(
        QStandardPaths.StandardLocation.GenericConfigLocation
    )
    return Path(os.environ.get("DEGTREE_HOME") or Path(standard) / "degtree")


def preferences() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def icon(name: str, colour: str = "") -> QIcon:
    source = degtree_resources.text(f"icons/{name}.svg").replace(
        "currentColor", colour or "#000000"
    )
    pixmap = QPixmap(96, 96)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(source.encode()).render(painter)
    return QIcon(pixmap)


def colours(theme: Theme) -> dict[str, str]:
    return theme._asdict() | {
        "lit": theme.wash(theme.accent, 0.13),
        "warned": theme.wash(VERMILION, 0.16),
        "good": mix(GREEN, theme.ink, 0.4),
        "outline": mix(theme.rule, theme.muted, 0.5),
    }


class Appearance(QObject):
    """Applies the theme and the size of type. `choice` is "system", "light" or "dark"."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.choice = str(preferences().value("theme", "system"))
        self.zoom = self.picture_zoom = 1.0
        self.changed = Signal()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.apply)

    @property
    def name(self) -> str:
        if self.choice in THEMES:
            return self.choice
        return (
            "dark" if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"
        )

    @property
    def theme(self) -> Theme:
        return THEMES[self.name]

    def choose(self, choice: str) -> None:
        self.choice = choice
        preferences().setValue("theme", choice)
        self.apply()

    def suit(self, window: QSize, presenting: bool) -> None:
        """Choose the size of type: larger in a larger window, in steps, and larger still at a
        projector."""
        room = min(window.height() / 720, window.width() / 1280)
        zoom = 1.0 if room < 1.2 else 1.15 if room < 1.4 else 1.3
        if presenting:
            zoom = round(max(1.0, room * HALL), 2)
        zooms = zoom, round(zoom * HALL_PICTURE, 2) if presenting else zoom
        if zooms != (self.zoom, self.picture_zoom):
            self.zoom, self.picture_zoom = zooms
            self.apply()

    def apply(self) -> None:
        theme, named, role = self.theme, colours(self.theme), QPalette.ColorRole
        palette = QPalette(QColor(theme.paper), QColor(theme.panel))
        for colour, roles in (
            (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
            (theme.paper, (role.Base, role.ToolTipBase)),
            (theme.panel, (role.AlternateBase,)),
            (theme.accent, (role.Highlight, role.Accent, role.Link)),
            (theme.on_accent, (role.HighlightedText,)),
            (theme.muted, (role.PlaceholderText,)),
        ):
            for one in roles:
                palette.setColor(one, QColor(colour))
        for one in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(theme.muted))
        QApplication.setPalette(palette)
        # Fusion outlines a control in a darker shade of this role, which a dark theme would hide.
        palette.setColor(role.Window, QColor(named["outline"]).lighter(140))
        for kind in OUTLINED:
            QApplication.setPalette(palette, kind)  # type: ignore[arg-type]
        sizes = {name: round(size * self.zoom) for name, size in SIZES.items()}
        self._window.setStyleSheet(
            Template(degtree_resources.text("themes/window.qss")).substitute(named, **sizes)
        )
        self.changed.emit()
