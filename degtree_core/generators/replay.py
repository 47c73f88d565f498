"""Replays how an instance's stars were generated, as a trace like any other."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.generators import generate, mix_of, parts_of
from degtree_core.generators.special import Plot
from degtree_core.generators.stars import LONGEST, StarStage
from degtree_core.geometry.points import Floats
from degtree_core.model.algorithm import PAPER, Algorithm, Problem, Steps
from degtree_core.model.instance import Instance
from degtree_core.model.steps import HIDDEN, PLAIN, Overlay, Step
from degtree_core.model.words import listed, number

PSEUDOCODE = (
    "for each star of D leaves (in a special instance, block out a square):",
    "    draw D angles of at least 60°",
    "    for D − 2 rounds: redraw each radius within its allowed range",
    "    scale the longest edge to L",
    "    rotate",
    "scatter the other points outside the squares",
    "the MST contains every star",
)
MAX_POINTS = 2000


def has_stars(instance: Instance) -> bool:
    return "stars" in (instance.generator or {})


def make_stars(problem: Problem) -> Steps:
    about, mix = problem.instance.generator or {}, mix_of(problem.instance)
    if not has_stars(problem.instance) or not np.array_equal(
        generate(about.get("kind", ""), problem.n, about.get("seed", -1), **mix._asdict()).points,
        problem.points,
    ):
        raise DegtreeError(
            "These points did not come from star4, star5 or special as they are now."
        )
    yield Step("mark", 1, "The field starts empty.", marks=dict.fromkeys(range(problem.n), HIDDEN))
    placed, walls, spokes = 0, np.empty((0, 4)), set()
    for part in parts_of(about["kind"], np.random.default_rng(about["seed"]), problem.n, mix):
        vertices = range(placed, placed + len(part.points() if isinstance(part, Plot) else part))
        placed, shown = vertices.stop, dict.fromkeys(vertices, PLAIN)
        if not isinstance(part, Plot):
            yield Step(
                "mark", 6, f"The other {len(part):,} points fall outside the squares.", marks=shown
            )
            continue
        if part.half:
            corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * part.half + (part.x, part.y)
            walls = np.vstack([walls, np.hstack([corners, np.roll(corners, 1, axis=0)])])
            text = (
                f"Block out a square of side {number(2 * part.half)}: no other point may enter it."
            )
            yield Step(
                "show", 1, text, backdrop=[Overlay("zone", "blocked square", segments=walls)]
            )
        yield from _sketches(part, [problem.instance.label(v) for v in vertices[1:]])
        star = [(vertices[0], leaf) for leaf in vertices[1:]]
        spokes.update(star)
        turn = math.degrees(part.stages[-1].bearings[0])
        yield Step(
            "add", 5, f"Rotate by {turn:.0f}°. The star is its own MST.", add=star, marks=shown
        )
    rest = [link for link in problem.mst if link not in spokes]
    yield Step(
        "add" if rest else "phase", 7, "In the MST every centre keeps exactly its leaves.", add=rest
    )


def _sketches(plot: Plot, names: Sequence[str]) -> Iterator[Step]:
    """The steps before a star is rotated into place. Its leaves have their `names` already."""
    centre, longest = np.array([plot.x, plot.y]), max(plot.stages[-1].radii)
    # Before scaling, radii are in units; they are drawn so that every range fits within L.
    unit = longest / LONGEST * 0.95
    for stage in plot.stages[:-1]:
        if stage.name == "scale":
            leaf = names[int(np.argmax(stage.radii))]
            text = (
                f"Scale the star until its longest edge, to leaf {leaf}, is L = {number(longest)}."
            )
            yield Step("show", 4, text, overlays=[_sketch(stage, centre, 1.0, names)])
            continue
        overlays = [*_ranges(stage, centre, unit), _sketch(stage, centre, unit, names)]
        if stage.name == "angles":
            angles = listed(f"{math.degrees(angle):.0f}°" for angle in stage.angles)
            text = f"Draw the angles, from leaf {names[0]} on: {angles}. Every radius starts at 1."
            yield Step("show", 2, text, overlays=overlays)
        else:
            low, high = stage.allowed(stage.leaf)
            text = (
                f"Leaf {names[stage.leaf]} may lie from {low:.3f} to {high:.3f} from the centre, "
                "and still no two leaves are closer than the longer of their edges. "
                f"It draws {stage.radii[stage.leaf]:.3f}."
            )
            yield Step("show", 3, text, overlays=overlays)


def _sketch(stage: StarStage, centre: Floats, unit: float, names: Sequence[str]) -> Overlay:
    leaves, turns = centre + stage.leaves() * unit, np.degrees([*stage.bearings, math.tau])
    return Overlay(
        "sketch",
        "star in the making",
        segments=np.hstack([np.tile(centre, (len(leaves), 1)), leaves]),
        spots=np.vstack([centre, leaves]),
        notes=["", *names],
        angles=[(*centre.tolist(), start, end) for start, end in pairwise(turns.tolist())],
    )


def _ranges(stage: StarStage, centre: Floats, unit: float) -> list[Overlay]:
    """Where each leaf may lie, with the range of the leaf that moves picked out."""
    bars = []
    for leaf, bearing in enumerate(stage.bearings):
        ray = unit * np.array([math.cos(bearing), math.sin(bearing)])
        bars.append(np.concatenate([centre + end * ray for end in stage.allowed(leaf)]).tolist())
    moving = [bars.pop(stage.leaf)] if stage.leaf >= 0 else []
    return [
        Overlay("halo", "allowed range of a leaf", segments=bars),
        Overlay("accent", "range of the leaf that moves", segments=moving),
    ]


STAR_MAKING = Algorithm(
    "stars",
    "Star generator",
    make_stars,
    PSEUDOCODE,
    family="Generators",
    summary="How the stars of this instance were made.",
    citation=PAPER,
    max_points=MAX_POINTS,
    bounded=False,
)
