"""Over a proof's outline: what is claimed, under which premise, and the way back to the run."""

from PySide6.QtWidgets import QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.side_panel import claim_view
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.widgets import button, column, label, row


class ClaimPanel(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        self.title, self.statement = label(role="heading", wrap=True), LinkedText(appearance)
        self.done = button("Done", session.leave, name="Go back to the algorithm (Esc)")
        head = row(self.title, self.done)
        head.setStretch(0, 1)
        self.setLayout(column(head, self.statement, gap=5))
        session.turned.connect(self.refresh)

    def refresh(self) -> None:
        if view := claim_view(self._session):
            self.title.setText(view.title)
            self.statement.show_text(view.statement)
            for part in (
                self.title,
                self.done,
            ):  # at a projector, the presentation bar has the title
                part.setVisible(not self._session.presenting)
