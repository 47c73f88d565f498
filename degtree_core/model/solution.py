"""A tree on an instance, with its figures."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, as_edges, as_pairs
from degtree_core.model.attributes import GraphAttributes
from degtree_core.model.instance import Instance, node_names
from degtree_core.model.naming import vertex_names
from degtree_core.model.words import Words, number

TOLERANCE = 1e-9
"""Two figures closer than this, relatively, count as equal."""


class Proof(NamedTuple):
    """What an algorithm proved about its objective."""

    lower_bound: float
    optimal: bool = False


@dataclass(frozen=True)
class Solution:
    """A tree and its figures, as `solve` returns it.

    Args:
        instance: The `Instance` that was solved.
        algorithm: The algorithm's name.
        delta: The bound of the vertices that have none of their own.
        options: The options in force, defaults included.
        edges: Pairs of vertex numbers, the lower first, in order.
        weight: The sum of the edges' costs.
        bottleneck: The greatest of them.
        mst_weight: The weight of the minimum spanning tree.
        mst_bottleneck: Its bottleneck.
        lower_bound: No tree within the bounds does better at the algorithm's own objective.
        optimal: Whether this tree is proved to reach that.

    >>> solution = dt.solve([(0, 0), (3, 0), (3, 4)], "exact", delta=2)
    >>> solution.weight, solution.optimal, solution.order
    (7.0, True, [0, 1, 2])
    """

    instance: Instance
    algorithm: str
    delta: int
    options: Mapping[str, Any]
    edges: list[Edge] = field(repr=False)
    weight: float
    bottleneck: float
    mst_weight: float
    mst_bottleneck: float
    lower_bound: float
    optimal: bool

    @property
    def order(self) -> list[int] | None:
        """The vertices along the tree if it is a path, from its lower-numbered end; else None."""
        n = len(self.instance)
        if len(self.edges) != n - 1 or trees.degrees(n, self.edges).max() > 2:
            return None
        if trees.components(n, self.edges)[0] > 1:
            return None
        return trees.rooted(n, self.edges, trees.first_leaf(n, self.edges)).order

    @property
    def named_edges(self) -> list[tuple[Hashable, Hashable]]:
        """`edges`, with each vertex as its networkx node, or its label, or else its number."""
        name = vertex_names(self.instance)
        return [(name[u], name[v]) for u, v in self.edges]

    @property
    def named_order(self) -> list[Hashable] | None:
        """`order`, with the same names as `named_edges`."""
        name, order = vertex_names(self.instance), self.order
        return None if order is None else [name[v] for v in order]

    def to_networkx(self) -> Any:
        """The tree as a `networkx.Graph`: nodes have `pos` and `label`, edges `weight`.

        The nodes of a graph have the names that they came with, and points their numbers. The
        tree of a networkx graph keeps that graph's attributes, but `weight` is always the cost.

        >>> graph = dt.Instance.from_edges(3, [(0, 1), (1, 2)], [4, 7], labels="abc")
        >>> list(dt.solve(graph).to_networkx().edges(data="weight"))
        [('a', 'b', 4.0), ('b', 'c', 7.0)]
        """
        import networkx

        instance, node = self.instance, node_names(self.instance)
        kept, tree = instance._attributes or GraphAttributes(), networkx.Graph()
        tree.graph.update(kept.graph, name=instance.name)
        for v, at in enumerate(instance.points.tolist()):
            about = kept.nodes.get(node[v], {}) | {"pos": tuple(at), "label": instance.label(v)}
            if kept.nodes and (bound := instance.bounds and instance.bounds[v]):
                about["bound"] = bound
            tree.add_nodes_from([(node[v], about)])
        costs = instance.costs.of(self.edges).tolist()
        tree.add_edges_from(
            (node[u], node[v], kept.of_edge(node[u], node[v]) | {"weight": cost})
            for (u, v), cost in zip(self.edges, costs, strict=True)
        )
        return tree

    def plot(self, ax: Any = None) -> Any:
        """Draw the tree on matplotlib axes, and return them.

        Args:
            ax: The axes. By default, new ones.

        >>> from matplotlib.figure import Figure
        >>> axes = dt.solve(dt.generate("uniform", 20)).plot(Figure().add_subplot())
        """
        from degtree_core.render.axes import plot

        return plot(self, ax)

    def _repr_svg_(self) -> str:
        from degtree_core.render.notebook import picture

        return picture(self)


def ratio(solution: Solution, measure: str) -> float:
    """The weight or the bottleneck, over the MST's."""
    return over_mst(getattr(solution, measure), getattr(solution, f"mst_{measure}"))


def over_mst(value: float, mst_value: float) -> float:
    """A figure over the MST's. Where that is not above 0, a ratio means nothing, and is NaN."""
    return value / mst_value if mst_value > 0 else 1.0 if value == mst_value else math.nan


