"""Beside the canvas: the pseudocode, the narration, the candidates, the figures and the result."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from degtree_app.model.activity import Choice
from degtree_app.model.playground import Playground
from degtree_app.window.panels.figures import Figures
from degtree_app.window.panels.pseudocode import Pseudocode
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import (
    announce,
    button,
    column,
    empty,
    frame,
    keeping_keys,
    label,
    row,
)
from degtree_core.generators.replay import STAR_MAKING
from degtree_core.model.solution import ratio
from degtree_core.model.steps import Listing
from degtree_core.model.trace import timeline

MOST_ROWS = 12


class SidePanel(QWidget):
    def __init__(
        self, playground: Playground, appearance: Appearance, star_points: Callable[[], object]
    ) -> None:
        super().__init__()
        self.playground, self.appearance, self._star_points = playground, appearance, star_points
        self.pseudocode, self.figures = (
            Pseudocode(appearance),
            Figures(playground.playback, appearance),
        )
        self.narration = label(role="narration", wrap=True)
        self.narration.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.narration.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.narration.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.offers = frame(row())
        self._offered: list[str] = []
        self.candidates = keeping_keys(QTreeWidget())
        self.candidates.setAccessibleName("Candidates")
        self.candidates.setColumnCount(2)
        self.candidates.setHeaderHidden(True)
        self.candidates.setRootIsDecorated(False)
        self.candidates.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.candidates.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        header = self.candidates.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self._listing: Listing | None = None
        self.heading, self.result = label(role="caption"), label(wrap=True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.about = label(role="caption", wrap=True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.optimum = keeping_keys(QCheckBox("Optimum"))
        self.optimum.setAccessibleName("Overlay the optimal tree")
        self.optimum.setToolTip(
            "Lay the optimal tree over this one, and mark the edges that differ (O)."
        )
        self.optimum.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        outcome = row(self.result, self.optimum)
        outcome.setStretch(0, 1)
        layout = column(
            self.pseudocode,
            self.narration,
            self.offers,
            self.heading,
            self.candidates,
            self.about,
            self.figures,
            outcome,
            margin=10,
            gap=5,
        )
        for widget, share in ((self.candidates, 2), (self.about, 2), (self.figures, 3)):
            layout.setStretchFactor(widget, share)
        self.setLayout(layout)
        self.optimum.toggled.connect(self._overlay)
        playground.playback.moved.connect(Paced(self, playground.playback, self._moved))
        playground.changed.connect(Paced(self, playground.playback, self._changed))
        appearance.changed.connect(self._restyle)

    def _restyle(self) -> None:
        zoom = self.appearance.zoom
        self.narration.setMinimumHeight(round(70 * zoom))
        for widget in (self.candidates, self.about):
            widget.setMinimumHeight(round(56 * zoom))

    def _overlay(self, on: bool) -> None:
        self.playground.show_optimum = on
        self.playground.changed.emit()

    def _changed(self) -> None:
        playground = self.playground
        trace, algorithm = playground.playback.trace, playground.settings.row
        self.pseudocode.show_lines(trace.pseudocode if trace else tuple(algorithm.pseudocode))
        self.figures.chart_for(algorithm.objective)
        self.optimum.setChecked(playground.show_optimum)
        source = f"\nSource: {algorithm.citation}." * bool(algorithm.citation)
        self.about.setText("" if playground.stored else algorithm.summary + source)
        self._moved()

    def _moved(self) -> None:
        playground, playback = self.playground, self.playground.playback
        trace, k = playback.trace, playback.position
        step = trace[k - 1] if trace and k else None
        self.pseudocode.light(step.line if step else 0)
        text = step.text if step else self._idle_text()
        if text != self.narration.text():
            self.narration.setText(text)
            if not playback.playing or playback.speed <= 1:
                announce(self.narration, text)
        # A decision keeps on show the list that it was taken from.
        listing = (
            playground.listing(k if not step or step.listing else k - 1)
            if step and (step.listing or step.add)
            else None
        )
        self._show_listing(listing)
        self._show_offers(self._choices())
        self.result.setText(self._outcome())

    def _idle_text(self) -> str:
        playground = self.playground
        if job := playground.solver.job:
            return f"Running {job.title}…"
        if playground.playback.trace:
            return f"{len(playground.document.instance):,} points and no edges yet. Press Play."
        return (
            "Press Play to run."
            if len(playground.document.instance)
            else "There are no points yet."
        )

    def _show_listing(self, listing: Listing | None) -> None:
        self.heading.setText(
            listing.title
            if listing
            else ""
            if self.playground.stored
            else self.playground.settings.row.title
        )
        self.candidates.setVisible(listing is not None)
        self.about.setVisible(listing is None)
        if listing is not self._listing:
            self._listing = listing
            self.candidates.clear()
            for candidate in listing.rows[:MOST_ROWS] if listing else ():
                item = QTreeWidgetItem(self.candidates, [candidate.text, candidate.value])
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )

    def _choices(self) -> Sequence[Choice]:
        """Where to go from a picture in which nothing happens."""
        playground, trace = self.playground, self.playground.trace
        algorithm, delta, _ = playground.settings
        if not trace or playground.activity:
            return ()
        if playground.stored:
            return [Choice(f"Run {algorithm.title} on these points", playground.recompute)]
        index = timeline(trace)
        if len(trace) > 2 or index.excess.any() or len(trace.solution.instance) < 4:
            return ()
        choices = [Choice("Try δ = 2", lambda: playground.choose(delta=2))] * (
            delta > 2 and algorithm.serves(2)
        )
        return choices + [Choice("Try star points", self._star_points)] * (delta < 5)

    def _show_offers(self, choices: Sequence[Choice]) -> None:
        titles, layout = [choice.title for choice in choices], self.offers.layout()
        self.offers.setVisible(bool(choices))
        if titles != self._offered and layout:
            self._offered = titles
            empty(layout)
            for choice in choices:
                layout.addWidget(button(*choice))

    def _outcome(self) -> str:
        playground, trace = self.playground, self.playground.trace
        if not trace or trace.solution.algorithm == STAR_MAKING.name:
            return ""
        solution, objective = trace.solution, playground.optimum.objective
        algorithm = playground.catalogue.rows.get(solution.algorithm)
        if not timeline(trace).ends_feasible:
            return "Result: not a spanning tree within δ."
        text = (
            f"Result: {objective} {ratio(solution, objective):.4f} × MST, "
            f"{playground.optimum.gap(solution)}."
        )
        if algorithm and algorithm.guarantee != "none":
            text += f" Guarantee: {algorithm.promise(solution.options)}."
        return text
