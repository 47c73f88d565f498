"""The steps of the exact solvers. Most of their work is not shown: only progress becomes a step."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.branching import LPSolution
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.lagrangian import Relaxation
from degtree_core.algorithms.exact.minimum_bottleneck import MinimumBottleneckTree
from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.geometry.points import Floats, Ints, as_pairs
from degtree_core.geometry.trees import coded_edges, edge_codes
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Overlay, Step, exchange
from degtree_core.model.words import Once, say

MOST_DRAWN, MOST_WRITTEN = 20_000, 60


class BoundsNarrator:
    """Makes steps that move the picture to other edges, and that chart the best tree and bound."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._once = problem, Once()
        self._shown = edge_codes(problem.n, problem.instance.mst)

    def _step(
        self,
        line: int,
        text: str,
        edges: Ints | None,
        best: float,
        bound: float,
        overlays: Sequence[Overlay] = (),
        **facts: Any,
    ) -> Step:
        """With `edges` None, those on show stay. The text may use `best`, `bound` and `gap`."""
        n, old = self.problem.n, self._shown
        self._shown = new = old if edges is None else edge_codes(n, edges)
        gone, come = (
            as_pairs(coded_edges(n, np.setdiff1d(one, other, assume_unique=True)))
            for one, other in ((old, new), (new, old))
        )
        says = say(text, best=best, bound=bound, gap=best - bound, **facts)
        values = {"best tree": best, "lower bound": bound}
        if best == np.inf:
            del values["best tree"]
        return exchange(line, says, gone, come, values=values, overlays=overlays)

    def _verdict(self, line: int, measure: str, tree: Ints, best: float, proof: Proof) -> Step:
        if proof.optimal:
            text = (
                "The lower bound meets the best tree, so that tree is optimal: no tree within "
                "{limits} has a {measure} below {best:f}."
            )
        else:
            text = (
                "Stopped with a gap of {gap:f}. The best tree found has a {measure} of {best:f}, "
                "and the optimum is at least {bound:f}."
            )
        step = self._step(
            line, text, tree, best, proof.lower_bound, measure=measure, limits=self._limits
        )
        return replace(step, kind="phase")

    @property
    def _limits(self) -> str:
        return "the bounds" if self.problem.instance.bounds else f"δ = {self.problem.delta}"


