"""`swap_search`, and the swap that a lock forbids."""

import json
import pickle
import re
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.catalogue import Catalogue
from degtree_core.model.trace import listing_at, state_at
from tests import reference
from tests.samples import MIXED, mixed, random_graph

MANUAL = (Path(__file__).parents[4] / "docs/swap-rules.md").read_text("utf-8")
EXAMPLE = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]
exec(EXAMPLE, example := {})
MY_DNLS = example["mine"]


def instances():
    """Every kind of instance, with a δ."""
    rng = np.random.default_rng(1)
    for seed, kind in enumerate(MIXED):
        yield dt.Instance(mixed(kind, 22, seed)), 2
    yield dt.generate("special", 30, 2), 3
    yield dt.Instance(mixed("uniform", 20, 1), bounds=rng.choice([2, 2, 3], 20)), 3
    yield dt.Instance(rng.uniform(-60, 60, (15, 2)), metric="great-circle"), 2
    for seed in range(14):
        graph = random_graph(seed)
        if graph.bounds is None:
            yield graph, 2


def runs(algorithm):
    for instance, delta in instances():
        try:
            yield dt.trace(instance, algorithm, delta)
        except dt.NoTreeFits:
            continue


def relieving_swaps(state):
    """(change, remove, add, raised) of each swap that lowers an overloaded vertex's degree."""
    tree, cost = nx.Graph(state.edges.tolist()), state.instance.costs.matrix()
    for add in combinations(range(len(cost)), 2):
        if cost[add] < np.inf and not tree.has_edge(*add):
            for remove in map(sorted, nx.utils.pairwise(nx.shortest_path(tree, *add))):
                if any(state.degree[v] > state.bounds[v] for v in set(remove) - set(add)):
                    yield cost[add] - cost[*remove], tuple(remove), add, set(add) - set(remove)


def decisions(trace):
    """Each step that lists candidates, with the state at it."""
    return [
        (step, state_at(trace, k))
        for k, step in enumerate(trace, 1)
        if step.line == 3 and step.listing
    ]


def test_the_manuals_example_makes_the_swaps_of_dnls():
    for mine, built_in in zip(runs(MY_DNLS), runs("dnls"), strict=True):
        assert reference.history(mine) == reference.history(built_in)
        assert mine.status == built_in.status
        forbidden = [
            [step.forbidden[:3] for step in run if step.forbidden] for run in (mine, built_in)
        ]
        assert forbidden[0] == forbidden[1]


def test_the_forbidden_swap_is_the_lightest_and_a_lock_forbids_it():
    seen = 0
    for trace in runs("dnls"):
        for step, state in decisions(trace):
            closed = set(np.flatnonzero((state.marks > 0) & (state.degree >= state.bounds)))
            swaps = sorted(relieving_swaps(state), key=lambda swap: swap[:3])
            allowed = min((swap[0] for swap in swaps if not swap[3] & closed), default=np.inf)
            assert bool(step.forbidden) == bool(swaps and swaps[0][0] < allowed - 1e-9)
            if step.forbidden:
                seen += 1
                remove, add, change, by, _ = step.forbidden
                assert change == pytest.approx(swaps[0][0])
                [raised] = [swap[3] for swap in swaps if swap[1:3] == (remove, add)]
                assert by in raised & closed
                assert f"Vertex {state.instance.label(by)}, which is {state.mark(by)}" in step.text
    assert seen > 20


def test_a_score_of_ones_own_picks_the_swap():
    def shortest_new_edge(swap, state):
        return state.length(*swap.add)

    rule = MY_DNLS.referee.functions
    mine = dt.swap_search("short", allowed=rule.allowed, score=shortest_new_edge, marks=rule.marks)
    trace = dt.trace(mixed("special", 14, 2), mine, 2)
    cost = trace.solution.instance.costs.matrix()
    swaps = [step for step in trace if step.kind == "swap"]
    assert swaps
    for (step, state), taken in zip(decisions(trace), swaps, strict=True):
        closed = set(np.flatnonzero((state.marks > 0) & (state.degree >= state.bounds)))
        options = [swap for swap in relieving_swaps(state) if not swap[3] & closed]
        assert cost[taken.add[0]] == min(cost[swap[2]] for swap in options)
        assert step.listing(state).rows[0].add == list(taken.add)
        best = [swap for swap in options if mine.referee.judge(state, swap[2], swap[1]).best]
        assert {swap[2] for swap in best} == {taken.add[0]}


