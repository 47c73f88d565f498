"""Exploring: edit the points or the graph, and the run follows."""

from math import inf

from degtree_app.model.document import DocumentChange
from degtree_app.model.modes.mode import Click, Mode
from degtree_core import DegtreeError
from degtree_core.geometry.points import Edge, edge

FIRST_COST = 1.0


class Explore(Mode):
    hint = (
        "Click adds a point, drag moves it, right-click removes it. "
        "Space plays, ← and → step. F1 lists the keys."
    )
    graph_hint = (
        "Click adds a vertex, and Shift+drag joins two. Click an edge to set its cost. "
        "Right-click removes. Drag moves only the picture. T shows the table."
    )
    _joining: int | None = None

    def outlives(self, change: DocumentChange) -> bool:
        self._joining = None
        return True

    @property
    def anchor(self) -> int | None:
        return self._joining

    def reading(self, link: Edge) -> str:
        costs = self.playground.document.instance.costs
        return "add it" if self._joining is not None and costs.length(*link) == inf else ""

    def join_from(self, vertex: int | None) -> None:
        """Begin a new edge of the graph. The next click gives its other end."""
        if not self.playground.document.is_graph:
            raise DegtreeError(
                "Any two points are joined already. Edit ▸ New graph starts a graph."
            )
        if vertex is None:
            raise DegtreeError("Select a vertex first: click it, or press N.")
        self._joining = vertex
        self.playground.spotlight.select(vertex)
        self.playground.messages.report("Now click the other end of the new edge. Esc gives up.")

    def click(self, click: Click) -> None:
        document, spotlight = self.playground.document, self.playground.spotlight
        start, vertex, self._joining = self._joining, click.vertex, None
        if start is None and click.edge and document.is_graph:
            return spotlight.select_edge(click.edge)
        if vertex is None:
            document.add(click.x, click.y)
        if start is None or start == vertex:
            return spotlight.select(vertex)
        link = edge(start, len(document.instance) - 1 if vertex is None else vertex)
        if document.instance.costs.length(*link) == inf:
            document.set_cost(link, FIRST_COST)
        return spotlight.select_edge(link)

    def drag(self, vertex: int, x: float, y: float) -> None:
        self.playground.document.move(vertex, x, y, dragging=True)

    def drop(self, vertex: int, onto: int | None) -> None:
        self.playground.document.end_drag()

    def back(self) -> bool:
        joining, self._joining = self._joining, None
        return joining is not None
