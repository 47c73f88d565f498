"""What the mouse and the keys do on a canvas. What a click means is for the mode to say."""

from collections.abc import Callable
from math import inf

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from degtree_app.model import commands
from degtree_app.model.document import Change
from degtree_app.model.modes.mode import Can, Click
from degtree_app.model.session import Session
from degtree_app.model.spotlight import NOTHING, Subject
from degtree_app.window.canvas.canvas import Canvas
from degtree_core import DegtreeError
from degtree_core.geometry.points import Edge, edge
from degtree_core.render.readout import Readout
from degtree_core.render.viewport import Viewport

DRAG_FROM = 4
NUDGE, PAN = 6, 60
ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
CANVAS_KEYS = (
    ("Select the next or the previous point", "N, Shift+N"),
    ("Move the selected point", "Shift+arrows"),
    ("Pick the selected point, or end a new edge there", "Enter"),
    ("Go on from an answer", "Enter"),
    ("Pan", "Ctrl+arrows"),
)


class Pointer(QObject):
    """A drag of the background pans, and the wheel zooms. On a canvas that is only `for_viewing`,
    every drag pans and a click does nothing. `clicked` fires once the mode has had a click."""

    clicked = Signal()

    def __init__(self, canvas: Canvas, session: Session, for_viewing: bool = False) -> None:
        super().__init__(canvas)
        self.canvas, self.session, self._for_viewing = canvas, session, for_viewing
        self._document, self._spotlight = session.playground.document, session.playground.spotlight
        self._pressed: QPointF | None = None
        self._held: int | None = None
        self._dragged = self._joining = False
        self._at: QPointF | None = None
        """Where the mouse is, while it is over the canvas."""
        self._document.changed.connect(self._points_changed)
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
                    self._at = None
                    self._spotlight.point(NOTHING)
                    self.read_out()
                return False
        except DegtreeError as error:
            self.session.playground.messages.fail(error)
        return True

    @property
    def _editing(self) -> bool:
        return not self._for_viewing and self.session.mode.allows(Can.EDIT)

    def _points_changed(self, change: Change) -> None:
        if self._held is not None:
            self._held = change.follow(self._held)
        self.canvas.show_readout(None)

    def _look(self, viewport: Viewport) -> None:
        self.canvas.look(viewport)
        self.canvas.viewed.emit()
        self.canvas.show_readout(None)

    def _place(self, at: QPointF) -> tuple[float, float]:
        return self.canvas.viewport.to_world(at.x(), at.y())

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        at = QPointF(self.canvas.rect().center()) if at is None else at
        self._look(self.canvas.viewport.zoomed(factor, at.x(), at.y()))

    def remove(self) -> None:
        """Remove the vertex or the edge of a graph under the mouse, or else the selected one."""
        spotlight = self._spotlight
        pointed = (
            spotlight.pointed if self._document.is_graph else Subject(spotlight.pointed.vertices)
        )
        if pointed == NOTHING:
            return self._remove(spotlight.selected, spotlight.selected_edge)
        return self._remove((*pointed.vertices, None)[0], (*pointed.edges, None)[0])

    def _remove(self, vertex: int | None, link: Edge | None) -> None:
        if vertex is not None:
            self._document.remove(vertex)
        elif link and self._document.is_graph:
            self._document.set_cost(link, inf)

    def add(self) -> None:
        """Add a point at the middle of the view, and select it."""
        self._document.add(*self._place(QPointF(self.canvas.rect().center())))
        self._spotlight.select(len(self._document.instance) - 1)

    def _under(self, at: QPointF) -> tuple[int | None, Edge | None]:
        """The vertex at a pixel, or else the edge."""
        canvas, vertex = self.canvas, self.canvas.vertex_at(at)
        return vertex, canvas.edge_at(at, canvas.edges_in_view()) if vertex is None else None

    def _hover(self, at: QPointF) -> None:
        (vertex, link), shapes = self._under(at), Qt.CursorShape
        self.canvas.setCursor(shapes.ArrowCursor if vertex is None else shapes.PointingHandCursor)
        self._spotlight.point(Subject(() if vertex is None else (vertex,), (link,) if link else ()))

    @property
    def _anchor(self) -> int | None:
        """The vertex from which an edge is being drawn, by a drag or after a click."""
        drawing = self._pressed is not None and self._dragged and not self._editing
        return self._held if drawing else self.session.mode.anchor

    def read_out(self) -> None:
        """Write at the pointer what it means in the picture as it is now."""
        self.canvas.show_readout(self._readout())

    def _readout(self) -> Readout | None:
        at, anchor, selected = self._at, self._anchor, self._spotlight.selected
        if at is None and anchor is not None and selected is not None:  # the keys are in use
            at = QPointF(*self.canvas.sheet.pixels[selected])
        if at is None or (anchor is None and self._pressed is not None and self._dragged):
            return None
        vertex, link = self._under(at)
        if anchor is not None:
            link = None if vertex is None else edge(anchor, vertex)
        if (anchor is None and link is None) or (anchor is not None and vertex == anchor):
            return None
        remark = self.session.mode.reading(link) if link else ""
        return Readout((at.x(), at.y()), link, anchor, remark)

    def _press(self, event: QMouseEvent) -> None:
        self.canvas.setFocus()
        self._pressed, self._dragged, self._joining = event.position(), False, False
        grabs = event.button() != Qt.MouseButton.MiddleButton and not self._for_viewing
        self._held = self.canvas.vertex_at(self._pressed) if grabs else None
        shift = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        editing_graph = self._editing and self._document.is_graph
        link = self._under(self._pressed)[1] if editing_graph else None
        if event.button() == Qt.MouseButton.RightButton and (self._held is not None or link):
            self._pressed = None
            if self._editing:
                self._remove(self._held, link)
        elif shift and editing_graph and self._held is not None and self._anchor is None:
            self._joining = True
            commands.join(self.session, self._held)

    def _move(self, event: QMouseEvent) -> None:
        at = self._at = event.position()
        if self._pressed is not None:
            self._drag(at, at - self._pressed)
        elif not self._for_viewing:
            self._hover(at)
        self.read_out()

    def _drag(self, at: QPointF, shift: QPointF) -> None:
        self._dragged = self._dragged or shift.manhattanLength() >= DRAG_FROM
        if self._dragged and self._held is None:
            self._pressed = at
            self._look(self.canvas.viewport.panned(shift.x(), shift.y()))
        elif self._dragged and self._held is not None and not self._joining:
            self.session.mode.drag(self._held, *self._place(at))

    def _release(self, event: QMouseEvent) -> None:
        pressed, self._pressed, held, canvas = self._pressed, None, self._held, self.canvas
        if pressed is None or event.button() != Qt.MouseButton.LeftButton or self._for_viewing:
            return
        if self._joining:  # without a drag, the line follows the mouse until the next click
            onto = canvas.vertex_at(event.position())
            if onto != held:
                self.session.mode.click(Click(*self._place(event.position()), onto))
        elif not self._dragged:
            link = self._under(pressed)[1] if held is None else None
            self.session.mode.click(Click(*self._place(pressed), held, link))
        elif held is not None:
            self.session.mode.drop(held, canvas.vertex_at(event.position()))
        self._document.end_drag()
        self.read_out()
        if self._joining or not self._dragged:
            self.clicked.emit()

    def _key(self, event: QKeyEvent) -> bool:
        key, vertex, view = Qt.Key(event.key()), self._spotlight.selected, self.canvas.viewport
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        n = len(self._document.instance)
        if key in ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._look(view.panned(-PAN * ARROWS[key][0], -PAN * ARROWS[key][1]))
        elif self._for_viewing:
            return False
        elif key == Qt.Key.Key_N and n:
            way, self._at = -1 if shift else 1, None
            following = min(way, 0) if vertex is None else vertex + way
            self._spotlight.select(following % n)
        elif key in ARROWS and shift and vertex is not None and self._editing:
            at = QPointF(*self.canvas.sheet.pixels[vertex]) + QPointF(*ARROWS[key]) * NUDGE
            self._document.move(vertex, *self._place(at))
        elif key in ENTER and self.session.mode.verdict:
            self.session.mode.go_on()
        elif key in ENTER and vertex is not None:
            x, y = self._document.instance.positions[vertex].tolist()
            self.session.mode.click(Click(x, y, vertex))
            self.clicked.emit()
        else:
            return False
        return True
