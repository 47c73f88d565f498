"""What the searches on paths and on trees share: edge costs, and the record of work to do."""

import math
import sys
from typing import NamedTuple

import numpy as np

from degtree_core.costs.adjacency import Adjacency, cost_between
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.jit import by_type, kernel

JOURNAL = 4000
"""The repairs after a kick stop once this many changes are waiting to be undone."""

KICK_WALK = 20

ANY_EDGE = sys.float_info.max
"""The limit that only a missing edge is above."""

# The entries of Work.counters.
QUEUED, LOGGED, RANDOM, CLOCK = range(4)


class Coordinates(NamedTuple):
    x: Floats
    y: Floats


class NeighbourLists(NamedTuple):
    """The costs, and each vertex's candidates for a new edge.

    Those of v are `near[first[v]:first[v + 1]]`, at the costs `near_cost`, in order of that cost
    plus the candidate's `multiplier`. The multipliers only steer: every saving is a true one.
    An edge that is missing or above `limit` costs `surcharge` extra, which is more than any move
    can save otherwise. Vertex n is the dummy that closes a path into a tour, and its edge to v
    costs `end_cost[v]`. A move must save more than `least_saving`, and a kick with its repairs
    may lose up to `tolerance`.
    """

    costs: Coordinates | Adjacency
    n: int
    first: Ints
    near: Ints
    near_cost: Floats
    multiplier: Floats
    end_cost: Floats
    surcharge: float
    least_saving: float
    limit: float = ANY_EDGE
    tolerance: float = 0.0


class Work(NamedTuple):
    """The vertices at which a move may start, and a journal by which changes are undone."""

    queue: Ints
    queued: Flags
    journal: Ints
    counters: Ints


def new_work(size: int, seed: int) -> Work:
    counters = np.zeros(4, dtype=np.intp)
    counters[RANDOM] = np.random.default_rng(seed).integers(1, 2**31 - 1)
    journal = np.zeros(2 * JOURNAL, dtype=np.intp)
    return Work(np.zeros(size, dtype=np.intp), np.zeros(size, dtype=bool), journal, counters)


@kernel(allocates=False, inline=True)
def _distance(at: Coordinates, u: int, v: int) -> float:
    dx, dy = at.x[u] - at.x[v], at.y[u] - at.y[v]
    return math.sqrt(dx * dx + dy * dy)


_look_up = by_type({Coordinates: _distance, Adjacency: cost_between})


@kernel(allocates=False, inline=True)
def cost(graph: NeighbourLists, u: int, v: int) -> float:
    if u == graph.n:
        return graph.end_cost[v]
    if v == graph.n:
        return graph.end_cost[u]
    own = _look_up(graph.costs, u, v)
    return own if own <= graph.limit else min(own, graph.surcharge) + graph.surcharge


@kernel(allocates=False)
def push(work: Work, v: int) -> None:
    if not work.queued[v]:
        work.queued[v] = True
        work.queue[work.counters[QUEUED]] = v
        work.counters[QUEUED] += 1


@kernel(allocates=False)
def pop(work: Work) -> int:
    work.counters[QUEUED] -= 1
    v = work.queue[work.counters[QUEUED]]
    work.queued[v] = False
    return v


@kernel(allocates=False)
def draw(work: Work, count: int) -> int:
    """A random number below `count`, from Lehmer's generator: the same compiled or not."""
    work.counters[RANDOM] = work.counters[RANDOM] * 48271 % 2147483647
    return work.counters[RANDOM] % count


@kernel(allocates=False)
def wander(graph: NeighbourLists, work: Work, v: int) -> int:
    """A vertex near v: the end of a short random walk on the candidate edges."""
    for _ in range(KICK_WALK):
        w = graph.near[graph.first[v] + draw(work, graph.first[v + 1] - graph.first[v])]
        if w < graph.n:
            v = w
    return v
