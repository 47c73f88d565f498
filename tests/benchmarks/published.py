"""`exact` and `polish` on the benchmark of Krishnamoorthy, Ernst and Sharaiha (2001).

DEGTREE_PUBLISHED names a folder of its files. Each `published.csv` in or below it lists the cases
beside it, in the columns instance, delta, weight and proved (yes or no). This prints the table of
docs/findings.md.
"""

import csv
import os
import re
import warnings
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

import degtree_core as dt
from degtree_core import jit
from tests.benchmarks.measure import report, timed


class Case(NamedTuple):
    name: str
    published: int
    was_proved: bool
    exact: dt.Solution
    exact_seconds: float
    polish: dt.Solution
    polish_seconds: float

    def cell(self):
        ours = round(self.exact.weight)
        if not self.exact.optimal:
            return f"{ours:,}, not proved ({self.published:,})"
        if ours > self.published or (self.was_proved and ours < self.published):
            return f"{ours:,}, at odds with {self.published:,}"
        if ours < self.published:
            return f"**{ours:,}** ({self.published:,})"
        return f"{ours:,}" if self.was_proved else f"{ours:,} ✓"


def read(path):
    """The published values for points round each length."""
    with warnings.catch_warnings(action="ignore"):
        return dt.load(path, metric="rounded" if path.name.startswith("crd") else None)


def cases(listing):
    with listing.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        instance, delta = read(listing.with_name(row["instance"])), int(row["delta"])
        exact_seconds, exact = timed(dt.solve, instance, "exact", delta)
        polish_seconds, polish = timed(dt.solve, instance, "polish", delta)
        facts = row["instance"], int(row["weight"]), row["proved"] == "yes"
        yield Case(*facts, exact, exact_seconds, polish, polish_seconds)


def print_table(solved):
    def place(case):
        return re.sub(r"\d", "", case.name), len(case.exact.instance), case.name

    deltas = sorted({case.exact.delta for case in solved})
    print("\n| file | n |", *(f"δ = {delta} |" for delta in deltas))
    print("|---|--:|" + "--:|" * len(deltas))
    for (_, n, name), row in groupby(sorted(solved, key=place), place):
        cells = {case.exact.delta: case.cell() for case in row}
        print(f"| {name} | {n} |", *(f"{cells.get(delta, '')} |" for delta in deltas))


@jit.forced("compiled")
def run():
    if not (folder := os.environ.get("DEGTREE_PUBLISHED")):
        report("DEGTREE_PUBLISHED names no folder", "nothing", "{}")
        return
    for delta in (2, 3):  # load the kernels
        dt.solve(dt.generate("random-costs", 100), "exact", delta)
    solved = [case for listing in Path(folder).rglob("published.csv") for case in cases(listing)]
    gaps = [100 * (case.polish.weight / case.exact.lower_bound - 1) for case in solved]
    report(f"`exact`: proved, of {len(solved)}", sum(case.exact.optimal for case in solved), "{}")
    report("`exact`: the longest run", max(case.exact_seconds for case in solved), "{:.2f} s")
    report("`polish`: optimal", gaps.count(0), "{}")
    report("`polish`: mean gap", np.mean(gaps), "{:.3f}%")
    report("`polish`: worst gap", max(gaps), "{:.2f}%")
    report("`polish`: the longest run", max(case.polish_seconds for case in solved), "{:.2f} s")
    print_table(solved)
