from xml.etree import ElementTree

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.steps import Candidate
from degtree_core.model.trace import timeline
from degtree_core.model.words import number
from degtree_core.render import legend, tikz
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import Figures, figure, title_of
from degtree_core.render.moment import bare, lit, moment_at, tried_on
from degtree_core.render.scene import Inset, Strokes, Symbols, Text
from degtree_core.render.sheet import Sheet
from degtree_core.render.svg import to_svg
from degtree_core.render.theme import BADGES, GREEN, LIGHT, THEMES, VERMILION, pen
from degtree_core.render.vertices import VertexShapes
from degtree_core.render.viewport import Viewport, clipped
from degtree_core.settings import nearest_delta
from tests.samples import AWKWARD, contrast


def sheet_for(points):
    return Sheet(points, Viewport.fit(points, 700, 500, 60))


def still(moment, sheet=None):
    return Drawing(moment, sheet or sheet_for(moment.state.instance.points), LIGHT).still()


def centres(shapes, form, fill):
    found = [
        one.centres for one in shapes if isinstance(one, Symbols) and one[1:4:2] == (form, fill)
    ]
    return np.vstack([np.empty((0, 2)), *found])


def beside_each_vertex(spots, sheet):
    nearest = np.linalg.norm(spots[:, None] - sheet.pixels, axis=2).argmin(axis=1)
    return np.bincount(nearest, minlength=len(sheet.pixels)).tolist()


def colours(shapes):
    for shape in shapes:
        if isinstance(shape, Inset):
            yield from colours(shape.shapes)
        elif not isinstance(shape, Text) and len(shape[0]):
            yield from (getattr(shape, name, None) for name in ("colour", "fill", "rim"))


