"""An algorithm of your own. Try it with: degtree gui --plugin my_algorithm.py"""

from collections.abc import Iterator
from itertools import combinations

from degtree_core import Algorithm, Problem, Step

PSEUDOCODE = [
    "for each edge, shortest first:",
    "    if it joins two pieces and neither end is full: add it",
]


def greedy(problem: Problem) -> Iterator[Step]:
    piece, degree = list(range(problem.n)), [0] * problem.n
    yield Step("phase", 1, "Every point starts as a piece of its own.")
    for u, v in sorted(combinations(range(problem.n), 2), key=lambda e: problem.length(*e)):
        if piece[u] != piece[v] and max(degree[u], degree[v]) < problem.delta:
            piece = [piece[u] if p == piece[v] else p for p in piece]
            degree[u] += 1
            degree[v] += 1
            full = {w: "full" for w in (u, v) if degree[w] == problem.delta}
            text = f"Add {u}–{v}, of length {problem.length(u, v):.1f}."
            yield Step("add", 2, text, add=[(u, v)], marks=full)


GREEDY = Algorithm("greedy", "Greedy edges", greedy, PSEUDOCODE, max_points=2000, needs="complete")
