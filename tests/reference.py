"""Plain brute-force readings of the algorithms, which share no code with the product."""

import functools
import itertools
import time

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, vstack


def distances(points):
    """Of points; a graph's instance gives its matrix, with inf where there is no edge."""
    if hasattr(points, "costs"):
        return points.costs.matrix()
    gap = np.asarray(points, float)[:, None] - np.asarray(points, float)[None]
    return np.sqrt(gap[..., 0] ** 2 + gap[..., 1] ** 2)


def kruskal(points):
    d, n = distances(points), len(points)
    components, tree = nx.utils.UnionFind(range(n)), []
    for _, u, v in sorted((d[u, v], u, v) for u, v in itertools.combinations(range(n), 2)):
        if components[u] != components[v]:
            components.union(u, v)
            tree.append((u, v))
    return sorted(tree)


def _below(n, edges):
    """For each edge, a mask of the vertices on one side of it."""
    tree = nx.Graph(edges)
    below, sides = np.eye(n, dtype=bool), {}
    for parent, child in reversed(list(nx.bfs_edges(tree, 0))):
        sides[min(child, parent), max(child, parent)] = below[child]
        below[parent] |= below[child]
    return sides


def _best_swap(d, edges, delta, name, status):
    """Weigh every pair across every edge, with numpy over the pairs."""
    n = len(d)
    degree = np.bincount(np.ravel(edges), minlength=n)
    bound = np.broadcast_to(delta, n)
    over = degree > bound
    closed = np.array(
        [status.get(v) == "locked" or (v in status and degree[v] == bound[v]) for v in range(n)]
    )
    best = None
    for (a, b), side in _below(n, edges).items():
        if name != "no worse" and not (over[a] or over[b]):
            continue
        xs, ys = np.flatnonzero(side), np.flatnonzero(~side)
        p, q = (a, b) if side[a] else (b, a)
        relieved = ((xs != p) * over[p] * 1)[:, None] + (ys != q) * over[q]
        full = closed if name == "dnls" else degree >= bound
        strained = ((xs != p) * full[xs] * 1)[:, None] + (ys != q) * full[ys]
        change = strained - relieved
        if name == "dnls":
            allowed = (relieved > 0) & (strained == 0)
        else:
            allowed = change <= 0 if name == "no worse" else change < 0
        allowed &= ((xs != p)[:, None] | (ys != q)) & (d[np.ix_(xs, ys)] < np.inf)
        if not allowed.any():
            continue
        value = np.where(allowed, change if name == "fls" else d[np.ix_(xs, ys)], np.inf)
        i, j = np.nonzero(value == value.min())
        into = min(
            (min(x, y), max(x, y)) for x, y in zip(xs[i].tolist(), ys[j].tolist(), strict=True)
        )
        cost = d[into] - d[a, b]
        key = (value.min(),) if name == "fls" else (cost,)
        if name == "fwls-b":
            key = (max([d[into]] + [d[e] for e in edges if e != (a, b)]), cost)
        if best is None or (key, (a, b), into) < best:
            best = (key, (a, b), into)
    return best


def swap_search(points, start, name, delta):
    """The (leaving, entering, locks so far) of every swap. `delta` may be one for each vertex."""
    d, edges, status, history = distances(points), [tuple(e) for e in start], {}, []
    bound = np.broadcast_to(delta, len(d))
    while (np.bincount(np.ravel(edges or [0])) > bound).any():
        if name == "bcls":
            best = _best_swap(d, edges, delta, "no worse", status)
            if not best or best[0][0] >= -1e-12 * abs(sum(d[e] for e in edges)):
                best = _best_swap(d, edges, delta, "fwls", status)
        else:
            best = _best_swap(d, edges, delta, name, status)
        if best is None:
            break
        _, out, into = best
        edges[edges.index(out)] = into
        if name == "dnls":
            for v in set(out) - set(into):
                status[v] = "locked" if sum(v in e for e in edges) > bound[v] else "semi-locked"
        history.append((out, into, dict(status)))
    return history


