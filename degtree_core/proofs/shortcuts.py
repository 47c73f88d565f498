"""Shortcutting a walk, one triangle at a time: the part that three proofs share."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from degtree_core.algorithms.approximations.search.walks import stretches
from degtree_core.model.algorithm import Steps
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Prover, measure


def along(prover: Prover, line: int, walk: Sequence[int]) -> Steps:
    """Join each new vertex of the walk to the new vertex before it."""
    for direct, group in groupby(stretches(walk), lambda stretch: len(stretch) == 2):
        if direct:
            links = [(a, b) for a, b in group]
            yield prover.move(
                line,
                "Where the walk goes straight on to a new vertex, keep its edge as it is.",
                add=links,
                overlays=[Overlay("trail", "the walk", links)],
            )
        else:
            for stretch in group:
                yield from across(prover, line, stretch)


def across(prover: Prover, line: int, stretch: Sequence[int]) -> Steps:
    """Replace a stretch of a walk by the edge between its ends."""
    start, first = stretch[0], True
    for middle, end in pairwise(stretch[1:]):
        if end == start:
            text = (
                "The walk comes back to vertex {v:v}. No cost is negative, so leaving out that "
                "loop adds no weight."
            )
            loop = Overlay("trail", "the walk", [(start, middle), (middle, start)])
            yield prover.show(line, say(text, v=start), overlays=[loop])
            continue
        add = [(start, end)] if end == stretch[-1] else []
        if middle == start:
            text = "From there, keep the walk's next edge as it is."
            onward = Overlay("trail", "the walk", [(start, end)])
            yield prover.move(line, text, add=add, overlays=[onward])
            continue
        yield from premises.this_triangle(prover, line, (start, middle, end))
        text = "Skip vertex {v:v}" + (", which was visited before" if first else " too")
        text += ": by the triangle inequality, one side is no heavier than the other two."
        sides, first = [(start, middle), (middle, end)], False
        inequality = measure(
            (prover.weight([(start, end)]), say("the shortcut {link:e}", link=(start, end))),
            "<=",
            (prover.weight(sides), say("the detour {way:path}", way=(start, middle, end))),
        )
        look = ("entering", "enters") if add else ("accent", "shortcut so far")
        overlays = [
            prover.with_costs("trail", "the walk", sides),
            prover.with_costs(*look, [(start, end)]),
        ]
        yield prover.move(line, say(text, v=middle), inequality, add=add, overlays=overlays)
