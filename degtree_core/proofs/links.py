"""Which proof answers "Why?" beside a finished run."""

from typing import NamedTuple

from degtree_core.model.algorithm import Algorithm
from degtree_core.model.guarantees import PLANE_DEGREE
from degtree_core.model.solution import Solution
from degtree_core.proofs import CLAIMS
from degtree_core.proofs.claim import Claim

REMARKS = {
    "mst": "No tree within the bounds is lighter.",
    "dnls": "DNLS always ends.",
    "degree-five": "In the plane, an MST fits any δ from 5 up.",
    "hardness": "The problem is NP-hard.",
}
"""The sentence before the link, for runs that have no guarantee to show there."""


class WhyLink(NamedTuple):
    claim: Claim
    remark: str


def why_link(algorithm: Algorithm, solution: Solution) -> WhyLink | None:
    """The proof to offer beside a run. None if no proof is about it, or if it is too large."""
    instance, name = solution.instance, algorithm.name
    roomy = instance.to_scale and instance.degree_bounds(solution.delta).min() >= PLANE_DEGREE
    if algorithm.proves:
        name = "hardness"
    if roomy and name in REMARKS:
        name = "degree-five"
    claim = CLAIMS.get(name)
    if claim is None or not 1 < len(instance) <= claim.max_points:
        return None
    return WhyLink(claim, REMARKS.get(name, ""))
