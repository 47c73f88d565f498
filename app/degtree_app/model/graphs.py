"""Edits of a graph. Each returns a new graph, so that Undo can keep the old."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_uppercase

import numpy as np

from degtree_core import DegtreeError, Instance
from degtree_core.costs.base import Costs
from degtree_core.costs.graph import GraphCosts
from degtree_core.costs.layout import FIELD, layout
from degtree_core.errors import brief
from degtree_core.geometry.points import MAX_COORDINATE, Edge, Floats, as_edges, edge
from degtree_core.model.instance import edited, with_costs

LAID_OUT_UP_TO = 60
"""Up to this many vertices, a graph that nobody has arranged is laid out anew as it is typed."""


def empty() -> Instance:
    return with_costs(GraphCosts.of_edges(0, as_edges([]), np.empty(0)), np.empty((0, 2)), "graph")


def letters() -> Iterator[str]:
    """A to Z, then AA and so on."""
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))


def with_vertices(costs: Costs, n: int) -> Costs:
    edges = costs.edges()
    return GraphCosts.of_edges(n, edges, costs.of(edges))


def without_vertex(costs: Costs, vertex: int) -> Costs:
    edges = costs.edges()
    edges = edges[(edges != vertex).all(axis=1)]
    return GraphCosts.of_edges(
        costs.n - 1, np.where(edges > vertex, edges - 1, edges), costs.of(edges)
    )


def with_cost(costs: Costs, link: Edge, cost: float) -> Costs:
    """Set an edge's cost. An infinite cost removes the edge."""
    edges = costs.edges()
    edges = edges[(edges != edge(*link)).any(axis=1)]
    if cost == math.inf:
        return GraphCosts.of_edges(costs.n, edges, costs.of(edges))
    return GraphCosts.of_edges(costs.n, np.vstack([edges, link]), np.r_[costs.of(edges), cost])


def with_named_edge(
    old: Instance, names: Sequence[str], cost: float, replacing: Edge | None = None
) -> tuple[Instance, Edge]:
    """Join two vertices by name, and return the new graph and the edge. An unknown name adds a
    vertex."""
    labels = [old.label(v) for v in range(len(old))]
    if not all(names):
        raise DegtreeError("An edge needs the names of both its ends.")
    u, v = (_vertex(name, labels) for name in names)
    if u == v:
        raise DegtreeError(f"An edge needs two different ends, and both are {brief(names[0])}.")
    costs = with_cost(old.costs, replacing, math.inf) if replacing else old.costs
    costs = with_cost(with_vertices(costs, len(labels)), (u, v), cost)
    if len(old) <= LAID_OUT_UP_TO and np.array_equal(old.points, layout(old.costs)):
        points = layout(costs)
    else:
        points = old.positions
        while len(points) < len(labels):
            points = np.vstack([points, _free_spot(points, min(u, v, len(points) - 1))])
    bounds = old.bounds and (*old.bounds, *[None] * (len(labels) - len(old)))
    numbered = labels == list(map(str, range(len(labels))))
    return edited(old, points, None if numbered else labels, bounds, costs), edge(u, v)


def _vertex(name: str, labels: list[str]) -> int:
    """The number of the vertex with this name, in any case. An unknown name is added to
    `labels`."""
    for same in (name.__eq__, lambda label: label.lower() == name.lower()):
        found = [v for v, label in enumerate(labels) if same(label)]
        if len(found) > 1:
            raise DegtreeError(f"{len(found)} vertices are called {brief(name)}: rename one first.")
        if found:
            return found[0]
    labels.append(name)
    return len(labels) - 1


def _free_spot(points: Floats, neighbour: int) -> Floats:
    """A place for a new vertex near its neighbour, as far as possible from all other vertices."""
    reach = (np.ptp(points, axis=0).max() or FIELD) / math.sqrt(len(points) + 1)
    turns = np.radians(np.arange(0, 360, 30))
    spots = points[neighbour] + reach * np.column_stack([np.cos(turns), np.sin(turns)])
    spot: Floats = spots[np.argmax([np.hypot(*(points - one).T).min() for one in spots])]
    return spot


def read_cost(text: str) -> float:
    """Parse a typed cost. A comma is a decimal point, but "1,000" is refused as ambiguous."""
    if re.fullmatch(r"[-−+]?[1-9]\d{0,2},\d{3}", text.strip()):
        whole, part = text.strip().split(",")
        raise DegtreeError(f"Write {whole}{part} or {whole}.{part}: {brief(text)} could be either.")
    try:
        cost = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        cost = math.nan
    if not abs(cost) <= MAX_COORDINATE:
        raise DegtreeError(f"A cost must be a number, such as 7, 0 or −2.5, not {brief(text)}.")
    return cost


def read_edge(text: str) -> tuple[list[str], float]:
    """Parse two names and a cost, as in "A B 7", "A-B 7" or "New York, Boston, 7"."""
    text = text.strip()
    dashed = re.fullmatch(r"(.+?)\s*[-–]\s*(.+?)[\s:=]+(\S+)", text)
    ways = re.split(r"\s*[;\t]\s*|,\s+", text), text.split(), text.split(",")
    for parts in (*ways, dashed.groups() if dashed else ()):
        if len(parts) == 3:
            return [parts[0], parts[1]], read_cost(parts[2])
    raise DegtreeError(f"Type two names and a cost, such as A B 7, not {brief(text)}.")
