"""Checking a stored search. It shares no code with the solver, and counts in exact fractions."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from degtree_core.geometry.points import Edge, as_pairs
from degtree_core.model.solution import TOLERANCE, Solution, shape_faults
from degtree_core.model.steps import BRANCHED, CLOSED, INFEASIBLE, SearchNode
from degtree_core.model.trace import Trace, timeline

MOST_TOLD, MOST_EDGES = 5, 20_000


def search_faults(trace: Trace) -> list[str]:
    """What is wrong with the search in a trace, a clause for each fault. Other traces have none.

    A right search shares all trees out among its leaves, and shows of each leaf that it has no
    tree lighter than the solution. Where it is unfinished, the solution may claim only so much.
    """
    solution = trace.solution
    searched = solution.algorithm == "branch-and-bound" and len(trace) > 1
    nodes = [node for _, node in timeline(trace).nodes]
    if not (nodes or searched):
        return []
    if solution.instance.costs.edge_count > MOST_EDGES:
        return [f"a search is checked on at most {MOST_EDGES:,} edges"]
    graph, has_tree = (
        _Graph(solution),
        not shape_faults(solution.instance, solution.edges, solution.delta),
    )
    best = graph.weight(solution.edges) if has_tree else None
    found = list(_shape_faults(nodes))
    for node in nodes:
        found += [f"node {node.id} {fault}" for fault in _node_faults(node, graph, best)]
    if not found and best is not None:
        found += _claim_faults(nodes, solution, graph, best)
    if trace.status == "no-tree" and (not nodes or unfinished(nodes)):
        found.append("the search is unfinished, so it does not prove that no tree fits")
    return found[:MOST_TOLD]


def unfinished(nodes: Sequence[SearchNode]) -> list[SearchNode]:
    """The branched nodes that lack a child."""
    children = Counter(node.parent for node in nodes)
    return [node for node in nodes if node.outcome == BRANCHED and children[node.id] < 2]


class _Graph:
    def __init__(self, solution: Solution) -> None:
        instance, edges = solution.instance, solution.instance.costs.edges()
        costs = map(Fraction, instance.costs.of(edges).tolist())
        self.cost = dict(zip(as_pairs(edges), costs, strict=True))
        self.bounds: list[int] = instance.degree_bounds(solution.delta).tolist()
        self.whole = all(cost.denominator == 1 for cost in self.cost.values())
        self.slack = Fraction(0 if self.whole else TOLERANCE)

    def weight(self, edges: Sequence[Edge]) -> Fraction:
        return sum((self.cost[link] for link in edges), Fraction())

    def bound(self, node: SearchNode) -> Fraction | None:
        """The node's Lagrangian bound, or None if its edges allow no tree within the bounds."""
        from networkx.utils import UnionFind

        penalty = defaultdict(Fraction, {v: Fraction(x) for v, x in node.multipliers.items()})
        ends = Counter(v for link in node.forced for v in link)
        if any(count > self.bounds[v] for v, count in ends.items()):
            return None
        # Whole numbers over one denominator sort far faster than fractions.
        scale = math.lcm(*(x.denominator for x in (*penalty.values(), *self.cost.values())))
        extra = [int(penalty[v] * scale) for v in range(len(self.bounds))]
        price = {
            (u, v): cost.numerator * (scale // cost.denominator) + extra[u] + extra[v]
            for (u, v), cost in self.cost.items()
        }
        free = sorted(price.keys() - {*node.forced, *node.forbidden}, key=price.__getitem__)
        components, taken = UnionFind(), []
        for u, v in [*node.forced, *free]:
            if components[u] != components[v]:
                components.union(u, v)
                taken.append((u, v))
        if len(taken) < len(self.bounds) - 1 or not set(node.forced) <= set(taken):
            return None
        refund = sum(x * bound for x, bound in zip(extra, self.bounds, strict=True))
        return Fraction(sum(price[link] for link in taken) - refund, scale)

    def reaches(self, bound: Fraction, weight: Fraction) -> bool:
        return (math.ceil(bound) if self.whole else bound) >= weight - 2 * self.slack * abs(weight)


def _shape_faults(nodes: Sequence[SearchNode]) -> Iterator[str]:
    """Each child must decide one more edge than its parent, and its sibling the same edge."""
    earlier: dict[int, SearchNode] = {}
    decisions: dict[int, list[tuple[Edge, bool]]] = defaultdict(list)
    for node in nodes:
        parent = None if node.parent is None else earlier.get(node.parent)
        if node.id in earlier:
            yield f"node {node.id} is settled twice"
        elif not earlier:
            if node.parent is not None or node.forced or node.forbidden:
                yield f"node {node.id} comes first, but is no root that allows every tree"
        elif parent is None or parent.outcome != BRANCHED:
            yield f"node {node.id} has no parent that branched before it"
        elif len(added := _decided(node) - _decided(parent)) != 1 or _decided(parent) - _decided(
            node
        ):
            yield f"node {node.id} does not add just one edge to those of its parent"
        else:
            decisions[parent.id] += added
        earlier[node.id] = node
    for number, (first, *others) in decisions.items():
        if others and others != [(first[0], not first[1])]:
            yield f"the children of node {number} do not force and forbid the same edge"


def _decided(node: SearchNode) -> set[tuple[Edge, bool]]:
    return {(link, True) for link in node.forced} | {(link, False) for link in node.forbidden}


def _node_faults(node: SearchNode, graph: _Graph, best: Fraction | None) -> Iterator[str]:
    decided = [*node.forced, *node.forbidden]
    if len(set(decided)) < len(decided) or not set(decided) <= graph.cost.keys():
        yield "names an edge twice, or one that the graph does not have"
    elif any(value < 0 for value in node.multipliers.values()):
        yield "has a negative multiplier"
    elif (bound := graph.bound(node)) is None:
        if node.outcome != INFEASIBLE or node.bound is not None:
            yield "is given a bound, but is infeasible"
    elif node.outcome == INFEASIBLE:
        yield "is called infeasible, but its edges allow a spanning tree"
    elif node.bound is None:
        yield f"is given no bound, but its multipliers give {_plain(bound)}"
    elif not _is_close(node.bound, bound, graph):
        yield f"is given the bound {node.bound!r}, but its multipliers give {_plain(bound)}"
    elif node.outcome == CLOSED and (best is None or not graph.reaches(bound, best)):
        yield f"is closed, but its bound {_plain(bound)} does not reach the weight of a tree"


def _is_close(stated: float, bound: Fraction, graph: _Graph) -> bool:
    size = max(abs(bound), min((abs(cost) for cost in graph.cost.values() if cost), default=0))
    return abs(Fraction(stated) - bound) <= size * (graph.slack or Fraction(1, 10**14))


def _plain(value: Fraction) -> str:
    return repr(float(value)) if abs(value) < 1e300 else "a huge number"


def _claim_faults(
    nodes: Sequence[SearchNode], solution: Solution, graph: _Graph, best: Fraction
) -> Iterator[str]:
    """Check the solution's lower bound and claim of optimality against the search.

    Where a node lacks a child, only the node's own bound and the MST's weight are proved.
    """
    mst = graph.weight(as_pairs(solution.instance.mst))
    open_bounds = (
        [graph.bound(node) or Fraction() for node in unfinished(nodes)] if nodes else [mst]
    )
    proved = max(mst, min(open_bounds, default=best))
    claimed = best if solution.optimal else Fraction(solution.lower_bound)
    if not graph.reaches(proved, claimed):
        yield (
            f"the search is unfinished, and proves a lower bound of {_plain(proved)}, "
            f"not {_plain(claimed)}"
        )
    elif solution.optimal and unfinished(nodes) and not graph.reaches(mst, best):
        yield f"the search is unfinished: node {unfinished(nodes)[0].id} lacks a child"
