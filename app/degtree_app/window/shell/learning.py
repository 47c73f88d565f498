"""Starting and leaving the activities, lessons and examples."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from degtree_app.model.activity import Activity, PickVertex
from degtree_app.model.building import Build
from degtree_app.model.inspection import events, on_line
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_app.model.questions import Predict, WhyNot
from degtree_app.window.panels.drawer import Drawer
from degtree_app.window.panels.lesson_page import LessonPage
from degtree_app.window.panels.ranking_page import RankingPage
from degtree_app.window.shell.files import Files
from degtree_core import DegtreeError, Trace, generate
from degtree_core.generators.replay import STAR_MAKING, has_stars
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import SEED, Option
from degtree_core.model.trace import timeline
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Lesson, Screen, read_lesson

if TYPE_CHECKING:
    from degtree_core.experiments.journal import Run

ACTIVITIES: dict[str, Callable[[Playground], Activity]] = {
    "predict": Predict,
    "why-not": WhyNot,
    "build": Build,
}


class Learning:
    def __init__(
        self,
        playground: Playground,
        files: Files,
        drawer: Drawer,
        compare: Callable[[Sequence[Settings] | None], object],
        playback: Callable[[], Playback],
    ) -> None:
        """`compare` shows these runs side by side, or with None the playground; `playback` gives
        the one on show."""
        self._playback = playback
        self.playground, self.files, self.drawer, self._compare = playground, files, drawer, compare
        self.lesson_page, self.ranking_page = (
            LessonPage(self._set_up, drawer.close_page),
            RankingPage(playground),
        )
        self._awaited: tuple[Settings, str] | None = None
        drawer.add_pages(self.lesson_page, self.ranking_page)
        self._on_lesson_points = False
        playground.changed.connect(self._start_awaited)
        playground.document.changed.connect(self._points_changed)
        drawer.turned.connect(self._drawer_turned)

    def leave(self) -> bool:
        """End the activity, unless it holds work that the user wants to keep."""
        activity = self.playground.activity
        if activity and activity.unsaved and not self.files.may_discard(activity.unsaved):
            return False
        if activity:
            self.playground.begin(None)
        return True

    def begin(self, name: str) -> None:
        if self.leave():
            self._compare(None)
            self.playground.begin(ACTIVITIES[name](self.playground))
            if name == "build" and self.drawer.page is None:
                self.rank()

    def rank(self) -> None:
        self.drawer.open_page(self.ranking_page, "Ranking")
        self.playground.rank()

    def _pick(self, title: str, then: Callable[[int], object]) -> None:
        def picked(vertex: int) -> None:
            self.playground.begin(None)
            then(vertex)

        if self.leave():
            self._compare(None)
            self.playground.begin(PickVertex(title, picked))

    def pick_option(self, option: Option | None = None) -> None:
        algorithm = self.playground.settings.row
        option = option or next((one for one in algorithm.options if one.kind == "vertex"), None)
        if option is None:
            raise DegtreeError(f"{algorithm.title} has no root.")
        self._pick(
            f"Choose the {option.title.lower()}",
            lambda vertex: self.playground.set_option(option.name, vertex),
        )

    def _run_to(self, find: Callable[[Trace], Ints], what: str) -> None:
        playback = self._playback()
        if not (playback.trace and playback.run_to(find(playback.trace))):
            self.playground.reported.emit(f"There is no {what} after this step.")

    def run_to_event(self, what: str) -> None:
        self._run_to(lambda trace: events(trace, what), what)

    def run_to_line(self, line: int) -> None:
        self._run_to(lambda trace: on_line(trace, line), f"step on line {line}")

    def run_to_vertex(self) -> None:
        def run(vertex: int) -> None:
            self._run_to(lambda trace: timeline(trace).touching(vertex), "change at that vertex")

        self._pick("Run to a change at…", run)

    def watch_stars(self) -> None:
        """Replay the making of the stars on show, or else of a new star."""
        playground = self.playground
        settings = Settings(STAR_MAKING, playground.settings.delta, {})
        if has_stars(playground.document.instance):
            if self.leave():
                playground.apply(settings)
        elif self.files.may_discard():
            playground.open(generate("star5", seed=4), settings=settings)
        self._compare(None)

    def open_run(self, run: "Run") -> None:
        if self.files.may_discard():
            algorithm = self.playground.catalogue[run.algorithm]
            settings = Settings(
                algorithm, run.delta, {SEED.name: run.seed} if SEED in algorithm.options else {}
            )
            self.playground.open(generate(run.instances, run.n, run.seed), settings=settings)
            self._compare(None)

    def open_lesson(self, path: Path) -> None:
        self.start(read_lesson(path, self.playground.catalogue))

    def open_example(self, screen: Screen) -> None:
        self.start(Lesson(screen.title, [screen]))

    def start(self, lesson: Lesson) -> None:
        if self.lesson_page.start(lesson):
            self.drawer.open_page(self.lesson_page, lesson.title)

    def _drawer_turned(self) -> None:
        self._on_lesson_points = self._on_lesson_points and self.drawer.page is self.lesson_page

    def _points_changed(self, how: str) -> None:
        self._on_lesson_points = self._on_lesson_points and how != "replaced"

    def _set_up(self, screen: Screen) -> bool:
        # Lessons ask the student to move their points; Undo brings those back.
        if not (self.leave() if self._on_lesson_points else self.files.may_discard()):
            return False
        self._awaited = None
        self.playground.show_optimum = screen.activity == "optimum"
        self.playground.open(screen.instance, settings=screen.settings, position=screen.step)
        self._on_lesson_points = True
        self._compare(screen.compare or None)
        self._awaited = (
            (screen.settings, screen.activity) if screen.activity in ACTIVITIES else None
        )
        self._start_awaited()
        return True

    def _start_awaited(self) -> None:
        """A screen's activity starts once its run is there."""
        if self._awaited and not self.playground.solver.job:
            (settings, name), self._awaited = self._awaited, None
            try:
                if settings == self.playground.settings:
                    self.playground.begin(ACTIVITIES[name](self.playground))
            except DegtreeError as error:
                self.playground.fail(error)
