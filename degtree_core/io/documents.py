"""The three JSON formats: instance, solution and trace."""

import json
import warnings
from typing import Any, get_args

import numpy as np

from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.costs.base import Costs
from degtree_core.costs.graph import check_edge_count
from degtree_core.costs.metrics import EUCLIDEAN, METRICS
from degtree_core.errors import DegtreeError, Status, brief
from degtree_core.geometry.points import Floats, PackedEdges, as_pairs, check_count, edge
from degtree_core.io.fields import edge_list, field, number_rows, parse_json, plain, typed
from degtree_core.io.maps import places_object, read_places
from degtree_core.io.step_json import read_step, step_object, step_objects
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import Instance, edited, printable, with_costs
from degtree_core.model.solution import Solution
from degtree_core.model.steps import SEARCH_STYLES
from degtree_core.model.trace import Trace, timeline
from degtree_core.model.words import Words
from degtree_core.running import checked_delta

NEWEST, NEWEST_TRACE = 3, 4
"""Version 2 adds `bounds`, version 3 `metric`, `costs` and `stuck`, and a trace's version 4 the
nodes of branch and bound. A document is written as the lowest version that holds it."""

CANDIDATES_UP_TO = 200
"""Larger traces store no candidate lists; they are worked out again when looked at."""

FIGURES = ("weight", "bottleneck", "mst_weight", "mst_bottleneck", "lower_bound")
SOLUTION_FIELDS = ("algorithm", "delta", "options", "edges", *FIGURES, "optimal")

Document = Instance | Solution | Trace


def solution_of(document: Document | None) -> Solution | None:
    if isinstance(document, Trace):
        return document.solution
    return document if isinstance(document, Solution) else None


def instance_of(document: Document) -> Instance:
    if isinstance(document, Trace):
        return document.solution.instance
    return document.instance if isinstance(document, Solution) else document


def to_json(document: Document) -> str:
    """One top-level field a line, and one step a line. What could not be read back is refused."""
    if not isinstance(document, Document):
        raise DegtreeError(f"Save an Instance, a Solution or a Trace, not {brief(document)}.")
    if isinstance(document, Demonstration):
        raise DegtreeError(
            f"“{document.title}” is no run, and is worked out from its instance: save that, or "
            "export the steps as pictures."
        )
    try:
        _check_readable(document)
        lines = [
            f'  "{key}": [\n    ' + ",\n    ".join(map(_dumps, value)) + "\n  ]"
            if key == "steps"
            else f'  "{key}": {_dumps(value)}'
            for key, value in _object(document).items()
        ]
    except (TypeError, ValueError, AttributeError, RecursionError) as error:
        cause = str(error).rstrip(".")
        raise DegtreeError(
            f"This could not be opened again, so it is not saved: {cause}."
        ) from None
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _dumps(value: Any) -> str:
    return json.dumps(value, allow_nan=False, default=_from_numpy)


def _from_numpy(value: Any) -> Any:
    if isinstance(value, PackedEdges):
        return value[:]
    if not isinstance(value, np.ndarray | np.generic):
        raise TypeError(f"JSON cannot hold {brief(value)}")
    return value.tolist()


def _check_readable(document: Document) -> None:
    """Refuse to save what could not be opened again, by reading back the fields that a program can
    fill in freely."""
    instance, solution = instance_of(document), solution_of(document)
    labels = None if instance.labels is None else list(map(str, instance.labels))
    edited(instance, instance.points, labels, instance.bounds)
    outermost = {"solution": {"instance": {"generator": instance.generator}}}
    field(parse_json(_dumps(outermost))["solution"]["instance"], "generator", dict, None)
    if solution:
        fields = {key: getattr(solution, key) for key in SOLUTION_FIELDS}
        _solution_on(instance, parse_json(_dumps({"solution": fields}))["solution"])
    if isinstance(document, Trace):
        for line in document.pseudocode:
            typed(line, str, "a line")
        words = Words(instance)
        for step in document:
            read_step(json.loads(_dumps(step_object(step, words))), len(instance), None)
        _check_ending(document)


def _object(document: Document) -> dict[str, Any]:
    body: dict[str, Any]
    if isinstance(document, Instance):
        name, body = "instance", {"name": str(document.name), "points": document.points.tolist()}
        if document.labels is not None:
            body["labels"] = list(map(str, document.labels))
        if document.generator is not None:
            body["generator"] = document.generator
        if document.bounds is not None:
            body["bounds"] = document.bounds
        if document.places is not None:
            body["places"] = places_object(document.places)
        if document.is_graph:
            body["costs"] = _cost_rows(document.costs)
        elif not document.to_scale:
            body["metric"] = document.metric
    elif isinstance(document, Solution):
        name, body = "solution", {"instance": _object(document.instance)}
        for key in SOLUTION_FIELDS:
            body[key] = getattr(document, key)
    else:
        small = len(document.solution.instance) <= CANDIDATES_UP_TO
        steps = list(step_objects(document, with_candidates=small))
        name = "trace"
        body = {
            "solution": _object(document.solution),
            "pseudocode": document.pseudocode,
            **({"stuck": document.stuck, "status": document.status} if document.stuck else {}),
            "steps": steps,
        }
    version = 3 if "stuck" in body else version_needed(instance_of(document))
    if isinstance(document, Trace) and _is_a_search(document):
        version = 4
    return {"format": f"degtree-{name}", "version": version, **body}


def _is_a_search(trace: Trace) -> bool:
    index = timeline(trace)
    return bool(index.nodes) or any(style in SEARCH_STYLES for style, *_ in index.overlays)


def version_needed(instance: Instance) -> int:
    if not instance.to_scale or (instance.places and instance.places.sky):
        return 3
    return 1 if instance.bounds is None else 2


