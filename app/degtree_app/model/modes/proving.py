"""A proof plays in place of the run, on points that can still be edited."""

from degtree_app.model.document import DocumentChange
from degtree_app.model.modes.explore import Explore
from degtree_app.model.playground import Playground
from degtree_core.proofs import settled
from degtree_core.proofs.claim import Claim
from degtree_core.proofs.stars import STARS
from degtree_core.settings import Settings, nearest_delta


class Proving(Explore):
    hint = "← and → step through it. Drag a point, and the numbers follow. Esc goes back."
    graph_hint = "← and → step through it. Click an edge to set its cost. Esc goes back."
    replaces_run = True

    def __init__(self, playground: Playground, claim: Claim, position: int | None = 1) -> None:
        super().__init__(playground)
        self.claim, self._position = claim, position
        settled(claim, len(playground.document.instance), None, {})
        if claim is STARS:
            self.hint = "← and → step through it. Esc goes back."

    def outlives(self, change: DocumentChange) -> bool:
        """The star generator replays only its own points."""
        return super().outlives(change) and change.kind != "opened" and self.claim is not STARS

    def start(self) -> None:
        runner = self.playground.runner
        runner.claim = self.claim
        runner.apply(self._settings(), self._position)

    def _settings(self) -> Settings:
        """Switch to the claim's algorithm, unless the claim is about the problem itself."""
        claim, settings = self.claim, self.playground.runner.settings
        general = claim.name != claim.algorithm and settings.algorithm.deltas is None
        if general or settings.algorithm.name == claim.algorithm:
            return settings
        algorithm = self.playground.catalogue[claim.algorithm]
        return Settings(algorithm, nearest_delta(algorithm, settings.delta), {})

    def run_changed(self) -> None:
        if self.playground.runner.claim is None:
            self.finished.emit()

    def end(self) -> None:
        runner = self.playground.runner
        if runner.claim:
            runner.claim = None
            runner.recompute()
