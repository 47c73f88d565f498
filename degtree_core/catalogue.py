"""The built-in algorithms, and those of the plugin files that the user names."""

from collections.abc import Sequence

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.algorithms.swaps.variants import VARIANTS
from degtree_core.model.algorithm import Algorithm
from degtree_core.plugins.naming import plugin_files, told_apart
from degtree_core.plugins.supervision import supervised_algorithms


class Catalogue:
    """`plugins` are files, or folders of them. `own` has the names of their algorithms."""

    def __init__(self, plugins: Sequence[str] = ()) -> None:
        self.plugins = list(plugins)
        self.algorithms = dict(ALGORITHMS)
        self.own: list[str] = []
        defined = [
            (path, algorithm)
            for path in plugin_files(plugins)
            for algorithm in supervised_algorithms(str(path))
        ]
        for algorithm in told_apart(defined):
            self.add(algorithm)

    def add(self, algorithm: Algorithm) -> None:
        """Take in a plugin's algorithm, in place of any other of its name."""
        if algorithm.name not in self.algorithms:
            self.own.append(algorithm.name)
        self.algorithms[algorithm.name] = algorithm

    @property
    def choosable(self) -> dict[str, Algorithm]:
        """What a list offers: the algorithms, and DNLS's variants, which are never ranked."""
        return self.algorithms | {name: self[name] for name in VARIANTS}

    def __getitem__(self, name: str) -> Algorithm:
        return self.algorithms.get(name) or lookup(name)
