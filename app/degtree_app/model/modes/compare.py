"""Several runs on the same points, side by side."""

from collections.abc import Sequence

from degtree_app.model.document import DocumentChange
from degtree_app.model.modes.mode import Can, Mode
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_core.settings import Settings


class Compare(Mode):
    view = "compare"
    abilities = Can.SEE_POINTS | Can.SEE_AHEAD | Can.EDIT | Can.PLAY
    hint = (
        "Drag pans and the wheel zooms every pane. Space plays them together, "
        "and 2 to 5 set their δ. Esc goes back."
    )

    def __init__(
        self, playground: Playground, panes: Sequence[Settings] = (), position: int | None = None
    ) -> None:
        super().__init__(playground)
        self._comparison, self._panes = playground.comparison, panes
        self._position = position

    def outlives(self, change: DocumentChange) -> bool:
        return True

    def start(self) -> None:
        self.playground.playback.pause()
        self._comparison.open(self._panes or [self.playground.runner.settings], self._position)

    def end(self) -> None:
        self._comparison.close()

    @property
    def playback(self) -> Playback:
        return self._comparison.playback

    def play(self) -> None:
        self.playback.toggle()

    @property
    def delta(self) -> int:
        panes = self._comparison.panes
        return panes[0].delta if panes else super().delta

    def choose_delta(self, delta: int) -> None:
        self._comparison.choose_delta(delta)
