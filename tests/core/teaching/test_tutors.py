"""Teaching knows an algorithm only by its referee."""

import re
from pathlib import Path

import pytest

import degtree_core as dt
from degtree_core import teaching
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import Candidate, Listing
from degtree_core.model.trace import listing_at
from degtree_core.teaching.tutor import tutors


def test_teaching_names_no_algorithm():
    named = re.compile(
        "|".join(rf"\b{name}\b" for name in tutors() if name != "mst"), re.IGNORECASE
    )
    sources = Path(teaching.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if named.search(path.read_text("utf-8"))] == []


class ReleasedReferee:
    """All that the first release asked of one."""

    decides = "add"

    def listing(self, state):
        return Listing("Next", [Candidate("the next vertex", str(len(state.edges)))])

    def judge(self, state, add, remove):
        return Verdict(True, True, "Any edge will do.")


def test_a_plugins_referee_needs_nothing_for_teaching(tmp_path):
    referee = ReleasedReferee()

    def chain(problem):
        for v in range(1, problem.n):
            yield dt.Step("add", 1, "Next.", add=[(v - 1, v)], listing=referee.listing)

    mine = dt.Algorithm("chain", "Chain", chain, ["join each to the next"], referee=referee)
    run = dt.trace([(0, 0), (1, 0), (3, 1)], mine, 2)
    assert listing_at(run, 2).rows[0].value == "2"
    with pytest.raises(dt.DegtreeError, match="choose from mst, dnls"):
        dt.export(run, tmp_path / "page.html", practice=True)
