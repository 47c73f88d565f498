"""A tree drawn by hand. It is shown as a stored solution, so it is measured and saved like one."""

from collections.abc import Sequence

from degtree_app.model.modes.mode import Can, Choice
from degtree_app.model.modes.picking import Picking
from degtree_app.model.playground import Playground
from degtree_core import DegtreeError, Solution, Step, Trace
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, as_edges, as_pairs
from degtree_core.model.fit import check_connected, check_room
from degtree_core.model.solution import measured, shape_faults
from degtree_core.model.steps import Overlay
from degtree_core.teaching.marking import Move

BY_HAND = "by-hand"
MOST_POINTS = 2000


class Build(Picking):
    abilities = Can.SEE_POINTS | Can.SEE_ONE_RUN | Can.SEE_AHEAD
    page: str | None = "ranking"

    def __init__(self, playground: Playground, saved: bool = True) -> None:
        """Start from the stored tree on show if there is one, and else from no edges."""
        super().__init__(playground)
        self._instance, runner = playground.document.instance, playground.runner
        if not 2 <= len(self._instance) <= MOST_POINTS:
            raise DegtreeError(f"Building by hand takes from 2 to {MOST_POINTS:,} points.")
        check_connected(self._instance)
        check_room(self._instance, self.delta)
        stored = runner.trace.solution.edges if runner.trace and runner.stored else ()
        self._history, self._undone = [frozenset(stored)], list[frozenset[Edge]]()
        self._saved = self.edges if saved else frozenset()
        self.solution: Solution | None = None
        self._cycles = as_edges([])

    @property
    def edges(self) -> frozenset[Edge]:
        return self._history[-1]

    @property
    def title(self) -> str:
        return "Build your own"

    @property
    def prompt(self) -> str:
        return "Click two vertices to join them, or an edge to remove it."

    @property
    def answer(self) -> str:
        return f"{self.feedback} {self._standing()}".strip()

    @property
    def unsaved(self) -> Solution | None:
        return self.solution if self.edges and self.edges != self._saved else None

    def saved(self) -> None:
        self._saved = self.edges

    def choices(self) -> Sequence[Choice]:
        return [
            Choice("Use the MST", lambda: self._set(frozenset(as_pairs(self._instance.mst)))),
            Choice("No edges", lambda: self._set(frozenset())),
        ]

    def overlays(self) -> list[Overlay]:
        return [*super().overlays(), Overlay("fault", "in a cycle", self._cycles)]

    def start(self) -> None:
        self.playground.runner.by_hand = self._tree
        self.playground.runner.recompute()

    def end(self) -> None:
        self.playground.runner.by_hand = None
        self.playground.runner.recompute()

    def change(self, links: Sequence[Edge]) -> Move:
        remove = [link for link in links if link in self.edges]
        return Move(remove, [link for link in links if link not in remove])

    def pick_edge(self, link: Edge) -> None:
        self._set(self.edges ^ {link})

    def undo(self) -> None:
        if len(self._history) > 1:
            self._undone.append(self._history.pop())
            self.playground.runner.recompute()

    def redo(self) -> None:
        if self._undone:
            self._history.append(self._undone.pop())
            self.playground.runner.recompute()

    def _set(self, edges: frozenset[Edge]) -> None:
        self.first, self._undone = None, []
        self._history.append(edges)
        self.playground.runner.recompute()

    def _tree(self) -> Trace:
        instance = self._instance
        self.solution = solution = measured(instance, list(self.edges), BY_HAND, self.delta, {})
        faults = shape_faults(instance, solution.edges, self.delta)
        self._cycles = trees.on_cycles(len(instance), as_edges(solution.edges))
        self.good = not faults if self.edges else None
        limit = "the bounds" if instance.bounds else f"δ = {self.delta}"
        if faults:
            text = f"Not a tree within {limit} yet: {'; '.join(faults)}."
        else:
            text = (
                f"A spanning tree within {limit}, of weight {self.words.figure(solution.weight)}."
            )
        self.feedback = text if self.edges else ""
        return Trace(solution, [Step("phase", 0, text, add=solution.edges)])

    def _standing(self) -> str:
        """A sentence on how many algorithms the user's tree beats, once all are ranked."""
        ranking = self.playground.ranking
        weights = [entry.weight for entry in ranking.entries.values() if not entry.failure]
        if ranking.waiting or not (self.good and self.solution and weights):
            return ""
        mine, rounding = (
            self.solution.weight,
            self.solution.instance.costs.rounding(self.solution.weight),
        )
        beaten = sum(weight > mine + rounding for weight in weights)
        ahead = sum(weight < mine - rounding for weight in weights)
        return (
            f"Your tree beats {beaten} of {len(weights)} algorithms, "
            f"ties with {len(weights) - beaten - ahead} and trails {ahead}."
        )