def _cost_rows(costs: Costs) -> list[tuple[int, int, float]]:
    edges = costs.edges()
    cost = costs.of(edges)
    small_and_whole = costs.whole and np.abs(cost).max(initial=0) < 2**53
    written = cost.astype(np.int64) if small_and_whole else cost
    return list(zip(*edges.T.tolist(), written.tolist(), strict=True))


def from_object(data: dict[str, Any]) -> Document:
    readers = {
        "degtree-instance": read_instance,
        "degtree-solution": _solution,
        "degtree-trace": _trace,
    }
    name = field(data, "format", str)
    if name not in readers:
        raise DegtreeError(f"its format is {brief(name)}, not one of {', '.join(readers)}.")
    field(data, "version", int)
    document: Document = readers[name](data)  # type: ignore[assignment]
    return document


def check_version(data: Any, name: str, newest: int = 1) -> int:
    """A document inside another may leave out its format and version."""
    if field(data, "format", str, name) != name:
        raise DegtreeError(f"{name} was expected, not {brief(data['format'])}.")
    version: int = field(data, "version", int, newest)
    if version > newest:
        raise DegtreeError(
            f"it is {name} version {brief(version)}, and this degtree reads up to version "
            f"{newest}: upgrade degtree."
        )
    if version < 1:
        raise DegtreeError(f"there is no {name} version {brief(version)}.")
    return version


def read_instance(data: Any) -> Instance:
    version = check_version(data, "degtree-instance", NEWEST)
    points, labels = field(data, "points", list), field(data, "labels", list, None)
    check_count(len(points))
    for label in labels or ():
        if type(label) is not int:
            typed(label, str, "a label")
    generator = plain(field(data, "generator", dict, None), "generator")
    name = field(data, "name", str, "untitled")
    bounds = field(data, "bounds", list, None) if version > 1 else None
    if version == 1 and isinstance(data.get("bounds"), list) and len(data["bounds"]) == len(points):
        raise DegtreeError('it gives "bounds", which need "version": 2.')
    if version < 3:
        if data.get("metric") in list(METRICS)[1:] or _are_cost_rows(data.get("costs")):
            text = 'Its "metric" or "costs" was not used, since that needs "version": 3.'
            warnings.warn(text, stacklevel=2)
        points = number_rows(points, 2, "point")
        return Instance(points, name, labels, generator, bounds, read_places(data))
    width = len(points[0]) if points and isinstance(points[0], list) else 2
    points = number_rows(points, max(width, 2), "point")
    metric, rows = field(data, "metric", str, None), field(data, "costs", list, None)
    if rows is None:
        places = read_places(data)
        return Instance(points, name, labels, generator, bounds, places, metric or EUCLIDEAN)
    if metric is not None:
        raise DegtreeError('it gives both "metric" and "costs": keep the one that you mean.')
    check_edge_count(len(rows))
    table = _cost_table(rows)
    costs = Instance.from_edges(len(points), table[:, :2], table[:, 2], labels).costs
    return with_costs(costs, points, name, labels, bounds, generator)


def _are_cost_rows(rows: Any) -> bool:
    """Is this a list of [u, v, cost]? Older versions allowed further fields, so a "costs" of any
    other shape is ignored."""
    return isinstance(rows, list) and {type(row) is list and len(row) for row in rows} == {3}


def _cost_table(rows: list[Any]) -> Floats:
    try:
        return np.array(number_rows(rows, 3, '"costs" row'), dtype=float).reshape(-1, 3)
    except OverflowError:
        raise DegtreeError('"costs" holds a number that is too large.') from None


def _solution(data: Any) -> Solution:
    check_version(data, "degtree-solution", NEWEST)
    return _solution_on(read_instance(field(data, "instance", dict)), data)


def _solution_on(instance: Instance, data: Any) -> Solution:
    if not len(instance):
        raise DegtreeError("a solution needs at least one point.")
    edges = [edge(*link) for link in edge_list(data, "edges", len(instance))]
    if len(set(edges)) < len(edges):
        raise DegtreeError("an edge is listed twice, which makes a cycle.")
    figures = {key: field(data, key, float) for key in FIGURES[:-1]}
    return Solution(
        instance,
        printable(field(data, "algorithm", str)),
        checked_delta(field(data, "delta", int)),
        plain(field(data, "options", dict, {}), "options"),
        edges,
        **figures,
        lower_bound=field(data, "lower_bound", float, 0.0),
        optimal=field(data, "optimal", bool, False),
    )


def _trace(data: Any) -> Trace:
    check_version(data, "degtree-trace", NEWEST_TRACE)
    solution = _solution(field(data, "solution", dict))
    algorithm, steps = ALGORITHMS.get(solution.algorithm), []
    for k, step in enumerate(field(data, "steps", list), 1):
        try:
            steps.append(
                read_step(step, len(solution.instance), algorithm.referee if algorithm else None)
            )
        except DegtreeError as error:
            raise DegtreeError(f"in step {k}, {error}") from None
    lines = field(data, "pseudocode", list, algorithm.pseudocode if algorithm else ())
    pseudocode = [printable(typed(line, str, "a line")) for line in lines]
    stuck, status = printable(field(data, "stuck", str, "")), data.get("status")
    known = stuck and status != "solved" and status in get_args(Status)
    trace = Trace(solution, steps, pseudocode, stuck, status if known else None)
    _check_ending(trace)
    return trace


def _check_ending(trace: Trace) -> None:
    final = set(as_pairs(timeline(trace).edges_at(len(trace))))
    if final != {edge(*link) for link in trace.solution.edges}:
        raise DegtreeError("its steps do not end at its solution's edges.")
