"""The top row: which points, which algorithm, which δ. It names what is on show."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFrame, QWidget

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.pickers import algorithm_picker, show_choice
from degtree_app.window.parts.widgets import button, combo, frame, label, row, spin, tip
from degtree_core import DegtreeError
from degtree_core.generators import KINDS, Kind
from degtree_core.geometry.points import MAX_POINTS
from degtree_core.model.instance import printable
from degtree_core.render.portrait import size_of
from degtree_core.teaching.clean import EXERCISES
from degtree_core.teaching.lessons import MOST

MOST_SEED = 2**31 - 1
RECIPES = KINDS | {name: Kind(title) for name, title in EXERCISES.items()}


class PointsPicker(QWidget):
    """Generated points show their kind, n and seed, and changing any of those makes new ones.
    All other points show their name."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._playground = session, session.playground
        self.kind = combo("Points")
        for name, kind in RECIPES.items():
            self.kind.addItem(kind.title, name)
        self.kind.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.n = spin("Number of points", 1, MAX_POINTS, 30)
        self.seed = spin("Seed", 0, MOST_SEED, 1)
        self._recipe = "special", 30, 1
        """The kind, n and seed that were last used. A kind of a fixed size leaves n as it was."""
        self._numbers = frame(row(label("n"), self.n, label("seed"), self.seed))
        self.count, self.button = label(role="caption"), button("Generate", self.generate)
        self.button.setToolTip(
            "New random points or costs. The list on the left chooses their kind."
        )
        self.more = button("Find…", partial(session.toggle_drawer, "generate"))
        self.more.setToolTip("Look for an instance on which something happens, or set the stars.")
        self.setLayout(row(self.kind, self._numbers, self.count, self.button, self.more))
        for news in (self.kind.activated, self.n.valueChanged, self.seed.valueChanged):
            news.connect(self._chosen)
        self._playground.generating_ended.connect(self.refresh)
        self._playground.document.changed.connect(
            Paced(self, self._playground.playback, self.refresh)
        )

    @property
    def _made(self) -> tuple[str, int, int] | None:
        """The recipe of the points on show, if it is one that these controls can show."""
        instance = self._playground.document.instance
        made = instance.generator or {}
        kind, seed = made.get("kind"), made.get("seed")
        known = isinstance(kind, str) and kind in RECIPES and type(seed) is int
        return (
            (made["kind"], len(instance), made["seed"])
            if known and 0 <= made["seed"] <= MOST_SEED
            else None
        )

    def _asked(self) -> tuple[str, int, int]:
        for box in (self.n, self.seed):
            with QSignalBlocker(box):
                box.interpretText()
        kind = self.kind.currentData() or self._recipe[0]
        n = self.n.value() if self.n.isEnabled() else self._recipe[1]
        if kind != self._recipe[0]:
            n = max(n, RECIPES[kind].least)
        return kind, RECIPES[kind].least if RECIPES[kind].fixed else n, self.seed.value()

    def _chosen(self) -> None:
        self._make(*self._asked())

    def generate(self) -> None:
        """Generate points. If the controls already describe those on show, go on to the next
        seed."""
        kind, n, seed = self._asked()
        self._make(kind, n, (seed + ((kind, n, seed) == self._made)) % MOST_SEED)

    def _make(self, kind: str, n: int, seed: int) -> None:
        try:
            make = commands.generate_exercise if kind in EXERCISES else commands.generate_points
            make(self._session, kind, n, seed)
        except DegtreeError as error:
            self._playground.messages.fail(error)
            self.refresh()

    def refresh(self) -> None:
        instance, made, letter = self._playground.document.instance, self._made, self.fontMetrics()
        if made:
            self._recipe = made[0], self._recipe[1] if RECIPES[made[0]].fixed else made[1], made[2]
        kind, n, seed = made or self._recipe
        name = printable(instance.name) if len(instance) else "No points"
        name = "New graph" if instance.is_graph and not len(instance) else name
        with QSignalBlocker(self.n), QSignalBlocker(self.seed):
            self.n.setValue(n)
            self.seed.setValue(seed)
        self.n.setEnabled(not (made and RECIPES[kind].fixed))
        self.seed.setMaximumWidth(letter.horizontalAdvance("000000") + 30)
        self.kind.setPlaceholderText(name if len(name) <= 32 else name[:31] + "…")
        self.kind.setToolTip("" if made else tip(name))
        self.kind.setCurrentIndex(self.kind.findData(kind) if made else -1)
        self.kind.setMinimumContentsLength(12 if made else max(12, min(len(name), 26)))
        self.count.setText(size_of(instance))
        self._numbers.setVisible(made is not None)
        self.count.setVisible(made is None and len(instance) > 0)


class Toolbar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, playground = session, session.playground
        self.setProperty("role", "bar")
        self.points = PointsPicker(session)
        self.algorithm = algorithm_picker(playground.catalogue.choosable)
        self.delta = spin("Degree bound δ", 2, 9, 3)
        self.options = button("Options", partial(session.toggle_drawer, "options"))
        self.compare = button(
            "Compare", lambda: self._try(partial(commands.toggle_compare, session))
        )
        self.options.setCheckable(True)
        self.compare.setCheckable(True)
        self.add_pane = button("Add a pane", playground.comparison.add)
        rank = button("Rank all", partial(session.toggle_drawer, "ranking"))
        differ = button(
            "First difference", lambda: self._try(partial(commands.go_to_difference, session))
        )
        differ.setToolTip("Go to the first decision at which the panes differ (Shift+D).")
        self._one_run = frame(row(self.algorithm, label("δ"), self.delta, self.options))
        self._many_runs = frame(row(self.add_pane, differ, rank))
        parts = self.points, None, self._one_run, self._many_runs, None
        self.setLayout(row(*parts, self.compare, margin=10, gap=10))
        self.algorithm.activated.connect(
            lambda: self._try(partial(playground.runner.choose, self.algorithm.currentData()))
        )
        self.delta.valueChanged.connect(
            lambda delta: self._try(partial(session.mode.choose_delta, delta))
        )
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.changed, playground.comparison.changed):
            news.connect(refresh)

    def _try(self, act: Callable[[], object]) -> None:
        try:
            act()
        except DegtreeError as error:
            self._session.playground.messages.fail(error)
        self.refresh()

    def refresh(self) -> None:
        session, playground = self._session, self._session.playground
        runner, comparing = playground.runner, session.mode.view == "compare"
        algorithm = runner.settings.algorithm
        name = algorithm.name if runner.title == algorithm.title else ""
        show_choice(self.algorithm, self.delta, name, runner.title, session.mode.delta)
        self.algorithm.setEnabled(session.mode.allows(Can.CHOOSE_ALGORITHM))
        self.options.setEnabled(session.mode.allows(Can.CHOOSE_ALGORITHM))
        self.options.setChecked(session.page == "options")
        self.compare.setChecked(comparing)
        self.add_pane.setEnabled(len(playground.comparison.panes) < MOST)
        self._one_run.setVisible(not comparing)
        self._many_runs.setVisible(comparing)
