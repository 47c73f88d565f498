"""The search tree of the run on show, and what a click on it does."""

from degtree_app.model.session import Session
from degtree_core import Trace
from degtree_core.model.trace import timeline
from degtree_core.render.search_tree import SearchTreePicture
from degtree_core.render.theme import Theme


class SearchTreePresenter:
    """Remembers how far the search has been seen, so that going back hides no node."""

    def __init__(self, session: Session) -> None:
        self._playback = session.playground.playback
        self._trace: Trace | None = None
        self._reached = 0
        self._playback.moved.connect(self._moved)
        self._moved()

    def _moved(self) -> None:
        playback = self._playback
        if playback.trace is not self._trace:
            self._trace, self._reached = playback.trace, 0
        self._reached = max(self._reached, playback.position) if playback.position > 1 else 0

    @property
    def wanted(self) -> bool:
        trace = self._playback.trace
        return trace is not None and bool(timeline(trace).nodes)

    def picture(
        self, width: float, height: float, theme: Theme, zoom: float
    ) -> SearchTreePicture | None:
        trace, k = self._playback.trace, self._playback.position
        if not (trace and self.wanted):
            return None
        return SearchTreePicture(trace, k, width, height, theme, zoom, self._reached)

    def click(self, picture: SearchTreePicture, x: float, y: float) -> None:
        """Go to the step that settles the node at this pixel."""
        if (position := picture.position_at(x, y)) is not None:
            self._playback.seek(position)
