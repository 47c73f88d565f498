"""Questions about a run that its timeline answers."""

from collections.abc import Sequence

import numpy as np

from degtree_core import Instance, Trace
from degtree_core.geometry.points import Floats, Ints
from degtree_core.model.steps import LOCKED, PLAIN, SEMI_LOCKED
from degtree_core.model.trace import state_at, timeline
from degtree_core.model.words import number
from degtree_core.teaching.marking import move_of, state_name


def events(trace: Trace, what: str) -> Ints:
    """The positions of every "swap", "lock", "overload" or "forbidden swap"."""
    index = timeline(trace)
    if what == "forbidden swap":
        return np.array([k for k, _ in index.forbidden], dtype=np.intp)
    if what == "swap":
        return index.of_kind("swap", "exchange")
    return index.marking(LOCKED, SEMI_LOCKED) if what == "lock" else index.overloads


def on_line(trace: Trace, line: int) -> Ints:
    return np.flatnonzero(timeline(trace).line == line)


def coordinates(instance: Instance) -> tuple[Sequence[str], Floats]:
    """The names and the values of the coordinates that the lengths come from."""
    if instance.on_globe:
        places = instance.places
        names = ("ra", "dec") if places and places.sky else ("lon", "lat")
        return names, places.degrees if places else instance.points
    count = instance.points.shape[1]
    axes = list("xyz"[:count]) if count <= 3 else [f"x{k}" for k in range(1, count + 1)]
    return axes, instance.points


def describe(instance: Instance, vertex: int, trace: Trace | None, k: int) -> str:
    """A sentence on a vertex after step k: its own bound, degree and state, and its last change."""
    text = f"Vertex {instance.label(vertex)}"
    if not instance.is_graph:  # in a graph, coordinates only say where to draw
        text += f" at ({'; '.join(map(number, coordinates(instance)[1][vertex].tolist()))})"
    own = instance.bounds[vertex] if instance.bounds else None
    text += f", with its own bound of {own}" if own else ""
    if not trace:
        return text + "."
    state = state_at(trace, k)
    facts, mark = [f"degree {state.degree[vertex]}"], state.mark(vertex)
    facts += ["overloaded"] if state.degree[vertex] > (own or state.delta) else []
    locks = events(trace, "lock").size > 0
    if locks and k and vertex in move_of(trace[k - 1]).lowered:
        facts.append("its state is decided next")
    elif locks or mark != PLAIN:
        facts.append(state_name(state, vertex))
    changes = timeline(trace).touching(vertex)
    past = changes[changes <= k]
    return f"{text}: {', '.join(facts)}; " + (
        f"last changed at step {past[-1]:,}." if past.size else "not changed yet."
    )
