"""What presses, moves and keys on a picture amount to: a click, a drag, a pan or a zoom.

What a click or a drag then means is for the mode to say.
"""

from typing import Literal, Protocol

from degtree_app.model import commands
from degtree_app.model.document import DocumentChange
from degtree_app.model.modes.mode import Can, Click
from degtree_app.model.session import Session
from degtree_app.model.signal import Signal
from degtree_app.model.spotlight import NOTHING, Subject
from degtree_app.presenters.hit_testing import Pixel, Targets
from degtree_core.geometry.points import edge
from degtree_core.render.readout import Readout
from degtree_core.render.viewport import Viewport

Button = Literal["left", "middle", "right", "other"]

DRAG_FROM = 4
"""A press becomes a drag once the mouse has moved this many pixels."""

NUDGE, PAN = 6, 60
"""How many pixels an arrow key moves a point, and the view."""

LOCKED_HINT = "While you present, the points stay as they are. To change them, press Edit."

WHEEL_ZOOM = 1.2
ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
MOUSE_HELP = (
    ("Add a point", "Click"),
    ("Select a point, to give it a bound other than δ", "Click it"),
    ("Move a point, or pan", "Drag"),
    ("Remove a point", "Right-click"),
    ("Read an edge's length or cost", "Point at it"),
    ("In a graph, add an edge", "Shift+drag between its ends"),
    ("In a graph, set an edge's cost", "Click it, type, Enter"),
    ("In a graph, remove an edge", "Right-click"),
    ("Zoom", "Wheel"),
)
KEY_HELP = (
    ("Select the next or the previous point", "N, Shift+N"),
    ("Move the selected point", "Shift+arrows"),
    ("Pick the selected point, or end a new edge there", "Enter"),
    ("Go on from an answer", "Enter"),
    ("In Raise the bound, change the selected λ", "↑, ↓, and more with Shift"),
    ("Pan", "Ctrl+arrows"),
)


class Surface(Protocol):
    """The picture that gestures are made on, as it is now."""

    @property
    def viewport(self) -> Viewport: ...

    @property
    def targets(self) -> Targets: ...


