"""Under a proof's sentence: both sides of its inequality, as measured on the instance."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from degtree_app.model.spotlight import Spotlight
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.widgets import frame, label, row
from degtree_core.render.step_words import InequalityWords


class InequalityRow(QWidget):
    def __init__(self, spotlight: Spotlight, appearance: Appearance) -> None:
        super().__init__()
        self.left, self.right = LinkedText(appearance), LinkedText(appearance)
        self.figures = label(role="heading")
        self.figures.setContentsMargins(8, 1, 8, 1)
        self._card = frame(row(self.figures), "card")
        policy = self._card.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._card.setSizePolicy(policy)
        for name, side in (
            (self.left, Qt.AlignmentFlag.AlignRight),
            (self.right, Qt.AlignmentFlag.AlignLeft),
        ):
            name.setAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            name.hovered.connect(spotlight.light)
        layout = row(self.left, self._card, self.right, gap=12)
        for place in (0, 2):
            layout.setStretch(place, 1)
        self.setLayout(layout)
        self.hide()

    def text(self) -> str:
        return f"{self.left.text()} {self.figures.text()} {self.right.text()}".strip()

    def show_words(self, words: InequalityWords | None) -> None:
        """A step that measures nothing keeps the room, so that the picture does not jump."""
        self.setVisible(words is not None)
        left, figures, right = words or InequalityWords()
        self.left.show_pieces(left)
        self.figures.setText(figures)
        self._card.setVisible(bool(figures))
        self.right.show_pieces(right)
