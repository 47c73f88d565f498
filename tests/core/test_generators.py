import numpy as np
import pytest

import degtree_core as dt
from degtree_core.generators import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_fixes_the_instance(kind):
    first, again, other = (dt.generate(kind, 40, seed) for seed in (5, 5, 6))
    assert first == again
    assert kind == "grid" or not np.array_equal(first.costs.matrix(), other.costs.matrix())
    assert len(first) == {"star4": 5, "star5": 6}.get(kind, 40)
    assert first.positions.min() >= 0 and first.positions.max() <= 10_000


@pytest.mark.parametrize(
    ("kind", "n", "seeds"),
    [
        ("star4", 5, 100),
        ("star5", 6, 100),
        ("special", 11, 100),
        ("special", 19, 50),
        ("special", 100, 100),
        ("special", 5000, 2),
    ],
)
def test_every_planted_centre_keeps_exactly_its_leaves(kind, n, seeds):
    for seed in range(seeds):
        instance = dt.generate(kind, n, seed)
        tree = dt.solve(instance, "mst", 5).to_networkx()
        for centre, *leaves in instance.generator["stars"]:
            assert sorted(tree[centre]) == leaves


def test_special_instances_have_the_papers_share_of_stars():
    sizes = [len(star) - 1 for star in dt.generate("special", 100).generator["stars"]]
    assert (sizes.count(4), sizes.count(5)) == (10, 5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("spiral",), "no generator"),
        (("special", 10), "at least 11"),
        (("uniform", 0), "at least 1"),
        (("uniform", 5, -1), "seed"),
        (("grid", 10**6 + 1), "1,000,000"),
    ],
)
def test_bad_requests_name_the_cause(arguments, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.generate(*arguments)