class Gestures:
    """A state machine from pixels, buttons and keys to what the user intends.

    Clicks and drags go to the mode, and `clicked` fires once it has had a click. A pan or a zoom
    fires `looked` with the viewport that is wanted. On a picture that is only `for_viewing`, every
    drag pans and a click does nothing.
    """

    def __init__(self, surface: Surface, session: Session, for_viewing: bool = False) -> None:
        self._surface, self._session, self._for_viewing = surface, session, for_viewing
        self._document, self._spotlight = session.playground.document, session.playground.spotlight
        self.clicked, self.looked = Signal(), Signal()
        self.over_vertex = False
        self._pressed: Pixel | None = None
        """Where the button went down, while it is down. A pan keeps this up with the mouse."""
        self._held: int | None = None
        """The vertex on which the button went down."""
        self._dragged = self._joining = False
        self._turned = 0.0
        self._at: Pixel | None = None
        """Where the mouse is, while it is over the picture."""
        self._document.changed.connect(self._follow_held_vertex)

    @property
    def _editing(self) -> bool:
        return not self._for_viewing and self._session.allows(Can.EDIT)

    def _follow_held_vertex(self, change: DocumentChange) -> None:
        if self._held is not None:
            self._held = change.follow(self._held)

    def _place(self, at: Pixel) -> tuple[float, float]:
        return self._surface.viewport.to_world(*at)

    def _pixel_of(self, vertex: int) -> Pixel:
        x, y = self._surface.targets.sheet.pixels[vertex].tolist()
        return x, y

    @property
    def _middle(self) -> Pixel:
        view = self._surface.viewport
        return (view.width - 1) // 2, (view.height - 1) // 2

    def zoom(self, factor: float, at: Pixel | None = None) -> None:
        """Zoom about a pixel, by default the middle of the view."""
        self.looked.emit(self._surface.viewport.zoomed(factor, *(at or self._middle)))

    def turn_wheel(self, notches: float, at: Pixel) -> None:
        """Zoom, unless the mode adjusts the vertex under the mouse."""
        vertex = None if self._for_viewing else self._surface.targets.vertex_at(at)
        self._turned += notches  # a touchpad sends small parts of a notch
        whole = int(self._turned)
        self._turned -= whole
        if vertex is None or not self._session.mode.adjust(vertex, whole, far=False):
            self.zoom(WHEEL_ZOOM**notches, at)

    def add_point(self) -> None:
        """Add a point at the middle of the view, and select it."""
        self._document.add(*self._place(self._middle))
        self._spotlight.select(len(self._document.instance) - 1)

    def press(self, at: Pixel, button: Button = "left", shift: bool = False) -> None:
        self._pressed, self._dragged, self._joining = at, False, False
        targets, grabs = self._surface.targets, button != "middle" and not self._for_viewing
        self._held = targets.vertex_at(at) if grabs else None
        editing_graph = self._editing and self._document.is_graph
        link = targets.under(at)[1] if editing_graph else None
        if button == "right" and (self._held is not None or link):
            self._pressed = None
            if self._editing:
                commands.remove(self._session, self._held, link)
        elif shift and editing_graph and self._held is not None and self._anchor is None:
            self._joining = True
            commands.join(self._session, self._held)

    def move(self, at: Pixel) -> None:
        self._at = at
        if self._pressed is not None:
            self._drag(at, at[0] - self._pressed[0], at[1] - self._pressed[1])
        elif not self._for_viewing:
            vertex, link = self._surface.targets.under(at)
            self.over_vertex = vertex is not None
            vertices = () if vertex is None else (vertex,)
            self._spotlight.point(Subject(vertices, (link,) if link else ()))

    def _drag(self, at: Pixel, dx: float, dy: float) -> None:
        self._dragged = self._dragged or abs(dx) + abs(dy) >= DRAG_FROM
        if self._dragged and self._held is None:
            self._pressed = at
            self.looked.emit(self._surface.viewport.panned(dx, dy))
        elif self._dragged and self._session.edits_locked:
            self._session.playground.messages.tell(LOCKED_HINT)
        elif self._dragged and self._held is not None and not self._joining:
            self._session.mode.drag(self._held, *self._place(at))

    def release(self, at: Pixel, button: Button = "left") -> None:
        pressed, self._pressed, held = self._pressed, None, self._held
        if pressed is None or button != "left" or self._for_viewing or self._session.edits_locked:
            return
        mode, targets = self._session.mode, self._surface.targets
        if self._joining:  # without a drag, the line follows the mouse until the next click
            if (onto := targets.vertex_at(at)) != held:
                mode.click(Click(*self._place(at), onto))
        elif not self._dragged:
            link = targets.under(pressed)[1] if held is None else None
            mode.click(Click(*self._place(pressed), held, link))
        elif held is not None:
            mode.drop(held, targets.vertex_at(at))
        self._document.end_drag()
        if self._joining or not self._dragged:
            self.clicked.emit()

    def leave(self) -> None:
        """Note that the mouse has left the picture."""
        self._at = None
        self._spotlight.point(NOTHING)

    def key(self, name: str, shift: bool = False, control: bool = False) -> bool:
        """Take "n", "enter" or one of `ARROWS`. False if the key means nothing here."""
        vertex, mode, n = self._spotlight.selected, self._session.mode, len(self._document.instance)
        if name in ARROWS and control:
            dx, dy = ARROWS[name]
            self.looked.emit(self._surface.viewport.panned(-PAN * dx, -PAN * dy))
        elif self._for_viewing:
            return False
        elif name == "n" and n:
            way, self._at = -1 if shift else 1, None
            following = min(way, 0) if vertex is None else vertex + way
            self._spotlight.select(following % n)
        elif name in ARROWS and shift and vertex is not None and self._editing:
            (x, y), (dx, dy) = self._pixel_of(vertex), ARROWS[name]
            self._document.move(vertex, *self._place((x + NUDGE * dx, y + NUDGE * dy)))
        elif name in ("up", "down") and vertex is not None:
            return mode.adjust(vertex, 1 if name == "up" else -1, far=shift)
        elif name == "enter" and mode.verdict:
            mode.go_on()
        elif name == "enter" and vertex is not None:
            x, y = self._document.instance.positions[vertex].tolist()
            mode.click(Click(x, y, vertex))
            self.clicked.emit()
        else:
            return False
        return True

    @property
    def _anchor(self) -> int | None:
        """The vertex from which an edge is being drawn, by a drag or after a click."""
        drawing = self._pressed is not None and self._dragged and not self._editing
        return self._held if drawing else self._session.mode.anchor

    def readout(self) -> Readout | None:
        """What to write at the pointer: the edge under it, or the one being drawn to it."""
        at, anchor, selected = self._at, self._anchor, self._spotlight.selected
        if at is None and anchor is not None and selected is not None:  # the keys are in use
            at = self._pixel_of(selected)
        if at is None or (anchor is None and self._pressed is not None and self._dragged):
            return None
        vertex, link = self._surface.targets.under(at)
        if anchor is not None:
            link = None if vertex is None else edge(anchor, vertex)
        if (anchor is None and link is None) or (anchor is not None and vertex == anchor):
            return None
        return Readout(at, link, anchor, self._session.mode.reading(link) if link else "")
