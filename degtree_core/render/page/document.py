"""A page as one HTML file that needs no network: its data, its style and its script."""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from string import Template
from typing import Any

import degtree_resources
from degtree_core.geometry.points import Edge
from degtree_core.render.links import Piece
from degtree_core.render.page import look

MOST_LIT = 60
"""A name or a candidate that stands for more edges than this highlights none of them."""

WORDS = {
    "play": "Play",
    "pause": "Pause",
    "picture": "The tree at this step",
    "vertex_buttons": "The vertices. Each is a button.",
    "nothing_kept": "This browser keeps nothing: a reload would lose your place and your moves.",
}

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.MULTILINE)


def template(name: str) -> str:
    return degtree_resources.text(f"templates/{name}")


@cache
def _script() -> str:
    """The modules as one script, each after those that it imports. A browser will not import
    modules into a page that is opened from a file."""
    joined: dict[str, str] = {}

    def join(name: str) -> None:
        source = template(f"page/{name}.js")
        for imported in _IMPORT.findall(source):
            if imported not in joined:
                join(imported)
        joined[name] = re.sub(r"^export ", "", _IMPORT.sub("", source), flags=re.MULTILINE)

    join("main")
    return '"use strict";\n{\n' + "\n".join(joined.values()) + "}"


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


class Page:
    """Collects what a page shows. Its script reads `screens`, and finds there the index of each
    value that was passed to `share`."""

    def __init__(self) -> None:
        self.screens: list[dict[str, Any]] = []
        self.words = dict(WORDS)
        self.styles = {"tree", "graph", "component", "entering", "leaving"}
        """The styles that its pictures draw in."""
        self._shared: dict[str, int] = {}

    def share(self, value: Any) -> int:
        """Store a value once, however often it is used, and return its index."""
        return self._shared.setdefault(_json(value), len(self._shared))

    def sentence(self, pieces: Iterable[Piece]) -> list[int]:
        """Each piece is a string, a term with its meaning, or a name with what it lights."""
        shared = []
        for text, vertices, edges, meaning in pieces:
            tie = {"meaning": self.share(meaning)} if meaning else lights(vertices, edges)
            shared.append(self.share({"text": text, **tie} if tie else text))
        return shared

    def html(
        self,
        kind: str,
        heading: str,
        *,
        whose: str = "",
        notes: Sequence[str] = (),
        dark: bool = False,
        identity: str = "",
        lesson: dict[str, str] | None = None,
        ending: str = "",
    ) -> str:
        """The whole file. `whose`, and a lesson's `ending`, are HTML, and the rest is text.

        The browser keeps the student's place under a hash of `identity`, or else of the data.
        """
        styles = sorted(self.styles)
        head = {"look": look.table(styles), "words": self.words, "lesson": lesson}
        body = f'"screens":{_json(self.screens)},"shared":[{",".join(self._shared)}]'
        key = "degtree-" + hashlib.sha256((identity or body).encode()).hexdigest()[:16]
        data = f"{_json({'key': key, **head})[:-1]},{body}}}"
        return Template(template("page/page.html")).substitute(
            title=escape(f"{kind}: {heading}"),
            kind=escape(kind),
            heading=escape(heading),
            whose=whose,
            classes="lesson" if lesson else "",
            ending=ending,
            notes=escape(" ".join(notes)),
            colours=look.colours(styles, dark),
            style=template("base.css") + template("page/page.css"),
            data=data.replace("<", "\\u003c"),
            script=_script(),
        )


def lights(vertices: Sequence[int], edges: Sequence[Edge]) -> dict[str, Any]:
    """What a word or a row highlights in the picture. A vertex v is given as the pair (v, v)."""
    pairs = [(int(u), int(v)) for u, v in (*zip(vertices, vertices, strict=True), *edges)]
    return {"lights": pairs} if 0 < len(pairs) <= MOST_LIT else {}