@pytest.mark.parametrize("name", [*dt.ALGORITHMS, "stars"])
def test_every_step_of_every_algorithm_is_drawn(name):
    delta = nearest_delta(dt.ALGORITHMS[name], 2) if name != "stars" else 5
    trace = dt.trace(
        dt.generate("special", 12, 1), name, delta, **({"evaluations": 99} if name == "mhc" else {})
    )
    figures, pictures, heights = Figures(trace), set(), set()
    for k in range(0, len(trace) + 1, 1 + len(trace) // 40):
        scene, (drawing, lens) = figures.scene(k), figures.drawn(k)
        pictures.add(to_svg(scene))
        heights.add(scene.height)
        assert all(one.y < scene.height for one in scene.shapes if isinstance(one, Text))
        drawn = set(
            colours([*drawing.still(), *drawing.moving(), *(lens.shapes() if lens else ())])
        )
        for look, label, _ in legend.entries_on(drawing.moment, figures.sheet):
            colour = BADGES[look].fill if look in BADGES else pen(look, LIGHT).colour
            assert (VERMILION if look == "plus" else colour) in drawn, (k, label)
    assert len(pictures) > 1 and len(heights) == 1
    assert not any("nan" in picture or "inf" in picture for picture in pictures)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_points_land_inside_the_picture(name):
    trace = dt.trace(AWKWARD[name], "dnls", 2)
    scene = figure(trace, len(trace))
    spots = np.vstack([shape.centres for shape in scene.shapes if isinstance(shape, Symbols)])
    assert len(spots) >= len(AWKWARD[name])
    assert (spots > 0).all() and (spots < (scene.width, scene.height)).all()


def test_a_swap_is_a_motion_and_a_lock_a_padlock():
    trace = dt.trace(dt.generate("star5"), "dnls", 3)

    def grown(progress):
        shapes = Figures(trace).scene(3, progress).shapes
        entering, _sample = [
            shape for shape in shapes if isinstance(shape, Strokes) and shape.colour == GREEN
        ]
        return np.hypot(*(entering.segments[:, 2:] - entering.segments[:, :2]).T).sum()

    assert 0 == grown(0.2) < grown(0.7) < grown(1)
    shapes = figure(trace, 4).shapes
    assert "padlock" in {shape.form for shape in shapes if isinstance(shape, Symbols)}
    words = {shape.text for shape in shapes if isinstance(shape, Text)}
    assert "locked" in words and "semi-locked" not in words


def test_load_is_plus_signs_and_the_only_numbers_are_names():
    trace = dt.trace(dt.generate("star5"), "dnls", 2)
    sheet, locked_and_over = sheet_for(trace.solution.instance.points), False
    for k in range(len(trace) + 1):
        moment = moment_at(trace, k)
        shapes, excess = still(moment, sheet), np.maximum(moment.state.degree - 2, 0)
        assert sorted(one.text for one in shapes if isinstance(one, Text)) == list("012345")
        assert beside_each_vertex(centres(shapes, "plus", VERMILION), sheet) == excess.tolist()
        locked_and_over |= moment.state.mark(0) == "locked" and excess[0] > 1
    assert locked_and_over


def test_an_own_bound_is_a_row_of_ports_and_decides_the_overload():
    points = dt.generate("star5").points
    sheet = sheet_for(points)

    def gauges(bounds):
        trace = dt.trace(dt.Instance(points, "star", bounds=bounds), "mst", 3)
        moment = moment_at(trace, len(trace))
        shapes = still(moment, sheet)
        kinds = ("square", LIGHT.paper), ("square", LIGHT.edge), ("plus", VERMILION)
        counts = [beside_each_vertex(centres(shapes, *kind), sheet)[:3] for kind in kinds]
        return counts, [entry.look for entry in legend.entries_on(moment, sheet)], title_of(trace)

    assert gauges(None) == (
        [[0, 0, 0], [0, 0, 0], [2, 0, 0]],
        ["overloaded", "plus"],
        "star: mst at δ = 3",
    )
    assert gauges([4, 3, None, None, None, None]) == (
        [[4, 3, 0], [4, 1, 0], [1, 0, 0]],
        ["ports", "overloaded", "plus"],
        "star: mst at δ = 3, and own bounds at 2 vertices",
    )
    assert gauges([100_000, 1, 1, 1, 1, 1]) == (
        [[19, 1, 1], [5, 1, 1], [0, 0, 0]],
        ["ports"],
        "star: mst with a bound for each vertex",
    )


def test_in_a_crowd_an_own_bound_is_a_square():
    points = dt.generate("uniform", 3000, 1).points
    moment, sheet = bare(dt.Instance(points, bounds=[4] + [None] * 2999)), sheet_for(points)
    assert centres(still(moment), "square", LIGHT.ink).tolist() == sheet.pixels[:1].tolist()
    assert legend.entries_on(moment, sheet) == [legend.BOUNDED]


def test_the_legend_lists_what_is_in_view():
    trace = dt.trace(dt.generate("star5"), "dnls", 3)
    points = trace.solution.instance.points
    sheet, swap = sheet_for(points), timeline(trace).of_kind("swap")[0]

    def looks(k, sheet):
        return [entry.look for entry in legend.entries_on(moment_at(trace, k), sheet)]

    assert looks(0, sheet) == []
    assert looks(swap, sheet) == ["overloaded", "plus", "leaving", "entering", "component"]
    assert looks(len(trace), sheet) == ["semi-locked"]
    assert looks(swap, Sheet(points, sheet.viewport.panned(5000, 0))) == []
    room = legend.entries_of(trace)
    heights = {legend.lay_out(some, 200, LIGHT, room_for=room)[1] for some in ([], room[:2], room)}
    assert heights == {legend.lay_out(room, 200, LIGHT)[1]}


def test_a_name_is_beside_its_own_vertex_or_has_a_line_to_it():
    trace = dt.trace(dt.generate("special", 60, 1), "dnls", 3)
    moment, sheet = moment_at(trace, 1), sheet_for(trace.solution.instance.points)
    names = list(VertexShapes(moment, sheet, LIGHT).placed(sheet.visible, 12))
    overloaded = set(np.flatnonzero(moment.state.degree > 3).tolist())
    assert overloaded <= {name.vertex for name in names} and any(name.aside for name in names)
    for vertex, x, y, text, aside in names:
        gaps = np.maximum(abs(sheet.pixels - (x, y)) - (3.84 * len(text), 6), 0)
        assert aside or np.hypot(*gaps.T).argmin() == vertex


def test_lighting_and_trying_on_a_swap():
    trace = dt.trace(dt.generate("star5"), "dnls", 3)
    moment, sheet = moment_at(trace, 1), sheet_for(trace.solution.instance.points)
    shapes, glow = still(moment._replace(extras=[lit([3], [(1, 2)])])), pen("lit", LIGHT).colour
    [stroke] = [one for one in shapes if isinstance(one, Strokes) and one.colour == glow]
    assert stroke.segments.tolist() == [sheet.pixels[[1, 2]].ravel().tolist()]
    assert centres(shapes, "circle", glow).tolist() == sheet.pixels[[3]].tolist()
    after = tried_on(moment, Candidate("", "", add=[(2, 1)], remove=[(1, 0)]))
    assert after.state.degree.tolist() == [4, 1, 2, 1, 1, 1] and moment.state.degree[0] == 5
    assert [entry.label for entry in legend.entries_on(after, sheet)][-2:] == [
        "would leave",
        "would enter",
    ]


def test_a_small_swap_is_magnified_beside_the_drawing():
    trace = dt.trace(dt.generate("special", 100, 1), "dnls", 3)
    k = timeline(trace).of_kind("swap")[0]
    figures = Figures(trace, only=k)
    scene = figures.scene(k)
    [inset] = [shape for shape in scene.shapes if isinstance(shape, Inset)]
    [entering] = [one for one in inset.shapes if isinstance(one, Strokes) and one.colour == GREEN]
    assert np.hypot(*(entering.segments[0, 2:] - entering.segments[0, :2])) > 40
    assert figures.sheet.pixels[:, 0].max() < inset.box[0] < inset.box[2] < scene.width
    assert ElementTree.fromstring(to_svg(scene)).find(f"{{*}}svg/*[@stroke='{GREEN}']") is not None
    assert "(lens-v" in tikz.to_tikz(scene).partition(r"\begin{scope}")[2]
    large = dt.trace(dt.generate("star5"), "dnls", 3)
    assert not any(isinstance(shape, Inset) for shape in figure(large, 3).shapes)


def test_text_has_contrast_and_marks_have_their_own_shapes():
    for theme in THEMES.values():
        for ink in (theme.ink, theme.muted, theme.accent, theme.alert):
            assert min(contrast(ink, theme.paper), contrast(ink, theme.panel)) >= 4.5
        assert contrast(theme.on_accent, theme.accent) >= 4.5
    assert (
        len({BADGES[name].form for name in ("overloaded", "locked", "semi-locked", "open", "full")})
        == 5
    )


def test_zoom_keeps_the_point_under_the_mouse_and_long_lines_are_cut():
    view = Viewport.fit(np.array([[0.0, 0], [10, 5]]), 400, 300)
    assert view.zoomed(3, 50, 70).to_world(50, 70) == pytest.approx(view.to_world(50, 70))
    cut = clipped(np.array([[-1e9, 5, 1e9, 5], [20, 20, 30, 20.0]]), (0, 0, 10, 10))
    assert cut == pytest.approx(np.array([[0, 5, 10, 5]]), abs=1e-4)


def test_tex_specials_are_escaped():
    assert (
        tikz.escape(r"\input{a_b} & 5% é^")
        == r"\textbackslash{}input\{a\_b\} \& 5\% \'{e}\textasciicircum{}"
    )


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (1200, "1,200"),
        (28290.4, "28,290"),
        (-0.105, "−0.105"),
        (2.5e-7, "2.5e-07"),
        (19.10497, "19.105"),
    ],
)
def test_numbers_read_well(value, text):
    assert number(value) == text
