"""Two findings of the manual: where the paper's FWLS figures may come from, and DNLS on graphs."""

from itertools import combinations, count, islice

import networkx as nx
import numpy as np

import degtree_core as dt
from degtree_core.errors import Stuck
from tests.benchmarks.measure import report

INSTANCES = 60
FWLS_SERIES = (("uniform", 2), ("uniform", 3), ("special", 3), ("special", 4))
AWAY_N, AWAY_INSTANCES = 50, 30


def first_feasible_neighbour(tree, delta):
    """The first swap, in order of vertex numbers, that leaves no excess; or None."""
    over = {v for v, degree in tree.degree if degree > delta}
    for out in sorted(tuple(sorted(edge)) for edge in tree.edges if over <= set(edge)):
        rest = nx.restricted_view(tree, [], [out])
        side = nx.node_connected_component(rest, out[0])
        if any(rest.degree[v] > delta for v in over):
            continue
        room = [v for v in sorted(rest) if rest.degree[v] < delta]
        for u, v in combinations(room, 2):
            if (u in side) != (v in side):
                return out, (u, v)
    return None


def hasty_fwls(instance, delta):
    """FWLS, but it ends at the first neighbour found that is within δ."""
    tree = nx.Graph(instance.mst.tolist())
    for step in dt.trace(instance, "fwls", delta):
        if step.kind == "swap":
            last = first_feasible_neighbour(tree, delta)
            out, into = last or (*step.remove, *step.add)
            tree.remove_edge(*out)
            tree.add_edge(*into)
            if last:
                break
    return list(tree.edges)


def fwls(kind, delta):
    generated = (dt.generate(kind, 100, seed) for seed in count())
    overloaded = (one for one in generated if np.bincount(one.mst.ravel()).max() > delta)
    mst, ours, hasty = np.mean(
        [
            [
                one.costs.figures(edges)
                for edges in (one.mst, dt.solve(one, "fwls", delta).edges, hasty_fwls(one, delta))
            ]
            for one in islice(overloaded, INSTANCES)
        ],
        axis=0,
    )
    for name, figures in (("the lightest", ours), ("the first feasible", hasty)):
        work = f"FWLS, δ = {delta}, {kind}, ending with {name} swap: weight / bottleneck ÷ MST's"
        report(work, list(figures / mst), "{:.3f}")


def cube(n, seed):
    return dt.Instance(np.random.default_rng(seed).uniform(0, 10_000, (n, 3)))


def away_from_the_plane(kind, delta):
    gaps = {name: [] for name in ("dnls", "fwls", "prim", "polish")}
    for seed in range(AWAY_INSTANCES):
        instance = cube(AWAY_N, seed) if kind == "cube" else dt.generate(kind, AWAY_N, seed)
        optimum = dt.solve(instance, "exact", delta)
        assert optimum.optimal
        for name, found in gaps.items():
            try:
                found.append(dt.solve(instance, name, delta).weight / optimum.weight - 1)
            except Stuck:
                continue
    for name, found in gaps.items():
        work = f"`{name}`, δ = {delta}, {kind}: above the optimum, {len(found)} trees found"
        report(work, [np.mean(found)] if found else [], "{:.2%}")


def run():
    for kind, delta in FWLS_SERIES:
        fwls(kind, delta)
    for kind in ("uniform", "cube", "random-costs", "star-costs", "graph"):
        for delta in (2, 3):
            away_from_the_plane(kind, delta)
