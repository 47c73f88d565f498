"""The table of algorithms. Everything else learns their names from here."""

from collections.abc import Mapping
from types import MappingProxyType

from degtree_core.algorithms import (
    adoption,
    bcls,
    chan,
    christofides,
    cube2,
    dnls,
    double_tree,
    exact,
    exact_b,
    fls,
    kry,
    mhc,
    mst,
    polish,
    polish_b,
    prim,
)
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators.replay import STAR_MAKING
from degtree_core.model.algorithm import Algorithm

_ROWS = (
    mst.MST,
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
)
ALGORITHMS: Mapping[str, Algorithm] = MappingProxyType({row.name: row for row in _ROWS})


def lookup(algorithm: str | Algorithm) -> Algorithm:
    if isinstance(algorithm, Algorithm):
        return algorithm
    if algorithm == STAR_MAKING.name:  # it runs like an algorithm, but solves nothing
        return STAR_MAKING
    if isinstance(algorithm, str) and algorithm in ALGORITHMS:
        return ALGORITHMS[algorithm]
    raise DegtreeError(
        f"There is no algorithm {brief(algorithm)}; choose from {', '.join(ALGORITHMS)}."
    )
