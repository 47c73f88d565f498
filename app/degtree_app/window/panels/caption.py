"""The narration at a projector: large, and across the whole width."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from degtree_app.model.session import Session
from degtree_app.window.panels.narration import Narration
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, label
from degtree_core.render.step_words import line_at


class Caption(QFrame):
    """The narration, with the current line of pseudocode while a lesson hides the side panel."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._playback, self._appearance = session.playground.playback, appearance
        self._session = session
        self.setProperty("role", "foot")
        self.setObjectName("caption")
        self.line, self.narration = label(role="caption"), Narration(session, appearance)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self.line, self.narration, margin=10, gap=2))
        refresh = Paced(self, self._playback, self.refresh)
        for news in (self._playback.moved, appearance.changed, session.turned):
            news.connect(refresh)
        self.hide()

    def refresh(self) -> None:
        trace, k = self._playback.trace, self._playback.position
        self.line.setText(line_at(trace, k) if trace else "")
        self.line.setVisible(self._session.page is not None and not self._session.mode.replaces_run)
        self.narration.sentence.setMinimumHeight(round(44 * self._appearance.zoom))
