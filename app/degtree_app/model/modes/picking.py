"""Modes in which a click picks a vertex or an edge, and the points stay as they are."""

import math
from collections.abc import Callable, Mapping, Sequence

from degtree_app.model.modes.mode import EVERYTHING, Can, Click, Mode
from degtree_app.model.playground import Playground
from degtree_core import DegtreeError
from degtree_core.errors import brief
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.steps import Overlay
from degtree_core.model.words import Words
from degtree_core.render.theme import PICKED
from degtree_core.teaching.marking import Move
from degtree_core.teaching.prompts import NO_SUCH_EDGE
from degtree_core.teaching.rules import worked


def _spelt(word: str, names: Mapping[str, int]) -> list[int]:
    """The vertices that a typed word names: one, or two whose names are run together as in "AB"."""
    text = word.lower()
    if text in names:
        return [names[text]]
    cuts = [(text[:at], text[at:]) for at in range(1, len(text))]
    pairs = [cut for cut in cuts if cut[0] != cut[1] and cut[0] in names and cut[1] in names]
    if len(pairs) > 1:
        raise DegtreeError(f"{brief(word)} could be several edges: put a space between the names.")
    if not pairs:
        raise DegtreeError(f"There is no vertex {brief(word)}.")
    return [names[name] for name in pairs[0]]


class Picking(Mode):
    """A mode that picks edges: by a click on one, by its two ends in turn, or by a drag between
    them."""

    abilities = EVERYTHING & ~Can.EDIT
    hint = (
        "Click a vertex or an edge to pick it. By keyboard, N goes from vertex to vertex and Enter "
        "picks. Esc leaves."
    )

    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        self.first: int | None = None
        self.words = Words(playground.document.instance)

    @property
    def anchor(self) -> int | None:
        return self.first

    def click(self, click: Click) -> None:
        if click.vertex is not None:
            self.pick_vertex(click.vertex)
        elif click.edge:
            self.pick_edge(click.edge)
        self.playground.changed.emit()

    def drop(self, vertex: int, onto: int | None) -> None:
        if onto not in (None, vertex):
            self.first = vertex
        self.pick_vertex(vertex if onto is None else onto)
        self.playground.changed.emit()

    def type(self, text: str) -> None:
        vertices = self._named(text)
        self.first = None if len(vertices) > 1 else self.first
        for vertex in vertices:
            self.pick_vertex(vertex)

    def _named(self, text: str) -> list[int]:
        """Parse typed names of vertices, such as "3 7", "3-7, 4-7" or "AB"."""
        instance = self.words.instance
        names = {instance.label(v).lower(): v for v in reversed(range(len(instance)))}
        words = [text.strip()]
        for separator in (",", "–", " ", "-"):
            words = [
                part.strip()
                for word in words
                for part in ([word] if word.lower() in names else word.split(separator))
            ]
        return [v for word in words if word for v in _spelt(word, names)]

    def pick_vertex(self, vertex: int) -> None:
        first, self.first = self.first, vertex if self.first is None else None
        if first is None or first == vertex:
            return
        if self._exists(link := edge(first, vertex)):
            self.pick_edge(link)
        else:
            self.feedback, self.good = self.about_edge(NO_SUCH_EDGE, link), None

    def about_edge(self, prompt: str, link: Edge) -> str:
        """Fill an edge's name and cost into a prompt."""
        words = self.words
        cost = words("{link:len}", link=link) if self._exists(link) else ""
        return prompt.format(edge=words("{link:e}", link=link), cost=cost)

    def _exists(self, link: Edge) -> bool:
        return link[0] != link[1] and math.isfinite(self.words.instance.costs.length(*link))

    def change(self, links: Sequence[Edge]) -> Move | None:
        """The move that picking these edges in turn would make, if any."""
        return None

    def reading(self, link: Edge) -> str:
        move = self.change([link]) if self._exists(link) else None
        return f"weight {self.words.change(move.add, move.remove)}" if move else ""

    def typed_reading(self, text: str) -> str:
        """The arithmetic of a move that has been typed, and not entered yet."""
        try:
            vertices = self._named(text) if text else []
        except DegtreeError:
            return ""
        links = list(map(edge, vertices[::2], vertices[1::2]))
        move = self.change(links) if links and all(map(self._exists, links)) else None
        return worked(move, self.words) if move else ""

    def pick_edge(self, link: Edge) -> None:
        pass

    def back(self) -> bool:
        first, self.first = self.first, None
        return first is not None

    def undo(self) -> None:
        self.attempt(self.back)

    def redo(self) -> None:
        pass

    def overlays(self) -> list[Overlay]:
        return [] if self.first is None else [Overlay(PICKED, "picked", (), [self.first])]


class PickVertex(Picking):
    """A mode that asks for one vertex, passes it to `then`, and ends."""

    abilities = Picking.abilities & ~Can.CHOOSE_ALGORITHM

    def __init__(self, playground: Playground, title: str, then: Callable[[int], object]) -> None:
        super().__init__(playground)
        self._title, self._then = title, then

    @property
    def title(self) -> str:
        return self._title

    @property
    def prompt(self) -> str:
        return "Click a vertex."

    def pick_vertex(self, vertex: int) -> None:
        self.finished.emit()
        self._then(vertex)
