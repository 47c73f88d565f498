"""Proofs, shown step by step on the user's own instance. Each claim has a file."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from numpy.typing import ArrayLike

from degtree_core.cancelling import check_cancelled
from degtree_core.errors import DegtreeError, brief
from degtree_core.model.algorithm import Problem
from degtree_core.model.arguments import by_name
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.fit import check_connected
from degtree_core.model.instance import Instance
from degtree_core.model.solution import measured
from degtree_core.model.steps import PREMISE_FAILS
from degtree_core.proofs import (
    christofides,
    cube2,
    degree_five,
    dnls,
    double_tree,
    hardness,
    kry,
    mst,
    singh_lau,
    stars,
)
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.running import checked_delta

_CLAIMS = (
    mst.MST,
    degree_five.DEGREE_FIVE,
    hardness.HARDNESS,
    dnls.DNLS,
    double_tree.DOUBLE_TREE,
    christofides.CHRISTOFIDES,
    cube2.CUBE2,
    kry.KRY,
    singh_lau.SINGH_LAU,
)
CLAIMS: Mapping[str, Claim] = MappingProxyType({claim.name: claim for claim in _CLAIMS})


def prove(
    points: ArrayLike | Instance, claim: str, delta: int | None = None, **options: Any
) -> Demonstration:
    """Prove a claim step by step, with each inequality measured on this instance.

    It returns a sequence of `Step`s, which `export` and `show` take, and which a notebook plays.
    If the instance breaks the claim's premise, the last step has the kind "premise-fails".

    Args:
        points: An `Instance`, a networkx graph, or points as `Instance` takes them.
        claim: "mst", "degree-five", "hardness", "dnls", "double-tree", "christofides", "cube2",
            "kry" or "singh-lau".
        delta: The degree bound. By default 2 for "mst" and the paths, and otherwise 3.
        **options: `root` for "double-tree" and "kry", and `printed_rule` for "kry".

    >>> prove([(0, 0), (3, 0), (0, 4), (-3, 0)], "double-tree")[-1].holds
    (11.0, '<=', 20.0)
    """
    instance, options = by_name(points, options)
    return demonstrate(instance, claim_named(claim), delta, options)


def claim_named(name: str) -> Claim:
    """The claim with this name. The replay of the star generator counts as one, since it is played
    in the same way."""
    if name == stars.STARS.name:
        return stars.STARS
    if not isinstance(name, str) or name not in CLAIMS:
        raise DegtreeError(f"There is no claim {brief(name)}; choose from {', '.join(CLAIMS)}.")
    return CLAIMS[name]


def settled(
    claim: Claim, n: int, delta: int | None, options: Mapping[str, Any]
) -> tuple[int, dict[str, Any]]:
    """δ and the options, checked and with their defaults, for an instance of n vertices."""
    delta = claim.usual_delta if delta is None else checked_delta(delta)
    if not claim.serves(delta):
        served = f"= {claim.usual_delta}" if claim.only_delta else f"≥ {claim.least_delta}"
        raise DegtreeError(f"The claim {claim.name} is about δ {served}, not δ = {delta}.")
    if n == 0:
        raise DegtreeError("There are no points: a proof needs at least one.")
    if n > claim.max_points:
        raise DegtreeError(
            f"“{claim.title}” is shown on at most {claim.max_points:,} vertices, and this "
            f"instance has {n:,}."
        )
    known = {option.name: option for option in claim.options}
    for name in options.keys() - known.keys():
        takes = f"it takes {', '.join(known)}" if known else "it takes none"
        raise DegtreeError(f"The claim {claim.name} has no option {brief(name)}; {takes}.")
    return delta, {name: option.checked(options.get(name), n) for name, option in known.items()}


def demonstrate(
    instance: Instance, claim: Claim, delta: int | None, options: Mapping[str, Any]
) -> Demonstration:
    delta, options = settled(claim, len(instance), delta, options)
    check_connected(instance)
    delta = claim.drawn_at or delta
    prover, steps = Prover(Problem(instance, delta, options)), []
    if len(instance) == 1:
        nothing = measure((0.0, "the tree"), "<=", (0.0, "the MST"))
        steps.append(
            prover.show(1, "One vertex needs no edge, so the claim holds at once.", nothing)
        )
    for step in claim.steps(prover) if len(instance) > 1 else ():
        check_cancelled("The proof was cancelled.")
        steps.append(step)
        if step.kind == PREMISE_FAILS:
            break
    last = measured(instance, sorted(prover.edges), claim.name, delta, options)
    return Demonstration(claim.title, last, steps, claim.outline)
