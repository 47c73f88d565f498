"""The replay of the star generator. It proves nothing, but is played as a proof is."""

from degtree_core.generators.replay import STAR_MAKING, make_stars
from degtree_core.model.algorithm import Steps
from degtree_core.proofs.claim import Claim, Prover


def steps(prover: Prover) -> Steps:
    for step in make_stars(prover.problem):
        prover.edges.update(step.add)
        yield step


STARS = Claim(
    STAR_MAKING.name,
    STAR_MAKING.title,
    STAR_MAKING.summary,
    "The points are as the generator made them.",
    STAR_MAKING.pseudocode,
    steps,
    algorithm="mst",
    max_points=STAR_MAKING.max_points,
)
