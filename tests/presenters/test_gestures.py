"""Presses, moves and keys, on a picture that is never painted."""

import math

import pytest

import degtree_core as dt
from degtree_app.presenters.gestures import Gestures
from degtree_app.presenters.hit_testing import Targets
from degtree_core.render.sheet import Sheet
from degtree_core.render.viewport import Viewport

POINTS = [(0, 0), (100, 0), (100, 100)]


class Picture:
    """One unit is one pixel, and the point (0, 0) is at the pixel (200, 200)."""

    def __init__(self, session, for_viewing=False):
        self.session, self.viewport = session, Viewport(0, 0, 1, 400, 400)
        self.gestures = Gestures(self, session, for_viewing)
        self.gestures.looked.connect(lambda viewport: setattr(self, "viewport", viewport))

    @property
    def instance(self):
        return self.session.playground.document.instance

    @property
    def targets(self):
        return Targets(self.session.moment(), Sheet(self.instance.positions, self.viewport))

    def drag(self, start, end, **how):
        self.gestures.press(start, **how)
        self.gestures.move(end)
        self.gestures.release(end, how.get("button", "left"))


@pytest.fixture
def picture(session):
    session.playground.open(dt.Instance(POINTS))
    return Picture(session)


def test_a_vertex_wins_over_its_edge_and_nothing_far_is_hit(picture):
    assert picture.targets.under((205, 203)) == (0, None)
    assert picture.targets.under((250, 210)) == (None, (0, 1))
    assert picture.targets.under((250, 220)) == (None, None)


def test_a_tremor_is_a_click_and_a_longer_move_pans(picture):
    picture.drag((50, 50), (51, 52))
    assert picture.instance.points[-1].tolist() == [-150, 150]
    picture.drag((20, 300), (30, 300))
    assert len(picture.instance) == 4
    assert picture.viewport.x == -10


def test_a_vertex_is_dragged_nudged_and_removed(picture):
    picture.drag((300, 100), (320, 100))
    assert picture.instance.points[2].tolist() == [120, 100]
    assert picture.gestures.key("n")
    assert picture.gestures.key("up", shift=True)
    assert picture.instance.points[0].tolist() == [0, 6]
    assert not picture.gestures.key("up")
    picture.drag((300, 200), (300, 200), button="right")
    assert picture.instance.points.tolist() == [[0, 6], [120, 100]]


def test_a_shift_drag_joins_two_vertices_of_a_graph(picture):
    graph = dt.Instance.from_edges(3, [(0, 1), (1, 2)], [5, 5], points=POINTS)
    picture.session.playground.open(graph)
    picture.gestures.press((200, 200), shift=True)
    picture.gestures.move((300, 100))
    assert picture.gestures.readout() == ((300, 100), (0, 2), 0, "add it")
    assert picture.instance.costs.length(0, 2) == math.inf
    picture.gestures.release((300, 100))
    assert picture.instance.costs.length(0, 2) == 1
    assert picture.instance.points.tolist() == graph.points.tolist()


def test_a_picture_for_viewing_only_pans(picture):
    viewed = Picture(picture.session, for_viewing=True)
    viewed.drag((200, 200), (240, 200))
    viewed.drag((20, 20), (20, 20))
    assert viewed.instance == dt.Instance(POINTS)
    assert viewed.viewport.x == -40
