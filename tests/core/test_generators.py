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
    ("fours", "fives", "size"), [(0, 0.1, 1.5), (0.2, 0, 0.1), (0.02, 0.02, 1)]
)
def test_the_share_and_size_of_the_stars_can_be_set(fours, fives, size):
    for seed in range(5):
        instance = dt.generate(
            "special", 100, seed, four_stars=fours, five_stars=fives, star_size=size
        )
        stars, tree = instance.generator["stars"], dt.solve(instance, "mst", 5).to_networkx()
        assert [len(star) - 1 for star in stars] == [4] * int(100 * fours) + [5] * int(100 * fives)
        assert all(sorted(tree[centre]) == leaves for centre, *leaves in stars)
        spoke = max(instance.costs.length(star[0], leaf) for star in stars for leaf in star[1:])
        assert 0.5 <= spoke / (size * 2500 * (0.3 / len(stars)) ** 0.5) <= 1
    assert dt.trace(instance, "stars", 5).solution.edges == dt.solve(instance, "mst", 5).edges


@pytest.mark.parametrize(
    ("mix", "cause"),
    [
        ({"four_stars": 0.2, "five_stars": 0.1}, "need 48 points"),
        ({"four_stars": 0, "five_stars": 0}, "needs stars"),
        ({"star_size": float("nan")}, "star_size must be from 0.05 to 1.5"),
    ],
)
def test_stars_that_cannot_be_made_are_refused(mix, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.generate("special", 30, **mix)


def test_a_square_that_has_no_room_shrinks():
    """The first square of this seed lies in the middle, and leaves no room for the second."""
    assert len(dt.generate("special", 12, 620).generator["stars"]) == 2


def test_the_replay_names_each_leaf_as_the_picture_does():
    instance = dt.generate("special", 11, 1)
    redraws = [step for step in dt.trace(instance, "stars", 5) if step.line == 3]
    leaves = [leaf for _, *star in instance.generator["stars"] for leaf in star * (len(star) - 2)]
    for step, leaf in zip(redraws, leaves, strict=True):
        others, moving, star = step.overlays
        assert step.text.startswith(f"Leaf {leaf} ")
        assert len(others.segments) + 1 == len(star.angles) == len(star.segments)
        spot = star.spots[star.notes.index(str(leaf))]
        near, far = np.reshape(moving.segments, (2, 2))
        assert np.hypot(*(spot - near)) + np.hypot(*(far - spot)) == pytest.approx(
            np.hypot(*(far - near))
        )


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
