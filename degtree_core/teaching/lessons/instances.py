"""The keys of a screen that say which instance it shows, read and written."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from degtree_core.costs.layout import layout
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators import generate
from degtree_core.io.documents import read_instance
from degtree_core.io.fields import field, typed
from degtree_core.io.maps import places_object
from degtree_core.model.instance import Instance, edited, same_costs, with_costs

MOST_GENERATED = 20_000
MOST_WRITTEN = 5000
"""A screen that the window writes lists at most this many points, and this many edges."""

MOST_LAID_OUT = 5000


def instance_from(entry: dict[str, Any], name: str) -> Instance | None:
    """The instance that a screen gives, without its own bounds; None if it gives none."""
    if "edges" in entry:
        return _graph(entry, name)
    if "points" in entry:
        given = {key: entry.get(key) for key in ("points", "labels", "metric", "places")}
        return read_instance({"name": name, **given})
    for key in ("metric", "places"):
        if key in entry:
            raise DegtreeError(f'"{key}" goes with "points" on the same screen.')
    return _generated(entry["generate"]) if "generate" in entry else None


def _generated(recipe: Any) -> Instance:
    n = field(recipe, "n", int, 30)
    if n > MOST_GENERATED:
        raise DegtreeError(f"a lesson generates at most {MOST_GENERATED:,} points.")
    return generate(field(recipe, "kind", str), n, field(recipe, "seed", int, 0))


def _graph(entry: dict[str, Any], name: str) -> Instance:
    """Read a graph whose edges give their ends by number or by name. It needs no points."""
    if "metric" in entry or "places" in entry:
        raise DegtreeError('"edges" give the costs, so there can be no "metric" or "places".')
    rows, labels = field(entry, "edges", list), field(entry, "labels", list, None)
    for row in rows:
        if type(row) is not list or len(row) != 3:
            raise DegtreeError(
                f'an edge is two ends and a cost, as ["A", "B", 7], not {brief(row)}.'
            )
    ends = [end for row in rows for end in row[:2]]
    if any(isinstance(end, str) for end in ends):
        labels, rows = _numbered(rows, labels)
    points = field(entry, "points", list, None)
    if points is not None:
        return read_instance({"name": name, "points": points, "labels": labels, "costs": rows})
    n = (
        len(labels)
        if labels
        else 1 + max((typed(end, int, "a vertex") for end in ends), default=-1)
    )
    if n > MOST_LAID_OUT:
        raise DegtreeError(f'a graph of more than {MOST_LAID_OUT:,} vertices needs "points".')
    graph = read_instance({"points": [[0, 0]] * n, "labels": labels, "costs": rows})
    return with_costs(graph.costs, None, name, graph.labels)


def _numbered(rows: list[Any], labels: list[Any] | None) -> tuple[list[Any], list[Any]]:
    """Turn named ends into numbers. With no labels, vertices count in the order that they come."""
    ends = [end for row in rows for end in row[:2]]
    if other := [end for end in ends if not isinstance(end, str)]:
        raise DegtreeError(
            f'"edges" mix names with {brief(other[0])}: give every end as a name in quotes, '
            "or every end as a number."
        )
    labels = list(dict.fromkeys(ends)) if labels is None else labels
    numbers = {str(label): v for v, label in enumerate(labels)}
    if len(numbers) < len(labels):
        raise DegtreeError('"labels" repeat a name, so "edges" must give their ends by number.')
    if unknown := [end for end in ends if end not in numbers]:
        raise DegtreeError(f'"edges" name a vertex {brief(unknown[0])}, which "labels" lack.')
    return labels, [[numbers[u], numbers[v], cost] for u, v, cost in rows]


def with_bounds(instance: Instance, given: Any) -> Instance:
    """Apply "bounds". TOML has no null, so they are a table by name, or a list with 0 for δ."""
    if isinstance(given, dict):
        vertices = {instance.label(v): v for v in reversed(range(len(instance)))}
        bounds: list[Any] = [None] * len(instance)
        for name, bound in given.items():
            if name not in vertices:
                raise DegtreeError(f'"bounds" names a vertex {brief(name)}, and there is none.')
            bounds[vertices[name]] = typed(bound, int, "a bound")
    else:
        bounds = [typed(one, int, "a bound") or None for one in typed(given, list, '"bounds"')]
    return edited(instance, instance.points, instance.labels, bounds)


def instance_keys(instance: Instance, before: Instance | None) -> dict[str, Any]:
    """The keys that give this instance, on a screen that would otherwise keep the one `before`."""
    if before is not None and _same_but_for_bounds(instance, before):
        if instance.bounds != before.bounds and not instance.generator:
            return {"bounds": _bounds(instance)}
        if (instance.bounds, instance.generator) == (before.bounds, before.generator):
            return {}
    if recipe := _recipe(instance):
        return {"generate": recipe}
    check_writable(instance)
    keys = _graph_keys(instance) if instance.is_graph else _point_keys(instance)
    return keys | ({"bounds": _bounds(instance)} if instance.bounds else {})


def check_writable(instance: Instance) -> None:
    """Refuse an instance that is too large to be listed in a lesson."""
    edges = instance.costs.edge_count if instance.is_graph else 0
    if max(len(instance), edges) > MOST_WRITTEN and not _recipe(instance):
        size = f"{edges:,} edges" if edges > MOST_WRITTEN else f"{len(instance):,} points"
        raise DegtreeError(
            f"A lesson's screen holds at most {MOST_WRITTEN:,} points or edges, or "
            f"{MOST_GENERATED:,} generated points, and here are {size}."
        )


def _same_but_for_bounds(one: Instance, other: Instance) -> bool:
    return (
        (one.labels, one.places) == (other.labels, other.places)
        and same_costs(one, other)
        and np.array_equal(one.points, other.points)
    )


def _recipe(instance: Instance) -> dict[str, Any] | None:
    """The value of "generate" that makes exactly this instance, if there is one."""
    recipe = {key: (instance.generator or {}).get(key) for key in ("kind", "n", "seed")}
    try:
        made = _generated(recipe)
    except DegtreeError:
        return None
    same = made.bounds == instance.bounds and _same_but_for_bounds(made, instance)
    return recipe if same and None not in recipe.values() else None


def _point_keys(instance: Instance) -> dict[str, Any]:
    keys: dict[str, Any] = {"points": _rows(instance.points.tolist())}
    if instance.labels:
        keys["labels"] = list(instance.labels)
    if not instance.to_scale:
        keys["metric"] = instance.metric
    if instance.places:
        keys["places"] = places_object(instance.places)
    return keys


def _graph_keys(graph: Instance) -> dict[str, Any]:
    """Ends are named where names tell them apart. Points are left out if a layout gives them."""
    edges, labels = graph.costs.edges(), list(graph.labels or ())
    named = all(labels) and len(set(labels)) == len(graph)
    names: Sequence[Any] = labels if named else range(len(graph))
    ends = [[names[u], names[v]] for u, v in edges.tolist()]
    costs = map(_short, graph.costs.of(edges).tolist())
    keys: dict[str, Any] = {
        "edges": [[*pair, cost] for pair, cost in zip(ends, costs, strict=True)]
    }
    mentioned = list(dict.fromkeys(end for pair in ends for end in pair))
    if labels and labels != mentioned:
        keys["labels"] = labels
    counted = bool(labels) or len(graph) - 1 in mentioned
    if not (counted and np.array_equal(graph.points, layout(graph.costs))):
        keys["points"] = _rows(graph.points.tolist())
    return keys


def _bounds(instance: Instance) -> dict[str, int] | list[int]:
    bounds, names = instance.bounds or (), [instance.label(v) for v in range(len(instance))]
    own = {names[v]: bound for v, bound in enumerate(bounds) if bound}
    by_name = len(own) <= 8 and len(set(names)) == len(names)
    return own if by_name or not own else [bound or 0 for bound in bounds]


def _rows(rows: list[list[float]]) -> list[list[float]]:
    return [list(map(_short, row)) for row in rows]


def _short(number: float) -> float:
    """A whole number is written without ".0"."""
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
