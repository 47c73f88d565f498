"""Under the picture, when a lesson at a projector takes the place of the side panel."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QSizePolicy

from degtree_app.model.session import Session
from degtree_app.window.panels.narration import Narration
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, label


class Caption(QFrame):
    """The current line of the pseudocode, and the narration."""

    def __init__(
        self, session: Session, appearance: Appearance, star_points: Callable[[], object]
    ) -> None:
        super().__init__()
        self._playback, self._appearance = session.playground.playback, appearance
        self.setProperty("role", "foot")
        self.line, self.narration = (
            label(role="caption"),
            Narration(session, appearance, star_points),
        )
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self.line, self.narration, margin=10, gap=2))
        refresh = Paced(self, self._playback, self.refresh)
        for news in (self._playback.moved, appearance.changed):
            news.connect(refresh)

    def refresh(self) -> None:
        trace, k = self._playback.trace, self._playback.position
        line = trace[k - 1].line if trace and k else 0
        known = trace and 0 < line <= len(trace.pseudocode)
        self.line.setText(
            f"Line {line}: {trace.pseudocode[line - 1].strip()}" if trace and known else ""
        )
        self.narration.sentence.setMinimumHeight(round(36 * self._appearance.zoom))