class WeightNarrator(BoundsNarrator):
    def __init__(self, search: MinimumWeightTree) -> None:
        super().__init__(search.problem)
        self.search, self._weight = search, np.inf
        self._multipliers, self._estimate = search.multipliers, search.bound
        self._rounds = self._cuts = 0
        self._due = {"round": 1.0, "cut": 1.0, "case": 1.0}

    def _tell(
        self, line: int, text: str, edges: Ints | None, *overlays: Overlay, **facts: Any
    ) -> Step:
        bound = min(facts.pop("estimate", self.search.bound), self._weight)
        return self._step(line, text, edges, self._weight, bound, overlays, **facts)

    def _is_due(self, kind: str, count: int) -> bool:
        """Should the `count`th event of this kind get a step? The first few do, and then ever
        fewer."""
        due = count >= self._due[kind]
        if due:
            self._due[kind] = count * 1.25
        return due

    def better_tree(self, line: int, how: str = "The search has found") -> Iterator[Step]:
        """A step if the best tree has changed since it was last told."""
        search, before = self.search, self._weight
        if search.tree is None or search.weight >= before:
            return
        self._weight = search.weight
        if before < np.inf:
            text = "{how} a tree within {limits} that is {saving:f} lighter: it weighs {best:f}."
        elif line > 1:
            text = "{how} a first tree within {limits}. It weighs {best:f}."
        elif search.settled:
            return
        else:
            text = "The greedy" if self.problem.costs.complete else "A first"
            text += (
                " tree within {limits} weighs {best:f}. The optimum lies between that "
                "and the MST's {bound:f}, which is the first lower bound."
            )
        saving = before - search.weight
        yield self._tell(line, text, search.tree, how=how, limits=self._limits, saving=saving)

    def round(self, relaxation: Relaxation, line: int) -> Iterator[Step]:
        self._rounds += 1
        gain = relaxation.value - self._estimate
        if gain <= 1e-9 * abs(self._estimate) or not self._is_due("round", self._rounds - 1):
            return
        moved, over = (
            relaxation.multipliers - self._multipliers,
            np.flatnonzero(relaxation.over > 0),
        )
        self._multipliers, self._estimate = relaxation.multipliers, relaxation.value
        rose, fell = _largest_first(moved), _largest_first(-moved)
        changes = [
            f"{way} at {_vertices(name, where)}"
            for way, name, where in (("risen", "rose", rose), ("fallen", "fell", fell))
            if len(where)
        ]
        text = "Round {count}: the multiplier has " + (", and ".join(changes) or "stayed") + "."
        text += self._once(
            " It is a penalty on each edge there, which steers the penalised MST away."
        )
        if len(over):
            verb = "is" if len(over) == 1 else "are"
            text += f" Now {_vertices('over', over)} {verb} overloaded."
        else:
            text += " Now no vertex is overloaded."
        text += " The" if self.search.is_small else " On the candidate edges, the"
        yield self._tell(
            line,
            text + " lower bound rises by {gain:f} to {bound:f}.",
            relaxation.tree,
            _halos(relaxation.multipliers),
            estimate=relaxation.value,
            count=self._rounds - 1,
            gain=gain,
            rose=rose,
            fell=fell,
            over=over,
        )

    def priced(self, relaxation: Relaxation, line: int) -> Step:
        hoped = self._estimate
        self._multipliers, self._estimate = relaxation.multipliers, self.search.bound
        if self.search.bound < hoped - 1e-9 * abs(hoped):
            text = (
                "The rounds used only the candidate edges. Pricing checks all {pairs:,} edges, and "
                "some make the penalised MST lighter. So only a lower bound of {bound:f} is proved."
            )
        elif self.search.bound > hoped + 1e-9 * abs(hoped) and self.problem.costs.whole:
            text = (
                "Pricing checks all {pairs:,} edges. Every tree weighs a whole number, so the "
                "lower bound rounds up to {bound:f}."
            )
        else:
            text = (
                "Pricing checks all {pairs:,} edges. None makes the penalised MST "
                "lighter, so the lower bound of {bound:f} holds."
            )
        halos = _halos(relaxation.multipliers)
        return self._tell(line, text, relaxation.tree, halos, pairs=self.problem.costs.edge_count)

    def branching(self, found: Iterator[Ints], line: int) -> Iterator[Step]:
        """The end of the search on a few points, which needs no linear program."""
        for _ in found:
            yield from self.better_tree(line, "Branching has found")
        if self.search.nodes:
            text = (
                "With so few vertices, branching on the penalised MST's edges closes the gap. "
                "After {nodes:#subproblem}, none is left that could hold a lighter tree."
            )
            yield self._tell(line, text, self.search.tree, nodes=self.search.nodes)

    def ruled_out(self, core: Core, line: int) -> Step:
        text = (
            "A tree lighter than {limit:f} must have {fixed:#edge} of the penalised MST. Only "
            "{free:,} more of the {pairs:,} edges are still in question."
        )
        return self._tell(
            line,
            text
            if len(core.fixed)
            else (
                "A tree lighter than {limit:f} can use only {free:,} of the {pairs:,} edges: any "
                "other has a reduced cost that lifts the lower bound that far."
            ),
            core.fixed,
            Overlay("guide", "edges still in question", core.free[:MOST_DRAWN]),
            limit=min(core.limit, self._weight),
            fixed=len(core.fixed),
            free=len(core.free),
            pairs=self.problem.costs.edge_count,
        )

    def solution(self, solution: LPSolution, cut_line: int, branch_line: int) -> Iterator[Step]:
        texts = [
            f"{min(max(value, 0.01), 0.99):.2f}"
            for value in solution.lp_values[: MOST_WRITTEN + 1].tolist()
        ]
        label = "fractional edges, with LP values"
        if len(texts) > MOST_WRITTEN:
            texts, label = [], "fractional edges"
        overlays = [Overlay("accent", label, solution.fractional, texts=texts)]
        if solution.outcome == "cut":
            yield from self._cut(solution, cut_line, overlays)
        elif solution.outcome == "branch" and self._is_due("case", solution.nodes):
            text = "Subproblem {nodes:,}: " if solution.nodes > 1 else "No cutting plane helps: "
            if solution.edge:
                text += "edge {edge:e} is fractional, so branch on it. One subproblem must use it, "
                text += "and one must not."
                overlays.append(Overlay("focus", "edge to branch on", [solution.edge]))
            else:
                text += "the LP leaves open whether the path ends at vertex {end:v}, so branch."
            text += " Now {waiting:#subproblem is/subproblems are} open"
            text += "." if self.search.tree is None else ", and the gap is {gap:f}."
            facts = {name: getattr(solution, name) for name in ("nodes", "edge", "end", "waiting")}
            yield self._tell(branch_line, text, solution.integral, *overlays, **facts)
        solved = solution.outcome == "tree"
        yield from self.better_tree(
            branch_line if solution.nodes > 1 or solution.outcome == "branch" else cut_line,
            "Every LP value is now 0 or 1, which gives"
            if solved
            else "Rounding the LP values gives",
        )

    def _cut(self, solution: LPSolution, line: int, overlays: list[Overlay]) -> Iterator[Step]:
        self._cuts += 1
        if not self._is_due("cut", self._cuts):
            return
        text = self._once("The LP relaxation gives each edge an LP value from 0 to 1. ")
        text += "In round {count}, its solution weighs {value:f}"
        text += ", with {fractional:#fractional edge}." if len(solution.fractional) else "."
        kinds = ["{subtours:#subtour constraint}"] if solution.subtours else []
        kinds += ["{combs:#comb inequality/comb inequalities}"] if solution.combs else []
        text += " It is no tree. Add the cutting planes that it breaks: "
        text += " and ".join(kinds) + "."
        facts = {name: getattr(solution, name) for name in ("subtours", "combs", "value")}
        yield self._tell(
            line,
            text,
            solution.integral,
            *overlays,
            count=self._cuts,
            fractional=len(solution.fractional),
            **facts,
        )

    def verdict(self, line: int) -> Step:
        search = self.search
        assert search.tree is not None
        return self._verdict(line, "weight", search.tree, search.weight, search.proof)


