"""The edges on show while a search that works out of sight reports what it finds."""

from collections.abc import Sequence

from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.model.steps import Overlay, Step, change
from degtree_core.model.words import Saying


class Stage:
    def __init__(self, edges: list[Edge]) -> None:
        self._shown = edges

    def show(
        self,
        line: int,
        says: Saying,
        edges: Ints | None,
        best: float,
        bound: float,
        overlays: Sequence[Overlay] = (),
    ) -> Step:
        """A step to these edges (None keeps the present ones) that charts the two bounds."""
        old = self._shown
        self._shown = old if edges is None else as_pairs(edges)
        values = {"best tree": best, "lower bound": bound}
        return change(line, says, old, self._shown, values=values, overlays=overlays)
