"""The paper's study, without MHC and what goes beyond the paper."""

import tempfile

import degtree_core as dt
from degtree_core.experiments import paper_study, run_study
from degtree_core.experiments.plan import DEFAULT_ALGORITHMS
from degtree_core.processes import ProcessPool
from tests.benchmarks.measure import report, timed

PAPER_HOURS = 14


def run():
    names = [name for name in DEFAULT_ALGORITHMS if not dt.ALGORITHMS[name].anytime]
    with tempfile.TemporaryDirectory() as folder, ProcessPool() as pool:
        seconds, runs = timed(run_study, paper_study(algorithms=names), folder, pool)
    work = (
        f"{len(runs):,} runs in {seconds:.0f} s: speed over the paper's 14 hours, "
        "on another machine"
    )
    report(work, PAPER_HOURS * 3600 / seconds, "{:,.0f}×")
