"""Seeded instances: point sets on a 10,000 × 10,000 field, and graphs."""

import math
import numbers
from collections.abc import Callable, Iterator
from functools import partial
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators.bounds import hub_bounds, mixed_bounds
from degtree_core.generators.graphs import (
    GraphMaker,
    fractional_graph,
    random_costs,
    sparse_graph,
    star_costs,
)
from degtree_core.generators.special import (
    FIELD,
    USUAL_MIX,
    Plot,
    StarMix,
    lone_star,
    special_parts,
)
from degtree_core.geometry.points import MAX_POINTS, Floats, check_count
from degtree_core.model.instance import Instance, with_costs

Parts = Iterator[Plot | Floats]


def _uniform(rng: np.random.Generator, n: int) -> Parts:
    yield rng.uniform(0, FIELD, (n, 2))


def _clusters(rng: np.random.Generator, n: int) -> Parts:
    count = max(2, round(math.sqrt(n) / 2))
    centres = rng.uniform(0.1 * FIELD, 0.9 * FIELD, (count, 2))
    spread = rng.normal(0, 0.08 * FIELD / math.sqrt(count), (n, 2))
    points = centres[rng.integers(count, size=n)] + spread
    yield FIELD - np.abs(FIELD - np.abs(points))  # strays are mirrored back into the field


def _grid(rng: np.random.Generator, n: int) -> Parts:
    side = math.isqrt(n - 1) + 1
    row, column = np.divmod(np.arange(n), side)
    yield (np.column_stack([column, row]) + 0.5) * (FIELD // side)


class Kind(NamedTuple):
    title: str
    parts: Callable[[np.random.Generator, int], Parts] = _uniform
    least: int = 1
    fixed: bool = False
    """A fixed kind always has `least` points."""
    bounds: Callable[[np.random.Generator, int], list[int | None]] | None = None
    graph: GraphMaker | None = None
    """It makes costs, in place of the points of `parts`."""
    most: int = MAX_POINTS


KINDS = {
    "uniform": Kind("Uniform", _uniform),
    "special": Kind("Special (stars)", special_parts, 11),
    "clusters": Kind("Clusters", _clusters),
    "grid": Kind("Grid", _grid),
    "star4": Kind("Star of 4", partial(lone_star, 4), 5, fixed=True),
    "star5": Kind("Star of 5", partial(lone_star, 5), 6, fixed=True),
    "mixed": Kind("Mixed bounds", _uniform, bounds=mixed_bounds),
    "hubs": Kind("Hubs and terminals", _uniform, bounds=hub_bounds),
    "graph": Kind("Sparse graph", graph=sparse_graph),
    "random-costs": Kind("Random costs", graph=random_costs, most=MAX_COMPLETE),
    "star-costs": Kind("Star costs", graph=star_costs, most=MAX_COMPLETE),
    "fractional": Kind("Fractional LP", least=8, graph=fractional_graph),
}


def checked_size(kind: Any, n: Any, seed: Any) -> int:
    """How many points this request gives, or an error that says what is wrong with it."""
    if not isinstance(kind, str) or kind not in KINDS:
        raise DegtreeError(f"There is no generator {brief(kind)}; choose from {', '.join(KINDS)}.")
    if not isinstance(seed, numbers.Integral) or not 0 <= int(seed) < 2**63:
        raise DegtreeError(f"The seed must be a whole number of 0 or more, not {brief(seed)}.")
    chosen = KINDS[kind]
    if chosen.fixed:
        return chosen.least
    if not isinstance(n, numbers.Integral) or int(n) < chosen.least:
        raise DegtreeError(f"A {kind} instance needs n of at least {chosen.least}, not {brief(n)}.")
    check_count(int(n))
    if int(n) > chosen.most:
        raise DegtreeError(f"A {kind} instance has at most {chosen.most:,} vertices, not {n:,}.")
    return int(n)


def parts_of(kind: str, rng: np.random.Generator, n: int, mix: StarMix) -> Parts:
    """The stars and the loose points of an instance in the plane, in the order of their making."""
    return special_parts(rng, n, mix) if kind == "special" else KINDS[kind].parts(rng, n)


def mix_of(instance: Instance) -> StarMix:
    """The shares and size of the stars with which an instance was generated."""
    about = instance.generator or {}
    return StarMix(**{name: about[name] for name in StarMix._fields if name in about})


def generate(
    kind: str,
    n: int = 30,
    seed: int = 0,
    *,
    four_stars: float = USUAL_MIX.four_stars,
    five_stars: float = USUAL_MIX.five_stars,
    star_size: float = USUAL_MIX.star_size,
) -> Instance:
    """Generate an instance. The same arguments always give the same one.

    Args:
        kind: Points in the plane: "uniform", "special", "clusters", "grid", "star4" or "star5";
            with own bounds, "mixed" or "hubs". Graphs with whole costs: "graph" (sparse),
            "random-costs", "star-costs" (its MST is a star) or "fractional" (at δ = 3, the first
            LP of `singh-lau` is fractional).
        n: The number of vertices. A single star has its own size, whatever `n` is.
        seed: A whole number of 0 or more.
        four_stars: For "special", the share of the points that are centres of stars of four.
        five_stars: The same for stars of five. A share above 0 gives at least one star.
        star_size: For "special", the size of the stars over the usual one, from 0.05 to 1.5.

    >>> generate("special", 11, seed=1).generator["stars"]
    [[0, 1, 2, 3, 4], [5, 6, 7, 8, 9, 10]]
    """
    n = checked_size(kind, n, seed)
    chosen, rng = KINDS[kind], np.random.default_rng(seed)
    name, about = f"{kind}-{n}-seed{seed}", {"kind": kind, "n": n, "seed": int(seed)}
    mix = StarMix(four_stars, five_stars, star_size)
    if mix != USUAL_MIX:
        if kind != "special":
            raise DegtreeError(
                f"Only a special instance has a share and size of stars, not {kind}."
            )
        mix.check(n)
        about |= {name: float(value) for name, value in mix._asdict().items()}
    if chosen.graph:  # with letters for names, a number in the picture is always a cost
        letters = ascii_uppercase[:n] if n <= len(ascii_uppercase) else None
        return with_costs(*chosen.graph(rng, n), name, letters, generator=about)
    blocks, stars, start = [], [], 0
    for part in parts_of(kind, rng, n, mix):
        blocks.append(part.points() if isinstance(part, Plot) else part)
        if isinstance(part, Plot):
            stars.append(list(range(start, start + len(blocks[-1]))))
        start += len(blocks[-1])
    about |= {"stars": stars} if stars else {}
    bounds = chosen.bounds(rng, n) if chosen.bounds else None
    return Instance(np.vstack(blocks), name, generator=about, bounds=bounds)
