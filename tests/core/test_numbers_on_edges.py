"""Tags, the meaning of colours, the magnifier's aim, and pictures of graphs."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.trace import listing_at, timeline
from degtree_core.model.words import Words
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import Figures, figure, status_of
from degtree_core.render.moment import bare, moment_at
from degtree_core.render.readout import Readout
from degtree_core.render.scene import Discs, Text, text_width
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import BADGES, HUES, LIGHT, PICKED, PICKED_OUT, VERMILION
from degtree_core.render.viewport import Viewport
from degtree_core.settings import nearest_delta


def drawn(moment, width=860, height=500):
    points = moment.state.instance.positions
    return Drawing(moment, Sheet(points, Viewport.fit(points, width, height)), LIGHT)


def texts(drawing):
    return [one for one in (*drawing.still(), *drawing.moving()) if isinstance(one, Text)]


def assert_none_covers_another(drawing):
    for one, other in combinations(texts(drawing), 2):
        wide = sum(text_width(text.text, text.size) for text in (one, other)) / 2
        assert abs(one.x - other.x) >= wide or abs(one.y - other.y) >= (one.size + other.size) / 2


def complete(n, seed):
    costs = np.triu(np.random.default_rng(seed).integers(-20, 100, (n, n)), 1)
    return dt.Instance.from_costs(costs + costs.T)


@pytest.mark.parametrize(("n", "seed"), [(2, 0), (5, 1), (9, 2), (13, 3)])
def test_a_small_graph_has_every_cost_and_name_and_none_covers_another(n, seed):
    graph = complete(n, seed)
    drawing = drawn(bare(graph))
    written = {one.tag.edge: int(one.tag.text.replace("−", "-")) for one in drawing.tags}
    assert written == {link: graph.costs.length(*link) for link in combinations(range(n), 2)}
    assert [one.text for one in texts(drawing) if not one.italic] == list(map(str, range(n)))
    assert_none_covers_another(drawing)
    labels = [entry.label for entry in legend.entries_on(drawing.moment, drawing.sheet)]
    assert labels == ["not to scale", "edge of the graph", "cost"]


def test_a_large_graph_has_only_its_trees_costs():
    graph = complete(30, 1)
    trace = dt.trace(graph, "mst")
    edges = {one.tag.edge for one in drawn(moment_at(trace, len(trace))).tags}
    assert edges == set(trace.solution.edges)


@pytest.mark.parametrize("kind", ["special", "clusters"])
def test_lengths_in_play_share_their_decimals_even_in_a_crowd(kind):
    trace = dt.trace(dt.generate(kind, 20, 1), "dnls", 2)
    moment = moment_at(trace, 2, listing_at(trace, 2))
    assert not drawn(moment).tags
    drawing = drawn(moment._replace(lengths=True))
    best, others = moment.offers()
    assert {one.tag.edge for one in drawing.tags} == {*trace[0].add, *best, *others}
    assert len({len(one.tag.text.partition(".")[2]) for one in drawing.tags}) == 1
    for (link, text, *_), _, _ in drawing.tags:
        exact = np.hypot(*np.subtract(*moment.state.instance.points[list(link)]))
        assert float(text.replace(",", "")) == pytest.approx(exact, abs=0.051)
    assert_none_covers_another(drawing)


def test_an_overlays_texts_stay_text_in_every_output(tmp_path):
    solution = dt.solve([(0, 0), (4, 0), (0, 3)])
    overlay = Overlay("accent", "LP value", [(0, 1), (1, 2)], texts=["<0.5&", ""])
    trace = dt.Trace(solution, [Step("add", 0, "", add=solution.edges, overlays=[overlay])])
    dt.save(trace, tmp_path / "trace.json")
    trace = dt.load(tmp_path / "trace.json")
    for ending in ("svg", "tex"):
        dt.export(trace, tmp_path / f"step.{ending}")
    found = ElementTree.parse(tmp_path / "step.svg").findall("{*}text[@font-style='italic']")
    assert [one.text for one in found] == ["<0.5&"]
    assert r"\textless{}0.5\&" in (tmp_path / "step.tex").read_text(encoding="utf-8")
    broken = (tmp_path / "trace.json").read_text(encoding="utf-8").replace('"<0.5&",', "")
    (tmp_path / "trace.json").write_text(broken, encoding="utf-8")
    with pytest.raises(dt.DegtreeError, match="as many texts as edges"):
        dt.load(tmp_path / "trace.json")


def test_the_pointer_reads_costs_and_never_the_picture_of_a_graph():
    graph = drawn(bare(dt.Instance.from_edges(3, [(0, 1), (1, 2)], [-4, 0], labels="ABC")))
    assert Readout((9, 9), (0, 1), remark="weight +1").text(graph) == "A–B: cost −4 · weight +1"
    assert Readout((9, 9), (0, 2), 0).text(graph) == "A–C: no edge"
    assert Readout((9, 9), None, 0).text(graph) == ""
    plane = drawn(bare(dt.Instance([(0, 0), (30, 41)])))
    halfway = tuple(plane.sheet.pixels.mean(axis=0))
    assert Readout(halfway, None, 0).text(plane) == "length 25.40"


@pytest.mark.parametrize(
    ("points", "metric", "note"),
    [
        ([(0, 0), (1, 2)], "euclidean", ""),
        ([(0, 0), (1, 2)], "manhattan", "not to scale: manhattan lengths"),
        ([(0, 0, 1), (1, 2, 3)], "euclidean", "not to scale: 2 of 3 coordinates drawn"),
    ],
)
def test_a_picture_says_when_it_is_not_to_scale(points, metric, note):
    assert legend.scale_note(dt.Instance(points, metric=metric)) == note


ONE_MEANING = [
    {"entering", "favourite"},  # it goes in
    {"overloaded", "plus", "leaving"},  # it is one too many
    {"optimum", "differs"},  # the other tree differs here
    {PICKED, PICKED_OUT},  # the user's move
    {"visited", "trail"},  # where the walk has been
]


@pytest.mark.parametrize("name", dt.ALGORITHMS)
def test_in_one_picture_a_colour_has_one_meaning(name):
    algorithm = dt.ALGORITHMS[name]
    points = dt.generate("fractional" if name == "singh-lau" else "special", 12, 1)
    options = {"evaluations": 99} if name == "mhc" else {}
    trace, link = dt.trace(points, name, nearest_delta(algorithm, 2), **options), [(0, 1)]
    viewers = [[], [Overlay("differs", "not optimal", link), Overlay("optimum", "optimal", link)]]
    if algorithm.referee:
        viewers.append([Overlay(PICKED, "yours", link), Overlay(PICKED_OUT, "yours out", link)])
    sheet = drawn(bare(points)).sheet
    hues = HUES | {look: badge.fill for look, badge in BADGES.items()} | {"plus": VERMILION}
    for k in range(1, len(trace) + 1, 1 + len(trace) // 30):
        moment = moment_at(trace, k, listing_at(trace, k))
        for extras in viewers:
            entries = legend.entries_on(moment._replace(extras=extras), sheet)
            for one, other in combinations([one for one in entries if one.look in hues], 2):
                same = one.look != other.look and any(
                    {one.look, other.look} <= m for m in ONE_MEANING
                )
                assert same or hues[one.look] != hues[other.look], (k, one, other)


def test_nothing_is_shaded_under_the_users_move():
    trace = dt.trace(dt.generate("star5"), "dnls", 3)
    moment = moment_at(trace, timeline(trace).of_kind("swap")[0])
    assert moment.parts_tree
    assert not moment._replace(extras=[Overlay(PICKED_OUT, "", [(0, 1)])]).parts_tree


def test_the_magnifier_finds_a_crowded_star_and_the_crowded_end_of_a_long_step():
    trace = dt.trace(dt.generate("special", 16, 1), "kry", 3)
    k = next(
        k for k, step in enumerate(trace, 1) if step.listing and 5 in step.overlays[0].vertices
    )
    drawing, lens = Figures(trace, only=k).drawn(k)
    star = drawing.moment.action()
    assert set(star) <= set(lens.drawing.sheet.visible)
    assert np.ptp(lens.drawing.sheet.pixels[star], axis=0).max() > 100
    solution = dt.solve([(0, 0), (1, 0), (100, 60)])
    swap = Step("swap", 0, "", add=[(0, 2)], remove=[(1, 2)])
    trace = dt.Trace(solution, [Step("add", 0, "", add=solution.edges), swap])
    assert Figures(trace, only=2).drawn(2)[1].drawing.sheet.visible.tolist() == [0, 1]


@pytest.mark.parametrize("name", ["christofides", "prim", "cube2", "mst"])
def test_part_of_a_tree_is_never_given_as_the_weight(name):
    trace = dt.trace(dt.generate("special", 12, 1), name, 2)
    counts = [len(timeline(trace).edges_at(k)) for k in range(len(trace) + 1)]
    assert any(0 < count < 11 for count in counts)
    for k, count in enumerate(counts):
        status = status_of(trace, k)
        assert (f"{count} of 11 edges" in status) == (count < 11)
        assert ("so far" in status) == (0 < count != 11) and ("weight" in status) == (count > 0)
    assert Words(trace.solution.instance).figure(trace.solution.weight) in status
    assert figure(trace, len(trace)).shapes


@pytest.mark.parametrize("seed", range(4))
def test_a_layout_keeps_vertices_clear_of_edges_that_pass_by(seed):
    drawing = drawn(bare(complete(7, seed)))
    at = drawing.sheet.pixels @ (1, 1j)
    for u, v in combinations(range(7), 2):
        along = (np.delete(at, [u, v]) - at[u]) / (at[v] - at[u])
        assert abs((along - along.real.clip(0, 1)) * (at[v] - at[u])).min() > 12


@pytest.mark.parametrize(
    ("costs", "texts"),
    [([4, 7], ["4", "7"]), ([3.5, -2], ["3.5", "−2.0"]), ([1 / 3, 1], ["0.3333", "1.0000"])],
)
def test_typed_costs_keep_their_decimals(costs, texts):
    drawing = drawn(bare(dt.Instance.from_edges(3, [(0, 1), (1, 2)], costs)))
    assert [one.tag.text for one in sorted(drawing.tags, key=lambda one: one.tag)] == texts


def test_an_export_of_a_stuck_run_says_that_it_has_no_tree(tmp_path):
    graph = dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3), (1, 2)], [1, 2, 9, 5])
    trace = dt.trace(graph, "prim", 2)
    with pytest.warns(UserWarning, match="got stuck"):
        dt.export(trace, tmp_path / "end.svg")
    assert "with no tree" in (tmp_path / "end.svg").read_text(encoding="utf-8")
    assert "2 of 3 edges" in trace.solution._repr_svg_()


def test_discs_on_a_graph_suit_its_picture_whatever_its_costs():
    def radii(unit):
        graph = dt.Instance.from_edges(3, [(0, 1), (1, 2)], [unit, 2 * unit])
        halos = Overlay("halo", "multiplier", (), [0, 1], [unit / 2, unit])
        shapes = drawn(bare(graph)._replace(extras=[halos])).still()
        return next(one.radii for one in shapes if isinstance(one, Discs)).tolist()

    assert radii(1e-3) == pytest.approx(radii(1e6)) and 20 < radii(1)[0] < radii(1)[1] < 200


def test_enlarging_for_a_hall_never_costs_the_names():
    for n in (20, 30, 45, 60):
        points = dt.generate("uniform", n, 1).positions
        sheet = Sheet(points, Viewport.fit(points, 820, 430), 1.7)
        assert sheet.detail.names and 1 <= sheet.zoom <= 1.7
