"""The gauge beside a vertex, which shows its load without a number that could be its name.

A vertex with a bound of its own has a port for each edge that it may take, filled when used.
Any vertex has a plus sign for each edge over its bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.render.scene import Shape, Symbols, Text
from degtree_core.render.theme import VERMILION, Theme

ROW, MOST = 5, 20
"""Ports and plus signs come in rows of five. After four rows, dots stand for the rest."""


class Gauges(NamedTuple):
    """Arrays with an item for each gauge. `cell` is the side of a port or a plus, in pixels."""

    ports: Ints
    used: Ints
    excess: Ints
    cell: Floats

    def halves(self) -> Floats:
        """Half the width and half the height of each gauge."""
        cells = self.ports + self.excess
        across, down = np.minimum(cells, ROW), (np.minimum(cells, MOST) + ROW - 1) // ROW
        halves: Floats = np.column_stack([across, down]) * self.cell[:, None] / 2
        return halves

    def only(self, wanted: Flags) -> "Gauges":
        return Gauges(self.ports[wanted], self.used[wanted], self.excess[wanted], self.cell[wanted])

    def shapes(self, centres: Floats, theme: Theme) -> Iterator[Shape]:
        cells = self.ports + self.excess
        cut = cells > MOST
        drawn = np.where(cut, MOST - 1, cells)
        # A gauge that is cut short gives up ports first, since its excess matters most.
        ports = np.clip(drawn - self.excess, 0, self.ports)
        owner = np.repeat(np.arange(len(drawn)), drawn)
        rank = np.arange(len(owner)) - (drawn.cumsum() - drawn)[owner]
        corners, cell = centres - self.halves(), self.cell[owner]
        at = corners[owner] + (np.column_stack([rank % ROW, rank // ROW]) + 0.5) * cell[:, None]
        plus, used = rank >= ports[owner], rank < self.used[owner]
        for side in np.unique(cell).tolist():
            sized = cell == side
            yield Symbols(
                at[sized & ~plus], "square", side, theme.paper, theme.muted, side / 12, "port"
            )
            yield Symbols(
                at[sized & ~plus & used], "square", 0.62 * side, theme.edge, role="used port"
            )
            yield from plus_signs(at[sized & plus], side, theme)
        for i in np.flatnonzero(cut).tolist():
            x, y = (centres[i] + self.halves()[i] - self.cell[i] / 2).tolist()
            yield Text(x, y - self.cell.item(i) / 4, "…", self.cell.item(i), theme.ink, bold=True)


def plus_signs(centres: Floats, cell: float, theme: Theme) -> Iterator[Shape]:
    """Each lies on a rim of paper, which parts it from any edge beneath."""
    yield Symbols(centres, "plus", 0.94 * cell, theme.paper, theme.paper, cell / 5, "excess rim")
    yield Symbols(centres, "plus", 0.94 * cell, VERMILION, role="excess")
