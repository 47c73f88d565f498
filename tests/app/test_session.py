"""The model under random commands, with no window."""

import copy

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import degtree_core as dt
from degtree_app.model import commands, jobs, optimum, ranking, workers
from degtree_app.model.modes.build import Build
from degtree_app.model.modes.experiments import Experiments
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.mode import Can, Click
from degtree_app.model.modes.picking import Picking
from degtree_app.model.modes.predict import Predict
from degtree_app.model.modes.proving import Proving
from degtree_app.model.modes.raise_bound import RaiseBound
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.model.playground import Playground
from degtree_app.model.session import Session
from degtree_app.model.spotlight import Subject
from degtree_core.catalogue import Catalogue
from degtree_core.geometry.points import as_pairs
from degtree_core.model.trace import state_at
from degtree_core.proofs import CLAIMS
from degtree_core.teaching import fairness, lessons

ALGORITHMS = ("dnls", "fwls", "prim", "rpm", "kry", "cube2", "mst")
LESSONS = [
    lessons.read_lesson(path, Catalogue()) for path in lessons.built_in() if path.name[0] in "345"
]
picks = st.integers(0, 99)
places = st.integers(-60, 160).map(float)


@pytest.fixture(autouse=True)
def workers_in_this_process(monkeypatch):
    """A job is done when its worker is next polled, so results still arrive late, and between
    other commands. Jobs that only improve a figure are left out, to keep the test quick."""

    def poll(worker):
        job, worker._next = worker._next, None
        if job and job.work in (
            jobs.record,
            jobs.sketch,
            jobs.prove,
            jobs.record_all,
            jobs.listing,
            fairness.judge_fairly,
        ):
            if "optimum" not in job.title:
                job.run_here()
        elif job and job.work is jobs.measure:
            quick = job.arguments[1].algorithm.name in ALGORITHMS
            job.run_here() if quick else job.failed(dt.DegtreeError("Left out."))

    monkeypatch.setattr(workers.Worker, "_start", lambda worker: None)
    monkeypatch.setattr(workers.Worker, "poll", poll)
    monkeypatch.setattr(ranking, "SETTLE", 0)
    monkeypatch.setattr(optimum, "EFFORTS", ())
    monkeypatch.setattr("degtree_app.model.runner.QUICK_SECONDS", 600)
    monkeypatch.setattr("degtree_app.model.runner.DRAG_SECONDS", 600)


def facts(instance):
    return instance.points.tolist(), instance.labels, instance.bounds


def needing(ability):
    return precondition(lambda self: self.session.mode.allows(ability))


def with_points(ability):
    return precondition(lambda self: self.n and self.session.mode.allows(ability))


