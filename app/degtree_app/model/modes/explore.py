"""Exploring: edit the points, and the run follows."""

from degtree_app.model.document import Change
from degtree_app.model.modes.mode import Click, Mode


class Explore(Mode):
    hint = (
        "Click adds a point, drag moves it, right-click removes it. "
        "Space plays, ← and → step. F1 lists the keys."
    )

    def outlives(self, change: Change) -> bool:
        return True

    def click(self, click: Click) -> None:
        if click.vertex is None:
            self.playground.document.add(click.x, click.y)
        self.playground.spotlight.select(click.vertex)

    def drag(self, vertex: int, x: float, y: float) -> None:
        self.playground.document.move(vertex, x, y, dragging=True)

    def drop(self, vertex: int, onto: int | None) -> None:
        self.playground.document.end_drag()
