import numpy as np
import pytest
from PySide6.QtCore import QPoint

import degtree_core as dt
import degtree_resources
from degtree_app.model.modes.break_it import BreakIt
from degtree_app.window.panels.meter import GAP, spread
from degtree_core.worst.known import guarantee
from tests.samples import circle

KITE = [[0, 0], [10, 0], [0, 14], [-12, 1], [1, -20]]


def begin(user, points=KITE):
    user.playground.open(dt.Instance(points))
    user.menu("Learn", "Break it")
    user.settle()
    return user.session.mode, user.workspace.banner.panel


def ratio(points, algorithm="dnls", delta=3):
    solution = dt.solve(points, algorithm, delta)
    return solution.weight / solution.mst_weight


def test_the_meter_follows_the_drag_and_remembers_the_best(user):
    mode, panel = begin(user)
    assert panel.meter.ratios == (
        pytest.approx(ratio(KITE)),
        pytest.approx(ratio(KITE)),
        pytest.approx(1.1059, abs=1e-4),
        None,
    )
    user.drag(user.spot(4), user.spot(4) + QPoint(0, -20), user.spot(4, 4, 0))
    user.settle()
    best = user.points
    assert panel.meter.ratios.best == pytest.approx(ratio(best)) != pytest.approx(ratio(KITE))
    user.playground.document.move(4, 40, 0)
    assert panel.meter.ratios.now == pytest.approx(1)
    assert "as good as the MST" in user.feedback
    user.press("Back to my best")
    assert user.session.mode is mode and np.array_equal(user.points, best)

    user.choose("kry")
    now, mine, _, promised = panel.meter.ratios
    assert now == mine == pytest.approx(ratio(best, "kry")) and promised == 1.5
    assert user.playback.position == user.playback.length
    assert "guarantee 1.5000" in panel.meter.accessibleDescription()


def test_the_meter_measures_against_the_optimum(user):
    points = dt.generate("uniform", 9, 3).points
    user.runner.choose("prim", 2)
    mode, panel = begin(user, points)
    for box in (panel.measure, panel.against):
        box.setCurrentIndex(1)
        box.activated.emit(1)
    user.wait(lambda: mode.ratios.now)
    greedy, best = (dt.solve(points, name, 2) for name in ("prim", "exact-b"))
    assert mode.ratios.now == pytest.approx(greedy.bottleneck / best.bottleneck) != 1
    [overlay] = mode.overlays()
    assert set(map(tuple, overlay.edges.tolist())) == set(best.edges) - set(greedy.edges)


@pytest.mark.parametrize("stop", ["Stop", "Esc"])
def test_the_search_climbs_stops_and_undoes_as_one(user, stop):
    mode, _ = begin(user)
    user.press("Let it search")
    seen = set()
    user.wait(lambda: seen.add(user.points.tobytes()) or (len(seen) > 3 and mode.ratios.now > 1.08))
    user.press(stop) if stop == "Stop" else user.key(stop)
    user.settle()
    assert user.session.mode is mode and not mode.searching and "Undo" in user.feedback
    assert mode.ratios.now == pytest.approx(ratio(user.points)) and mode.ratios.now > 1.08
    assert mode.ratios.best == pytest.approx(ratio(KITE))
    user.key("Ctrl+Z")
    assert user.points.tolist() == KITE
    user.key("Esc")
    assert not isinstance(user.session.mode, BreakIt)


def test_an_edit_ends_the_search_and_is_kept(user):
    mode, _ = begin(user)
    user.press("Let it search")
    user.wait(lambda: user.points.tolist() != KITE)
    user.playground.document.add(3, 3)
    user.wait(lambda: not mode.searching)
    assert user.points[5].tolist() == [3, 3]
    user.key("Ctrl+Z", "Ctrl+Z")
    assert user.points.tolist() == KITE

    user.press("Let it search")
    mode.undo()
    assert not mode.searching and user.points.tolist() == KITE


def test_a_plugin_is_broken(start, tmp_path):
    source = degtree_resources.text("examples/my_algorithm.py")
    plugin = tmp_path / "boast.py"
    plugin.write_text(source.replace("max_points=2000", 'ratios={"weight": 1.07}'), "utf-8")
    user = start(str(plugin))
    user.choose("greedy")
    mode, _ = begin(user)
    assert guarantee(mode.goal, dt.Instance(KITE)) == 1.07 > mode.ratios.now
    user.press("Let it search")
    user.wait(lambda: (mode.ratios.now or 0) > 1.07)
    user.press("Stop")
    user.settle()
    assert "breaks the guarantee" in user.feedback


def test_the_search_stops_on_the_points_where_a_plugin_fails(start, tmp_path):
    source = degtree_resources.text("examples/my_algorithm.py")
    plugin = tmp_path / "wrong.py"
    plugin.write_text(source.replace("< problem.delta", "< 9"), "utf-8")
    user = start(str(plugin))
    user.choose("greedy")
    mode, _ = begin(user, circle(5))
    user.press("Let it search")
    user.wait(lambda: not mode.searching)
    user.settle()
    assert "valid tree" in user.feedback
    assert np.bincount(dt.Instance(user.points).mst.ravel()).max() == 4


def test_it_says_what_cannot_be_broken(user):
    user.generate("uniform", 101)
    user.menu("Learn", "Break it")
    assert "from 3 to 100 points" in user.notice
    mode, panel = begin(user)
    user.choose("mst")
    assert "nothing to break" in user.feedback and panel.meter.ratios.now is None
    user.playground.open(dt.solve(KITE, "dnls", 3))
    assert user.session.mode is not mode and user.runner.stored


def test_the_meters_labels_never_overlap():
    rng = np.random.default_rng(0)
    for _ in range(200):
        wanted, widths = np.sort(rng.uniform(0, 500, 3)), rng.uniform(60, 140, 3)
        middles = np.array(spread(list(wanted), list(widths), 500))
        lefts, rights = middles - widths / 2, middles + widths / 2
        assert lefts[0] > -1e-9 and rights[-1] < 500 + 1e-9
        assert (lefts[1:] - rights[:-1] > GAP - 1e-9).all()
