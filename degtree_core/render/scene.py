"""The few shapes that every picture is made of, in pixels with y pointing down.

A shape's `role` says what it stands for, such as "tree edge". Painting ignores it, and TikZ names
its styles after it.
"""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from degtree_core.geometry.points import Floats


class Strokes(NamedTuple):
    """Line segments (x1, y1, x2, y2) with round ends. `dash` is (on, off) in line widths."""

    segments: Floats
    colour: str
    width: float
    dash: tuple[float, float] | None = None
    role: str = ""


class Symbols(NamedTuple):
    """Copies of one outline of OUTLINES, or of a circle, `size` across."""

    centres: Floats
    form: str
    size: float
    fill: str | None
    rim: str | None = None
    rim_width: float = 1.0
    role: str = ""

    def rings(self, x: float, y: float) -> list[list[tuple[float, float]]]:
        """The outline of one copy, placed at (x, y)."""
        size = self.size
        return [[(x + a * size, y + b * size) for a, b in ring] for ring in OUTLINES[self.form]]


class Discs(NamedTuple):
    centres: Floats
    radii: Floats
    fill: str
    role: str = ""


class Boxes(NamedTuple):
    """Upright rectangles, as rows of (x, y, half width, half height)."""

    boxes: Floats
    fill: str
    rim: str
    rim_width: float = 1.0

    def corners(self) -> list[list[float]]:
        """Left, top, width and height of each."""
        return [[x - a, y - b, 2 * a, 2 * b] for x, y, a, b in self.boxes.tolist()]


class Text(NamedTuple):
    """One line of plain text, centred vertically on y."""

    x: float
    y: float
    text: str
    size: float
    colour: str
    anchor: Literal["start", "middle", "end"] = "middle"
    bold: bool = False
    italic: bool = False
    role: str = ""

    @property
    def baseline(self) -> float:
        """Where the letters stand, for output that cannot measure its font."""
        return self.y + 0.36 * self.size


class VertexPlaces(NamedTuple):
    """Where a picture has its vertices, for a format that can refer to them by name. In a scene of
    several pictures, `prefix` tells them apart."""

    pixels: Floats
    labels: Sequence[str] | None = None
    prefix: str = ""


class Inset(NamedTuple):
    """Shapes that are placed from the top left of a box (left, top, right, bottom), and cut off
    at its sides."""

    box: tuple[float, float, float, float]
    fill: str
    shapes: Sequence["Shape"]
    vertices: VertexPlaces | None = None


Shape = Strokes | Symbols | Discs | Boxes | Text | Inset


class Scene(NamedTuple):
    width: float
    height: float
    background: str
    shapes: Sequence[Shape]
    vertices: VertexPlaces | None = None


class Frame(NamedTuple):
    """A page, or a frame of an animation with how long it stays."""

    scene: Scene
    milliseconds: int = 0


def _arc(radius: float, y: float, degrees: range) -> list[tuple[float, float]]:
    return [
        (radius * math.cos(math.radians(d)), y - radius * math.sin(math.radians(d)))
        for d in degrees
    ]


Ring = list[tuple[float, float]]


def _plus(half: float) -> Ring:
    """One arm, `half` thick to each side, turned four times."""
    arm = (complex(half, -half), complex(0.5, -half), complex(0.5, half))
    corners = (corner * 1j**turn for turn in range(4) for corner in arm)
    return [(corner.real, corner.imag) for corner in corners]


OUTLINES: dict[str, list[Ring]] = {
    "triangle": [[(0, -0.68), (0.62, 0.4), (-0.62, 0.4)]],
    "diamond": [[(0, -0.56), (0.56, 0), (0, 0.56), (-0.56, 0)]],
    "square": [[(-0.42, -0.42), (0.42, -0.42), (0.42, 0.42), (-0.42, 0.42)]],
    "plus": [_plus(0.17)],
    "hexagon": [_arc(0.52, 0, range(0, 360, 60))],
    "padlock": [
        [
            (0.46, 0.38),
            (0.46, -0.33),
            (0.33, -0.33),
            *_arc(0.33, -0.48, range(0, 181, 20)),
            (-0.33, -0.33),
            (-0.46, -0.33),
            (-0.46, 0.38),
        ],
        [(0.17, -0.33), *_arc(0.17, -0.48, range(0, 181, 30)), (-0.17, -0.33)],
    ],
}
"""Rings of points for a size of 1, filled by the even-odd rule."""

BOLD = 1.12
"""How much wider bold letters are."""

Measure = Callable[[str, float], float]


def text_width(text: str, size: float) -> float:
    """A generous guess, for where the font is not known."""
    narrow = sum(map(text.count, " .,:;'iljtfr()"))
    wide = sum(ord(letter) >= 0x2E80 or letter in "MWmw<>&@%=+" for letter in text)
    return size * (0.64 * len(text) - 0.28 * narrow + 0.36 * wide)


def wrap(text: str, size: float, width: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines
