"""What a rule of one's own costs beside the built-in DNLS, and what showing the locks costs."""

import re
import tempfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

import degtree_core as dt
from degtree_core import running
from degtree_core.algorithms.swaps import locks
from degtree_core.catalogue import Catalogue
from tests.benchmarks.measure import race, report

FRAME = 1 / 60
MANUAL = Path(__file__).parents[2] / "docs/swap-rules.md"


def without_forbidden(points):
    with patch.object(locks, "FORBIDDEN_UP_TO", 0):
        dt.trace(points, "dnls", 2)


def run():
    with tempfile.TemporaryDirectory() as folder:
        plugin = Path(folder, "mine.py")
        source = re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
        plugin.write_text(source, "utf-8")
        mine = Catalogue([str(plugin)])["my-dnls"]
        dt.solve(dt.generate("uniform", 1000), "dnls", 2)
        for n in (30, 300):
            points = dt.generate("uniform", n, 1)
            own, built_in = race(*(partial(dt.solve, points, one, 2) for one in (mine, "dnls")))
            report(f"the manual's rule over `dnls`, δ = 2, n = {n}", own / built_in, "{:.0f}×")
        for delta in (3, 2):
            points = dt.generate("special", 30, 1)
            [seconds] = race(partial(running.watch, points, mine, delta, {}, "moves"), rounds=9)
            work = f"the same while dragging among 30 special points, δ = {delta}: frames a run"
            report(work, seconds / FRAME, "{:.2f}")
    for n in (1000, 10_000):
        points = dt.generate("uniform", n, 4)
        shown, hidden = race(
            partial(dt.trace, points, "dnls", 2), partial(without_forbidden, points)
        )
        work = f"`trace` of `dnls`, δ = 2, n = {n:,}, over one that seeks no forbidden swaps"
        report(work, shown / hidden, "{:.1f}×")
