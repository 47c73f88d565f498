"""The exercise "lower-bound": give multipliers that prove this tree optimal.

It has no moves. Its run is one step, which shows an optimal tree, and any multipliers whose
Lagrangian bound reaches that tree's weight are right.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.arithmetic import PenaltyWorking, in_full
from degtree_core.errors import DegtreeError, NoTreeFits, brief
from degtree_core.model.instance import Instance
from degtree_core.model.steps import Step
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.proofs.lower_bound import best_multipliers, checked_multipliers
from degtree_core.running import solve
from degtree_core.teaching.homework import own, variants
from degtree_core.teaching.homework.graphs import LegibleGraph, spread
from degtree_core.teaching.homework.layouts import planted
from degtree_core.teaching.marking import Marking

NAME = "lower-bound"
USUAL_SIZE, MOST_EDGES, ATTEMPTS = 8, 50, 300

TASK = "Give multipliers that prove this tree optimal."
_RULE = (
    "The tree in the picture weighs {weight:f}, and no vertex has more edges than {bound}. Show "
    "that no such tree is lighter.",
    "Choose a multiplier λ of 0 or more for each vertex. The penalised cost of an edge is its cost "
    "plus the multipliers of its two ends.",
    "Find the minimum spanning tree under the penalised costs. From its penalised weight, subtract "
    "each vertex's multiplier times its bound. No tree within the bounds weighs less than that.",
    "Any multipliers are right whose lower bound, rounded up, is {weight:f}. Some whole ones are.",
)


def title_of(run: Trace) -> str:
    return f"A lower bound with δ = {run.solution.delta}"


def rule_of(run: Trace) -> list[str]:
    solution = run.solution
    bound = Words(solution.instance)("{delta:bounds}", delta=solution.delta)
    return [Words(solution.instance)(line, weight=solution.weight, bound=bound) for line in _RULE]


def is_lower_bound(run: Trace) -> bool:
    return run.solution.algorithm == NAME


def shown_tree(instance: Instance, delta: int) -> Trace:
    """The exercise's run, whose one step lays down an optimal tree."""
    tree = replace(solve(instance, "exact", delta), algorithm=NAME, options={})
    return Trace(tree, [Step("add", 0, TASK, add=tree.edges)])


def whole_answer(run: Trace) -> dict[int, float] | None:
    """Whole multipliers that prove the run's tree optimal, by vertex, if some are found."""
    tree = run.solution
    found = best_multipliers(tree.instance, tree.delta, 1, tree.weight)
    return found.nonzero if bounding.reaches(tree.instance, found.bound, tree.weight) else None


def worked(run: Trace, multipliers: Mapping[int, float]) -> tuple[bool, str]:
    """Do these multipliers prove the tree optimal? And the working that shows whether they do."""
    tree, instance = run.solution, run.solution.instance
    bounds, words = instance.degree_bounds(tree.delta), Words(instance)
    try:
        values = checked_multipliers(instance, multipliers)
    except DegtreeError as error:
        return False, str(error)
    found = bounding.TreeFamily(instance, bounds).under(values)
    proves = bounding.reaches(instance, found.bound, tree.weight)
    given = ", ".join(f"{instance.label(v)} = {in_full(x)}" for v, x in found.nonzero.items())
    text = (
        "With {given}, the penalised MST is {edges}, and the lower bound is {difference}. That "
        + (
            "proves the tree of weight {weight:f} optimal."
            if proves
            else "falls short of {weight:f}."
        )
    )
    return proves, words(
        text,
        given=f"the multipliers {given}" if given else "every multiplier 0",
        edges=", ".join(words("{link:e}", link=link) for link in found.edges),
        difference=PenaltyWorking(words, bounds, found.nonzero).difference(found.edges),
        weight=tree.weight,
    )


def mark(run: Trace, multipliers: Mapping[int, float] | None) -> Marking:
    """One mark, with the working as its reason. After a miss, that also gives an answer."""
    if multipliers is None:
        return Marking(0, 1, [], True, "The hand-in has no multipliers.")
    proves, reason = worked(run, multipliers)
    if not proves and (answer := whole_answer(run)):
        reason += f" Here is one answer. {worked(run, answer)[1]}"
    return Marking(int(proves), 1, [], True, reason)


@dataclass(frozen=True)
class BoundExercise:
    """The graphs are generated with `n` vertices, unless the teacher gives a `model`. With
    `same`, every student gets the model itself."""

    delta: int
    n: int
    seed: int
    model: Instance | None = None
    same: bool = False
    algorithm = NAME

    def __post_init__(self) -> None:
        if self.model is None:
            return
        if not self.model.is_graph or self.model.costs.edge_count > MOST_EDGES:
            raise DegtreeError(f"{NAME} is set on a graph of at most {MOST_EDGES} edges.")
        if self.same and not self.model.costs.whole:
            raise DegtreeError(f"{NAME} needs whole costs: leave out --same, and they are rounded.")
        run = shown_tree(self.model, self.delta)
        if self.same and not _is_fair(run):
            fits = run.solution.weight == run.solution.mst_weight
            why = (
                "the MST is as light, so there is nothing to prove"
                if fits
                else ("no whole multipliers were found that prove it optimal")
            )
            raise DegtreeError(
                f"The best tree at δ = {self.delta} makes no exercise: {why}. Without --same, each "
                "student gets costs that do."
            )

    @property
    def size(self) -> str:
        if self.model is None:
            return f"{self.n} vertices in a weighted graph"
        return own.size_of(self.model, self.same)

    @property
    def described(self) -> str:
        return f"{self.size}, with a tree to prove optimal for one mark"

    def notes(self) -> list[str]:
        return [
            "Moodle cannot work a bound out, so there these are essay questions, marked by hand."
        ]

    def run_for(self, student: str, purpose: str = variants.MARKED) -> Trace:
        if self.model is not None and self.same:
            return shown_tree(self.model, self.delta)
        rng, name = variants.draws(self.seed, student, purpose)
        graphs = (
            self._drawn(rng, name)
            if self.model is None
            else own.varied(self.model, rng, name, purpose)
        )
        for _, graph in zip(range(ATTEMPTS), graphs, strict=False):
            try:
                run = shown_tree(graph, self.delta)
            except NoTreeFits:
                continue
            if _is_fair(run):
                return run if self.model is not None else shown_tree(spread(graph), self.delta)
        raise DegtreeError(
            f"No costs were found for {brief(student)} on which the bound δ = {self.delta} matters "
            "and whole multipliers prove the optimum: try a lower δ, or another graph or seed."
        )

    def _drawn(self, rng: Random, name: str) -> Iterator[Instance]:
        for _ in range(variants.ATTEMPTS):
            points = planted(rng, variants.planned_degrees(self.delta, self.n, rng))
            if points and (drawing := LegibleGraph(points)).is_legible:
                yield drawing.weighted(rng, name)


def _is_fair(run: Trace) -> bool:
    """Is the MST too light to prove the tree optimal, while some whole multipliers do?"""
    tree = run.solution
    return bool(tree.optimal and tree.weight > tree.mst_weight and whole_answer(run))
