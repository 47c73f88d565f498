"""Over the picture at a projector, where there is no toolbar: what is on show, and how to leave."""

from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy

from degtree_app.model.session import Session
from degtree_app.presenters.titles import presentation_titles
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, label, row


class PresentationBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, playground = session, session.playground
        self.setProperty("role", "bar")
        self.title, self.subject = label(role="heading"), label(role="caption")
        self.subject.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        leave = button("Leave (F5)", partial(session.present, False), name="Leave the presentation")
        self.edit = button("Edit", name="Edit while presenting (Shift+E)")
        self.edit.setCheckable(True)
        self.edit.setToolTip("Let clicks and drags change the points (Shift+E).")
        self.edit.clicked.connect(session.let_presenter_edit)
        layout = row(self.title, self.subject, self.edit, leave, margin=6, gap=14)
        layout.setContentsMargins(14, 4, 10, 4)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        playground.changed.connect(Paced(self, playground.playback, self.refresh))
        self.hide()

    def refresh(self) -> None:
        title, subject = presentation_titles(self._session)
        self.title.setText(title)
        self.subject.setText(subject)
        self.edit.setChecked(self._session.edit_while_presenting)
