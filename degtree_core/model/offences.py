"""The step to blame when a run ends with edges that are no tree within the bounds."""

import numpy as np

from degtree_core.geometry.boruvka import find_root
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words


def first_offence(trace: Trace) -> tuple[int, str] | None:
    """The step that first made a cycle or an overload which was never mended, with a sentence.

    Only the edges that remain at the end count, since a run may break a bound on its way. It is
    None if they hold neither fault, but only fail to span.
    """
    added_at: dict[Edge, int] = {}
    for k, step in enumerate(trace, 1):
        for u, v in step.remove:
            added_at.pop(edge(int(u), int(v)), None)
        for u, v in step.add:
            added_at[edge(int(u), int(v))] = k
    instance, delta = trace.solution.instance, trace.solution.delta
    room, above = instance.degree_bounds(delta).tolist(), np.arange(len(instance))
    for link, k in added_at.items():
        one, other = find_root(above, link[0]), find_root(above, link[1])
        if one == other:
            text = "Step {k:,} breaks a rule: {link:e} closes a cycle, which is never opened."
            return k, Words(instance)(text, k=k, link=link)
        above[one] = other
        for v in link:
            room[v] -= 1
            if room[v] < 0:
                text = (
                    "Step {k:,} breaks a rule: with {link:e}, vertex {v:v} has more edges than "
                    "{bound:bound}, and keeps them."
                )
                return k, Words(instance)(text, k=k, link=link, v=v, bound=(v, delta))
    return None
