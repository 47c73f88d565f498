"""pyqtgraph plots in the window's theme."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from degtree_app.window.parts.appearance import Appearance


def plot(name: str) -> Any:
    widget = pg.PlotWidget(enableMenu=False)
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.setAntialiasing(True)
    widget.hideButtons()
    widget.setMouseEnabled(False, False)
    for side in ("left", "bottom"):
        widget.getAxis(side).enableAutoSIPrefix(False)
    return widget


def restyle(widget: Any, appearance: Appearance) -> None:
    theme, font = appearance.theme, QFont()
    font.setPixelSize(round(11 * appearance.zoom))
    widget.setBackground(theme.paper)
    for side in ("left", "bottom"):
        axis = widget.getAxis(side)
        axis.setPen(theme.rule)
        axis.setTextPen(theme.muted)
        axis.setStyle(tickFont=font, maxTickLevel=1, maxTextLevel=0)


def pen(colour: str, width: float = 2, dashed: bool = False, dotted: bool = False) -> Any:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width, style=Qt.PenStyle.DotLine if dotted else style)
