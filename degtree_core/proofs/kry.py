"""KRY's tree weighs at most 1.5 × the MST: star by star."""

from itertools import pairwise

from degtree_core.algorithms.approximations.kry import PRINTED_RULE
from degtree_core.algorithms.approximations.search.stars import StarRule, weight
from degtree_core.geometry import trees
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import LEAF_ROOT, Steps
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure

OUTLINE = (
    "root the MST at a leaf: no vertex has over four children",
    "the stars, from each vertex to its children, share out the MST",
    "cited: a star's lightest path weighs at most 1.5 × the star",
    "a vertex is on two paths, so its degree is at most 3",
    "add up over the stars: the tree ≤ 1.5 × MST",
)


def steps(prover: Prover) -> Steps:
    problem, mst, root = prover.problem, prover.problem.mst, prover.problem.options["root"]
    yield from premises.in_the_plane(prover, 1)
    yield from premises.one_delta(prover, 1)
    rooted = trees.rooted(
        problem.n, mst, trees.first_leaf(problem.n, mst) if root is None else root
    )
    root, children = rooted.order[0], rooted.children()
    ring = Overlay("root", "root", (), [root])
    if len(children[root]) > 1:
        yield prover.show(1, "Start from the MST, and choose a root.", tree=mst, backdrop=[ring])
        yield prover.fail(1, say("it needs a leaf as the root, and vertex {v:v} is none.", v=root))
    yield prover.show(
        1,
        "Take an MST with no degree above 5, as the plane always has, and root it at a leaf, so "
        "that no vertex has more than four children.",
        measure(
            (max(map(len, children)), "the most children"),
            "<=",
            (4, "five edges, less the parent's"),
            "count",
        ),
        tree=mst,
        backdrop=[ring],
    )
    stars = {v: [(v, child) for child in children[v]] for v in rooted.order if children[v]}
    shared = prover.weight(link for star in stars.values() for link in star)
    yield prover.show(
        2,
        "A vertex's star is its edges to its children, so every MST edge is in exactly one star.",
        measure((shared, "all the stars"), "=", (problem.mst_weight, "the MST")),
        overlays=[
            Overlay("trail", "parent to child", [e for star in stars.values() for e in star])
        ],
    )
    if problem.options["printed_rule"]:
        yield prover.fail(
            3,
            "it needs the lightest path through each star, and the rule as printed leaves out the "
            "path's first edge. On (0, 1), (0, 0), (9, 0), (−1, 0) that gives 20 against 11.",
        )
    if single := [star[0] for star in stars.values() if len(star) == 1]:
        yield prover.show(
            3,
            "A star with one child is a path already, and stays as it is.",
            measure(
                (prover.weight(single), "these paths"),
                "<=",
                (1.5 * prover.weight(single), "1.5 × their stars"),
            ),
            overlays=[Overlay("accent", "star", single)],
        )
    for v, star in stars.items():
        if len(star) > 1:
            yield from _star(prover, v, children[v])
    degree = trees.degrees(problem.n, list(prover.edges))
    yield prover.show(
        4,
        "A vertex has at most two edges on its parent's path, and one on its own, which starts at "
        "it, so no degree is above 3.",
        measure((int(degree.max()), "the greatest degree"), "<=", (3, "δ"), "count"),
    )
    yield prover.show(
        5,
        "The paths make up the tree and the stars make up the MST, so adding up the stars' "
        "inequalities gives the guarantee.",
        measure(
            (prover.weight(prover.edges), "all the paths"),
            "<=",
            (1.5 * problem.mst_weight, "1.5 × the MST"),
        ),
        overlays=[Overlay("guide", "MST", mst)],
    )


def _star(prover: Prover, v: int, children: list[int]) -> Steps:
    way = StarRule(weight).ranked(prover.problem, v, children)[0][1]
    star, path = [edge(v, child) for child in children], list(pairwise(way))
    new = [link for link in path if edge(*link) not in star]
    yield prover.show(
        3,
        "That such a star has a path from its centre of at most 1.5 × its weight is cited, not "
        "proved here (Khuller, Raghavachari and Young, 1996).",
        measure(
            (prover.weight(path), say("the path {way:path}", way=way)),
            "<=",
            (
                1.5 * prover.weight(star),
                say("1.5 × {star:len}, the star of vertex {v:v}", star=star, v=v),
            ),
        ),
        tree=prover.edges.difference(star).union(path),
        overlays=[
            prover.with_costs("accent", "star", star),
            Overlay("focus", "its path", path[:1]),
            prover.with_costs("focus", "its path", new),
        ],
    )


KRY = Claim(
    "kry",
    "Why KRY is within 1.5 × MST",
    "KRY's tree has no degree above 3, and weighs at most 1.5 × the MST.",
    "The Euclidean plane, a leaf as the root, and each path's first edge counted.",
    OUTLINE,
    steps,
    algorithm="kry",
    only_delta=True,
    options=(LEAF_ROOT, PRINTED_RULE),
)
