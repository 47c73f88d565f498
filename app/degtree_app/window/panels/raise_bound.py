"""The gauge and the controls of Raise the bound."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.raise_bound import adjust_selected, enter_multiplier, raise_bound_view
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.scene_view import SceneView
from degtree_app.window.parts.widgets import (
    Buttons,
    announce,
    button,
    column,
    label,
    line_edit,
    row,
    set_role,
)
from degtree_core.render import bound_gauge
from degtree_core.render.scene import Scene


class RaiseBoundPanel(QWidget):
    """`entered` fires when a multiplier has been typed, so that the keys can go to the picture."""

    entered = Signal()

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self.title, self.name = label(role="heading"), label()
        self.done = button("Done", session.leave, name="Leave this activity (Esc)")
        self.gauge, self.message = SceneView("Gauge", self._gauge), label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.value, self.choices = line_edit("The selected vertex's multiplier"), Buttons()
        self.less = button("−", partial(adjust_selected, session, -1), name="Lower λ (↓)")
        self.more = button("+", partial(adjust_selected, session, 1), name="Raise λ (↑)")
        for one in (self.less, self.more):
            one.setAutoRepeat(True)
        controls = row(self.name, None, self.less, self.value, self.more)
        head = row(self.title, None, self.done)
        self.setLayout(column(head, self.gauge, controls, self.message, self.choices, gap=5))
        self.value.returnPressed.connect(self._typed)
        playground = session.playground
        for news in (playground.changed, playground.spotlight.changed, appearance.changed):
            news.connect(self.refresh)

    def _typed(self) -> None:
        enter_multiplier(self._session, self.value.text())
        self.value.setModified(False)
        self.entered.emit()
        self.refresh()

    def _gauge(self) -> Scene | None:
        view, look = raise_bound_view(self._session), self._appearance
        return (
            view.gauge.scene(self.gauge.width(), look.theme, look.zoom)
            if view and view.gauge
            else None
        )

    def refresh(self) -> None:
        if not (view := raise_bound_view(self._session)):
            return
        zoom = self._appearance.zoom
        self.title.setText(view.title)
        self.gauge.setFixedHeight(round(bound_gauge.HEIGHT * zoom))
        self.gauge.setAccessibleDescription(view.gauge.spoken if view.gauge else "")
        self.gauge.update()
        if view.message != self.message.text():
            announce(self.message, view.message)
        self.message.setText(view.message)
        self.message.setMinimumHeight(3 * self.message.fontMetrics().lineSpacing())
        set_role(self.message, "good" if view.achieved else "")
        self.name.setText(view.label)
        self.value.setFixedWidth(round(64 * zoom))
        if not (self.value.hasFocus() and self.value.isModified()):
            self.value.setText(view.multiplier or "")
        for control in (self.less, self.value, self.more):
            control.setEnabled(view.multiplier is not None)
        self.choices.offer(view.choices)
