"""Degree-bounded spanning trees: algorithms, traces, generators and files.

The names in `__all__` are the public interface. Submodules may change between releases.
`ALGORITHMS` is a read-only mapping from each algorithm's name to its `Algorithm`.

>>> dt.ALGORITHMS["kry"].guarantee
'weight ≤ 1.5 × MST'
"""

from degtree_core import former_names
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.algorithms.swaps.user_search import swap_search
from degtree_core.desktop import show
from degtree_core.errors import DegtreeError, NotConnected, NoTreeFits, Stuck
from degtree_core.exporting import export
from degtree_core.generators import generate
from degtree_core.io import load, save
from degtree_core.model.algorithm import Algorithm, Option, Problem
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.model.steps import Step
from degtree_core.model.trace import Trace
from degtree_core.proofs import prove
from degtree_core.proofs.lower_bound import lagrangian_bound
from degtree_core.running import check, solve, trace

former_names.install()

__all__ = [
    "ALGORITHMS",
    "Algorithm",
    "DegtreeError",
    "Instance",
    "NoTreeFits",
    "NotConnected",
    "Option",
    "Problem",
    "Solution",
    "Step",
    "Stuck",
    "Trace",
    "check",
    "export",
    "generate",
    "lagrangian_bound",
    "load",
    "prove",
    "save",
    "show",
    "solve",
    "swap_search",
    "trace",
]
