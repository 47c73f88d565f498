"""Turning DNLS's semi-locks or all its locks off, to see what they are for."""

from collections.abc import Sequence
from functools import partial

from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.mode import Choice
from degtree_core import Algorithm
from degtree_core.algorithms.swaps.dnls import DNLS
from degtree_core.algorithms.swaps.variants import NO_LOCKS, NO_SEMI_LOCKS

RULES = (
    (DNLS, "Turn all back on", "DNLS has its locks and semi-locks. Turn some off, and watch."),
    (
        NO_SEMI_LOCKS,
        "Turn semi-locks off",
        "Semi-locks are off: a vertex that is back within δ is unlocked again.",
    ),
    (NO_LOCKS, "Turn all locks off", "All locks are off: any swap that relieves a vertex will do."),
)
"""Each algorithm, with the button that leads to it and what the banner then says."""

PROMPTS = {algorithm.name: prompt for algorithm, _, prompt in RULES}


class SwitchLocks(Explore):
    @property
    def title(self) -> str:
        return "Turn the locks off"

    @property
    def _name(self) -> str:
        return self.playground.runner.settings.algorithm.name

    @property
    def prompt(self) -> str:
        return PROMPTS.get(self._name, "")

    def choices(self) -> Sequence[Choice]:
        return [
            Choice(title, partial(self._switch, algorithm))
            for algorithm, title, _ in (*RULES[1:], RULES[0])
            if algorithm.name != self._name
        ]

    def _switch(self, algorithm: Algorithm) -> None:
        self.playground.runner.choose(algorithm.name)
        self.play()

    def start(self) -> None:
        if self._name not in PROMPTS:
            self.playground.runner.choose(DNLS.name)

    def run_changed(self) -> None:
        if self._name not in PROMPTS:
            self.finished.emit()
