"""What Python asks of Qt: painting a file, and the window. Each gets a process of its own.

Qt would otherwise clash with the caller's own Qt or matplotlib, hold up a notebook's kernel, and
need a script to guard its top level. `degtree_app.for_python` is the other end.
"""

import contextlib
import numbers
import os
import subprocess
import tempfile
import threading
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from numpy.typing import ArrayLike

from degtree_core.catalogue import Catalogue
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.documents import Document, instance_of, solution_of, to_json
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.arguments import by_name
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace
from degtree_core.processes import Child, ChildDied
from degtree_core.proofs import claim_named, settled
from degtree_core.rechecking import rechecked
from degtree_core.render.scene import Frame
from degtree_core.running import check_fit, check_instance, record, settle
from degtree_core.settings import settings_for, with_instance


def show(
    subject: ArrayLike | Document | None = None,
    algorithm: str | Algorithm | None = None,
    delta: int | None = None,
    *,
    step: int | None = None,
    wait: bool = False,
    **options: Any,
) -> None:
    """Open the window, in a process of its own that stays when Python ends.

    Args:
        subject: Points, an `Instance`, a `Solution`, a `Trace` or a proof. The window gets a copy.
        algorithm: The algorithm to choose, by name, or an `Algorithm` of your own.
        delta: The δ to choose.
        step: The step to open at.
        wait: Return once the window is closed, rather than once it is open.
        **options: Those of the run, as for `solve`.

    >>> dt.show(dt.generate("special", 30), "dnls", delta=3)  # doctest: +SKIP
    """
    window = open_window(subject, algorithm, delta, step, options)
    if wait:
        window.wait()
    else:
        threading.Thread(target=window.wait, daemon=True).start()  # so that it leaves no zombie


def open_window(
    subject: ArrayLike | Document | None,
    algorithm: str | Algorithm | None,
    delta: int | None,
    step: int | None,
    options: Mapping[str, Any],
) -> subprocess.Popen[bytes]:
    check_step(step)
    document = None
    if subject is not None:
        given = options
        document, options = as_document(subject, given, algorithm)
        if len(options) < len(given) and delta is None and (stored := solution_of(document)):
            delta = stored.delta  # the instance has changed, so the window must run it again
    claim = None
    if isinstance(document, Demonstration) and algorithm is None:  # the window proves it afresh
        proved = document.solution
        claim, document = proved.algorithm, proved.instance
        delta, options = settled(
            claim_named(claim), len(document), delta or proved.delta, {**proved.options, **options}
        )
    elif isinstance(document, Demonstration):
        document = document.solution.instance
    if isinstance(algorithm, Algorithm):  # the window cannot call it, so it gets the steps
        if document is None:
            raise DegtreeError(f"show needs points to run {algorithm.name} on.")
        document = trace_of(document, algorithm, delta, options)
        algorithm, delta, options = None, None, {}
    if not claim and (algorithm is not None or delta is not None or options):
        _check_run(document, algorithm, delta, options)
    text = None if document is None else to_json(document)
    settings = text, algorithm, delta, dict(options), step, claim
    # Ending a kernel or a script must not close a window with unsaved work.
    with _child_for_qt(stays=True) as window:
        window.call("degtree_app.for_python:show", *settings)
    return window.process


def paint(kind: str, frames: Iterator[Frame], title: str) -> bytes:
    with _child_for_qt(stays=False) as painter:
        return bytes(painter.call("degtree_app.for_python:paint", kind, title, items=frames))


def as_document(
    subject: Any, options: Mapping[str, Any], algorithm: str | Algorithm | None
) -> tuple[Document, dict[str, Any]]:
    """What a caller's subject and keywords describe, and the options that are left for the run."""
    if isinstance(subject, str | os.PathLike):
        raise DegtreeError(f"{brief(subject)} is a file name: read it with degtree_core.load.")
    own = [one.name for one in algorithm.options] if isinstance(algorithm, Algorithm) else []
    instance, rest = by_name(subject, options, own)
    if not isinstance(subject, Solution | Trace):
        return instance, rest
    document, fault = rechecked(subject)
    if fault:
        warnings.warn(fault, stacklevel=3)
    changed = instance is not instance_of(subject)
    return with_instance(document, instance) if changed else document, rest


def check_step(step: object) -> None:
    if isinstance(step, bool) or not isinstance(step, numbers.Integral | None):
        raise DegtreeError(f"The step must be a whole number, not {brief(step)}.")


def trace_of(
    document: Document,
    algorithm: str | Algorithm | None,
    delta: int | None,
    options: Mapping[str, Any],
) -> Trace:
    """The run that is asked for, filled in from the document as the command line does."""
    catalogue = Catalogue()
    if isinstance(algorithm, Algorithm):
        catalogue.algorithms[algorithm.name], algorithm = algorithm, algorithm.name
    row, delta, options = settings_for(document, catalogue, algorithm, delta, options)
    return record(instance_of(document), row, delta, options)


def _check_run(
    document: Document | None, algorithm: str | None, delta: int | None, options: Mapping[str, Any]
) -> None:
    """Check the settings now, so that a bad one fails in the caller's program and not in the
    window."""
    row, delta, options = settings_for(document, Catalogue(), algorithm, delta, options)
    if document is not None and len(instance := instance_of(document)):
        check_fit(row, len(instance), delta)
        check_instance(row, instance, delta)
        settle(row, len(instance), options)


@contextlib.contextmanager
def _child_for_qt(stays: bool) -> Iterator[Child]:
    """A child process for Qt. If Qt cannot start it ends the child, so the child's last line of
    output becomes the error's message."""
    with tempfile.TemporaryFile() as printed, contextlib.ExitStack() as ending:
        child = ending.enter_context(Child(stays=stays, output=printed))
        try:
            yield child
        except ChildDied:
            printed.seek(0)
            said = printed.read().decode(errors="replace").strip().splitlines()
            cause = said[-1].removeprefix("degtree: ") if said else "Qt stopped unexpectedly."
            raise DegtreeError(cause) from None
        if stays:
            ending.pop_all()
            child.let_go()
