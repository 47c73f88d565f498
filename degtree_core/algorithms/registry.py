"""The registry of algorithms. Everything else learns their names from here."""

import re
from collections.abc import Mapping
from types import MappingProxyType

from degtree_core.algorithms.approximations import (
    adoption,
    chan,
    christofides,
    cube2,
    double_tree,
    kry,
)
from degtree_core.algorithms.branch_and_bound import branch_and_bound
from degtree_core.algorithms.exact import exact, exact_b
from degtree_core.algorithms.growth import mhc, prim
from degtree_core.algorithms.iterative_relaxation import singh_lau
from degtree_core.algorithms.low_degree import furer_raghavachari
from degtree_core.algorithms.mst import kruskal
from degtree_core.algorithms.polish import polish, polish_b
from degtree_core.algorithms.swaps import bcls, dnls, fls
from degtree_core.algorithms.swaps.variants import VARIANTS
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators.replay import STAR_MAKING
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.spelling import did_you_mean

_REGISTERED = (
    kruskal.MST,
    dnls.DNLS,
    fls.FLS,
    fls.FWLS,
    fls.FWLS_B,
    bcls.BCLS,
    prim.PRIM,
    prim.RPM,
    mhc.MHC,
    kry.KRY,
    kry.KRY_B,
    chan.CHAN3,
    chan.CHAN4,
    double_tree.DOUBLE_TREE,
    christofides.CHRISTOFIDES,
    cube2.CUBE2,
    exact.EXACT,
    exact_b.EXACT_B,
    polish.POLISH,
    polish_b.POLISH_B,
    kry.KRY4,
    adoption.ADOPTION,
    singh_lau.SINGH_LAU,
    furer_raghavachari.FURER_RAGHAVACHARI,
    branch_and_bound.BRANCH_AND_BOUND,
)
ALGORITHMS: Mapping[str, Algorithm] = MappingProxyType({one.name: one for one in _REGISTERED})


def lookup(algorithm: str | Algorithm) -> Algorithm:
    if isinstance(algorithm, Algorithm):
        return algorithm
    if algorithm == STAR_MAKING.name:  # it solves nothing, but scripts may still run it by name
        return STAR_MAKING
    if isinstance(algorithm, str) and algorithm in ALGORITHMS:
        return ALGORITHMS[algorithm]
    if isinstance(algorithm, str) and algorithm in VARIANTS:
        return VARIANTS[algorithm]
    raise DegtreeError(
        f"There is no algorithm {brief(algorithm)}; choose from {', '.join(ALGORITHMS)}."
        + did_you_mean(algorithm, ALGORITHMS)
    )


_A_NAME = re.compile(r"(?<![\w'\"/\\.–-])(?<!the )(?<!vertex )[a-z][a-z0-9-]*(?![\w'\"/\\–]|\.\w)")


def in_titles(message: str) -> str:
    """A message about a run, with each built-in algorithm under its title, such as "δ-Prim".

    The core's messages use the names that the command line and Python take, such as "prim". The
    window and the pages show only titles. A name in quotes, a path or an edge is left alone.
    """

    def titled(name: re.Match[str]) -> str:
        try:
            return lookup(name[0]).title
        except DegtreeError:
            return name[0]

    return _A_NAME.sub(titled, message)
