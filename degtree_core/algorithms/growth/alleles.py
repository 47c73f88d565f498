"""The allele table of the randomised primal method."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.model.algorithm import Option
from degtree_core.model.steps import Candidate, Listing, State
from degtree_core.model.words import among


def columns(n: int, delta: int) -> int:
    """One column for each degree below δ, from 0. Higher degrees use the last column."""
    return min(delta, n)


def allele_at(table: list[list[int]], vertex: int, degree: int) -> int:
    row = table[vertex]
    return row[min(degree, len(row) - 1)]


def draw(rng: np.random.Generator, n: int, delta: int, rate: float) -> list[list[int]]:
    """Alleles are 1 + ⌊X⌋, with X exponential."""
    table: list[list[int]] = (
        1 + rng.exponential(1 / rate, (n, columns(n, delta))).astype(int)
    ).tolist()
    return table


def mutation(rng: np.random.Generator, table: list[list[int]], rate: float) -> tuple[int, int, int]:
    """A random cell, and a draw from the alleles' distribution that differs from its value."""
    v, degree = divmod(int(rng.random() * len(table) * len(table[0])), len(table[0]))
    old = table[v][degree]
    while True:
        # The exponential distribution is memoryless, so a draw that must exceed 1 is 1 + a fresh
        # draw.
        allele = 1 + (old == 1) + int(rng.exponential(1 / rate))
        if allele != old:
            return v, degree, allele


def in_force(n: int, delta: int, options: Mapping[str, Any]) -> list[list[int]]:
    """The table given in the options, or else the one that their seed draws."""
    table: list[list[int]] | None = options.get("alleles")
    if table is None:
        return draw(np.random.default_rng(options["seed"]), n, delta, options["allele_rate"])
    if len(table[0]) < columns(n, delta):
        raise DegtreeError(f"alleles needs {delta} columns, one for each degree from 0 to δ − 1.")
    return table


RATE = Option(
    "allele_rate",
    "Allele rate",
    "float",
    2.0,
    "The higher the rate, the more alleles are 1. At a rate of 2, 86% of them are.",
    0.1,
    50,
)
TABLE = Option(
    "alleles",
    "Allele table",
    "table",
    None,
    "A row for each vertex and a column for each degree. By default it is drawn from the seed.",
    fill=in_force,
)


class AlleleTable:
    """A table as it stands at a step of `mhc`, which is that step's listing. `changed` is the
    vertex and degree of the allele that the step has mutated."""

    SHOWN = 40

    def __init__(self, table: list[list[int]], changed: tuple[int, int] | None = None) -> None:
        self.cells, self.changed = np.array(table, dtype=np.uint16), changed

    def __call__(self, state: State) -> Listing:
        n, width = self.cells.shape
        first = self.changed[0] if self.changed else 0
        rows = []
        for v in [first, *(v for v in range(min(n, self.SHOWN)) if v != first)]:
            cells = enumerate(self.cells[v].tolist())
            value = "  ".join(
                f"[{one}]" if (v, d) == self.changed else str(one) for d, one in cells
            )
            rows.append(Candidate(f"vertex {state.instance.label(v)}", value))
        degrees = f"degrees 0 to {width - 1}" if width > 1 else "degree 0"
        return Listing(f"Table of alleles, for {degrees} ({among(len(rows), n)})", rows)
