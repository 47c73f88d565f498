"""A scene as a LaTeX document that holds one tikzpicture, written for an author to edit.

Each vertex is a named coordinate, and whatever belongs to a vertex or an edge is placed from it.
Each kind of thing has a named style, which the legend shares.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from degtree_core.render.scene import (
    OUTLINES,
    Boxes,
    Discs,
    Inset,
    Scene,
    Shape,
    Strokes,
    Symbols,
    Text,
    VertexPlaces,
)
from degtree_core.render.tex_text import PREAMBLE, escape
from degtree_core.render.tikz_styles import Look, Styles

POINT = 0.45
"""TeX points a pixel: a figure of the usual width then fits the text width of an article."""

CENTIMETRE = POINT * 2.54 / 72.27
"""Centimetres a pixel."""

BESIDE = 45
"""What lies within this many pixels of a vertex is placed from it."""

_ANCHORS = {"start": "west", "middle": "center", "end": "east"}


def to_tikz(scene: Scene) -> str:
    styles = Styles(scene.background)
    body = _Picture(styles, scene.height, scene.vertices).lines(scene.shapes)
    frame = f"(0,0) rectangle ({_cm(scene.width)},{_cm(scene.height)})"
    paper = styles.use("paper", {"fill": styles.colour(scene.background)})
    size = f"{scene.width * POINT + 4:.0f}pt,{scene.height * POINT + 4:.0f}pt"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{size}}},margin=1pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}\noindent",
        "% The picture below needs only the tikz package: copy it into your own document.",
        r"\begin{tikzpicture}[line cap=round, line join=round, even odd rule, inner sep=0]",
        *(PREAMBLE if any(r"\anyglyph" in line for line in body) else ()),
        *styles.definitions(),
        rf"\clip {frame};",
        rf"\path[{paper}] {frame};",
        *body,
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _cm(pixels: float) -> str:
    return f"{round(pixels * CENTIMETRE, 3):zg}"


def _pt(pixels: float) -> str:
    return f"{round(pixels * POINT, 2):g}pt"


class _Picture:
    """The commands for the shapes of a scene or an inset, in centimetres with y pointing up."""

    def __init__(self, styles: Styles, height: float, vertices: VertexPlaces | None) -> None:
        self._styles, self._height = styles, height
        self._pixels, labels, self._prefix = vertices or VertexPlaces(np.empty((0, 2)))
        self._labels = labels or ()
        self._named = _can_name(self._labels)
        places = map(tuple, self._pixels.round(3).tolist())
        self._vertex_at = {place: v for v, place in reversed(list(enumerate(places)))}
        self._used: set[int] = set()
        self._edges: list[tuple[int, int]] = []
        self._text_places: set[tuple[float, float]] = set()
        self._plates: dict[tuple[float, float], Look] = {}

    def lines(self, shapes: Sequence[Shape]) -> list[str]:
        self._text_places = {(one.x, one.y) for one in shapes if isinstance(one, Text)}
        # The window draws a vertex again over the lines that pass it, and only the last counts.
        drawn = [command for shape in shapes for command in self._commands(shape)]
        commands = reversed(dict.fromkeys(reversed(drawn)))
        coordinates = [
            rf"\coordinate ({self._name(v)}) at {self._absolute(*self._pixels[v].tolist())};"
            for v in sorted(self._used)
        ]
        return [*coordinates, *commands]

    def _name(self, vertex: int) -> str:
        self._used.add(vertex)
        return f"{self._prefix}v{self._labels[vertex] if self._named else vertex}"

    def _absolute(self, x: float, y: float) -> str:
        return f"({_cm(x)},{_cm(self._height - y)})"

    def _vertex(self, x: float, y: float) -> int | None:
        return self._vertex_at.get(tuple(np.round((x, y), 3).tolist()))

    def _place(self, x: float, y: float, near_edges: bool = False) -> str:
        """A vertex's name; or an offset from a vertex, or from the middle of an edge, close by; or
        else plain coordinates."""
        if (vertex := self._vertex(x, y)) is not None:
            return f"({self._name(vertex)})"
        edges = np.array(self._edges if near_edges else [], dtype=np.intp).reshape(-1, 2)
        origins = np.vstack([self._pixels, self._pixels[edges].mean(axis=1)])
        away = np.hypot(*(origins - (x, y)).T)
        if not len(away) or away.min() > BESIDE:
            return self._absolute(x, y)
        nearest, n = int(away.argmin()), len(self._pixels)
        dx, dy = (x, y) - origins[nearest]
        if nearest < n:
            origin = self._name(nearest)
        else:
            origin = "barycentric cs:{}=1,{}=1".format(*map(self._name, self._edges[nearest - n]))
        return f"([shift={{({_cm(dx)},{_cm(-dy)})}}]{origin})"

    def _commands(self, shape: Shape) -> Iterator[str]:
        if isinstance(shape, Strokes):
            return self._strokes(shape)
        if isinstance(shape, Symbols):
            return self._symbols(shape)
        if isinstance(shape, Discs):
            return self._discs(shape)
        if isinstance(shape, Boxes):
            return self._boxes(shape)
        return iter([self._inset(shape) if isinstance(shape, Inset) else self._text(shape)])

    def _paint(self, fill: str | None, rim: str | None, width: float) -> Look:
        look = {"fill": self._styles.colour(fill)} if fill else {}
        if rim and width:
            look |= {"draw": self._styles.colour(rim), "line width": _pt(width)}
        return look

    def _strokes(self, shape: Strokes) -> Iterator[str]:
        look = self._paint(None, shape.colour, shape.width)
        if shape.dash:
            on, off = (_pt(part * shape.width) for part in shape.dash)
            look["dash pattern"] = f"on {on} off {off}"
        for x, y, to_x, to_y in shape.segments.tolist():
            u, v = self._vertex(x, y), self._vertex(to_x, to_y)
            if u is not None and v is not None and u != v:
                self._edges.append((u, v))
            style = self._styles.use(shape.role or "line", look, exact=not shape.role)
            ends = (self._place(*end, near_edges=True) for end in ((x, y), (to_x, to_y)))
            yield rf"\draw[{style}] {' -- '.join(ends)};"

    def _symbols(self, shape: Symbols) -> Iterator[str]:
        look = self._paint(shape.fill, shape.rim, shape.rim_width)
        is_circle = shape.form == "circle"
        if is_circle:
            look = {"shape": "circle", "minimum size": _pt(shape.size), **look}
        else:
            look["scale"] = _cm(shape.size)
        for x, y in shape.centres.tolist():
            style = self._styles.use(shape.role or f"{shape.form} mark", look, exact=not shape.role)
            if is_circle:
                yield rf"\node[{style}] at {self._place(x, y)} {{}};"
            else:
                self._styles.add_pic(shape.form, OUTLINES[shape.form])
                yield rf"\pic[{style}] at {self._place(x, y)} {{{shape.form} sign}};"

    def _discs(self, shape: Discs) -> Iterator[str]:
        for (x, y), radius in zip(shape.centres.tolist(), shape.radii.tolist(), strict=True):
            style = self._styles.use(shape.role or "disc", self._paint(shape.fill, None, 0))
            yield rf"\path[{style}] {self._place(x, y)} circle[radius={_pt(radius)}];"

    def _boxes(self, shape: Boxes) -> Iterator[str]:
        """The commands that draw boxes. A box with a text at its centre is not drawn here, but
        becomes the shape of that text's node."""
        look = self._paint(shape.fill, shape.rim, shape.rim_width)
        for x, y, *half in shape.boxes.tolist():
            if (x, y) in self._text_places:
                self._plates[x, y] = look
                continue
            style = self._styles.use("box", look, exact=True)
            corners = (
                self._absolute(x - half[0], y - half[1]),
                self._absolute(x + half[0], y + half[1]),
            )
            yield rf"\path[{style}] {' rectangle '.join(corners)};"

    def _text(self, shape: Text) -> str:
        weight = (r"\bfseries" if shape.bold else "") + (r"\slshape" if shape.italic else "")
        look = {
            "text": self._styles.colour(shape.colour),
            "font": rf"\normalsize\sffamily{weight}",
            "scale": f"{shape.size * POINT / 9:.2f}",
            "anchor": _ANCHORS[shape.anchor],
            "text height": "1.5ex",
            "text depth": "0pt",
        }
        role = shape.role or "caption"
        if plate := self._plates.get((shape.x, shape.y)):
            look |= {"inner sep": "2.5pt", **plate}
            role = shape.role or ("edge label" if shape.italic else "note")
        style, words = self._styles.use(role, look), f"{{{escape(shape.text)}}}"
        if plate and (found := self._on_an_edge(shape.x, shape.y)):
            u, v, share = found
            node = f"node[{style}, pos={share:.2f}] {words}"
            return rf"\path ({self._name(u)}) -- {node} ({self._name(v)});"
        return rf"\node[{style}] at {self._place(shape.x, shape.y, bool(plate))} {words};"

    def _on_an_edge(self, x: float, y: float) -> tuple[int, int, float] | None:
        """The ends of an edge that passes through a pixel, and how far along it that lies."""
        if not self._edges:
            return None
        start, end = self._pixels[np.array(self._edges).T]
        run = end - start
        share = (((x, y) - start) * run).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-9)
        miss = np.hypot(*(start + share.clip(0, 1)[:, None] * run - (x, y)).T)
        row = int(miss.argmin())
        return (*self._edges[row], share.item(row)) if miss[row] < 0.1 else None

    def _inset(self, shape: Inset) -> str:
        left, top, right, bottom = shape.box
        frame = f"(0,0) rectangle ({_cm(right - left)},{_cm(bottom - top)})"
        paper = self._styles.use("paper", self._paint(shape.fill, None, 0))
        inner = _Picture(self._styles, bottom - top, shape.vertices).lines(shape.shapes)
        lines = [rf"\clip {frame};", rf"\path[{paper}] {frame};", *inner]
        opening = rf"\begin{{scope}}[shift={{{self._absolute(left, bottom)}}}]"
        return "\n  ".join([opening, *lines]) + "\n" + r"\end{scope}"


def _can_name(labels: Sequence[str]) -> bool:
    """Are the labels distinct, and plain enough to stand in the names of coordinates?"""
    plain = all(re.fullmatch("[A-Za-z0-9]{1,20}", label) for label in labels)
    return plain and set(Counter(labels).values()) == {1}
