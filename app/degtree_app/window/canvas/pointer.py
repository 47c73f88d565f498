"""Hands a canvas's mouse and key events to its `Gestures`, and shows what comes of them."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QSinglePointEvent,
    QWheelEvent,
)

from degtree_app.model.session import Session
from degtree_app.presenters.gestures import Button, Gestures
from degtree_app.presenters.hit_testing import Pixel
from degtree_app.window.canvas.canvas import Canvas
from degtree_core import DegtreeError
from degtree_core.render.viewport import Viewport

BUTTONS: dict[Qt.MouseButton, Button] = {
    Qt.MouseButton.LeftButton: "left",
    Qt.MouseButton.MiddleButton: "middle",
    Qt.MouseButton.RightButton: "right",
}
KEYS: dict[int, str] = {
    Qt.Key.Key_Left: "left",
    Qt.Key.Key_Right: "right",
    Qt.Key.Key_Up: "up",
    Qt.Key.Key_Down: "down",
    Qt.Key.Key_Return: "enter",
    Qt.Key.Key_Enter: "enter",
    Qt.Key.Key_N: "n",
}
SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
WHEEL_NOTCH = 120


def _pixel(event: QSinglePointEvent) -> Pixel:
    return event.position().x(), event.position().y()


class Pointer(QObject):
    def __init__(self, canvas: Canvas, session: Session, for_viewing: bool = False) -> None:
        super().__init__(canvas)
        self._canvas, self._messages = canvas, session.playground.messages
        self.gestures = Gestures(canvas, session, for_viewing)
        self.gestures.looked.connect(self._look)
        self._document = session.playground.document
        for news in (self._document.changed, self._document.dropped):
            news.connect(self._points_changed)
        canvas.installEventFilter(self)

    def _points_changed(self, *_: object) -> None:
        self._canvas.dragging = self._document.dragging
        self._canvas.show_readout(None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        gestures = self.gestures
        try:
            if isinstance(event, QMouseEvent):
                self._mouse(event)
            elif isinstance(event, QWheelEvent):
                gestures.turn_wheel(event.angleDelta().y() / WHEEL_NOTCH, _pixel(event))
            elif (
                isinstance(event, QNativeGestureEvent)
                and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
            ):
                gestures.zoom(1 + event.value(), _pixel(event))
            elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
                shift, control = (bool(event.modifiers() & one) for one in (SHIFT, CONTROL))
                return gestures.key(KEYS.get(event.key(), ""), shift, control)
            else:
                if event.type() == QEvent.Type.Leave:
                    gestures.leave()
                    self.read_out()
                return False
        except DegtreeError as error:
            self._messages.fail(error)
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        gestures, at, button = self.gestures, _pixel(event), BUTTONS.get(event.button(), "other")
        if event.type() == QEvent.Type.MouseMove:
            gestures.move(at)
            shapes = Qt.CursorShape
            cursor = shapes.PointingHandCursor if gestures.over_vertex else shapes.ArrowCursor
            if cursor != self._canvas.cursor().shape():
                self._canvas.setCursor(cursor)
            self.read_out()
        elif event.type() == QEvent.Type.MouseButtonRelease:
            gestures.release(at, button)
            self.read_out()
        else:
            self._canvas.setFocus()
            gestures.press(at, button, bool(event.modifiers() & SHIFT))

    def _look(self, viewport: Viewport) -> None:
        self._canvas.look(viewport)
        self._canvas.viewed.emit()
        self._canvas.show_readout(None)

    def read_out(self) -> None:
        """Write at the pointer what it means in the picture as it is now."""
        self._canvas.show_readout(self.gestures.readout())