class Learner(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        jobs.QUICK_PLAIN = jobs.QUICK_COMPILED = 100  # the example before may have changed them
        self.playground, self.agrees, self.given_up = Playground(Catalogue()), False, []
        self.session = Session(self.playground, self.may_drop)
        self.document, self.runner = self.playground.document, self.playground.runner
        self.playground.open(lessons.opening().instance)
        self.built = None
        self.history = [copy.deepcopy(facts(self.document.instance))]
        self.document.changed.connect(self.points_changed)
        self.travelling, self.last = False, self.document.instance

    def may_drop(self, work):
        self.given_up += [work] * self.agrees
        return self.agrees

    def points_changed(self, change):
        if not self.travelling and self.document.instance is not self.last:
            self.history.append(facts(self.document.instance))
        self.last = self.document.instance

    @property
    def n(self):
        return len(self.document.instance)

    def attempt(self, act, *arguments):
        try:
            act(*arguments)
        except dt.DegtreeError as error:
            self.playground.messages.fail(error)

    def settle(self):
        for _ in range(3):
            self.session.tick(0)

    @rule(agrees=st.booleans(), in_worker=st.booleans())
    def change_habits(self, agrees, in_worker):
        self.agrees = agrees
        jobs.QUICK_PLAIN = jobs.QUICK_COMPILED = 0 if in_worker else 100

    @rule(seconds=st.sampled_from([0, 0.3, 5]))
    def wait(self, seconds):
        self.session.tick(seconds)

    @rule(name=st.sampled_from([*ACTIVITIES, "experiments"]))
    def enter(self, name):
        make = ACTIVITIES[name].make if name in ACTIVITIES else Experiments
        self.attempt(self.session.enter, make)

    @rule()
    def compare(self):
        commands.toggle_compare(self.session)

    @needing(Can.CHOOSE_ALGORITHM)
    @rule()
    def pick_the_root(self):
        self.attempt(commands.pick_option, self.session)

    @rule(page=st.sampled_from(["options", "points", "ranking"]))
    def toggle_the_drawer(self, page):
        self.session.toggle_drawer(page)

    @rule()
    def present(self):
        self.session.present(not self.session.presenting)

    @rule(lesson=picks, screen=picks)
    def take_a_lesson(self, lesson, screen):
        lesson = LESSONS[lesson % len(LESSONS)]
        self.attempt(self.session.open_lesson, lesson, screen % len(lesson.screens))

    @rule()
    def escape(self):
        self.session.escape()

    @needing(Can.SEE_POINTS)
    @rule(
        kind=st.sampled_from(["special", "grid", "mixed", "hubs", "graph", "star-costs"]),
        seed=st.integers(0, 3),
    )
    def generate(self, kind, seed):
        if self.session.may_discard():
            self.playground.open(dt.generate(kind, 12, seed))

    @needing(Can.SEE_POINTS)
    @rule()
    def clear(self):
        commands.clear(self.session)

    @needing(Can.CHOOSE_ALGORITHM)
    @rule(name=st.sampled_from(["dnls", "kry", "cube2", "degree-five"]))
    def prove(self, name):
        self.attempt(commands.prove, self.session, CLAIMS[name])

    @rule(name=st.sampled_from(ALGORITHMS))
    def choose_an_algorithm(self, name):
        self.attempt(self.runner.choose, name)

    @needing(Can.SEE_POINTS)
    @rule(delta=st.integers(2, 4))
    def choose_delta(self, delta):
        self.attempt(self.session.mode.choose_delta, delta)

    @needing(Can.SEE_ONE_RUN)
    @rule(x=places, y=places)
    def click_the_paper(self, x, y):
        n, editing = self.n, self.session.mode.allows(Can.EDIT)
        self.attempt(self.session.mode.click, Click(x, y))
        assert self.n == n + editing

    @with_points(Can.SEE_ONE_RUN)
    @rule(u=picks, v=picks, link=picks)
    def click_an_edge_and_two_points(self, u, v, link):
        edges = as_pairs(self.session.moment().state.edges)
        if edges and isinstance(self.session.mode, Picking):
            self.session.mode.click(Click(0, 0, None, edges[link % len(edges)]))
        for vertex in (u, v):
            self.session.mode.click(Click(0, 0, vertex % self.n))

    @with_points(Can.SEE_ONE_RUN)
    @rule(vertex=picks, x=places, y=places)
    def drag(self, vertex, x, y):
        self.session.mode.drag(vertex % self.n, x, y)
        self.session.mode.drop(vertex % self.n, None)

    @with_points(Can.EDIT)
    @rule(vertex=picks)
    def remove(self, vertex):
        vertex, old = vertex % self.n, self.document.instance
        root = self.runner.settings.options.get("root")
        self.document.remove(vertex)
        assert [self.document.own_bound(v) for v in range(self.n)] == [
            old.bounds[v] if old.bounds else None for v in range(len(old)) if v != vertex
        ]
        if root not in (None, vertex):
            moved = self.document.instance.points[self.runner.settings.options["root"]]
            assert np.array_equal(moved, old.points[root])

    @with_points(Can.EDIT)
    @rule(vertex=picks, bound=st.sampled_from([None, 1, 2, 4]))
    def set_a_bound(self, vertex, bound):
        self.document.set_bound(vertex % self.n, bound)
        assert self.document.own_bound(vertex % self.n) == bound

    @needing(Can.SEE_POINTS)
    @rule()
    def undo_and_redo(self):
        before, tree = self.document.instance, self.session.mode.unsaved
        self.travelling = True
        self.session.mode.undo()
        if self.document.instance is not before:
            assert facts(self.document.instance) == self.history[-2]
        if self.document.instance is not before or tree:
            self.session.mode.redo()
        self.travelling = False
        assert self.document.instance is before

    @needing(Can.EDIT)
    @rule()
    def undo(self):
        self.travelling = True
        self.session.mode.undo()
        self.travelling = False
        del self.history[max(1, len(self.history) - 1) :]

    @needing(Can.PLAY)
    @rule(steps=st.integers(-3, 30), play=st.booleans())
    def step(self, steps, play):
        self.session.mode.playback.step(steps)
        if play:
            self.session.mode.play()

    @with_points(Can.SEE_ONE_RUN)
    @rule(row=st.integers(0, 3), vertex=picks, overlay=st.booleans())
    def look_closely(self, row, vertex, overlay):
        self.session.overlay_optimum(overlay)
        commands.preview(self.session, row)
        self.playground.spotlight.light(Subject([vertex % self.n]))

    @precondition(lambda self: isinstance(self.session.mode, Picking))
    @rule(index=picks)
    def press_a_button(self, index):
        mode = self.session.mode
        if choices := mode.choices():
            mode.attempt(choices[index % len(choices)].act)

    @invariant()
    def the_picture_is_of_the_run_that_the_controls_name(self):
        moment, trace, mode = self.session.moment(), self.runner.trace, self.session.mode
        assert moment.state.instance is self.document.instance
        if isinstance(mode, Build):
            assert set(as_pairs(moment.state.edges)) == mode.edges
            assert moment.state.delta == self.runner.settings.delta
        elif isinstance(mode, RaiseBound):
            assert set(as_pairs(moment.state.edges)) == set(mode.now.edges)
            assert moment.state.delta == mode.delta
        elif trace and self.runner.claim:
            assert isinstance(mode, Proving)
            fresh = jobs.prove(self.document.instance, mode.claim, self.runner.settings)
            assert [step.text for step in trace] == [step.text for step in fresh]
        elif trace and not self.playground.spotlight.preview:
            row, delta, options = self.runner.settings
            fresh = dt.trace(self.document.instance, row, delta, **options)
            assert (trace.solution.algorithm, trace.solution.delta) == (row.name, delta)
            shown = state_at(fresh, self.playground.playback.drawn)
            assert as_pairs(moment.state.edges) == as_pairs(shown.edges)
        elif self.runner.refusal:
            with pytest.raises(dt.DegtreeError):
                dt.solve(self.document.instance, *self.runner.settings[:2])

    @invariant()
    def each_pane_shows_what_it_names(self):
        comparison = self.playground.comparison
        assert bool(comparison.panes) == (self.session.mode.view == "compare")
        for (row, delta, options), result in zip(comparison.panes, comparison.results, strict=True):
            if not isinstance(result, str):
                fresh = dt.solve(self.document.instance, row, delta, **options)
                assert result.solution.edges == fresh.edges

    @invariant()
    def the_ranking_is_of_the_points_on_show(self):
        entry = self.playground.ranking.entries.get("prim")
        if entry and not (entry.stale or entry.failure):
            fresh = dt.solve(self.document.instance, "prim", self.session.mode.delta)
            assert entry.weight == fresh.weight

    @invariant()
    def only_predict_hides_the_future(self):
        mode, playback = self.session.mode, self.playground.playback
        asking = isinstance(mode, Predict) and mode.trace and not mode.allows(Can.SEE_AHEAD)
        assert playback.hides_future == bool(asking)
        if asking:
            assert playback.position <= playback.barrier < playback.length
            assert self.session.moment().listing is None and not self.playground.ranking.entries

    @invariant()
    def a_built_tree_goes_only_with_consent(self):
        mode = self.session.mode
        if self.built and self.built[0] is not mode:
            assert any(work is self.built[1] for work in self.given_up)
        self.built = (mode, mode.unsaved) if mode.unsaved else None

    def teardown(self):
        """Esc leads back to exploring, and Undo then leads back through every edit."""
        session, self.agrees, points = self.session, True, self.document.instance
        for _ in range(12):
            session.escape()
            self.settle()
        assert type(session.mode) is Explore and self.document.instance is points
        assert not (session.page or session.presenting or self.playground.messages.notice)
        self.travelling = True
        for earlier in reversed(self.history):
            assert facts(self.document.instance) == earlier
            session.mode.undo()


def test_random_commands(monkeypatch):
    for name in ("QUICK_PLAIN", "QUICK_COMPILED"):
        monkeypatch.setattr(jobs, name, 100)
    chosen = settings(
        max_examples=40,
        stateful_step_count=40,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],  # shrinking a failure would take five minutes
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Learner, settings=chosen)


def test_esc_leaves_the_innermost_thing_first():
    session = Session(Playground(Catalogue()), lambda _: True)
    session.open_lesson(LESSONS[1], 1)
    session.present(True)
    session.open_drawer("points")
    session.mode.click(Click(0, 0, 3))

    def where():
        return session.drawer, type(session.mode).__name__, session.presenting, session.page

    seen = [(session.escape(), where())[1] for _ in range(5)]
    assert seen == [
        ("points", "WhyNot", True, "points"),  # only the half-picked edge was given up
        (None, "WhyNot", True, "lesson"),
        (None, "Explore", True, "lesson"),
        (None, "Explore", False, "lesson"),
        (None, "Explore", False, None),
    ]
