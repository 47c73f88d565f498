"""What several proofs assume. Each check yields the step that stops the proof, or nothing."""

from collections.abc import Iterator

import numpy as np

from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import edge
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import say
from degtree_core.proofs.claim import Prover, measure

Triangle = tuple[int, int, int]
"""A detour: from the first vertex, through the second, to the third."""

ROUNDING = 1e-12


def one_delta(prover: Prover, line: int) -> Iterator[Step]:
    problem = prover.problem
    others = np.flatnonzero(problem.bounds != problem.delta).tolist()
    if others:
        why = say(
            "it needs the one bound δ = {delta} at every vertex, and vertex {v:v} has a bound of "
            "its own, {bound}.",
            delta=problem.delta,
            v=others[0],
            bound=problem.bounds.item(others[0]),
        )
        yield prover.fail(line, why, overlays=[Overlay("fault", "another bound", (), others)])


def bounds_of_two(prover: Prover, line: int) -> Iterator[Step]:
    if low := np.flatnonzero(prover.problem.bounds < 2).tolist():
        why = say("it needs every bound to be at least 2, and that of vertex {v:v} is 1.", v=low[0])
        yield prover.fail(line, why, overlays=[Overlay("fault", "bound of 1", (), low)])


def in_the_plane(prover: Prover, line: int) -> Iterator[Step]:
    if not prover.instance.to_scale:
        yield prover.fail(
            line,
            "it rests on the geometry of the plane, and these costs are not given as straight-line "
            "distances in the plane.",
        )


def no_negative_cost(prover: Prover, line: int) -> Iterator[Step]:
    costs = prover.problem.costs
    if costs.lowest < 0:
        edges = costs.edges()
        link = edge(*edges[costs.of(edges).argmin()].tolist())
        why = say("it needs costs of 0 or more, and {link:e} costs {link:len}.", link=link)
        yield prover.fail(line, why, overlays=[prover.with_costs("fault", "negative", [link])])


def complete(prover: Prover, line: int, needed: str) -> Iterator[Step]:
    """Stop the proof if the graph is not complete. `needed` says what the missing edges are needed
    for."""
    if not prover.problem.costs.complete:
        a, middle, b = _broken_triangle(prover, only_missing=True) or (0, 0, 0)
        why = say(needed + ", and the graph has no edge {link:e}.", link=(a, b))
        yield prover.fail(line, why, overlays=_open_triangle(prover, (a, middle, b)))


def this_triangle(prover: Prover, line: int, triangle: Triangle) -> Iterator[Step]:
    """The triangle inequality, for the one shortcut that the proof is about to take."""
    a, middle, b = triangle
    length = prover.problem.length
    if length(a, middle) + length(middle, b) < length(a, b) * (1 - ROUNDING):
        yield _broken(prover, line, triangle, "it fails for this shortcut.")


def every_triangle(prover: Prover, line: int) -> Iterator[Step]:
    """Stop the proof if any triangle breaks the triangle inequality, even one that the proof did
    not use: the theorem then promises nothing."""
    if not prover.problem.costs.triangle_inequality and (triangle := _broken_triangle(prover)):
        yield _broken(
            prover, line, triangle, "these costs break it, so the theorem promises nothing."
        )


def _broken(prover: Prover, line: int, triangle: Triangle, verdict: str) -> Step:
    a, middle, b = triangle
    text, direct = f"it needs the triangle inequality, and {verdict}", prover.problem.length(a, b)
    if direct == np.inf:
        text += " The graph has the detour {way:path}, but no edge {link:e}."
        why = say(text, way=triangle, link=(a, b))
        return prover.fail(line, why, overlays=_open_triangle(prover, triangle))
    sides = [(a, middle), (middle, b)]
    inequality = measure(
        (prover.weight(sides), say("the detour {way:path}", way=triangle)),
        "<",
        (direct, say("the edge {link:e}", link=(a, b))),
    )
    overlays = [
        prover.with_costs("trail", "detour", sides),
        prover.with_costs("fault", "dearer than the detour", [(a, b)]),
    ]
    return prover.fail(line, text, inequality, overlays=overlays)


def _open_triangle(prover: Prover, triangle: Triangle) -> list[Overlay]:
    a, middle, b = triangle
    return [
        prover.with_costs("trail", "detour", [(a, middle), (middle, b)]),
        Overlay("banned", "missing edge", [(a, b)], texts=["no edge"]),
    ]


def _broken_triangle(prover: Prover, only_missing: bool = False) -> Triangle | None:
    """The worst breach of the triangle inequality at the first vertex that has one."""
    costs = prover.problem.costs
    around = trees.adjacency(costs.n, costs.edges()) if not costs.complete else None
    matrix = costs.matrix()
    for middle in range(costs.n):
        check_cancelled()
        ends = np.array(around[middle]) if around else np.arange(costs.n)
        direct, arms = matrix[np.ix_(ends, ends)], matrix[middle, ends]
        gain = direct == np.inf if only_missing else direct * (1 - ROUNDING) - arms - arms[:, None]
        if gain.max() > 0:
            a, b = np.unravel_index(gain.argmax(), gain.shape)
            return ends.item(a), middle, ends.item(b)
    return None
