"""The state of the window: the current mode, and the drawer, lesson and presenting around it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from degtree_app.model.document import DocumentChange
from degtree_app.model.lesson_draft import LessonDraft
from degtree_app.model.modes.compare import Compare
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.mode import Can, Mode
from degtree_app.model.modes.proving import Proving
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.model.playback import Pace
from degtree_app.model.playground import Playground
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Worker
from degtree_core import DegtreeError, Instance, Solution
from degtree_core.generators.special import USUAL_MIX
from degtree_core.model.steps import Overlay
from degtree_core.proofs import claim_named
from degtree_core.render.moment import Moment, bare, moment_at
from degtree_core.render.step_words import unspoilt
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Lesson, Screen, following

Work = Instance | Solution


class OpenLesson(NamedTuple):
    """A lesson, and the student's place in it.

    `shown` is the screen whose run is on show, which may be the evidence for an answer.
    `own_points` is False once the user has put other points in place of the lesson's. `chosen` is
    the index of the answer last given on this screen. A finished lesson knows the `following` one.
    """

    lesson: Lesson
    place: int
    shown: Screen
    own_points: bool = True
    finished: bool = False
    chosen: int | None = None
    following: Lesson | None = None

    @property
    def screen(self) -> Screen:
        return self.lesson.screens[self.place]


class Session:
    """The mode, and whatever is open around it. `turned` fires when the mode, the drawer, the
    lesson or presenting changes, and `paced` when the pace does."""

    def __init__(self, playground: Playground, may_drop: Callable[[Work | Lesson], bool]) -> None:
        """`may_drop` asks the user about work that is not saved."""
        self.playground, self._may_drop = playground, may_drop
        self.mode: Mode = Explore(playground)
        self.drawer: str | None = None
        self.lesson: OpenLesson | None = None
        self.draft = LessonDraft()
        self.presenting = self.show_optimum = self.show_lengths = False
        self.edit_while_presenting = False
        self.follow_action, self.magnify = False, True
        self.pace, self.star_mix = Pace(), USUAL_MIX
        self.turned, self.paced = Signal(), Signal()
        self._opened: list[str] = []
        """Which of "mode", "drawer", "lesson" and "presenting" are open, the latest last."""
        playground.document.changing.connect(self._points_changing)
        playground.runner.presented.connect(lambda: self.mode.run_changed())
        for news in (playground.changed, playground.comparison.changed):
            news.connect(self._aim_ranking)

    @property
    def page(self) -> str | None:
        """What the drawer shows. A page that the user opened lies over a lesson, and a lesson
        over the editor, which a projector does not show."""
        editor = "editor" if self.draft.is_open and not self.presenting else None
        return self.drawer or ("lesson" if self.lesson else editor or self.mode.page)

    @property
    def unsaved(self) -> Work | None:
        """The points or the hand-built tree, if they are not saved."""
        document = self.playground.document
        return self.mode.unsaved or (document.instance if document.dirty else None)

    @property
    def workers(self) -> tuple[Worker, ...]:
        return *self.playground.workers, *self.mode.workers

    @property
    def edits_locked(self) -> bool:
        """At a projector the points are left alone, unless the user has asked to edit them, with
        the switch or by starting an activity."""
        mode = self.mode
        idle = not mode.title and mode.allows(Can.EDIT)
        return self.presenting and idle and not self.edit_while_presenting

    def allows(self, needs: Can) -> bool:
        """Can the user do this now, in this mode and perhaps at a projector?"""
        return self.mode.allows(needs) and not (Can.EDIT in needs and self.edits_locked)

    def may_discard(self) -> bool:
        """May other points replace those on show? The user is asked if work would be lost."""
        work = self.unsaved
        return work is None or self._may_drop(work)

    def may_discard_draft(self) -> bool:
        """May the lesson that is being made be dropped? The user is asked if it is not saved."""
        return self.draft.unsaved is None or self._may_drop(self.draft.unsaved)

    def tick(self, seconds: float) -> None:
        self.playground.tick(seconds)
        self.mode.tick(seconds)

    def cancel(self) -> None:
        self.playground.cancel()
        self.mode.cancel()

    def close(self) -> None:
        for worker in self.mode.workers:
            worker.close()
        self.playground.close()

    def moment(self) -> Moment:
        """Everything that the main picture draws: the step, the mode's overlays, and what is
        lit."""
        playground, runner = self.playground, self.playground.runner
        instance, spotlight = playground.document.instance, playground.spotlight
        trace, k = runner.playback.trace, runner.playback.drawn
        if not trace or len(trace.solution.instance) != len(instance):
            moment = bare(instance)
            return moment._replace(state=replace(moment.state, delta=runner.settings.delta))
        moment = moment_at(trace, k, playground.candidates.at(k))
        if runner.playback.asking or self.mode.verdict:
            moment = moment._replace(step=unspoilt(moment.step))
        overlaid = self.show_optimum and self.mode.allows(Can.SEE_AHEAD)
        extras = [
            *(runner.optimum.overlays(moment.state.edges) if overlaid else ()),
            *self.mode.overlays(),
        ]
        if self.mode.verdict:  # a verdict draws two moves, and candidates would crowd them
            moment = moment._replace(listing=None)
        elif self.show_lengths and (in_play := self.mode.in_play()):
            weighed = sorted(set(in_play) - set(moment.offers()[0]))
            extras.insert(0, Overlay("candidate", "worth a look", weighed))
        state = replace(moment.state, instance=instance)
        return spotlight.shown_on(
            moment._replace(state=state, extras=extras, lengths=self.show_lengths)
        )

    def overlay_optimum(self, on: bool) -> None:
        self.show_optimum = on
        self.playground.changed.emit()

    def write_lengths(self, on: bool) -> None:
        self.show_lengths = on
        self.playground.changed.emit()

    def set_pace(self, pace: Pace) -> None:
        """Set the pace of every playback, so that it carries over from mode to mode."""
        self.pace = pace
        for playback in (self.playground.playback, self.playground.comparison.playback):
            playback.speed, playback.details = pace.speed, pace.details
            playback.animate = not pace.reduced_motion
        self.paced.emit()

    def enter(self, make: Callable[[Playground], Mode]) -> bool:
        """Go into a mode, unless the present one holds work that the user wants to keep."""
        if self.mode.replaces_run and make is not Explore:
            self._explore()
        mode = make(self.playground)
        if self.mode.unsaved and not self._may_drop(self.mode.unsaved):
            return False
        self._switch(mode)
        return True

    def leave(self) -> bool:
        """Go back to exploring."""
        return "mode" not in self._opened or self.enter(Explore)

    def _explore(self) -> None:
        if "mode" in self._opened:
            self._switch(Explore(self.playground))

    def _switch(self, mode: Mode) -> None:
        old, self.mode = self.mode, Explore(self.playground)
        old.end()
        self.mode = mode
        if mode.needs_lengths != old.needs_lengths:
            self.show_lengths = mode.needs_lengths
        if self.drawer == "moves" and mode.view != "run":  # the table of moves needs a single run
            self.drawer = None
            self._note("drawer", False)
        self._note("mode", type(mode) is not Explore)
        self.playground.spotlight.show_preview(None)
        mode.finished.connect(self._explore)
        try:
            mode.start()
        except DegtreeError:
            self._explore()
            raise
        self._turn()

    def _points_changing(self, change: DocumentChange) -> None:
        if self.lesson and change.new_points:
            self.lesson = self.lesson._replace(own_points=False)
        if not self.mode.outlives(change):
            self._explore()

    def open_drawer(self, page: str | None) -> None:
        if self.mode.view == "experiments":
            self._explore()
        self.drawer = page
        self._note("drawer", page is not None)
        self._turn()

    def toggle_drawer(self, page: str) -> None:
        self.open_drawer(None if self.drawer == page else page)

    def close_page(self) -> None:
        if self.drawer:
            self.open_drawer(None)
        elif self.lesson:
            self.end_lesson()
        elif self.draft.is_open:
            self.draft.is_open = False
            self._turn()
        else:
            self.mode.page = None
            self._turn()

    def present(self, on: bool) -> None:
        self.presenting, self.edit_while_presenting = on, False
        self._note("presenting", on)
        if self.edits_locked:
            self.playground.spotlight.select(None)
        for playback in (self.playground.playback, self.playground.comparison.playback):
            playback.keep_suspense(on)
        self._turn()

    def let_presenter_edit(self, on: bool) -> None:
        self.edit_while_presenting = on
        self.playground.messages.dismiss()
        self._turn()

    def open_lesson(self, lesson: Lesson, place: int = 0, shown: Screen | None = None) -> None:
        # Lessons ask the student to move their points; Undo brings those back.
        own = self.lesson and self.lesson.own_points
        if not (self.leave() if own else self.may_discard()):
            return
        chosen = self.lesson.chosen if self.lesson and shown else None
        shown = shown or lesson.screens[place]
        self._open_run_of(shown)
        if not self.lesson:
            self._note("lesson", True)
        self.lesson = OpenLesson(lesson, place, shown, chosen=chosen)
        self.open_drawer(None)
        self._start_activity_of(shown)

    def show_screen(self, screen: Screen) -> None:
        """Put a screen's picture on show without its lesson, in place of the present points."""
        self._open_run_of(screen)
        self._start_activity_of(screen)

    def _open_run_of(self, screen: Screen) -> None:
        self._explore()
        self.show_optimum = False
        settings = self._with_own_algorithm(screen.settings)
        self.playground.open(screen.instance, settings=settings, position=screen.step)

    def _with_own_algorithm(self, settings: Settings) -> Settings:
        """A lesson that a worker read holds copies of algorithms, which are told by identity."""
        return settings._replace(algorithm=self.playground.catalogue[settings.algorithm.name])

    def _start_activity_of(self, shown: Screen) -> None:
        self.show_optimum = shown.activity == "optimum"
        if shown.compare:
            panes = [self._with_own_algorithm(pane) for pane in shown.compare]
            self.enter(partial(Compare, panes=panes, position=shown.compare_step))
        elif shown.proof:
            self.enter(partial(Proving, claim=claim_named(shown.proof.name), position=shown.step))
        elif shown.activity in ACTIVITIES:
            self.enter(ACTIVITIES[shown.activity].make)
        self.write_lengths(shown.lengths)

    def answer_question(self, index: int) -> None:
        """Take a choice of the screen's question, and show the run that bears its reply out."""
        opened = self.lesson
        if not (opened and opened.screen.question):
            return
        self.lesson = opened._replace(chosen=index)
        evidence = opened.screen.question.replies[index].evidence
        if evidence or opened.shown is not opened.screen:
            asked_on = opened.screen._replace(activity=None)
            self.open_lesson(opened.lesson, opened.place, evidence or asked_on)
        self.playground.changed.emit()

    @property
    def holds_question(self) -> bool:
        """Is the lesson's question held back, because an activity is still asking its own?"""
        return bool(self.lesson and self.lesson.screen.question and self.mode.quizzing)

    def turn_lesson(self, by: int) -> None:
        """Go to another screen. Past the last, the lesson is finished and its activity ends."""
        if not (opened := self.lesson):
            return
        screens, place = opened.lesson.screens, opened.place + (0 if opened.finished else by)
        if by > 0 and self.holds_question:
            self.leave()
        elif place < len(screens):
            self.open_lesson(opened.lesson, max(0, place))
        elif self.leave():
            after = following(opened.lesson, self.playground.catalogue)
            self.lesson = opened._replace(finished=True, chosen=None, following=after)
            self.show_optimum = self.show_lengths = False
            if len(screens) == 1 and not screens[0].question:  # an example, with nothing to finish
                self.end_lesson()
            self._turn()

    def open_editor(self) -> None:
        """Show the lesson editor, in place of any lesson or other page of the drawer."""
        self.draft.is_open, self.lesson = True, None
        self._note("lesson", False)
        self.open_drawer(None)

    @property
    def is_trying_draft(self) -> bool:
        """Is the open lesson the one that is being made?"""
        return self.lesson is not None and self.lesson.lesson is self.draft.lesson

    def end_lesson(self) -> None:
        self.lesson = None
        self._note("lesson", False)
        self._turn()

    def escape(self) -> None:
        """Handle Esc: cancel running work, or dismiss a notice, or else close what was opened
        last."""
        playground, spotlight = self.playground, self.playground.spotlight
        inner = [name for name in self._opened if name in ("mode", "drawer")]
        if playground.file_worker.job or (playground.runner.solver.job and self.mode.view == "run"):
            self.cancel()
        elif playground.messages.notice:
            playground.messages.dismiss()
        elif spotlight.preview:
            spotlight.show_preview(None)
        elif self.mode.back():
            playground.changed.emit()
        elif self._opened:
            closers: dict[str, Callable[[], object]] = {
                "mode": self.leave,
                "drawer": partial(self.open_drawer, None),
                "lesson": self.end_lesson,
                "presenting": partial(self.present, False),
            }
            closers[(inner or self._opened)[-1]]()
        else:
            spotlight.select(None)

    def _note(self, name: str, opened: bool) -> None:
        self._opened = [other for other in self._opened if other != name] + (
            [name] if opened else []
        )

    def _turn(self) -> None:
        self.turned.emit()
        self.playground.changed.emit()

    def _aim_ranking(self) -> None:
        wanted = "ranking" in (self.page, type(self.mode).page) and self.mode.allows(Can.SEE_AHEAD)
        problem = self.playground.document.instance, self.mode.delta
        self.playground.ranking.follow(problem if wanted else None)
