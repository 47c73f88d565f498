"""What the user is looking at. It links the words beside the picture with the picture."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from degtree_app.model.document import Document, DocumentChange
from degtree_app.model.playback import Playback
from degtree_app.model.signal import Signal
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.steps import Candidate, Overlay
from degtree_core.render.moment import Moment, lit, tried_on
from degtree_core.render.theme import PICKED


class Subject(NamedTuple):
    """The vertices and edges that a piece of text, or the mouse, refers to."""

    vertices: Sequence[int] = ()
    edges: Sequence[Edge] = ()

    def mentions(self, other: "Subject") -> bool:
        """Does this name any of the other's edges, or any of its vertices, even as an end?"""
        named = {*self.vertices, *(end for link in self.edges for end in link)}
        edges = {edge(*link) for link in self.edges}
        return any(v in named for v in other.vertices) or any(
            edge(*link) in edges for link in other.edges
        )


NOTHING = Subject()


def subject_of(candidate: Candidate) -> Subject:
    return Subject((), (*candidate.remove, *candidate.add, *candidate.lights))


class Spotlight:
    """The selection, and what the mouse is on.

    `lit` is named by the words under the mouse, and `pointed` is under the mouse in the picture.
    `changed` fires when the picture must be drawn again, and `pointed_at` when only `pointed`
    changes.
    """

    def __init__(self, document: Document, playback: Playback) -> None:
        self.selected: int | None = None
        self.selected_edge: Edge | None = None
        """The edge of a graph whose cost is being set. An edge and a vertex are never both
        selected."""
        self._document = document
        self.lit = self.pointed = NOTHING
        self.preview: Candidate | None = None
        self.changed, self.pointed_at = Signal(), Signal()
        document.changing.connect(self._follow)
        document.changed.connect(self._check_edge)
        playback.moved.connect(self._forget)

    def select(self, vertex: int | None) -> None:
        self.selected, self.selected_edge = vertex, None
        self.changed.emit()

    def select_edge(self, link: Edge | None) -> None:
        self.selected, self.selected_edge = None, link
        self.changed.emit()

    def light(self, subject: Subject) -> None:
        if subject != self.lit:
            self.lit = subject
            self.changed.emit()

    def point(self, subject: Subject) -> None:
        if subject != self.pointed:
            self.pointed = subject
            self.pointed_at.emit()

    def show_preview(self, candidate: Candidate | None) -> None:
        self.preview, self.lit = candidate, NOTHING
        self.changed.emit()

    def shown_on(self, moment: Moment) -> Moment:
        if self.preview:
            moment = tried_on(moment, self.preview)
        if self.selected_edge:
            moment = moment._replace(
                extras=[*moment.extras, Overlay(PICKED, "", [self.selected_edge])]
            )
        if self.lit == NOTHING:
            return moment
        return moment._replace(extras=[*moment.extras, lit(*self.lit)])

    def _forget(self) -> None:
        self.lit, self.preview = NOTHING, None

    def _follow(self, change: DocumentChange) -> None:
        self._forget()
        if self.selected is not None:
            self.selected = change.follow(self.selected)
        if change.new_points or change.removed is not None or change.inserted is not None:
            self.selected_edge = None
        if change.kind != "dragged":
            self.pointed = NOTHING

    def _check_edge(self, change: DocumentChange) -> None:
        if self.selected_edge and self._document.instance.costs.length(*self.selected_edge) == inf:
            self.select_edge(None)
