"""More ways to generate: look for an instance, and set the share and size of the stars."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from degtree_app.model import commands
from degtree_app.model.finding import find_next
from degtree_app.model.session import Session
from degtree_app.presenters import finding
from degtree_app.window.parts.pickers import algorithm_picker
from degtree_app.window.parts.widgets import (
    button,
    column,
    combo,
    frame,
    label,
    row,
    scrolling,
    spin,
)
from degtree_core import DegtreeError
from degtree_core.generators import KINDS
from degtree_core.generators.special import MIX_RANGES, USUAL_MIX, StarMix


class GeneratePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, algorithms = session, session.playground.catalogue.choosable
        self.event_box, self.kind = combo("What to look for"), combo("Kind of instance")
        for name, title in finding.EVENT_TITLES.items():
            self.event_box.addItem(title, name)
        for name, kind in KINDS.items():
            self.kind.addItem(kind.title, name)
        self.winner, self.loser = algorithm_picker(algorithms), algorithm_picker(algorithms)
        self.winner.setAccessibleName("The algorithm that wins")
        self.loser.setAccessibleName("The algorithm that loses")
        usual = finding.USUAL_KIND, finding.USUAL_WINNER, finding.USUAL_LOSER
        for box, name in zip((self.kind, self.winner, self.loser), usual, strict=True):
            box.setCurrentIndex(box.findData(name))
        self.n = spin("Vertices of the instance", 3, 2000, finding.USUAL_SIZE)
        self.delta = spin("δ of the run", 2, 9, 3)
        self._rivals = frame(column(self.winner, label("beats"), self.loser, gap=3))
        self._rivals.hide()
        self.event_box.currentIndexChanged.connect(
            lambda: self._rivals.setVisible(self.event_box.currentData() == "win")
        )
        self.shares = [
            spin(field.title, round(100 * low), round(100 * high), round(100 * value))
            for field, (low, high), value in zip(
                finding.STAR_FIELDS, MIX_RANGES, USUAL_MIX, strict=True
            )
        ]
        for share in self.shares:
            share.setSuffix("%")
            share.valueChanged.connect(self._choose_stars)
        form = column(
            label("Look for an instance on which:"),
            self.event_box,
            self._rivals,
            self.kind,
            row(label("n"), self.n, label("δ"), self.delta, None),
            button("Find the next", self._find, "primary"),
            label(finding.FIND_HELP, "caption", wrap=True),
            label(),
            label("Stars of special instances", "heading"),
            *(row(label(one.accessibleName()), None, one) for one in self.shares),
            label(finding.STARS_HELP, "caption", wrap=True),
            row(button("Restore the defaults", self._usual_stars), None),
            None,
        )
        self.setLayout(column(scrolling(frame(form))))

    def _find(self) -> None:
        names = self.winner.currentData(), self.loser.currentData()
        try:
            event, delta = self.event_box.currentData(), self.delta.value()
            wish = finding.wish_for(self._session, event, delta, *names)
            find_next(self._session, wish, self.kind.currentData(), self.n.value())
        except DegtreeError as error:
            self._session.playground.messages.fail(error)

    def _choose_stars(self) -> None:
        commands.set_stars(self._session, StarMix(*(one.value() / 100 for one in self.shares)))

    def _usual_stars(self) -> None:
        for share, value in zip(self.shares, USUAL_MIX, strict=True):
            with QSignalBlocker(share):
                share.setValue(round(100 * value))
        self._choose_stars()
