"""What the mouse and the keys do on a canvas."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from degtree_app.model.playground import Playground
from degtree_app.window.canvas.canvas import Canvas
from degtree_core import DegtreeError
from degtree_core.pictures.viewport import Viewport

DRAG_FROM = 4
NUDGE, PAN = 6, 60
ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
CANVAS_KEYS = (
    ("Select the next or the previous point", "N, Shift+N"),
    ("Move the selected point", "Shift+arrows"),
    ("Pick the selected point, when asked for one", "Enter"),
    ("Pan", "Ctrl+arrows"),
)


class Pointer(QObject):
    """Click adds, drag moves or pans, right-click removes, the wheel zooms. During an activity,
    clicks pick vertices and edges instead. A canvas that is not `editable` only pans and zooms."""

    pointed = Signal(object)

    def __init__(self, canvas: Canvas, playground: Playground, editable: bool = True) -> None:
        super().__init__(canvas)
        self.canvas, self.playground, self.editable = canvas, playground, editable
        self.hovered: int | None = None
        self._pressed: QPointF | None = None
        self._held: int | None = None
        self._dragged = False
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        try:
            if isinstance(event, QMouseEvent):
                handlers: dict[QEvent.Type, Callable[[QMouseEvent], None]] = {
                    QEvent.Type.MouseMove: self._move,
                    QEvent.Type.MouseButtonRelease: self._release,
                }
                handlers.get(kind, self._press)(event)
            elif isinstance(event, QWheelEvent):
                self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())
            elif (
                isinstance(event, QNativeGestureEvent)
                and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
            ):
                self.zoom(1 + event.value(), event.position())
            elif isinstance(event, QKeyEvent) and kind == QEvent.Type.KeyPress:
                return self._key(event)
            else:
                if kind == QEvent.Type.Leave:
                    self._hover(None)
                return False
        except DegtreeError as error:
            self.playground.fail(error)
        return True

    @property
    def _editing(self) -> bool:
        return self.editable and self.playground.activity is None

    def _look(self, viewport: Viewport) -> None:
        self.canvas.look(viewport)
        self.canvas.viewed.emit()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        at = QPointF(self.canvas.rect().center()) if at is None else at
        self._look(self.canvas.viewport.zoomed(factor, at.x(), at.y()))

    def _hover(self, vertex: int | None) -> None:
        if vertex != self.hovered:
            self.hovered = vertex
            self.canvas.setCursor(
                Qt.CursorShape.ArrowCursor if vertex is None else Qt.CursorShape.PointingHandCursor
            )
            self.pointed.emit(vertex)

    def select(self, vertex: int | None) -> None:
        self.canvas.selected = vertex
        self.canvas.update()
        self.pointed.emit(vertex)

    def remove(self, vertex: int | None = None) -> None:
        """Remove a point: by default the one under the mouse, or else the selected one."""
        vertex = next(
            (v for v in (vertex, self.hovered, self.canvas.selected) if v is not None), None
        )
        if self._editing and vertex is not None and vertex < len(self.playground.document.instance):
            self.canvas.selected = self.hovered = self._held = None
            self.canvas.hold_view()
            self.playground.remove_point(vertex)

    def add(self, at: QPointF | None = None) -> None:
        """Add a point at a pixel; with none, at the middle of the view and selected."""
        if self._editing:
            spot = QPointF(self.canvas.rect().center()) if at is None else at
            self.canvas.hold_view()
            self.playground.document.add(*self.canvas.viewport.to_world(spot.x(), spot.y()))
            self.select(len(self.playground.document.instance) - 1 if at is None else None)

    def _press(self, event: QMouseEvent) -> None:
        self.canvas.setFocus()
        self._pressed, self._dragged = event.position(), False
        self._held = (
            self.canvas.vertex_at(self._pressed)
            if event.button() != Qt.MouseButton.MiddleButton
            else None
        )
        if event.button() == Qt.MouseButton.RightButton and self._held is not None:
            self.remove(self._held)
            self._pressed = None

    def _move(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._pressed is None:
            return self._hover(self.canvas.vertex_at(at))
        shift = at - self._pressed
        self._dragged = self._dragged or shift.manhattanLength() >= DRAG_FROM
        if not self._dragged:
            return None
        if self._held is None or not self.editable:
            self._pressed = at
            self._look(self.canvas.viewport.panned(shift.x(), shift.y()))
        elif self._editing and self._held < len(self.playground.document.instance):
            self.canvas.hold_view()
            self.playground.document.move(
                self._held, *self.canvas.viewport.to_world(at.x(), at.y()), dragging=True
            )
        return None

    def _release(self, event: QMouseEvent) -> None:
        pressed, self._pressed, activity = self._pressed, None, self.playground.activity
        self.playground.document.end_drag()
        if pressed is None or event.button() != Qt.MouseButton.LeftButton or not self.editable:
            return
        if activity is None:
            if self._dragged:
                return
            self.add(pressed) if self._held is None else self.select(self._held)
            return
        if self._held is not None:
            other = self.canvas.vertex_at(event.position())
            if other not in (None, self._held):  # dragging from end to end picks an edge too
                activity.first = self._held
            activity.pick_vertex(self._held if other is None else other)
        elif not self._dragged and (link := self.canvas.edge_at(pressed)):
            activity.pick_edge(link)
        self.playground.changed.emit()

    def _key(self, event: QKeyEvent) -> bool:
        key, vertex, n = (
            Qt.Key(event.key()),
            self.canvas.selected,
            len(self.playground.document.instance),
        )
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        view = self.canvas.viewport
        if key == Qt.Key.Key_N and n:
            self.select((-shift if vertex is None else vertex + (-1 if shift else 1)) % n)
        elif key in ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._look(view.panned(-PAN * ARROWS[key][0], -PAN * ARROWS[key][1]))
        elif key in ARROWS and shift and vertex is not None and self._editing:
            x, y = self.canvas.sheet.pixels[vertex].tolist()
            self.canvas.hold_view()
            self.playground.document.move(
                vertex, *view.to_world(x + NUDGE * ARROWS[key][0], y + NUDGE * ARROWS[key][1])
            )
        elif (
            key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and vertex is not None
            and self.playground.activity
        ):
            self.playground.activity.pick_vertex(vertex)
            self.playground.changed.emit()
        else:
            return False
        return True
