"""Asking the algorithm why it did not make another move."""

from collections.abc import Sequence

from degtree_app.model.modes.mode import Choice
from degtree_app.model.modes.proposing import Proposing
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Verdict
from degtree_core.teaching.marking import Move


class WhyNot(Proposing):
    asking = "would"

    @property
    def title(self) -> str:
        return "Why not this swap?" if self.swaps else "Why not this edge?"

    @property
    def prompt(self) -> str:
        if self.outcome:
            return ""
        return self.move_prompt()

    def choices(self) -> Sequence[Choice]:
        return [Choice("Try another", self.clear)] if self.outcome else ()

    @property
    def decision(self) -> int | None:
        """The decision on show, or else the next."""
        ahead = int(self.decisions.searchsorted(self.playback.position))
        return int(self.decisions[min(ahead, len(self.decisions) - 1)]) if self.trace else None

    def restart(self) -> None:
        if self.decision and self.playback.position != self.decision - 1:
            self.playback.seek(self.decision - 1)

    def pick_vertex(self, vertex: int) -> None:
        self.outcome = self.good = None
        super().pick_vertex(vertex)

    def pick_edge(self, link: Edge) -> None:
        def show(verdict: Verdict, mine: Move, taken: Move) -> None:
            self.outcome, self.good = self.compared(verdict.text, mine, taken), verdict.best

        self.restart()
        if self.decision:
            self.propose(link, self.decision, show)