def test_a_plugins_rule_is_judged_as_dnls_judges(tmp_path):
    (tmp_path / "mine.py").write_text(EXAMPLE, "utf-8")
    plugin = pickle.loads(pickle.dumps(Catalogue([str(tmp_path / "mine.py")])["my-dnls"]))
    points = mixed("special", 11, 2)
    trace = pickle.loads(pickle.dumps(dt.trace(points, plugin, 2)))
    k = next(k for k, step in enumerate(trace, 1) if step.forbidden)
    state, dnls = state_at(trace, k), dt.ALGORITHMS["dnls"].referee
    assert listing_at(trace, k) == dnls.listing(state)
    moves = [(add, out) for out in state.edges.tolist() for add in combinations(range(11), 2)]
    verdicts = [
        [one[:2] for one in judge.judge_all(state, moves)] for judge in (plugin.referee, dnls)
    ]
    assert verdicts[0] == verdicts[1]
    swap = trace[k - 1].forbidden
    assert f"vertex {swap.by} is" in plugin.referee.judge(state, swap.add, swap.remove).text


@pytest.mark.parametrize("variant", ["dnls-no-semi-locks", "dnls-no-locks"])
def test_a_cycle_stops_and_names_the_step_that_it_repeats(variant):
    cycles = [trace for trace in runs(variant) if "cycle" in trace.stuck]
    assert cycles
    for trace in cycles:
        k = int(re.search(r"of step (\d+)", trace.stuck)[1])
        then, now = state_at(trace, k), state_at(trace, len(trace))
        assert k < len(trace) - 1
        assert sorted(then.edges.tolist()) == sorted(now.edges.tolist())
        assert then.marks.tolist() == now.marks.tolist()
    with pytest.raises(dt.Stuck, match=f"of step {k},"):
        dt.solve(trace, variant, trace.solution.delta)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ({"allowed": lambda swap, state: None}, "must return True or False"),
        ({"allowed": lambda swap, state: False}, "no allowed swap is left"),
        ({"score": lambda swap, state: "low"}, "score must return a number"),
        ({"score": lambda swap, state: np.nan}, "score must return a number"),
        ({"marks": lambda swap, state: [0]}, "must return a dict"),
        ({"marks": lambda swap, state: {0: "tabu"}}, "'tabu'; a mark is None or one of locked"),
        ({"marks": lambda swap, state: {99: "locked"}}, "99, which is no vertex"),
        ({"marks": {}}, "marks must be a function"),
    ],
)
def test_a_faulty_rule_is_told_its_fault(rule, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.solve(dt.generate("star5"), dt.swap_search("faulty", **rule), 3)


def test_the_json_gives_the_figures_as_numbers(tmp_path):
    for trace in runs("dnls"):
        dt.save(trace, tmp_path / "run.json")
        cost = trace.solution.instance.costs.matrix()
        stored = json.loads((tmp_path / "run.json").read_text("utf-8"))["steps"]
        for k, (step, data) in enumerate(zip(trace, stored, strict=True), 1):
            state = state_at(trace, k)
            assert ("weight" in data) == bool(len(step.add))
            if "weight" in data:
                assert data["weight"] == state.instance.costs.weight(state.edges)
                assert data["excess"] == np.maximum(state.degree - state.bounds, 0).sum()
            swaps = data["candidates"]["rows"] if step.line == 3 and step.listing else []
            for swap in swaps + ([data["forbidden"]] if step.forbidden else []):
                assert swap["change"] == pytest.approx(
                    cost[*swap["add"][0]] - cost[*swap["remove"][0]]
                )
        again = dt.load(tmp_path / "run.json")
        assert again == trace
        assert [step.forbidden and step.forbidden[:4] for step in again] == [
            step.forbidden and step.forbidden[:4] for step in trace
        ]
