"""Paths from Euler walks: the double tree, and Christofides in Hoogeveen's path form."""

from collections.abc import Generator, Sequence
from itertools import combinations, pairwise

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Floats, edge, lengths
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Problem, Steps
from degtree_core.model.steps import END, ODD, PLAIN, VISITED, Overlay, Step
from degtree_core.model.words import say
from degtree_core.narration.mst import finish, lay_mst, root_mst


def double_tree(problem: Problem) -> Steps:
    yield lay_mst(problem, 1)
    rooted, rooting = root_mst(problem, 2)
    root = rooted.order[0]
    backdrop = [Overlay("double", "doubled MST", problem.instance.mst), *(rooting.backdrop or ())]
    says = say(
        "Double every edge. All degrees are even, so one circuit from {root:v} walks them all.",
        root=root,
    )
    yield Step("remove", 2, says, remove=problem.mst, marks={root: VISITED}, backdrop=backdrop)
    walk = walk_round(problem, root)
    edges = yield from shortcut(problem, walk, 4)
    if problem.n > 2:
        last = list(dict.fromkeys(walk))[-1]
        home = walk[walk.index(last) :]
        says = say(
            "Every vertex is visited: walk home, and close the tour with {link:e}.",
            link=(last, root),
        )
        edges.append(edge(last, root))
        yield Step("add", 5, says, add=edges[-1:], overlays=[_walked(home)])
        longest = edges.pop(int(lengths(problem.points, edges).argmax()))
        says = say(
            "Drop the tour's longest edge, {link:e} ({link:len}), to leave a path.", link=longest
        )
        yield Step("remove", 6, says, remove=[longest])
    yield finish(problem, 7, edges)


def walk_round(problem: Problem, root: int) -> list[int]:
    """The Euler circuit that keeps the tree on one hand, and so never crosses itself."""
    darts = np.vstack([problem.instance.mst, problem.instance.mst[:, ::-1]])
    dx, dy = (problem.points[darts[:, 1]] - problem.points[darts[:, 0]]).T
    around: list[list[int]] = [[] for _ in range(problem.n)]
    for u, v in darts[np.argsort(np.arctan2(dy, dx), kind="stable")].tolist():
        around[u].append(v)
    walk = [root, *around[root][:1]]
    for _ in range(len(darts) - 1):
        turns = around[walk[-1]]
        walk.append(turns[turns.index(walk[-2]) - 1])
    return walk


def christofides(problem: Problem) -> Steps:
    yield lay_mst(problem, 1)
    if problem.n == 1:
        yield finish(problem, 7, [])
        return
    odd = np.flatnonzero(trees.degrees(problem.n, problem.mst) % 2).tolist()
    says = say(
        "{count} vertices have odd degree, but a trail allows only two: its ends.", count=len(odd)
    )
    yield Step("mark", 2, says, marks=dict.fromkeys(odd, ODD))
    matching = match_all_but_two(problem.points, odd)
    ends = sorted(set(odd).difference(*matching))
    matched = Overlay("accent", "matching", matching)
    says = say(
        "The lightest matching of all the odd vertices but two weighs {weight:n}. "
        "It leaves {ends:vs} free.",
        weight=trees.weight(problem.points, matching),
        ends=ends,
    )
    yield Step("mark", 3, says, marks=dict.fromkeys(ends, END), backdrop=[matched])
    says = say(
        "The MST and the matching together have an Euler trail from {ends[0]:v} to {ends[1]:v}.",
        ends=ends,
    )
    backdrop = [Overlay("guide", "MST", problem.instance.mst), matched]
    marks = {v: PLAIN for v in odd if v not in ends}
    yield Step("remove", 4, says, remove=problem.mst, marks=marks, backdrop=backdrop)
    edges = yield from shortcut(problem, euler_trail(problem.mst + matching, ends[0]), 6)
    yield finish(problem, 7, edges)


def match_all_but_two(points: Floats, odd: list[int]) -> list[Edge]:
    """An exact minimum matching, with two dummies that are joined for free to every odd vertex."""
    import rustworkx

    pairs = list(combinations(range(len(odd)), 2))
    span = lengths(points[odd], pairs)
    # The library maximises whole numbers, so lengths are counted down from the longest.
    unit, top = span.max() / 2**52 or 1.0, 2**53
    gains = (top - np.rint(span / unit).astype(np.int64)).tolist()
    graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    graph.add_nodes_from(range(len(odd) + 2))
    graph.add_edges_from([(u, v, gain) for (u, v), gain in zip(pairs, gains, strict=True)])
    graph.add_edges_from([(u, len(odd) + i, top) for u in range(len(odd)) for i in range(2)])
    matching = rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)
    return sorted(edge(odd[u], odd[v]) for u, v in matching if max(u, v) < len(odd))


def euler_trail(edges: list[Edge], start: int) -> list[int]:
    import networkx

    walk = networkx.eulerian_path(networkx.MultiGraph(edges), start)
    trail = [v for link in walk for v in link]
    trail = [trail[0], *trail[1::2]]
    return trail if trail[0] == start else trail[::-1]


def shortcut(problem: Problem, walk: Sequence[int], line: int) -> Generator[Step, None, list[Edge]]:
    """Follow a walk, and join each vertex met for the first time to the one before it."""
    seen, since, edges = {walk[0]}, 0, []
    for index, v in enumerate(walk):
        if v in seen:
            continue
        stretch = walk[since : index + 1]
        edges.append(edge(stretch[0], v))
        if len(stretch) == 2:
            says = say("Walk on along {link:e}: {link[1]:v} is new.", link=stretch)
        else:
            says = say(
                "The walk {stretch:path} passes visited vertices. Cut straight from {link[0]:v} to "
                "{link[1]:v}: {link:len} instead of {walked:len}.",
                stretch=stretch,
                link=(stretch[0], v),
                walked=list(pairwise(stretch)),
            )
        seen.add(v)
        since, problem.progress = index, len(seen) / problem.n
        yield Step(
            "add", line, says, add=edges[-1:], marks={v: VISITED}, overlays=[_walked(stretch)]
        )
    return edges


def _walked(stretch: Sequence[int]) -> Overlay:
    return Overlay("trail", "Euler walk", list(pairwise(stretch)))


DOUBLE_TREE = Algorithm(
    "double-tree",
    "Double tree",
    double_tree,
    (
        "T ← MST",
        "double every edge of T",
        "walk an Euler circuit:",
        "    join each new vertex to the last, skipping those visited",
        "close the tour",
        "drop its longest edge",
        "return the path",
    ),
    family="Paths",
    summary="Walks round the MST and takes shortcuts.",
    deltas=(2,),
    guarantee="weight ≤ 2 × MST",
    ratios={"weight": 2.0},
    citation="D. J. Rosenkrantz, R. E. Stearns and P. M. Lewis (1977)",
    options=(LEAF_ROOT,),
)
CHRISTOFIDES = Algorithm(
    "christofides",
    "Christofides",
    christofides,
    (
        "T ← MST",
        "find the vertices of odd degree",
        "M ← the lightest matching of all of them but two",
        "add M to T",
        "walk an Euler trail between those two:",
        "    join each new vertex to the last, skipping those visited",
        "return the path",
    ),
    family="Paths",
    summary="Evens out the MST's degrees with a matching, walks it and takes shortcuts.",
    deltas=(2,),
    guarantee="weight ≤ 1.5 × optimum",
    citation="N. Christofides (1976), in the path form of J. A. Hoogeveen (1991)",
    max_points=3000,
    slow=True,
)
