"""Beside the picture: the pseudocode, the narration, the candidates, the figures and the result."""

from typing import get_args

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.side_panel import SidePart
from degtree_app.window.panels.candidates import CandidateList
from degtree_app.window.panels.claim import ClaimPanel
from degtree_app.window.panels.figures import FiguresPanel
from degtree_app.window.panels.narration import Narration
from degtree_app.window.panels.outcome import OutcomePanel
from degtree_app.window.panels.pseudocode import Pseudocode
from degtree_app.window.panels.raise_bound import RaiseBoundPanel
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.widgets import column


class SidePanel(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.pseudocode = Pseudocode(session, appearance, self)
        self.narration = Narration(session, appearance)
        self.candidates = CandidateList(session, appearance)
        self.figures = FiguresPanel(session.playground, appearance)
        self.outcome = OutcomePanel(session, appearance)
        self.claim, self.bound = (
            ClaimPanel(session, appearance),
            RaiseBoundPanel(session, appearance),
        )
        names = get_args(SidePart)
        self._parts: dict[SidePart, QWidget] = {name: getattr(self, name) for name in names}
        layout = column(*self._parts.values(), margin=10, gap=4)
        layout.addStretch(0)
        layout.setStretchFactor(self.candidates, 2)
        layout.setStretchFactor(self.figures, 2)
        self.setLayout(layout)
        appearance.changed.connect(self._restyle)

    def show_parts(self, wanted: set[SidePart]) -> None:
        for name, part in self._parts.items():
            if name == "pseudocode":
                self.pseudocode.allow(name in wanted)
            else:
                part.setVisible(name in wanted)

    def event(self, event: QEvent) -> bool:
        """Give the chart the height that the other parts leave, so that a low window need not
        scroll."""
        handled, layout = super().event(event), self.layout()
        if layout and event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            needed = layout.totalHeightForWidth(self.width())
            self.figures.offer_room(
                (self.parentWidget() or self).height()
                - needed
                + self.figures.minimumSizeHint().height()
                - self.figures.fixed_height
            )
        return handled

    def _restyle(self) -> None:
        self.narration.sentence.setMinimumHeight(round(70 * self._appearance.zoom))
