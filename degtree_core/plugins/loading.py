"""Running a plugin's file to see what it defines."""

import contextlib
import os
import runpy
import sys
import traceback
from pathlib import Path

from degtree_core import running
from degtree_core.algorithms.plain_function import from_function
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.errors import DegtreeError, InvalidRun
from degtree_core.io.files import read_bytes
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import printable


def place_of(path: str, error: BaseException) -> str:
    """The plugin's name, with its line at which the error arose."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    if isinstance(error, SyntaxError) and error.filename == path:
        lines = [error.lineno]
    return Path(path).name + (f", line {lines[-1]}" if lines else "")


def failure_in(path: str, error: BaseException) -> DegtreeError:
    """An error of a plugin as a message that names its file and line."""
    text = error.msg if isinstance(error, SyntaxError) and error.filename == path else str(error)
    kind = "" if isinstance(error, DegtreeError) else f"{type(error).__name__}: "
    message = printable(f"{place_of(path, error)}: {kind}{text}".rstrip(".: ") + ".")
    return InvalidRun(message) if isinstance(error, InvalidRun) else DegtreeError(message)


def load(path: str) -> list[Algorithm]:
    """Run a plugin's file, and return the algorithms that it defines."""
    read_bytes(path)
    folder = str(Path(os.path.realpath(path)).parent)
    if folder not in sys.path:  # last, so that its siblings can be imported but shadow nothing
        sys.path.append(folder)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            names = runpy.run_path(path, run_name="degtree_plugin")
    except (Exception, SystemExit) as error:
        raise failure_in(path, error) from None
    algorithms = [
        algorithm
        for algorithm in names.values()
        if isinstance(algorithm, Algorithm) and algorithm not in ALGORITHMS.values()
    ]
    if not algorithms:
        solve = names.get("solve")
        if not callable(solve) or solve is running.solve:
            raise DegtreeError(
                f"{Path(path).name} defines no degtree_core.Algorithm, and no function "
                "solve(problem) that returns edges."
            )
        algorithms = [from_function(solve, Path(path).stem)]
    for algorithm in algorithms:
        texts = (
            [algorithm.name, algorithm.title, *algorithm.pseudocode]
            if isinstance(algorithm.pseudocode, list | tuple)
            else [None]
        )
        if not callable(algorithm.run) or not all(isinstance(text, str) for text in texts):
            raise DegtreeError(
                f"{path}: an Algorithm takes a name, a title, "
                "a generator function and a list of lines."
            )
    return algorithms


def reload(path: str, name: str) -> Algorithm:
    """The file is read again for each use, so an edit shows at once."""
    algorithm = next((algorithm for algorithm in load(path) if algorithm.name == name), None)
    if algorithm is None:
        raise DegtreeError(f"{path} no longer defines {name}.")
    return algorithm
