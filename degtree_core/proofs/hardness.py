"""Finding a tree within δ is NP-hard: the reduction from the Hamiltonian path."""

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats
from degtree_core.model.algorithm import Problem, Steps
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.proofs.optimum import optimal_tree

OUTLINE = (
    "cited: finding a Hamiltonian path is NP-hard",
    "hang δ − 2 new leaves on every vertex",
    "a spanning tree of the grown graph holds every leaf",
    "so within δ, a vertex keeps at most 2 old edges",
    "those edges are a Hamiltonian path",
    "conversely, a path with the leaves is a tree within δ",
    "so finding a tree within δ is NP-hard",
    "cited: the lightest tree is NP-hard in the plane too",
)
MOST_DELTA = 12
"""More leaves than this δ asks for cannot be told apart in a picture."""


def steps(prover: Prover) -> Steps:
    problem, delta = prover.problem, prover.problem.delta
    if delta > MOST_DELTA:
        raise DegtreeError(f"The proof of hardness is drawn for δ up to {MOST_DELTA}, not {delta}.")
    yield from premises.one_delta(prover, 1)
    text = (
        "That it is NP-hard to find a path through all of a graph's vertices, a Hamiltonian path, "
        "is cited, not proved here (Garey and Johnson, 1979)."
    )
    if problem.costs.complete:
        text += " Here every pair is joined, so there is one."
    yield prover.show(1, text)
    stalks = _stalks(problem)
    text = "Hang δ − 2 new leaves on every vertex, each joined to that vertex alone. "
    text += "At δ = {delta} that is {count} each" + (
        "." if delta > 2 else ", so the graph stays: a greater δ shows some."
    )
    new = Overlay("sketch", "new leaf", segments=stalks, spots=stalks[:, 2:])
    yield prover.show(2, say(text, delta=delta, count=delta - 2), backdrop=[new])
    held = Overlay("focus", "new leaf, in the tree", segments=stalks, spots=stalks[:, 2:])
    text = "A leaf has only one edge, so every spanning tree of the grown graph holds them all."
    yield prover.show(3, text, backdrop=[held])
    path = optimal_tree(problem.instance, 2)
    yield from _without_a_path(prover) if path is None else _with_a_path(prover, path, held)
    yield prover.show(
        7,
        "So the grown graph has a tree within δ exactly when the old one has a Hamiltonian path: "
        "on graphs, even finding such a tree is NP-hard.",
    )
    yield prover.show(
        8,
        "In the plane, finding the lightest tree is NP-hard at δ = 2, 3 and 4: that is cited "
        "(Papadimitriou and Vazirani, 1984; Francke and Hoffmann, 2009).",
        backdrop=(),
    )


def _with_a_path(prover: Prover, path: list[tuple[int, int]], held: Overlay) -> Steps:
    n, delta = prover.problem.n, prover.problem.delta
    degree = trees.degrees(n, path)
    v, most = int(degree.argmax()), int(degree.max())
    yield prover.show(
        4,
        "In any tree of the grown graph within δ, the leaves use δ − 2 edges at each old vertex, "
        "which leaves room for at most two old edges.",
        measure(
            (most, say("old edges at vertex {v:v}", v=v)), "<=", (2, "δ, less the leaves"), "count"
        ),
        tree=path,
        overlays=[Overlay("root", "vertex counted", (), [v])],
    )
    yield prover.show(
        5,
        "Without the leaves, that tree still joins all the old vertices, with at most two edges "
        "at each: it is a Hamiltonian path.",
        measure((len(path), "its edges"), "=", (n - 1, "the vertices, less one"), "count"),
        backdrop=(),
    )
    yield prover.show(
        6,
        "Conversely, any Hamiltonian path with the leaves hung on it is a tree within δ.",
        measure((most + delta - 2, "its greatest degree"), "<=", (delta, "δ"), "count"),
        backdrop=[held],
    )


def _without_a_path(prover: Prover) -> Steps:
    yield prover.show(
        5,
        "In a tree within δ, the leaves would leave room for at most two old edges at each vertex, "
        "and those edges would be a Hamiltonian path.",
    )
    yield prover.show(
        6,
        "Conversely, a Hamiltonian path with the leaves would be a tree within δ. The exact solver "
        "finds that this graph has no such path, so the grown graph has no such tree.",
    )


def _stalks(problem: Problem) -> Floats:
    """A segment from each vertex to each of its leaves, which fan out in its widest free angle."""
    at, count, costs = problem.instance.positions, problem.delta - 2, problem.costs
    around = trees.adjacency(problem.n, problem.instance.mst if costs.complete else costs.edges())
    gaps = np.hypot(*(at[:, None] - at).transpose(2, 0, 1))
    nearest = np.where(gaps > 0, gaps, np.inf).min(axis=1)
    nearest[nearest == np.inf] = 1
    length = 0.4 * np.minimum(nearest, np.median(nearest))
    rows = []
    for v, ends in enumerate(around):
        dx, dy = (at[ends] - at[v]).T
        bearings = np.sort(np.arctan2(dy, dx))
        free = np.diff(bearings, append=bearings[0] + 2 * np.pi)
        pitch = min(free.max() / (count + 1), 0.9)
        middle = bearings[free.argmax()] + free.max() / 2
        for turn in middle + pitch * (np.arange(count) - (count - 1) / 2):
            rows.append([*at[v], *(at[v] + length[v] * np.array([np.cos(turn), np.sin(turn)]))])
    return np.reshape(rows, (-1, 4))


HARDNESS = Claim(
    "hardness",
    "Why the problem is hard",
    "On graphs, even finding a tree within δ is NP-hard, for every δ from 2 up.",
    "One δ for all vertices.",
    OUTLINE,
    steps,
    algorithm="exact",
    max_points=100,
    slow=True,
)
