"""Maximum flows, and so minimum cuts, in the small graph of an LP solution's fractional edges."""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel

TINY = 1e-7


class Network(NamedTuple):
    """Edge i gives the arcs 2i and 2i + 1. The arcs out of v are arcs[start[v]:start[v + 1]]."""

    start: Ints
    arcs: Ints
    head: Ints


def network(size: int, edges: Ints) -> Network:
    tails = edges.ravel()
    start = np.r_[0, np.bincount(tails, minlength=size).cumsum()]
    return Network(start, tails.argsort(kind="stable"), edges[:, ::-1].ravel())


@kernel
def push(net: Network, capacity: Floats, supply: Floats, source: int) -> Ints:
    """Send the source's supply to vertices whose supply is negative, by shortest paths.

    `capacity` and `supply` are left holding what remains. If some supply cannot be sent, the
    vertices that the source still reaches are returned: one side of a minimum cut.
    """
    queue, came_by = np.empty(len(supply), np.intp), np.full(len(supply), -1)
    while supply[source] > TINY:
        queue[0], came_by[source] = source, 0
        done, count = 0, 1
        while done < count and supply[queue[done]] >= -TINY:
            for index in range(net.start[queue[done]], net.start[queue[done] + 1]):
                arc = net.arcs[index]
                v = net.head[arc]
                if came_by[v] < 0 and capacity[arc] > TINY:
                    queue[count], came_by[v] = v, arc
                    count += 1
            done += 1
        if done == count:
            return queue[:count]
        sink = v = queue[done]
        amount = min(supply[source], -supply[sink])
        while v != source:
            amount = min(amount, capacity[came_by[v]])
            v = net.head[came_by[v] ^ 1]
        supply[source] -= amount
        supply[sink] += amount
        v = sink
        while v != source:
            capacity[came_by[v]] -= amount
            capacity[came_by[v] ^ 1] += amount
            v = net.head[came_by[v] ^ 1]
        for index in range(count):
            came_by[queue[index]] = -1
    return queue[:0]
