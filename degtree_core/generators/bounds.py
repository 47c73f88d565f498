"""Random degree bounds. Each pattern allows a tree at every δ."""

import numpy as np


def mixed_bounds(rng: np.random.Generator, n: int) -> list[int | None]:
    """Half of the vertices get a bound of 2, a tenth one of 4, and the rest keep δ."""
    pattern = [2, None, 2, 4, 2, None, 2, None, 2, None]
    return [pattern[rank % len(pattern)] for rank in rng.permutation(n)]


def hub_bounds(rng: np.random.Generator, n: int) -> list[int | None]:
    """In every ten vertices, a hub with six ports, and four terminals with one."""
    pattern = [6, 1, None, 1, None, 1, None, 1, None, None]
    return [pattern[rank % len(pattern)] for rank in rng.permutation(n)]
