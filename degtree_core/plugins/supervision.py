"""A plugin's algorithms, wrapped so that each step is checked and each run can be stopped."""

import contextlib
import copy
import json
import math
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from degtree_core.algorithms.swaps.user_referee import UserRuleReferee
from degtree_core.algorithms.swaps.user_rule import UserRule
from degtree_core.cancelling import NO_TREE, cancel_scope
from degtree_core.errors import Cycles, DegtreeError, InvalidRun, NoTreeFits, Stopped, Stuck, brief
from degtree_core.geometry.points import Edge, edge
from degtree_core.io.step_json import read_step, step_object
from degtree_core.model.algorithm import Algorithm, Problem, Referee
from degtree_core.model.instance import printable
from degtree_core.model.steps import Step
from degtree_core.model.words import Words
from degtree_core.plugins.loading import failure_in, load, place_of, reload
from degtree_core.watchdog import Interrupted, Watchdog

REFEREE_SECONDS = 10
"""A plugin's rule may be asked in the window's own process, so it has this long to answer."""


def supervised_algorithms(path: str) -> list[Algorithm]:
    """The algorithms of a file. They hold none of its code, so they can be sent to a worker."""
    return [supervised(path, algorithm) for algorithm in load(path)]


def supervised(path: str, algorithm: Algorithm) -> Algorithm:
    """A plugin's algorithm with every step checked. It is marked slow, so that the window runs it
    in a worker process."""
    source = os.path.realpath(path), algorithm.name
    is_swap_search = isinstance(algorithm.referee, UserRuleReferee)
    referee = _PluginReferee(UserRule(), *source) if is_swap_search else None
    run = partial(_run, *source, referee)
    return replace(algorithm, run=run, slow=True, referee=referee, proves=False)


@dataclass(frozen=True)
class _PluginReferee(UserRuleReferee):
    """The referee of a plugin's swap rule. It holds the file's name and loads the rule when asked,
    so that it can be sent to a worker process."""

    path: str
    name: str

    @contextlib.contextmanager
    def in_force(self) -> Iterator[UserRule]:
        referee, watchdog = reload(self.path, self.name).referee, Watchdog()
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
            raise Stopped(printable(f"{place_of(self.path, stop)}: {text}")) from None
        except (Exception, SystemExit) as error:
            raise failure_in(self.path, error) from None


def _run(path: str, name: str, referee: Referee | None, problem: Problem) -> Iterator[Step]:
    """A plugin's run, in which every step is checked."""
    algorithm, watchdog = reload(path, name), Watchdog()
    try:
        with watchdog.on_duty():
            yield from _checked_steps(algorithm, referee, problem, watchdog)
    except Interrupted as stop:
        raise Stopped(printable(f"{NO_TREE} It was in {place_of(path, stop)}.")) from None
    except Stopped:
        raise
    except (Stuck, NoTreeFits) as error:  # that no tree fits is not taken on a plugin's word
        raise (Cycles if isinstance(error, Cycles) else Stuck)(printable(str(error))) from None
    except (Exception, SystemExit) as error:
        raise failure_in(path, error) from None


def _checked_steps(
    algorithm: Algorithm, referee: Referee | None, problem: Problem, watchdog: Watchdog
) -> Iterator[Step]:
    edges: set[Edge] = set()
    words = Words(problem.instance)
    # What the plugin does to its copy of the problem cannot loosen the check of its tree.
    instance, options = copy.deepcopy((problem.instance, problem.options))
    own = Problem(instance, problem.delta, options, wanted=problem.wanted)
    with watchdog:
        steps = algorithm.run(own)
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
