"""A whole run as one HTML file that plays offline."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from string import Template
from typing import Any

import degtree_resources
from degtree_core.geometry.points import Edge
from degtree_core.render import svg
from degtree_core.render.figure import Figures, status_of, title_of
from degtree_core.render.links import Piece, pieces, terms
from degtree_core.render.magnifier import Lens
from degtree_core.render.theme import LIGHT, LIT, pen

MOST_LIT = 60
"""A candidate with more edges than this lights none."""


def to_html(figures: Figures, steps: Iterable[int], notes: Sequence[str] = ()) -> str:
    """`steps` are the positions to show, at least one. `notes` stand at the foot of the page."""
    trace, theme, script = figures.trace, figures.theme, _Script(figures)
    for k in steps:
        script.add(k)
    return Template(degtree_resources.text("templates/player.html")).substitute(
        theme._asdict(),
        current=theme.wash(theme.accent, 0.2),
        lit=pen(LIT, theme).colour,
        blend="multiply" if theme == LIGHT else "screen",
        scheme="light" if theme == LIGHT else "dark",
        title=escape(title_of(trace)),
        box=script.box,
        style=svg.STYLE,
        notes=escape(" ".join(notes)),
        data=script.to_json(),
    )


class _Script:
    """What the page plays. Each SVG element, meaning and vertex's place is stored once."""

    def __init__(self, figures: Figures) -> None:
        self.box = ""
        self._figures = figures
        self._frames: list[dict[str, Any]] = []
        self._elements: dict[str, int] = {}
        self._meanings: dict[str, int] = {}
        self._places: dict[int, list[float]] = {}

    def add(self, k: int) -> None:
        trace, scene = self._figures.trace, self._figures.scene(k)
        drawing, lens = self._figures.drawn(k)
        step, listing = drawing.moment.step, drawing.moment.listing
        self.box = f"0 0 {scene.width:g} {scene.height:g}"
        elements = (element for shape in scene.shapes for element in svg.elements(shape))
        frame = {
            "parts": [self._elements.setdefault(one, len(self._elements)) for one in elements],
            "line": step.line,
            "says": self._words(pieces(step, trace.solution.instance)),
            "status": status_of(trace, k),
        }
        if listing and listing.rows:
            frame["heading"] = self._words(terms(listing.title))
            frame["rows"] = [
                {"text": row.text, "value": row.value, **self._link((), [*row.remove, *row.add])}
                for row in listing.rows
            ]
        if lens:
            frame["lens"] = _mapping(lens)
        self._frames.append(frame)

    def to_json(self) -> str:
        lines = self._figures.trace.pseudocode
        pseudocode = [
            {"indent": len(line) - len(line.lstrip()), "says": self._words(terms(line.strip()))}
            for line in lines
        ]
        data = {
            "pseudocode": pseudocode,
            "elements": list(self._elements),
            "meanings": list(self._meanings),
            "places": self._places,
            "frames": self._frames,
        }
        return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")

    def _words(self, sentence: Iterable[Piece]) -> list[str | dict[str, Any]]:
        words: list[str | dict[str, Any]] = []
        for text, vertices, edges, meaning in sentence:
            if meaning:
                number = self._meanings.setdefault(meaning, len(self._meanings))
                words.append({"text": text, "meaning": number})
            else:
                words.append(
                    {"text": text, **self._link(vertices, edges)} if vertices or edges else text
                )
        return words

    def _link(self, vertices: Sequence[int], edges: Sequence[Edge]) -> dict[str, Any]:
        """What to light: a vertex is listed as an edge from itself to itself."""
        pairs = [(int(u), int(v)) for u, v in (*zip(vertices, vertices, strict=True), *edges)]
        if len(pairs) > MOST_LIT:
            return {}
        for vertex in (end for pair in pairs for end in pair):
            self._places[vertex] = self._figures.sheet.pixels[vertex].round(4).tolist()
        return {"lights": pairs}


def _mapping(lens: Lens) -> dict[str, Any]:
    """The inset's box, the pixel of the main picture at its middle, and how much it enlarges."""
    main, inset = lens.main.sheet.viewport, lens.drawing.sheet.viewport
    return {"box": lens.box, "middle": lens.middle, "power": inset.scale / main.scale}
