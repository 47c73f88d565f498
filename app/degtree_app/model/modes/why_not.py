"""Asking the algorithm why it did not make another move."""

from degtree_app.model.modes.proposing import Proposing
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Verdict


class WhyNot(Proposing):
    @property
    def title(self) -> str:
        return "Why not this swap?" if self.swaps else "Why not this edge?"

    @property
    def prompt(self) -> str:
        return self.asking("that you would remove" if self.swaps else "that you would add")

    def _decision(self) -> int:
        """The decision on show or else the next, with the picture put just before it."""
        decisions, playback = self.decisions, self.playback
        k = int(decisions[min(int(decisions.searchsorted(playback.position)), len(decisions) - 1)])
        if playback.position != k - 1:
            playback.seek(k - 1)
        return k

    def restart(self) -> None:
        self._decision()

    def pick_edge(self, link: Edge) -> None:
        def show(verdict: Verdict) -> None:
            self.feedback, self.good = verdict.text, verdict.best

        if self.trace:
            self.propose(link, self._decision(), show)
