"""What the exact solvers say. They work out of sight, so only news becomes a step."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.branching import Answer
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.lagrangian import Relaxed
from degtree_core.algorithms.exact.minimum_bottleneck import MinimumBottleneckTree
from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints, as_pairs, lengths
from degtree_core.geometry.trees import coded_edges, edge_codes
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Overlay, Step, exchange
from degtree_core.model.words import Once, say

MOST_DRAWN = 20_000


class Narrator:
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
        return exchange(line, says, gone, come, values=values, overlays=overlays)

    def _verdict(self, line: int, measure: str, tree: Ints, best: float, proof: Proof) -> Step:
        if proof.optimal:
            text = (
                "The lower bound meets the best tree, so that tree is optimal: no tree within "
                "{limits} has a {measure} below {best:n}."
            )
        else:
            text = (
                "Stopped with a gap of {gap:n}. The best tree found has a {measure} of {best:n}, "
                "and the optimum is at least {bound:n}."
            )
        return self._step(
            line, text, tree, best, proof.lower_bound, measure=measure, limits=self._limits
        )

    @property
    def _limits(self) -> str:
        return "the bounds" if self.problem.instance.bounds else f"δ = {self.problem.delta}"


class WeightNarrator(Narrator):
    def __init__(self, search: MinimumWeightTree) -> None:
        super().__init__(search.problem)
        self.search, self._weight = search, np.inf
        self._penalty, self._estimate = search.penalty, search.bound
        self._rounds = self._cuts = 0
        self._due = {"round": 1.0, "cut": 1.0, "case": 1.0}

    def _tell(
        self, line: int, text: str, edges: Ints | None, *overlays: Overlay, **facts: Any
    ) -> Step:
        bound = min(facts.pop("estimate", self.search.bound), self._weight)
        return self._step(line, text, edges, self._weight, bound, overlays, **facts)

    def _is_due(self, kind: str, count: int) -> bool:
        """Tell the first few of a kind, and then ever fewer."""
        due = count >= self._due[kind]
        if due:
            self._due[kind] = count * 1.25
        return due

    def better_tree(self, line: int, how: str = "The search has found") -> Iterator[Step]:
        """A step if the best tree has changed since it was last told."""
        search, before = self.search, self._weight
        if search.weight >= before:
            return
        self._weight = search.weight
        if before < np.inf:
            text = "{how} a tree within {limits} that is {saving:n} lighter: it weighs {best:n}."
        elif search.settled:
            return
        else:
            text = (
                "A quick tree within {limits} weighs {best:n}. The optimum lies between that and "
                "the MST's {bound:n}, which is the first lower bound."
            )
        saving = before - search.weight
        yield self._tell(line, text, search.tree, how=how, limits=self._limits, saving=saving)

    def round(self, relaxed: Relaxed, line: int) -> Iterator[Step]:
        self._rounds += 1
        gain = relaxed.value - self._estimate
        if gain <= 1e-9 * self._estimate or not self._is_due("round", self._rounds - 1):
            return
        moved, over = relaxed.penalty - self._penalty, np.flatnonzero(relaxed.over > 0)
        self._penalty, self._estimate = relaxed.penalty, relaxed.value
        rose, fell = _largest_first(moved), _largest_first(-moved)
        changes = (["risen at {rose:vs}"] if len(rose) else []) + (
            ["fallen at {fell:vs}"] if len(fell) else []
        )
        text = "Round {count}: the penalty has " + (", and ".join(changes) or "stayed") + "."
        text += self._once(
            " It is added to each edge at its vertex, so the MST avoids that vertex. That MST's "
            "cost, less the most that a tree within the bounds could be charged, is a lower bound."
        )
        text += " Now {over:vs} is overloaded." if len(over) == 1 else ""
        text += " Now {over:vs} are overloaded." if len(over) > 1 else ""
        text += " Now no vertex is overloaded." if not len(over) else ""
        text += " The bound" if self.search.is_small else " On near neighbours, the bound"
        yield self._tell(
            line,
            text + " climbs by {gain:n} to {bound:n}.",
            relaxed.tree,
            _halos(relaxed.penalty),
            estimate=relaxed.value,
            count=self._rounds - 1,
            gain=gain,
            rose=rose,
            fell=fell,
            over=over,
        )

    def priced(self, relaxed: Relaxed, line: int) -> Step:
        n, hoped = self.problem.n, self._estimate
        self._penalty, self._estimate = relaxed.penalty, self.search.bound
        if self.search.bound < hoped * (1 - 1e-9):
            text = (
                "Some longer edges would make the penalised MST cheaper. With all {pairs:,} edges "
                "allowed, the true lower bound is {bound:n}."
            )
        else:
            text = (
                "No other of the {pairs:,} edges would make the penalised MST cheaper, so the "
                "lower bound of {bound:n} holds."
            )
        halos = _halos(relaxed.penalty)
        return self._tell(line, text, relaxed.tree, halos, pairs=n * (n - 1) // 2)

    def branching(self, found: Iterator[Ints], line: int) -> Iterator[Step]:
        """The end of the search on a few points, which needs no linear program."""
        for _ in found:
            yield from self.better_tree(line, "Branching has found")
        if self.search.cases:
            text = (
                "With so few points, branching on the penalised MST's edges closes the gap. After "
                "{cases:#case}, none is left that could hold a lighter tree."
            )
            yield self._tell(line, text, self.search.tree, cases=self.search.cases)

    def ruled_out(self, core: Core, line: int) -> Step:
        n = self.problem.n
        text = (
            "A tree lighter than {limit:n} must have {fixed:#edge} of the penalised MST. Only "
            "{free:,} more of the {pairs:,} edges are still in question."
        )
        return self._tell(
            line,
            text
            if len(core.fixed)
            else (
                "A tree lighter than {limit:n} can use only {free:,} of the {pairs:,} edges: any "
                "other would lift the lower bound that far."
            ),
            core.fixed,
            Overlay("guide", "edges still in question", core.free[:MOST_DRAWN]),
            limit=min(core.limit, self._weight),
            fixed=len(core.fixed),
            free=len(core.free),
            pairs=n * (n - 1) // 2,
        )

    def answer(self, answer: Answer, cut_line: int, split_line: int) -> Iterator[Step]:
        overlays = [Overlay("accent", "edges used in part", answer.partial)]
        if answer.outcome == "cut":
            yield from self._cut(answer, cut_line, overlays)
        elif answer.outcome == "split" and self._is_due("case", answer.cases):
            text = "Case {cases:,}: " if answer.cases > 1 else ""
            if answer.edge:
                text += "the" if text else "Cuts no longer help. The"
                text += " edge {edge:e} is used in part, so branch: one case has it, one does not."
                overlays.append(Overlay("focus", "edge to branch on", [answer.edge]))
            else:
                text += "it" if text else "Cuts no longer help. It"
                text += " is unclear whether the path ends at {end:v}, so branch on that."
            text += " {waiting:#case} wait, and the gap is {gap:n}."
            facts = {name: getattr(answer, name) for name in ("cases", "edge", "end", "waiting")}
            yield self._tell(split_line, text, answer.whole, *overlays, **facts)
        solved = answer.outcome == "tree"
        yield from self.better_tree(
            split_line if answer.cases > 1 or answer.outcome == "split" else cut_line,
            "Every share is now 0 or 1, which gives" if solved else "Rounding the shares gives",
        )

    def _cut(self, answer: Answer, line: int, overlays: list[Overlay]) -> Iterator[Step]:
        self._cuts += 1
        if not self._is_due("cut", self._cuts):
            return
        text = self._once("Now a linear program may take a share of an edge, between 0 and 1. ")
        text += "Answer {count} weighs {value:n}"
        text += ", with {partial:#edge} used in part." if len(answer.partial) else "."
        kinds = ["{subtours:#subtour cut}"] if answer.subtours else []
        kinds += ["{combs:#comb cut}"] if answer.combs else []
        text += " It is no tree, and is shut out by " + " and ".join(kinds) + "."
        facts = {name: getattr(answer, name) for name in ("subtours", "combs", "value")}
        yield self._tell(
            line,
            text,
            answer.whole,
            *overlays,
            count=self._cuts,
            partial=len(answer.partial),
            **facts,
        )

    def verdict(self, line: int) -> Step:
        search = self.search
        assert search.tree is not None
        return self._verdict(line, "weight", search.tree, search.weight, search.proof)


def _largest_first(values: Floats) -> Ints:
    """Where the values are positive."""
    where = np.flatnonzero(values > 0)
    return where[np.argsort(-values[where], kind="stable")]


def _halos(penalty: Floats) -> Overlay:
    charged = np.flatnonzero(penalty)
    return Overlay("halo", "penalty", (), charged, penalty[charged])


class BottleneckNarrator(Narrator):
    def __init__(self, search: MinimumBottleneckTree) -> None:
        super().__init__(search.problem)
        self.search, self._tree, self._first_bound = search, search.tree, search.bound

    def _tell(self, line: int, text: str, **facts: Any) -> Step:
        """Show the best tree, with its longest edge picked out."""
        search, self._tree = self.search, self.search.tree
        longest = tuple(search.tree[lengths(self.problem.points, search.tree).argmax()].tolist())
        overlay = Overlay("accent", "longest edge", [longest])
        facts |= {"longest": longest, "limits": self._limits}
        return self._step(
            line, text, search.tree, search.bottleneck, search.bound, [overlay], **facts
        )

    def first_tree(self, line: int) -> Iterator[Step]:
        if self.problem.n > 1:
            yield self._tell(
                line,
                "A quick tree within {limits} has the longest edge {longest:e}, of {best:n}. No "
                "tree can beat the MST's bottleneck, so {bound:n} is the first lower bound.",
            )

    def narrowed(self, line: int) -> Iterator[Step]:
        news = []
        if self.search.tree is not self._tree:
            news.append("Local moves shorten the longest edge: now it is {longest:e}, of {best:n}.")
        if self.search.bound > self._first_bound:
            news.append(
                "Edges shorter than {bound:n} leave some points with too few ways out, so the "
                "lower bound rises to that."
            )
        if news:
            yield self._tell(line, " ".join(news))

    def enough(self, limit: float, line: int) -> Step:
        text = "Edges up to {limit:n} are enough. This tree's longest is {longest:e}, of {best:n}."
        return self._tell(line, text, limit=limit)

    def too_short(self, limit: float, line: int) -> Step:
        if self.search.proof.optimal:
            text = "No tree within {limits} can do with only edges shorter than {longest:e}."
        else:
            text = (
                "Edges up to {limit:n} allow no tree within {limits}. The next length between two "
                "points is {bound:n}, so the lower bound rises to that."
            )
        return self._tell(line, text, limit=limit)

    def lightened(self, line: int) -> Iterator[Step]:
        if self.search.tree is not self._tree:
            before, now = (
                trees.weight(self.problem.points, t) for t in (self._tree, self.search.tree)
            )
            text = "With no longer edge, the weight comes down from {before:n} to {now:n}."
            yield self._tell(line, text, before=before, now=now)

    def verdict(self, line: int) -> Step:
        search = self.search
        return self._verdict(line, "bottleneck", search.tree, search.bottleneck, search.proof)