def against_mst(value: float, mst_value: float, mst: str = "MST") -> str:
    """'1.0123 × MST', or the difference where a ratio means nothing."""
    if mst_value > 0 or value == mst_value == 0:
        times = over_mst(value, mst_value)
        return f"{times:.4{'f' if times < 1e6 else 'g'}} × {mst}"
    return f"{mst} {'−' if value < mst_value else '+'} {number(abs(value - mst_value))}"


def measured(
    instance: Instance,
    edges: Sequence[Edge] | Ints,
    algorithm: str,
    delta: int,
    options: Mapping[str, Any],
    objective: str = "weight",
    proof: Proof | None = None,
    spans: bool = False,
) -> Solution:
    """Work out the figures of a tree. The MST is the bound when nothing better was proved.

    `spans` says that the edges are known to be a spanning tree.
    """
    ends = trees.in_order(as_edges(edges), len(instance))
    mst = instance._mst_figures
    is_mst = np.array_equal(ends, instance.mst)
    weight, longest = mst if is_mst else instance.costs.figures(ends)
    value, bound = (weight, mst[0]) if objective == "weight" else (longest, mst[1])
    optimal = value <= bound + instance.costs.rounding(bound, 1e-12)
    if optimal and objective == "weight" and instance.costs.whole:
        optimal = instance.costs.excess_weight(ends, instance.mst) <= 0
    optimal = optimal or (proof is not None and proof.optimal)
    faults_of = _overloads if spans else shape_faults
    if optimal and not faults_of(instance, ends, delta):
        bound = value
    else:
        optimal, bound = False, max(bound, proof.lower_bound) if proof else bound
    return Solution(
        instance, algorithm, delta, options, as_pairs(ends), weight, longest, *mst, bound, optimal
    )


def measured_again(stored: Solution, objective: str = "weight") -> Solution:
    """The same edges with their true figures, and no claim but what the MST proves."""
    run = stored.algorithm, stored.delta, stored.options, objective
    return replace(measured(stored.instance, stored.edges, *run), edges=stored.edges)


def shape_faults(instance: Instance, edges: Any, delta: int | None) -> list[str]:
    """Why these edges are not a spanning tree within δ, a clause for each reason."""
    n, found = len(instance), []
    count = trees.components(n, edges)[0]
    if len(edges) > n - count:
        found.append("the edges contain a cycle")
    if count > 1:
        found.append(f"the edges leave {count:,} components, so they do not span the vertices")
    if not instance.costs.complete:
        for link in as_edges(edges)[instance.costs.of(edges) == np.inf][:1].tolist():
            found.append(Words(instance)("there is no edge {link:e} in the graph", link=link))
    return found + _overloads(instance, edges, delta)


def _overloads(instance: Instance, edges: Any, delta: int | None) -> list[str]:
    n, found = len(instance), []
    degree = trees.degrees(n, edges)
    over = np.flatnonzero(degree > (n if delta is None else instance.degree_bounds(delta))).tolist()
    if over:
        more = f" (and {len(over) - 1:,} more)" if len(over) > 1 else ""
        text = "vertex {v:v} has degree {degree}, above {bound:bound}" + more
        v = over[0]
        found.append(Words(instance)(text, v=v, degree=degree[v], bound=(v, delta)))
    return found


def faults(solution: Solution, objective: str | None) -> list[str]:
    """Everything untrue in a solution, a clause for each. `objective` is None if unknown."""
    shape = shape_faults(solution.instance, solution.edges, solution.delta)
    return shape + false_figures(solution, objective)


def false_figures(solution: Solution, objective: str | None) -> list[str]:
    """A clause for each figure of a solution that its edges belie."""
    instance, rounding, found = solution.instance, solution.instance.costs.rounding, []
    true = measured(instance, solution.edges, solution.algorithm, solution.delta, {})
    for name in ("weight", "bottleneck", "mst_weight", "mst_bottleneck"):
        stored, actual = getattr(solution, name), getattr(true, name)
        if stored != actual and not abs(stored - actual) <= rounding(actual) < math.inf:
            given, true_figure = _told_apart(stored, actual)
            found.append(f"{name} is given as {given} but is {true_figure}")
    names = [objective] if objective else ["weight", "bottleneck"]
    values = [getattr(true, name) for name in names]
    above = solution.lower_bound > values[0] + rounding(values[0])
    if above and not shape_faults(instance, solution.edges, solution.delta):
        bound, _ = _told_apart(solution.lower_bound, values[0])
        found.append(f"lower_bound {bound} is above the tree's own {names[0]}")
    elif solution.optimal and not any(
        abs(solution.lower_bound - value) <= rounding(value, 1e-6) for value in values
    ):
        found.append(f"it is called optimal, but lower_bound does not reach its {names[0]}")
    return found


def _told_apart(one: float, other: float) -> tuple[str, str]:
    """Two different figures, with no more digits than it takes to see that they differ."""
    for digits in range(6, 18):
        if (texts := (f"{one:,.{digits}g}", f"{other:,.{digits}g}"))[0] != texts[1]:
            break
    return texts
