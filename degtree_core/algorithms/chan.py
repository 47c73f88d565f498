"""Reconstructions of Chan's algorithms, by dynamic programming over the rooted MST.

A subtree may take one *foreign* vertex as an extra child of its root, which leaves that root
room for one child fewer of its own. A vertex keeps as many children as it has room for, and
grafts the others, in chains, under their siblings. KRY's paths are among these arrangements.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations, pairwise, permutations

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Problem, Steps
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words, number, say
from degtree_core.narration.mst import finish, lay_mst, root_mst

PSEUDOCODE = (
    "T ← MST",
    "root T, by default at a leaf",
    "from the leaves up: price each subtree, alone and with a foreign child",
    "for each vertex v with too many children, from the root down:",
    "    weigh every way to hang some under their siblings",
    "    graft each of those as its sibling's foreign child",
    "return T",
)

Grafts = tuple[Edge, ...]
"""Pairs (host, foreign child)."""


@cache
def _patterns(children: int, room: int) -> list[Grafts]:
    """Every way to string the children into at most `room` chains."""
    found: set[Grafts] = set()
    for order in permutations(range(children)):
        links = list(pairwise(order))
        for count in range(max(0, children - room), children):
            found.update(tuple(sorted(kept)) for kept in combinations(links, count))
    return sorted(found)


def arrangements(
    problem: Problem,
    v: int,
    children: Sequence[int],
    room: int,
    strain: Sequence[float],
    reach: float,
) -> Iterator[tuple[bool, float, Grafts]]:
    """For each arrangement: whether an edge exceeds `reach`, its extra weight, and its grafts.

    `strain[i]` is the extra weight inside child i's subtree if it takes a foreign child.
    """
    spokes = [problem.length(v, child) for child in children]
    rims = [[problem.length(a, b) for b in children] for a in children]
    for pattern in _patterns(len(children), room):
        extra = sum(rims[i][j] - spokes[j] + strain[i] for i, j in pattern)
        too_long = any(rims[i][j] > reach for i, j in pattern)
        yield too_long, extra, tuple((children[i], children[j]) for i, j in pattern)


def chan(problem: Problem) -> Steps:
    yield lay_mst(problem, 1)
    rooted, rooting = root_mst(problem, 2)
    yield rooting
    below, delta = rooted.children(), problem.delta
    longest = trees.bottleneck(problem.points, problem.instance.mst)
    reach = longest * (math.sqrt(3) * (1 + 1e-9) if delta == 4 else math.inf)

    # best[v, room]: the least extra weight at v, and its grafts. Absent if the children fit.
    best: dict[tuple[int, int], tuple[float, Grafts]] = {}
    strain = [0.0] * problem.n
    for v in reversed(rooted.order):
        children = below[v]
        if len(children) > delta - 2:
            strains = [strain[child] for child in children]
            for room in (delta,) if v == rooted.order[0] else (delta - 1, delta - 2):
                if len(children) > room:
                    best[v, room] = min(arrangements(problem, v, children, room, strains, reach))[
                        1:
                    ]
            strain[v] = best.get((v, delta - 2), (0.0,))[0] - best.get((v, delta - 1), (0.0,))[0]
    yield Step(
        "phase", 3, "Every subtree now knows what taking a foreign child would cost it.", fine=True
    )

    edges, hosts = set(problem.mst), set()
    for v in rooted.order:
        room = delta - (v != rooted.order[0]) - (v in hosts)
        if (v, room) not in best:
            continue
        in_hand = Overlay("focus", "vertex in hand", (), (v,))
        says = say(
            "Vertex {v:v} has children {children:vs}, but room for only {room}{why}.",
            v=v,
            children=below[v],
            room=room,
            why=", since it took a foreign child" if v in hosts else "",
        )
        strains = [strain[child] for child in below[v]]
        listing = partial(_listing, v, below[v], room, strains, reach)
        yield Step("show", 5, says, fine=True, overlays=(in_hand,), listing=listing)
        for host, child in best[v, room][1]:
            out, into = edge(v, child), edge(host, child)
            hosts.add(host)
            edges ^= {out, into}
            says = say(
                "Graft {child:v}, with its subtree, under its sibling {host:v} as a foreign child: "
                "{out:e} ({out:len}) gives way to {into:e} ({into:len}).",
                child=child,
                host=host,
                out=out,
                into=into,
            )
            foreign = Overlay("accent", "foreign child", (), (child,))
            yield Step("swap", 6, says, add=(into,), remove=(out,), overlays=(in_hand, foreign))
    yield finish(problem, 7, list(edges))


def _listing(
    v: int, children: list[int], room: int, strain: list[float], reach: float, state: State
) -> Listing:
    problem, words = Problem(state.instance, state.delta, state.options), Words(state.instance)
    rows = [
        Candidate(
            ", ".join(words("{child:v} under {host:v}", child=c, host=h) for h, c in grafts),
            "too long" if too_long else number(extra, "+"),
            grafts,
        )
        for too_long, extra, grafts in sorted(
            arrangements(problem, v, children, room, strain, reach)
        )
    ]
    return Listing("Arrangements, with their cost further down", rows[:12])


def _row(delta: int, guarantee: str, **ratios: float) -> Algorithm:
    return Algorithm(
        f"chan{delta}",
        f"Chan{delta} (reconstruction)",
        chan,
        PSEUDOCODE,
        family="Approximations",
        summary="A reconstruction: surplus children are grafted under their siblings.",
        deltas=(delta,),
        guarantee=f"{guarantee} (Chan's bound: checked on each run, not proved for this version)",
        ratios=ratios,
        citation="T. M. Chan, Euclidean bounded-degree spanning tree ratios (2004)",
        options=(LEAF_ROOT,),
    )


CHAN3 = _row(3, "weight ≤ 1.402 × MST", weight=1.402)
CHAN4 = _row(4, "weight ≤ 1.1381 ×, bottleneck ≤ 1.7321 × MST", weight=1.1381, bottleneck=1.7321)
