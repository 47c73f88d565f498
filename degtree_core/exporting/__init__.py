"""Pictures, animations and trees as files."""

import os
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core import desktop
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.errors import DegtreeError, brief
from degtree_core.exporting import writing
from degtree_core.exporting.request import PICTURES, PROGRAMS, Request
from degtree_core.io.documents import Document
from degtree_core.io.files import FilePath, write_atomically
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution, measured
from degtree_core.model.trace import Trace, still
from degtree_core.render.framing import PLAIN_FRAMING, WIDTH, Framing
from degtree_core.render.portrait import heading_of, portrait
from degtree_core.render.theme import THEMES


def export(
    subject: ArrayLike | Document,
    path: FilePath,
    algorithm: str | Algorithm | None = None,
    delta: int | None = None,
    *,
    step: int | None = None,
    all_steps: bool = False,
    theme: str = "light",
    practice: bool = False,
    moves: bool = False,
    width: int = WIDTH,
    legend: bool = True,
    greyscale: bool = False,
    before_and_after: bool = False,
    lengths: bool = False,
    optimum: bool = False,
    region: tuple[float, float, float, float] | None = None,
    slide: bool = False,
    **options: Any,
) -> None:
    """Write a picture, an animation, a web page or a table, as `degtree export` does.

    Qt is never imported here: PNG, PDF and GIF are painted by a process of their own.

    Args:
        subject: A `Trace`, a proof, a `Solution`, an `Instance` or points. Points give a picture
            of themselves, or a run of DNLS at δ = 3 where the file needs a tree or steps.
        path: The file. Its ending picks the format, such as .svg, .png, .pdf, .gif, .html, .tex,
            .csv or .graphml. With .lp or .mps it is the integer program, and nothing is run.
        algorithm: Run this on the subject's instance first.
        delta: The δ of that run.
        step: The step to picture, from 1. By default, the end.
        all_steps: Picture every step.
        theme: "light" or "dark".
        practice: For .html, a page on which a student makes the moves.
        moves: For .csv, a row for each move of the run, in place of the tree's edges.
        width: That of a picture of a run, in pixels.
        legend: Whether it has one.
        greyscale: Draw it in greys.
        before_and_after: Draw the move at `step`, by default the last, as two pictures.
        lengths: Write the lengths on the edges.
        optimum: Find the optimal tree, and lay it over the run's.
        region: Draw only this part of the plane: x and y of a corner, and of the opposite one.
        slide: Draw a slide, with the lit pseudocode, the candidates and the sentence.
        **options: Those of the run, as for `solve`.

    >>> dt.export(dt.generate("special", 12), "tree.svg", "dnls", delta=3)
    """
    if not isinstance(path, str | os.PathLike):
        raise DegtreeError(f"export takes what to write and then a file name, not {brief(path)}.")
    framing = Framing(
        width, legend, greyscale, before_and_after, lengths, _as_tuple(region), slide=slide
    )
    request, notes = (
        Request(Path(path), step, all_steps, theme, practice, moves, framing),
        list[str](),
    )
    request.check()
    changes_a_tree = bool(options) and isinstance(subject, Solution | Trace)
    document, options = desktop.as_document(subject, options, algorithm)
    if request.format in PROGRAMS and not isinstance(document, Demonstration):
        return writing.write_program(document, delta, request)
    asks_for_a_run = algorithm is not None or delta is not None or options or changes_a_tree

    def run() -> Trace:
        return desktop.trace_of(document, algorithm, delta, options)

    if asks_for_a_run:
        trace = run()
    elif isinstance(document, Trace):
        trace = document
    elif isinstance(document, Solution) and request.needs_steps:
        trace = writing.steps_behind(document, ALGORITHMS, run, notes)
    elif isinstance(document, Solution):
        trace = still(document)
    elif request.needs_steps or request.format not in PICTURES or optimum or lengths:
        trace = run()
    else:
        return _export_points(document, request)
    if optimum:
        known = (
            algorithm
            if isinstance(algorithm, Algorithm)
            else ALGORITHMS.get(trace.solution.algorithm)
        )
        request = writing.with_optimum(trace, request, known)
    for note in notes + writing.write(trace, request, desktop.paint):
        warnings.warn(note, stacklevel=2)
    return None


def _as_tuple(region: Any) -> Any:
    return tuple(region) if isinstance(region, list | np.ndarray) else region


def _export_points(instance: Instance, request: Request) -> None:
    if request.framing == PLAIN_FRAMING:
        scene = portrait(instance, THEMES[request.theme])
    else:  # before its first step, a run shows only its points
        scene = writing.picture(Trace(measured(instance, [], "", 2, {}), []), 0, request)
    content = writing.one_picture(scene, request.format, heading_of(instance), desktop.paint)
    write_atomically(request.path, content)
