"""Checks of the arguments from which a study is made."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.errors import DegtreeError, brief


def as_list(values: Any, what: str, example: str) -> list[Any]:
    """Any list, range or array, with numpy's scalars turned into Python's."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise DegtreeError(f"{what} must be a list such as {example}, not {brief(values)}.")
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def algorithm_names(algorithms: Any) -> list[str]:
    known = [lookup(one) for one in as_list(algorithms, "algorithms", '["dnls", "prim"]')]
    for algorithm in known:
        if ALGORITHMS.get(algorithm.name) is not algorithm:
            raise DegtreeError(
                f"A series names built-in algorithms, not {brief(algorithm.name)}. Put your own "
                "in a file, and give that to the study as one of its plugins."
            )
    return list(dict.fromkeys(algorithm.name for algorithm in known))


def settle(frozen: object, **values: object) -> None:
    """Set fields of a frozen dataclass to their checked values."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def path_list(paths: Any, what: str) -> tuple[str, ...]:
    """One path, or a list of them."""
    given = [paths] if isinstance(paths, str | os.PathLike) else as_list(paths, what, '["folder"]')
    if not all(isinstance(path, str | os.PathLike) for path in given):
        raise DegtreeError(f"{what} must be paths, not {brief(paths)}.")
    return tuple(os.fspath(path) for path in given)
