"""The sentence for the step on show, and where to go from a picture in which nothing happens."""

from PySide6.QtWidgets import QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.narration import narration_view
from degtree_app.window.panels.inequality import InequalityRow
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import Buttons, announce, column


class Narration(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        playground = self._playground = session.playground
        self.sentence, self.offers = LinkedText(appearance, "narration", selectable=True), Buttons()
        self.inequality = InequalityRow(playground.spotlight, appearance)
        self.setLayout(column(self.sentence, self.inequality, self.offers, gap=5))
        self.sentence.hovered.connect(playground.spotlight.light)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.playback.moved, playground.changed, playground.spotlight.changed):
            news.connect(refresh)
        playground.spotlight.pointed_at.connect(self._mark)

    def refresh(self) -> None:
        view, said = narration_view(self._session), self.sentence.text()
        self.sentence.show_pieces(view.sentence)
        measured = self.inequality.text()
        self.inequality.show_words(view.inequality)
        if view.spoken and (said, measured) != (self.sentence.text(), self.inequality.text()):
            announce(self.sentence, f"{self.sentence.text()} {self.inequality.text()}".strip())
        self._mark()
        self.offers.offer(view.offers)

    def _mark(self) -> None:
        self.sentence.mark(self._playground.spotlight.pointed)
