"""Point sets shared by the tests."""

import numpy as np

import degtree_core as dt


def lattice(side, hexagonal=False):
    row, column = np.divmod(np.arange(side * side), side)
    if hexagonal:
        return np.column_stack([column + row % 2 / 2, row * np.sqrt(3) / 2])
    return np.column_stack([column, row]).astype(float)


def circle(n):
    turn = np.arange(n) * 2 * np.pi / n
    return np.column_stack([np.cos(turn), np.sin(turn)])


def islands(n, seed, count=4, gap=1000.0):
    """Tight clusters far apart, where nearest-neighbour graphs fall to pieces."""
    rng = np.random.default_rng(seed)
    return rng.uniform(0, gap, (count, 2))[np.arange(n) % count] + rng.normal(size=(n, 2))


def mixed(kind, n, seed):
    rng = np.random.default_rng(seed)
    if kind == "tied":  # small whole numbers: repeats and equal lengths
        return rng.integers(0, int(n**0.5) + 3, (n, 2)).astype(float)
    if kind == "islands":
        return islands(n, seed)
    if kind == "hexagonal":
        return rng.permutation(lattice(int(n**0.5) + 2, hexagonal=True))[:n]
    return dt.generate(kind, n, seed).points


MIXED = ["uniform", "special", "clusters", "islands", "tied", "hexagonal"]
_noise = np.random.default_rng(1).random((24, 2))
AWKWARD = {
    "one": [[3, 4]],
    "two": [[0, 0], [1, 1]],
    "three": [[0, 0], [1, 0], [0, 1]],
    "all the same": [[2.5, 2.5]] * 14,
    "repeated": np.repeat(_noise[:6], 4, axis=0),
    "collinear": np.outer(np.random.default_rng(2).permutation(20), [3, 1]),
    "cocircular": circle(18),
    "hexagon and centre": np.vstack([[[0, 0]], circle(6) * 3]),
    "repeated hexagon centre": np.vstack([[[0, 0], [0, 0]], circle(6)]),
    "square lattice": lattice(5),
    "hexagonal lattice": lattice(5, hexagonal=True),
    "tiny and far": 1e9 + _noise * 1e-4,
    "two scales": np.vstack([_noise[:12] * 1e-9, _noise[12:] * 1e6]),
}


SHAPES = ["path", "one end", "two ends", "a hub", "no room", "some room", "star"]


def bounds_for(shape, n, rng):
    """Bounds that allow a tree. With no room, they fix every degree."""
    if shape in ("no room", "some room"):
        return 1 + np.bincount(rng.integers(0, n, n - 2 + 2 * (shape == "some room")), minlength=n)
    bounds = np.full(n, 1 if shape == "star" else 2)
    first = {"one end": [1], "two ends": [1, 1], "a hub": [4], "star": [n]}.get(shape, [])
    bounds[: len(first)] = first
    return rng.permutation(bounds)


def bounded(points, shape, seed=0):
    return dt.Instance(points, bounds=bounds_for(shape, len(points), np.random.default_rng(seed)))


def contrast(one, other):
    """The WCAG contrast ratio of two colours."""

    def luminance(colour):
        parts = np.array(list(bytes.fromhex(colour[1:]))) / 255
        linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    return max(luminance(one), luminance(other)) / min(luminance(one), luminance(other))


def random_graph(seed, most=12):
    """A connected graph: sparse or complete, with costs that are distinct, tied or negative, and
    sometimes own bounds."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(3, most + 1))
    matrix = [
        rng.random((n, n)),
        rng.integers(0, 4, (n, n)),
        rng.integers(-9, 9, (n, n)),
        rng.normal(-3, 1, (n, n)),
    ][seed % 4] + np.outer(rng.integers(0, 2, n), np.ones(n)) * rng.choice([0, -5])
    present = rng.random((n, n)) < rng.choice([0.1, 0.2, 0.3, 0.6, 1])
    present[[rng.integers(v) for v in range(1, n)], range(1, n)] = True
    edges = np.argwhere(np.triu(present, 1))
    bounds = rng.choice([None, None, 2, 3, 4], n).tolist() if seed % 3 == 0 else None
    return dt.Instance.from_edges(n, edges, matrix[tuple(edges.T)], bounds=bounds)


def tight_graph(seed, most):
    """As `random_graph`, but every third has bounds from 1 to 3, with room for a tree."""
    graph, rng = random_graph(seed, most), np.random.default_rng(seed)
    if seed % 3 != 1:
        return graph
    n, edges = len(graph), graph.costs.edges()
    while (bounds := rng.integers(1, 4, n)).sum() < 2 * n - 2:
        pass
    return dt.Instance.from_edges(n, edges, graph.costs.of(edges), bounds=bounds.tolist())


def graph_with_a_gap():
    """At δ = 2 the MST weighs 37, the best Lagrangian bound is 47, and the optimum is 51."""
    edges = [(0, 3), (0, 5), (1, 2), (2, 3), (0, 4), (3, 4), (1, 5)]
    return dt.Instance.from_edges(6, edges, [3, 5, 7, 8, 14, 18, 19], labels="ABCDEF")


def every_kind(seed, n=7):
    """An instance of each kind, by name."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 60, (n, 2))
    costs = np.triu(rng.integers(1, 40, (n, n)), 1)
    return {
        "points": dt.Instance(points),
        "own bounds": dt.Instance(points, bounds=[3, *[None] * (n - 2), 2]),
        "places": dt.Instance(points, metric="great-circle"),
        "matrix": dt.Instance.from_costs(costs + costs.T),
        "sparse graph": random_graph(4 * seed + 2, n),
    }
