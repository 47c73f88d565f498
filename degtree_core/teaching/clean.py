"""Homework's clean instances, for the window: legible, with moves to make and no near ties."""

from copy import copy

import numpy as np

from degtree_core.model.instance import Instance
from degtree_core.teaching.tutor import tutors

POINTS_EXERCISE, GRAPH_EXERCISE = "exercise", "graph-exercise"
EXERCISES = {POINTS_EXERCISE: "Clean exercise", GRAPH_EXERCISE: "Clean exercise on a graph"}
"""The titles of the two kinds."""

SHORTEST = 0.06
"""An MST edge shorter than this share of the picture has no room for its length and its names."""


def clean_instance(kind: str, algorithm: str, delta: int, n: int | None, seed: int) -> Instance:
    """An instance that suits this algorithm, and is nobody's homework.

    An algorithm that has no homework gets one for a swap search, whose MST has overloaded
    vertices. An `n` that homework does not offer gives the usual size.
    """
    from degtree_core.teaching.homework import variants  # slow to import

    if algorithm not in variants.SERVED or delta not in variants.PLANS:
        algorithm = next(name for name in variants.SERVED if tutors()[name].locks)
        delta = min(delta, 4)
    size = n if n and variants.FEWEST <= n <= variants.MOST else None
    on = variants.GRAPH if kind == GRAPH_EXERCISE else variants.POINTS
    exercise = variants.exercise(algorithm, delta, size, seed, on)
    instance = copy(variants.variant(exercise, "", variants.EXAMPLE).solution.instance)
    instance.name = f"{kind}-{exercise.n}-seed{seed}"
    instance.generator = {"kind": kind, "n": exercise.n, "seed": seed}
    return instance


def is_crowded(instance: Instance) -> bool:
    """Are some vertices too close together for a student to read a move off the picture?"""
    if not len(instance.mst):
        return False
    at = instance.positions
    spans = np.hypot(*(at[instance.mst[:, 0]] - at[instance.mst[:, 1]]).T)
    return bool(spans.min() < SHORTEST * np.ptp(at, axis=0).max())
