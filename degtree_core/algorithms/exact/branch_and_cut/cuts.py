"""Rules that every tree within the bounds obeys, in one form that is true by construction."""

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.geometry.points import Flags, Ints


class ZeroHalfCut:
    """Half of a sum of true rules, rounded down: a {0, ½}-cut (Caprara and Fischetti, 1996).

    The rules are the degree bound of each vertex of the `handle`, and for each of the `sets` that
    it holds fewer edges than vertices. A mistake in choosing them makes a cut useless, not wrong.
    The cut says that the edges' LP values, each times its coefficient, add up to at most `most`.
    """

    def __init__(self, core: Core, handle: Flags, sets: Flags) -> None:
        sizes = sets.sum(axis=1)
        sets = sets[(sizes > 1) & (sizes <= core.size)]  # the whole of a tour is a cycle
        self.is_comb = bool(handle.any())
        self.most = int(core.bounds[handle].sum() + sets.sum() - len(sets)) // 2

        # Vertices that lie in the same sets are of one kind, and coefficients go by kind.
        packed = np.ascontiguousarray(np.packbits(np.vstack([handle, sets]), axis=0).T)
        names = packed.view(f"V{packed.shape[1]}").ravel()
        _, sample, kind = np.unique(names, return_index=True, return_inverse=True)
        self._kind = kind.astype(np.int16)
        in_handle, in_set = handle[sample].astype(int), sets[:, sample].astype(int)
        self._table = (in_set.T @ in_set + in_handle[:, None] + in_handle) // 2
        if core.is_tour:
            # Every degree is exactly 2. Taking those equations off leaves the same cut, but with
            # no coefficient inside a kind, and the solver is much faster on sparse rows.
            own = self._table.diagonal()
            self.most = 2 * self.most - 2 * int(own[kind].sum())
            self._table = 2 * self._table - own[:, None] - own
        self.key = self._kind.tobytes(), self._table.tobytes()

    @classmethod
    def subtour(cls, core: Core, members: Flags) -> "ZeroHalfCut":
        """The cut that forbids a cycle on these vertices."""
        sets = np.zeros((2, len(core.bounds)), dtype=bool)
        sets[:, : len(members)] = members
        return cls(core, np.zeros(len(core.bounds), dtype=bool), sets)

    def coefficients(self, edges: Ints) -> Ints:
        result: Ints = self._table[self._kind[edges[:, 0]], self._kind[edges[:, 1]]]
        return result
