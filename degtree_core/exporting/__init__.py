"""Pictures, animations and trees as files."""

import os
import warnings
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from degtree_core import desktop
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.errors import DegtreeError, brief
from degtree_core.exporting import writing
from degtree_core.exporting.request import PICTURES, Request
from degtree_core.io.documents import Document
from degtree_core.io.files import FilePath, write_atomically
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace, still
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
    **options: Any,
) -> None:
    """Write what `degtree export` writes. The ending of `path` picks the format.

    `subject` is a Trace, a Solution, an Instance or points. With `algorithm`, `delta` or an
    option, that run is made on its points first. Without them, points give a picture of
    themselves, or a run of DNLS at δ = 3 where the file needs a tree or steps.

    Qt is never imported here: PNG, PDF and GIF are painted by a process of their own.
    """
    if not isinstance(path, str | os.PathLike):
        raise DegtreeError(f"export takes what to write and then a file name, not {brief(path)}.")
    request, notes = Request(Path(path), step, all_steps, theme, practice), list[str]()
    request.check()
    document = desktop.as_document(subject)
    asks_for_a_run = algorithm is not None or delta is not None or options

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
    elif request.needs_steps or request.format not in PICTURES:
        trace = run()
    else:
        return _export_points(document, request)
    for note in notes + writing.write(trace, request, desktop.paint):
        warnings.warn(note, stacklevel=2)
    return None


def _export_points(instance: Instance, request: Request) -> None:
    scene = portrait(instance, THEMES[request.theme])
    content = writing.one_picture(scene, request.format, heading_of(instance), desktop.paint)
    write_atomically(request.path, content)
