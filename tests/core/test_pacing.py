"""Runs side by side keep pace by decision."""

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.pacing import first_difference, keep_pace


def swaps(trace):
    return [(set(step.remove), set(step.add)) for step in trace if step.kind == "swap"]


@pytest.mark.parametrize("other", ["fwls", "bcls", "dnls-no-semi-locks", "dnls-no-locks"])
@pytest.mark.parametrize("kind", ["uniform", "graph"])
def test_swap_searches_show_the_same_decision(kind, other):
    for seed in range(4):
        instance = dt.generate(kind, 14, seed)
        traces = [dt.trace(instance, name, 2) for name in ("prim", "dnls", other)]
        kinds = ["add", "swap", "swap"]
        pacing = keep_pace(traces, kinds)
        for trace, positions in zip(traces, pacing.positions, strict=True):
            assert (positions[0], positions[-1]) == (0, len(trace))
            assert (np.diff(positions) >= 0).all()
        for at in zip(*pacing.positions[1:], strict=True):
            made = [swaps(trace[:k]) for trace, k in zip(traces[1:], at, strict=True)]
            ended = any(k == len(trace) for trace, k in zip(traces[1:], at, strict=True))
            assert len(made[0]) == len(made[1]) or ended
        found, (one, two) = first_difference(traces, kinds, pacing), map(swaps, traces[1:])
        assert (found is None) == (one == two)
        if found:
            assert one[: found.decision - 1] == two[: found.decision - 1]
            assert one[: found.decision] != two[: found.decision]
            shown = [len(swaps(traces[i][: pacing.positions[i][found.position]])) for i in (1, 2)]
            assert max(shown) >= found.decision
