"""The result line: how good the finished tree is."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.outcome import follow_why, outcome_view
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, column, keeping_keys, row


class OutcomePanel(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        self.result, self.guarantee = LinkedText(appearance), LinkedText(appearance)
        self.result.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.optimum = keeping_keys(QCheckBox("Optimum"))
        self.optimum.setAccessibleName("Overlay the optimal tree")
        self.optimum.setToolTip(
            "Lay the optimal tree over this one, and mark the edges that differ (O)."
        )
        self.optimum.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout = row(self.result, self.optimum)
        layout.setStretch(0, 1)
        self.why = button("Why?", partial(follow_why, session), "link", "Why? Play the proof (Y)")
        promise = row(self.guarantee, self.why)
        promise.setStretch(0, 1)
        self.setLayout(column(layout, promise, gap=0))
        self.optimum.clicked.connect(session.overlay_optimum)
        playground = session.playground
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.changed, playground.playback.moved):
            news.connect(refresh)

    def refresh(self) -> None:
        view = outcome_view(self._session)
        self.optimum.setEnabled(view.can_overlay)
        self.optimum.setChecked(view.overlaid)
        self.result.show_text(view.result)
        for part in (self.result, self.optimum):
            part.setHidden(view.guarantee_only)
        self.guarantee.show_text(view.guarantee)
        self.guarantee.setVisible(bool(view.guarantee))
        self.why.setVisible(view.why)
