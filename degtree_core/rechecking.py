"""A stored solution may have been edited, so its figures are worked out again."""

from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.io.documents import Document, solution_of
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.solution import false_figures, measured_again, shape_faults
from degtree_core.model.trace import Trace, still


def rechecked(document: Document) -> tuple[Document, str]:
    """The document with true figures, and what was wrong with it. That is empty if nothing was.

    A trace with false figures loses its steps, whose sentences quote them.
    """
    if (stored := solution_of(document)) is None or isinstance(document, Demonstration):
        return document, ""
    algorithm = ALGORITHMS.get(stored.algorithm)
    figures = false_figures(stored, algorithm.objective if algorithm else None)
    delta = None if algorithm and not algorithm.bounded else stored.delta
    unfinished = isinstance(document, Trace) and document.stuck
    shape = [] if unfinished else shape_faults(stored.instance, stored.edges, delta)
    if not (shape or figures):
        return document, ""
    text = "This is not a valid solution: " + "; ".join(shape + figures[:1]) + "."
    if not figures:
        return document, text
    true = measured_again(stored, algorithm.objective if algorithm else "weight")
    text += " Perhaps the file was edited. Its figures have been worked out again"
    if isinstance(document, Trace) and len(document) > 1:
        return still(true), text + ", and its steps are left out."
    return still(true) if isinstance(document, Trace) else true, text + "."
