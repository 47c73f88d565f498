"""Multistart hill-climbing on RPM's table of alleles."""

import numpy as np

from degtree_core.algorithms.growth import alleles
from degtree_core.algorithms.growth.decoding import Decoding
from degtree_core.algorithms.growth.narration import ClimbNarrator
from degtree_core.algorithms.growth.prim import check_spanning
from degtree_core.algorithms.growth.replay import Rankings
from degtree_core.algorithms.mst.narration import finish
from degtree_core.cancelling import cancelled, report_progress
from degtree_core.model.algorithm import ROOT, SEED, Algorithm, Option, Problem, Steps
from degtree_core.model.steps import Step

PSEUDOCODE = (
    "draw a random table of alleles; T ← the tree that RPM grows from it",
    "for a set number of tries:",
    "    change one allele, and grow the tree again",
    "    if it is lighter than T: keep it; else undo the change",
    "    after many failures in a row: start a new climb from a new table",
    "return the lightest tree seen",
)


def mhc(problem: Problem) -> Steps:
    """Hill-climbing with restarts (Knowles and Corne, 2000). No guarantee.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0)], "mhc", delta=2, evaluations=200).edges
    [(0, 1), (0, 3), (1, 2)]
    """
    n, delta, options = problem.n, problem.delta, problem.options
    rng, rate = np.random.default_rng(options["seed"]), options["allele_rate"]
    rows, bounds, narrator = (
        Rankings(problem.costs),
        problem.bounds.tolist(),
        ClimbNarrator(problem.instance),
    )

    def decode(table: list[list[int]]) -> Decoding:
        return Decoding(rows, bounds, options["root"], table)

    def with_table(step: Step, climb: Decoding, changed: tuple[int, int] | None = None) -> Step:
        step.listing = alleles.AlleleTable(climb.alleles, changed) if problem.narrated else None
        return step

    best = current = decode(alleles.draw(rng, n, delta, rate))
    yield with_table(narrator.start(1, current.edges(), current.weight), current)
    failures = 0
    for done in range(1, options["evaluations"] + 1):
        report_progress(done / options["evaluations"])
        if cancelled():
            break
        v, degree, allele = alleles.mutation(rng, current.alleles, rate)
        failures += 1
        if current.improves(v, degree, allele):
            table = [row[:] for row in current.alleles]
            was, table[v][degree] = table[v][degree], allele
            current, failures = decode(table), 0
            step = narrator.kept(4, current.edges(), current.weight, done, (v, was, allele))
            yield with_table(step, current, (v, degree))
        elif failures >= options["restart_after"]:
            current, failures = decode(alleles.draw(rng, n, delta, rate)), 0
            yield with_table(narrator.restart(5, current.edges(), current.weight, done), current)
        if current.weight < best.weight:
            best = current
    yield with_table(narrator.back_to_best(6, best.edges(), best.weight), best)
    check_spanning(problem, best.edges())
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
        Option(
            "restart_after",
            "Restart after",
            "int",
            250,
            "This many failed tries in a row start a new climb.",
            1,
            10**8,
        ),
    ),
    max_points=2000,
    anytime=True,
    slow=True,
    least_bound=2,
    needs="any",
)