def _largest_first(values: Floats) -> Ints:
    """The indices of the positive values, the largest value first."""
    where = np.flatnonzero(values > 0)
    return where[np.argsort(-values[where], kind="stable")]


def _vertices(fact: str, which: Ints) -> str:
    """A template for "vertex 3" or "vertices 3 and 5". The noun keeps a name from reading as a
    count."""
    return f"{'vertex' if len(which) == 1 else 'vertices'} {{{fact}:vs}}"


def _halos(multipliers: Floats) -> Overlay:
    charged = np.flatnonzero(multipliers)
    return Overlay("halo", "multiplier", (), charged, multipliers[charged])


class BottleneckNarrator(BoundsNarrator):
    def __init__(self, search: MinimumBottleneckTree) -> None:
        super().__init__(search.problem)
        self.search, self._tree, self._first_bound = search, search.tree, search.bound

    def _tell(self, line: int, text: str, **facts: Any) -> Step:
        """Show the best tree, with its heaviest edge picked out."""
        search, self._tree = self.search, self.search.tree
        longest = tuple(search.tree[self.problem.costs.of(search.tree).argmax()].tolist())
        overlay = Overlay("accent", "heaviest edge", [longest])
        facts |= {"longest": longest, "limits": self._limits}
        return self._step(
            line, text, search.tree, search.bottleneck, search.bound, [overlay], **facts
        )

    def first_tree(self, line: int) -> Iterator[Step]:
        if self.problem.n > 1:
            yield self._tell(
                line,
                "In a first tree within {limits}, the heaviest edge is {longest:e} ({best:f}). "
                "No tree can beat the MST's bottleneck, so {bound:f} is the first lower bound.",
            )

    def narrowed(self, line: int) -> Iterator[Step]:
        news = []
        if self.search.tree is not self._tree:
            news.append(
                "Local moves lower the bottleneck: the heaviest edge is now {longest:e} ({best:f})."
            )
        if self.search.bound > self._first_bound:
            news.append(
                "With only the edges below {bound:f}, no tree within {limits} can reach every "
                "vertex, so the lower bound rises to that."
            )
        if news:
            yield self._tell(line, " ".join(news))

    def enough(self, limit: float, line: int) -> Step:
        text = "Edges up to {limit:f} are enough. This tree's heaviest is {longest:e} ({best:f})."
        return self._tell(line, text, limit=limit)

    def too_short(self, limit: float, line: int) -> Step:
        if self.search.proof.optimal:
            text = "No tree within {limits} can do with only edges lighter than {longest:e}."
        else:
            text = (
                "Edges up to {limit:f} allow no tree within {limits}. The next heavier edge "
                "weighs {bound:f}, so the lower bound rises to that."
            )
        return self._tell(line, text, limit=limit)

    def lightened(self, line: int) -> Iterator[Step]:
        if self.search.tree is not self._tree:
            before, now = (self.problem.costs.weight(t) for t in (self._tree, self.search.tree))
            text = "With no heavier edge, the weight comes down from {before:f} to {now:f}."
            yield self._tell(line, text, before=before, now=now)

    def verdict(self, line: int) -> Step:
        search = self.search
        return self._verdict(line, "bottleneck", search.tree, search.bottleneck, search.proof)
