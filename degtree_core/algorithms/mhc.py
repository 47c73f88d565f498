"""Multistart hill-climbing on RPM's table of alleles."""

import numpy as np

from degtree_core.machinery.growth import alleles
from degtree_core.machinery.growth.decoding import Decoding
from degtree_core.machinery.growth.outside import Outside
from degtree_core.model.algorithm import ROOT, SEED, Algorithm, Option, Problem, Steps
from degtree_core.model.steps import Overlay, Step, change
from degtree_core.model.words import Saying, say
from degtree_core.narration.mst import finish

PSEUDOCODE = (
    "a ← a random allele table; T ← RPM(a)",
    "for each evaluation:",
    "    change one allele of a",
    "    if RPM(a) is lighter than T: keep it, else undo",
    "    after too many failures in a row: restart from a new table",
    "return the best tree seen",
)


def mhc(problem: Problem) -> Steps:
    n, delta, options = problem.n, problem.delta, problem.options
    rng, rate = np.random.default_rng(options["seed"]), options["allele_rate"]
    rows = Outside(problem.points, complete=True)

    def decode(table: list[list[int]]) -> Decoding:
        return Decoding(rows, delta, options["root"], table)

    def show(line: int, says: Saying, old: Decoding | None, *overlays: Overlay) -> Step:
        values = {"this climb": current.weight, "best weight": best.weight}
        return change(
            line,
            says,
            old.edges() if old else (),
            current.edges(),
            values=values,
            overlays=overlays,
        )

    best = current = decode(alleles.draw(rng, n, delta, rate))
    yield show(
        1, say("A random table grows a tree of weight {weight:n}.", weight=current.weight), None
    )
    failures = 0
    for done in range(1, options["evaluations"] + 1):
        problem.progress = done / options["evaluations"]
        if problem.expired():
            break
        v, degree, allele = alleles.mutation(rng, current.alleles, rate)
        old, failures = current, failures + 1
        if current.improves(v, degree, allele):
            table = [row[:] for row in old.alleles]
            table[v][degree] = allele
            current, failures = decode(table), 0
            best = current if current.weight < best.weight else best
            says = say(
                "Evaluation {done:,}: the allele of {v:v} at degree {degree} goes from {was} to "
                "{allele}. The tree is {saving:n} lighter, so the change is kept.",
                done=done,
                v=v,
                degree=degree,
                was=old.alleles[v][degree],
                allele=allele,
                saving=old.weight - current.weight,
            )
            yield show(4, says, old, Overlay("focus", "mutated", (), (v,)))
        elif failures >= options["restart_after"]:
            current, failures = decode(alleles.draw(rng, n, delta, rate)), 0
            best = current if current.weight < best.weight else best
            says = say(
                "Evaluation {done:,}: {count} failures in a row. "
                "Restart from a new table, at weight {weight:n}.",
                done=done,
                count=options["restart_after"],
                weight=current.weight,
            )
            yield show(5, says, old)
    old, current = current, best
    yield show(
        6, say("Return to the best tree seen, of weight {weight:n}.", weight=best.weight), old
    )
    yield finish(problem, 6, best.edges())


MHC = Algorithm(
    "mhc",
    "MHC",
    mhc,
    PSEUDOCODE,
    family="Growth",
    summary="Multistart hill-climbing: mutates RPM's alleles and keeps what helps.",
    citation="J. Knowles and D. Corne (2000)",
    options=(
        ROOT,
        SEED,
        alleles.RATE,
        Option("evaluations", "Evaluations", "int", 5000, "How many mutations to try.", 0, 10**8),
        Option("restart_after", "Restart after", "int", 250, "Failures in a row.", 1, 10**8),
    ),
    max_points=2000,
    anytime=True,
    slow=True,
)
