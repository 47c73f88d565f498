"""The table of a run's moves, in the order that the user chose."""

import numpy as np

from degtree_app.model.playback import Playback
from degtree_core import Trace
from degtree_core.geometry.points import Floats, Ints
from degtree_core.model.moves import move_table
from degtree_core.model.words import Words, counted

COLUMNS = {
    "Step": "The step that makes the move.",
    "Out": "The edges that leave.",
    "In": "The edges that enter.",
    "Change": "The change in weight.",
    "Weight": "The weight after the move.",
    "Excess": "The excess after the move.",
    "Forbidden": "The change in weight of the swap that would have won, but for a lock.",
}
"""Each column's title, and what it holds."""

LARGEST_FIRST = ("Change", "Weight", "Excess")
"""The first click on these columns puts the largest on top."""


class MovesView:
    """The moves that may be seen. A cell is written only when it is asked for, since a run can have
    a million rows."""

    def __init__(self, playback: Playback, by: str = "Step", descending: bool = False) -> None:
        self._trace, self.steps = playback.trace, np.empty(0, np.intp)
        self.columns = list(COLUMNS)
        if self._trace is None:
            self.caption = "There is no run yet."
            return
        self._table, self._words = move_table(self._trace), Words(self._trace.solution.instance)
        seen = int(self._table.step.searchsorted(playback.disclosed, "right"))
        if np.isnan(self._table.forbidden[:seen]).all():
            self.columns.remove("Forbidden")
        keys = self._keys(self._trace, by)[:seen]
        self._order = np.argsort(-keys if descending else keys, kind="stable")
        self.steps = self._table.step[self._order]
        so_far = " so far" if playback.disclosed < playback.length else ""
        self.caption = (
            f"{counted(seen, 'move')}{so_far}. Click a heading to sort, or a row to go there."
        )

    def _keys(self, trace: Trace, column: str) -> Floats | Ints:
        """The values by which a column sorts. Edges go by their vertex numbers, and empty cells
        last."""
        if column not in ("Out", "In"):
            keys: Floats = getattr(self._table, column.lower())
            return keys
        steps, n = (trace[k - 1] for k in self._table.step.tolist()), len(trace.solution.instance)
        parts = (step.remove if column == "Out" else step.add for step in steps)
        return np.array(
            [min(part[0]) * n + max(part[0]) if len(part) else np.nan for part in parts]
        )

    def cell(self, row: int, column: int) -> str:
        assert self._trace
        table, words, move = self._table, self._words, self._order[row]
        k = table.step.item(move)
        step = self._trace[k - 1]
        match self.columns[column]:
            case "Step":
                return f"{k:,}"
            case "Out" | "In" as way:
                return words("{edges:es}", edges=step.remove if way == "Out" else step.add)
            case "Change":
                return words.change(step.add, step.remove)
            case "Weight":
                return words.figure(table.weight[move])
            case "Excess":
                return f"{table.excess[move]:,}"
        swap = self._trace[k - 2].forbidden if k > 1 else None
        return words.change([swap.add], [swap.remove]) if swap else ""

    def row_at(self, position: int) -> int | None:
        """The row of the last move made by this position."""
        made = np.where(self.steps <= position, self.steps, 0)
        return int(made.argmax()) if made.any() else None
