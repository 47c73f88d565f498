"""The built-in algorithms, and those of the plugin files that the user names."""

import contextlib
import json
import math
import os
import runpy
import sys
import traceback
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.algorithms.swaps.user_referee import UserRuleReferee
from degtree_core.algorithms.swaps.user_rule import UserRule
from degtree_core.cancelling import NO_TREE, cancel_scope
from degtree_core.errors import DegtreeError, InvalidRun, NoTreeFits, Stopped, Stuck, brief
from degtree_core.geometry.points import Edge, edge
from degtree_core.io.files import read_bytes
from degtree_core.io.step_json import read_step, step_object
from degtree_core.model.algorithm import Algorithm, Problem, Referee
from degtree_core.model.instance import printable
from degtree_core.model.steps import Step
from degtree_core.model.words import Words
from degtree_core.watchdog import Interrupted, Watchdog

REFEREE_SECONDS = 10
"""A plugin's rule may be asked in the window's own process, so it has this long to answer."""


class Catalogue:
    def __init__(self, plugins: Sequence[str] = ()) -> None:
        self.algorithms = dict(ALGORITHMS)
        self.own: list[str] = []
        for path in plugins:
            for algorithm in _load(path):
                if algorithm.name in self.algorithms:
                    raise DegtreeError(
                        f"{path}: there is already an algorithm called {brief(algorithm.name)}."
                    )
                # It is slow, so that it runs in a worker and can be cancelled whatever it does.
                source = os.path.realpath(path), algorithm.name
                is_swap_search = isinstance(algorithm.referee, UserRuleReferee)
                referee = _PluginReferee(UserRule(), *source) if is_swap_search else None
                run = partial(_run, *source, referee)
                self.algorithms[algorithm.name] = replace(
                    algorithm, run=run, slow=True, referee=referee, proves=False
                )
                self.own.append(algorithm.name)

    def __getitem__(self, name: str) -> Algorithm:
        return self.algorithms.get(name) or lookup(name)


def _place(path: str, error: BaseException) -> str:
    """The plugin's name, with its line at which the error arose."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    if isinstance(error, SyntaxError) and error.filename == path:
        lines = [error.lineno]
    return Path(path).name + (f", line {lines[-1]}" if lines else "")


def _failure(path: str, error: BaseException) -> DegtreeError:
    text = error.msg if isinstance(error, SyntaxError) and error.filename == path else str(error)
    kind = "" if isinstance(error, DegtreeError) else f"{type(error).__name__}: "
    message = printable(f"{_place(path, error)}: {kind}{text}".rstrip(".: ") + ".")
    return InvalidRun(message) if isinstance(error, InvalidRun) else DegtreeError(message)


def _load(path: str) -> list[Algorithm]:
    read_bytes(path)
    folder = str(Path(os.path.realpath(path)).parent)
    if folder not in sys.path:  # last, so that its siblings can be imported but shadow nothing
        sys.path.append(folder)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            names = runpy.run_path(path, run_name="degtree_plugin")
    except (Exception, SystemExit) as error:
        raise _failure(path, error) from None
    algorithms = [
        algorithm
        for algorithm in names.values()
        if isinstance(algorithm, Algorithm) and algorithm not in ALGORITHMS.values()
    ]
    if not algorithms:
        raise DegtreeError(f"{path} defines no degtree_core.Algorithm.")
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


def _reload(path: str, name: str) -> Algorithm:
    """The file is read again for each use, so an edit shows at once."""
    algorithm = next((algorithm for algorithm in _load(path) if algorithm.name == name), None)
    if algorithm is None:
        raise DegtreeError(f"{path} no longer defines {name}.")
    return algorithm


@dataclass(frozen=True)
class _PluginReferee(UserRuleReferee):
    """It holds the file's name in place of the rule's functions, so it can go to a worker."""

    path: str
    name: str

    @contextlib.contextmanager
    def in_force(self) -> Iterator[UserRule]:
        referee, watchdog = _reload(self.path, self.name).referee, Watchdog()
        if not isinstance(referee, UserRuleReferee):
            raise DegtreeError(f"{self.name} in {self.path} is no longer a swap_search.")
        try:
            with (
                contextlib.redirect_stdout(sys.stderr),
                cancel_scope(seconds=REFEREE_SECONDS),
                watchdog.on_duty(),
                watchdog,
            ):
                yield referee.functions
        except (Interrupted, Stopped) as stop:
            text = f"the rule was cancelled, or took over {REFEREE_SECONDS} s for one tree."
            raise Stopped(printable(f"{_place(self.path, stop)}: {text}")) from None
        except (Exception, SystemExit) as error:
            raise _failure(self.path, error) from None


def _run(path: str, name: str, referee: Referee | None, problem: Problem) -> Iterator[Step]:
    """A plugin's run, in which every step is checked."""
    algorithm, watchdog = _reload(path, name), Watchdog()
    try:
        with watchdog.on_duty():
            yield from _checked_steps(algorithm, referee, problem, watchdog)
    except Interrupted as stop:
        raise Stopped(printable(f"{NO_TREE} It was in {_place(path, stop)}.")) from None
    except Stopped:
        raise
    except (Stuck, NoTreeFits) as error:  # that no tree fits is not taken on a plugin's word
        raise Stuck(printable(str(error))) from None
    except (Exception, SystemExit) as error:
        raise _failure(path, error) from None


def _checked_steps(
    algorithm: Algorithm, referee: Referee | None, problem: Problem, watchdog: Watchdog
) -> Iterator[Step]:
    edges: set[Edge] = set()
    words = Words(problem.instance)
    with watchdog:
        steps = algorithm.run(problem)
    if not hasattr(steps, "throw"):
        raise DegtreeError("the algorithm must be a generator that yields Steps")
    while True:
        try:
            with watchdog:
                step = next(steps)
        except StopIteration:
            return
        try:
            checked = _checked(step, words, referee, edges)
        except (ValueError, TypeError, AttributeError, AssertionError) as error:
            steps.throw(InvalidRun(f"bad step: {error}"))  # so that it gets the line of its yield
            raise
        yield checked


def _checked(step: Step, words: Words, referee: Referee | None, edges: set[Edge]) -> Step:
    if not isinstance(step, Step):
        raise DegtreeError(f"{brief(step)} is not a Step")
    plain = json.loads(
        json.dumps(step_object(step, words), default=lambda value: np.asarray(value).tolist())
    )
    step, costs = read_step(plain, len(words.instance), referee), words.instance.costs
    for link in () if costs.complete else step.add:
        if costs.length(*link) == math.inf:
            raise DegtreeError(f"the graph has no edge {link}")
    for links, present in ((step.remove, True), (step.add, False)):
        for link in links:
            if (edge(*link) in edges) != present:
                raise DegtreeError(
                    f"the edge {link} is {'not' if present else 'already'} in the tree"
                )
            edges ^= {edge(*link)}
    return step
