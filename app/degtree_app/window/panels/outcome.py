"""The result line: how good the finished tree is."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from degtree_app.model.modes.mode import Can
from degtree_app.model.optimum import Optimum
from degtree_app.model.refusals import ending, none_fits
from degtree_app.model.session import Session
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, keeping_keys, row
from degtree_core import Trace
from degtree_core.generators.replay import STAR_MAKING
from degtree_core.model.guarantees import guarantee
from degtree_core.model.solution import against_mst
from degtree_core.model.trace import timeline


class Outcome(QWidget):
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
        self.setLayout(column(layout, self.guarantee, gap=0))
        self.optimum.clicked.connect(session.overlay_optimum)
        playground = session.playground
        playground.changed.connect(Paced(self, playground.playback, self.refresh))

    def refresh(self) -> None:
        open_to_view = self._session.mode.allows(Can.SEE_AHEAD)
        self.optimum.setEnabled(open_to_view)
        self.optimum.setChecked(open_to_view and self._session.show_optimum)
        self.result.show_text(self._text() if open_to_view else "The result comes at the end.")
        self.guarantee.show_text(self._promise())
        self.guarantee.setVisible(bool(self.guarantee.text()))

    def _promise(self) -> str:
        playground = self._session.playground
        if not (trace := playground.runner.trace) or not timeline(trace).ends_feasible:
            return ""
        algorithm = playground.catalogue.algorithms.get(trace.solution.algorithm)
        if not algorithm or algorithm.guarantee == "none" or algorithm.proves:
            return ""
        return f"Guarantee: {guarantee(algorithm, trace.solution)}." if algorithm.bounded else ""

    def _text(self) -> str:
        playground = self._session.playground
        trace, optimum = playground.runner.trace, playground.runner.optimum
        if not trace or trace.solution.algorithm == STAR_MAKING.name:
            return ""
        solution, objective = trace.solution, optimum.objective
        if trace.stuck:
            return f"Result: {ending(trace)}.{_prospect(optimum, trace)}"
        if not timeline(trace).ends_feasible:
            if not timeline(trace).excess[-1]:
                return "Result: not a spanning tree."
            return f"Result: {'a bound' if solution.instance.bounds else 'δ'} is exceeded."
        figures = (getattr(solution, tree + objective) for tree in ("", "mst_"))
        return f"Result: {objective} {against_mst(*figures)}, {optimum.gap(solution)}."


def _prospect(optimum: Optimum, trace: Trace) -> str:
    """After a heuristic got stuck, what the search for the optimum has found out."""
    if none_fits(trace):
        return ""
    if optimum.none_fits:
        return " No tree fits these bounds: the exact solver has proved it."
    return " A tree does exist: the exact solver has found one." if optimum.best else ""
