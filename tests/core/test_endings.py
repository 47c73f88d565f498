"""A run that goes wrong keeps its steps, and says how it ended."""

import sys
from itertools import count

import pytest

import degtree_core as dt
from degtree_core import running
from degtree_core.cancelling import cancel_scope
from degtree_core.catalogue import Catalogue
from degtree_core.model.trace import state_at

PATH = dt.Instance.from_edges(4, [(0, 1), (1, 2), (2, 3)], [1, 2, 3])
PLUGIN = """\
import time
import degtree_core as dt

def run(problem):
    yield dt.Step("add", 1, "First.", add=[(0, 1)])
    yield dt.Step("add", 1, "Second.", add=[(1, 2)])
    {}

MINE = dt.Algorithm("mine", "Mine", run, ["go"], needs="any")
"""
SLEEPS = pytest.mark.skipif(sys.platform == "win32", reason="a sleep there is not interrupted")


def plugin(folder, last_line):
    (folder / "mine.py").write_text(PLUGIN.format(last_line), "utf-8")
    return Catalogue([str(folder / "mine.py")])["mine"]


@pytest.mark.parametrize(
    ("last_line", "status", "cause"),
    [
        ("1 / 0", "failed", "mine.py, line 7: ZeroDivisionError"),
        ("raise SystemExit(3)", "failed", "line 7: SystemExit"),
        ("pass", "invalid", "leave 2 components"),
        ("yield dt.Step('add', 1, '', add=[(0, 1)])", "invalid", "line 7: bad step"),
        ("yield dt.Step('add', 1, '', add=[(0, 3)])", "invalid", "the graph has no edge"),
        ("raise dt.Stuck('no idea.')", "stuck", "no idea."),
        ("raise dt.NoTreeFits('I say so.')", "stuck", "A tree does exist"),
        ("while True: pass", "timed-out", "(0.3 s) before it had a tree. It was in mine.py"),
        pytest.param("time.sleep(60)", "timed-out", "mine.py, line 7", marks=SLEEPS),
    ],
)
def test_a_plugins_steps_are_kept_however_it_ends(tmp_path, last_line, status, cause):
    mine = plugin(tmp_path, last_line)
    options = {"time_limit": 0.3} if status == "timed-out" else {}
    trace = running.watch(PATH, mine, 2, options)
    assert trace.status == status
    assert cause in trace.stuck
    assert [step.text for step in trace] == ["First.", "Second.", trace.stuck]
    assert state_at(trace, 3).edges.tolist() == [[0, 1], [1, 2]]
    dt.save(trace, tmp_path / "run.json")
    assert dt.load(tmp_path / "run.json").status == status
    with pytest.raises(dt.DegtreeError) as raised:
        dt.solve(PATH, mine, 2, **options)
    assert raised.value.status == status


def test_a_cancelled_run_keeps_the_steps_that_the_whole_run_starts_with():
    points = dt.generate("uniform", 60, seed=1)
    whole = dt.trace(points, "dnls", 2)
    with cancel_scope(lambda progress: progress > 0.5):
        part = running.watch(points, "dnls", 2, {})
    assert part.status == "cancelled"
    assert 10 < len(part) < len(whole)
    assert part[:-1] == whole[: len(part) - 1]


def test_an_endless_run_stops_at_the_limit_on_steps():
    def endless(problem):
        return (dt.Step("show", 1, "Again.", fine=True) for _ in count())

    mine = dt.Algorithm("endless", "Endless", endless, ["think"], needs="any")
    trace = dt.trace(PATH, mine)
    assert (trace.status, len(trace)) == ("too-long", 100_001)
    assert "limit of 100,000 steps" in trace.stuck
    assert len(dt.trace(PATH, mine, step_limit=7)) == 8


def test_a_run_that_can_end_early_gives_its_best_tree_at_the_limit():
    trace = dt.trace(dt.generate("uniform", 12), "mhc", 2, evaluations=10**8, step_limit=60)
    assert trace.status == "solved"
    assert dt.check(trace) == []


def test_trace_raises_what_an_algorithm_raises():
    def broken(problem):
        yield dt.Step("phase", 1, "Start.")
        raise KeyError("mine")

    with pytest.raises(KeyError):
        dt.trace(PATH, dt.Algorithm("broken", "Broken", broken, ["go"], needs="any"))


def test_explain_prints_the_steps_before_a_failure(cli, tmp_path):
    plugin(tmp_path, "1 / 0")
    status, out, err = cli("explain star.json --plugin mine.py")
    assert status == 1
    assert "2. [line 1] Second." in out
    assert "line 7: ZeroDivisionError" in err
