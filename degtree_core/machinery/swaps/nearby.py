"""Each vertex's nearest members of a set that changes slowly."""

import numpy as np

from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Flags, Floats

ROW = 10


class Nearby:
    """Row v of `index` and `span` lists members near v; no other is nearer than `radius[v]`."""

    def __init__(self, points: Floats, member: Flags) -> None:
        self.member = member
        self.count = int(member.sum())
        finder = Neighbours(points, np.flatnonzero(member))
        self.index, self.span, self.radius = finder.nearest(np.arange(len(points)), ROW)

    def admit(self, vertex: int, away: Floats) -> None:
        """Add a member, given its distance from every vertex."""
        if self.member[vertex]:
            return
        self.member[vertex] = True
        self.count += 1
        rows = np.flatnonzero(away < self.radius)
        last = self.span[rows].argmax(axis=1)
        farthest = self.span[rows, last]
        self.radius[rows] = np.minimum(self.radius[rows], np.maximum(farthest, away[rows]))
        nearer = away[rows] < farthest
        rows, last = rows[nearer], last[nearer]
        self.index[rows, last] = vertex
        self.span[rows, last] = away[rows]
