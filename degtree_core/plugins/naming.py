"""Which files are plugins, and what their algorithms are called."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.algorithms.swaps.variants import VARIANTS
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.files import FilePath
from degtree_core.io.folders import files_under, short_names
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import printable


def plugin_files(paths: Iterable[FilePath]) -> list[Path]:
    """The files named, and the Python files anywhere in the folders named.

    In a folder, a name that starts with _ marks a helper module, which is left out.
    """
    return files_under(
        paths, "Python file", lambda path: path.suffix == ".py" and not path.name.startswith("_")
    )


def told_apart(defined: Sequence[tuple[Path, Algorithm]]) -> list[Algorithm]:
    """The algorithms of these files. Where a name is not unique, the file's name is added."""
    for (path, name), times in Counter((path, one.name) for path, one in defined).items():
        if times > 1:
            raise DegtreeError(f"{path} defines {times} algorithms called {brief(name)}.")
    uses = Counter([*ALGORITHMS, *VARIANTS, *(algorithm.name for _, algorithm in defined)])
    files = short_names([path for path, _ in defined])
    endings = [f" ({files[path]})" if uses[one.name] > 1 else "" for path, one in defined]
    return [
        replace(one, name=printable(one.name + ending), title=printable(one.title + ending))
        for (_, one), ending in zip(defined, endings, strict=True)
    ]