def history(trace):
    """A trace in the form that `swap_search` returns."""
    swaps, status = [], {}
    for step in trace:
        if step.kind == "swap":
            swaps.append([step.remove[0], step.add[0], None])
        assert all(status.get(v) != mark for v, mark in step.marks.items())
        status.update(step.marks)
        if swaps:
            swaps[-1][2] = dict(status)
    return [tuple(swap) for swap in swaps]


def grow(points, delta, root=0, alleles=None):
    """The edges of δ-Prim or RPM, in order."""
    d, n = distances(points), len(points)
    degree, edges, bound = {root: 0}, [], np.broadcast_to(delta, n)
    while len(degree) < n:
        offers, others = [], [v for v in range(n) if v not in degree]
        if sum(bound[u] - degree[u] for u in degree) == 1 and len(others) > 1:
            others = [v for v in others if bound[v] > 1]
        for u in degree:
            if degree[u] < bound[u]:
                outside = sorted((d[u, v], u, v) for v in others if d[u, v] < np.inf)
                rank = alleles[u][: degree[u] + 1][-1] if alleles else 1
                offers += outside[:rank][-1:]
        if not offers:
            break
        _, u, v = min(offers)
        degree[u] += 1
        degree[v] = 1
        edges.append((min(u, v), max(u, v)))
    return edges


def all_trees(n):
    """Every labelled tree, by Prüfer code: edges (trees, n − 1, 2) and the top degree of each."""
    codes = np.indices((n,) * (n - 2)).reshape(n - 2, -1).T
    rows = np.arange(len(codes))
    degree = 1 + (codes[:, :, None] == np.arange(n)).sum(axis=1)
    top, edges = degree.max(axis=1), []
    for column in codes.T:
        leaf = (degree == 1).argmax(axis=1)
        edges.append(np.column_stack([leaf, column]))
        degree[rows, leaf] -= 1
        degree[rows, column] -= 1
    edges.append(np.nonzero(degree == 1)[1].reshape(-1, 2))
    return np.stack(edges, axis=1), top


def integer_program(points, delta, longest=np.inf, time_limit=None):
    """The optimal weight by the paper's program on the complete graph, with subtour cuts added
    as they are broken. None if no tree has all its edges within `longest`."""
    d, n = distances(points), len(points)
    u, v = np.nonzero(np.triu((d <= longest) & (d < np.inf), 1))
    columns = np.tile(np.arange(len(u)), 2)
    rows = [
        csr_array(np.ones((1, len(u)))),
        csr_array((np.ones(2 * len(u)), (np.r_[u, v], columns)), shape=(n, len(u))),
    ]
    low, high = [n - 1] + [1] * n, [n - 1, *np.broadcast_to(delta, n)]
    start = time.perf_counter()
    while True:
        if time_limit and time.perf_counter() - start > time_limit:
            raise TimeoutError
        matrix = vstack(rows).tocsc()
        # scipy 1.13 takes only 32-bit indices.
        matrix.indices, matrix.indptr = np.int32(matrix.indices), np.int32(matrix.indptr)
        constraint = LinearConstraint(matrix, low, high)
        result = milp(
            d[u, v],
            constraints=constraint,
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        if result.x is None:
            return None
        chosen = result.x > 0.5
        components = list(nx.connected_components(nx.Graph(zip(u[chosen], v[chosen], strict=True))))
        if len(components) == 1:
            return d[u, v][chosen].sum()
        for component in components:
            inside = np.isin(np.arange(n), list(component))
            rows.append(csr_array((inside[u] & inside[v])[None] * 1.0))
            low.append(0)
            high.append(len(component) - 1)


def lightest_tree(graph, bounds):
    """The least weight among all trees within the bounds, or None if there is none."""
    n = len(graph)
    trees = _every_tree(n)
    degree = (trees.reshape(len(trees), -1, 1) == np.arange(n)).sum(axis=1)
    fitting = trees[(degree <= bounds).all(axis=1)]
    least = distances(graph)[fitting[..., 0], fitting[..., 1]].sum(axis=1).min(initial=np.inf)
    return least if least < np.inf else None


@functools.cache
def _every_tree(n):
    return all_trees(n)[0]
