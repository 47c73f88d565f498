"""From what a caller passes to `solve` to an instance, and to options that hold only indices."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.edge_lists import looks_like_edges
from degtree_core.model.components import one_component
from degtree_core.model.graphs import is_graph
from degtree_core.model.instance import Instance
from degtree_core.model.naming import root_index, with_bounds
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace
from degtree_core.notes import Note

OF_A_GRAPH = ("weight", "symmetrise")
KEYWORDS = (*OF_A_GRAPH, "bounds", "component")
"""These say what the instance is, and are no options of an algorithm."""

_FOR_EDGES = (
    "For edges, use Instance.from_edges(n, ends, costs) with vertices numbered from 0, or pass a "
    "networkx graph that was filled by add_weighted_edges_from(rows)."
)


def as_instance(points: Any, **of_a_graph: Any) -> Instance:
    """The instance in a networkx graph, in points, or in whatever `load` returns."""
    if is_graph(points):
        return Instance.from_graph(points, **of_a_graph)
    for keyword in of_a_graph:
        other = "columns" if keyword == "weight" else keyword
        raise DegtreeError(
            f"{keyword} applies only to a networkx graph. For a file, pass {other} to load."
        )
    if isinstance(points, Trace):
        points = points.solution
    if isinstance(points, Solution):
        return points.instance
    return points if isinstance(points, Instance) else _of_points(points)


def _of_points(points: Any) -> Instance:
    """Points, with a warning if the caller may have meant them as edges or as a matrix."""
    first = points[0] if isinstance(points, list | tuple) and points else None
    if isinstance(first, list | tuple) and len(first) in (2, 3) and isinstance(first[1], str):
        raise DegtreeError(f"Points must be pairs of numbers, [x, y]. {_FOR_EDGES}")
    instance = Instance(points)
    if instance.is_graph or hasattr(points, "columns") or instance.points.shape[1] == 2:
        return instance
    rows, silence = instance.points, "For points, pass Instance(rows), which does not warn."
    if len(rows) == rows.shape[1] and not np.diagonal(rows).any():
        text = (
            "The rows were read as points, but may be a matrix of costs whose directions differ. "
            'For costs, use Instance.from_costs(rows, symmetrise="min").'
        )
        warnings.warn(f"{text} {silence}", stacklevel=5)
    elif looks_like_edges(rows):
        text = "The rows were read as points in space, but look like edges (u, v, cost)."
        warnings.warn(f"{text} {_FOR_EDGES} {silence}", stacklevel=5)
    return instance


def by_name(
    subject: Any, options: Mapping[str, Any], own: Iterable[str] = ()
) -> tuple[Instance, dict[str, Any]]:
    """The instance that the subject and the `KEYWORDS` describe, and the other options.

    `own` names the algorithm's options, which go to it even if they are called like a keyword.
    """
    taken = {key: options[key] for key in set(KEYWORDS).difference(own) if key in options}
    rest = {key: value for key, value in options.items() if key not in taken}
    instance = as_instance(subject, **{key: taken[key] for key in OF_A_GRAPH if key in taken})
    notes: list[Note] = []
    if taken.get("bounds") is not None:
        instance = with_bounds(instance, taken["bounds"])
    if taken.get("component") is not None and instance.is_graph:
        instance = one_component(instance, taken["component"], notes)
    elif taken.get("component") is not None:
        notes.append(Note("Points are always connected, so component was not used."))
    if "root" in rest:
        rest["root"] = root_index(instance, rest["root"], notes)
    for note in notes:
        warnings.warn(str(note), stacklevel=3)
    return instance, rest
