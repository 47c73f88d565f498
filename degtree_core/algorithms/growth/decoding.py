"""An RPM run that is kept, so that the tree of a mutated table can reuse most of it."""

from degtree_core.algorithms.growth.replay import Growth, Offer, Rankings
from degtree_core.geometry.points import Edge, edge

SNAPSHOTS = 100


class Decoding:
    """The growth of one allele table. Where missing edges stop it early, its `weight` counts each
    vertex outside at more than any tree can weigh, so that a climb first reaches them all."""

    def __init__(
        self, rows: Rankings, bounds: list[int], root: int, alleles: list[list[int]]
    ) -> None:
        n = len(alleles)
        self.alleles, self._rows, self._bounds = alleles, rows, bounds
        self._stride = 1 + n // SNAPSHOTS
        self._snapshots: list[Growth] = []
        self._taken: list[Offer] = []
        self._sums = [0.0]
        # For each vertex: the step from which it has degree 0, 1, …; and from which it is inside.
        self._since: list[list[int]] = [[0] if v == root else [] for v in range(n)]
        self._joined = [0 if v == root else n for v in range(n)]
        self._penalty = n * (rows.dearest - rows.lowest) + rows.dearest + 1
        tree = Growth(rows, bounds, root, alleles)
        for step in range(n - 1):
            if step % self._stride == 0:
                self._snapshots.append(tree.fork())
            if not (taken := tree.grow()):
                break
            length, u, v = taken
            self._taken.append(taken)
            self._sums.append(self._sums[-1] + length)
            self._since[u].append(step + 1)
            self._since[v] = [step + 1, step + 1]
            self._joined[v] = step + 1
        self.weight = self._sums[-1] + tree.left * self._penalty
        self._refused: set[tuple[int, int, int]] = set()

    def edges(self) -> list[Edge]:
        return [edge(u, v) for _, u, v in self._taken]

    def improves(self, v: int, degree: int, allele: int) -> bool:
        """Would this one allele give a lighter tree?"""
        if (v, degree, allele) in self._refused:
            return False
        step = self._first_difference(v, degree, allele)
        if step is not None:
            old, self.alleles[v][degree] = self.alleles[v][degree], allele
            weight = self._regrow(step, v, degree, allele)
            self.alleles[v][degree] = old
            if weight < self.weight - abs(self.weight) * 1e-12:
                return True
        self._refused.add((v, degree, allele))
        return False

    def _first_difference(self, v: int, degree: int, allele: int) -> int | None:
        """The first step of the growth that would change with this allele: one where v's new offer
        wins, or where its old offer won. None if no step changes."""
        since, n, joined = self._since[v], len(self.alleles), self._joined
        if degree >= len(since):
            return None
        until = degree + 1 if degree + 1 < len(self.alleles[v]) else self._bounds[v]
        until = min(until, self._bounds[v])
        stop = since[until] if until < len(since) else len(self._taken)
        row, spans, offer = self._rows.index[v], self._rows.span[v], None
        changes = 0
        for step in range(since[degree], stop):
            if step >= changes:
                rank, changes, offer = allele, n, None
                for column, w in enumerate(row):
                    if joined[w] > step:
                        rank, changes = rank - 1, min(changes, joined[w])
                        offer = spans[column], v, w
                        if not rank:
                            break
            taken = self._taken[step]
            if offer and (offer < taken or (taken[1] == v and offer != taken)):
                return step
        return None

    def _regrow(self, step: int, v: int, degree: int, allele: int) -> float:
        start = step // self._stride
        tree = self._snapshots[start].fork()
        tree.reoffer(v, allele)
        weight = self._sums[start * self._stride]
        while tree.left and weight + tree.left * self._rows.lowest < self.weight:
            if not (taken := tree.grow()):
                break
            weight += taken[0]
        return weight + tree.left * self._penalty
