import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.words import number
from degtree_core.pictures import tikz
from degtree_core.pictures.figure import Figures, figure
from degtree_core.pictures.scene import Strokes, Symbols, Text
from degtree_core.pictures.svg import to_svg
from degtree_core.pictures.theme import BADGES, GREEN, THEMES
from degtree_core.pictures.viewport import Viewport, clipped
from tests.samples import AWKWARD, contrast


@pytest.mark.parametrize("name", [*dt.ALGORITHMS, "stars"])
def test_every_step_of_every_algorithm_is_drawn(name):
    delta = (dt.ALGORITHMS[name].deltas or [2])[0] if name != "stars" else 5
    trace = dt.trace(
        dt.generate("special", 12, 1), name, delta, **({"evaluations": 99} if name == "mhc" else {})
    )
    figures = Figures(trace)
    pictures = [to_svg(figures.scene(k)) for k in range(len(trace) + 1)]
    assert len(set(pictures)) > 1 and not any(
        "nan" in picture or "inf" in picture for picture in pictures
    )


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_points_land_inside_the_picture(name):
    trace = dt.trace(AWKWARD[name], "dnls", 2)
    scene = figure(trace, len(trace))
    centres = np.vstack([shape.centres for shape in scene.shapes if isinstance(shape, Symbols)])
    assert len(centres) >= len(AWKWARD[name])
    assert (centres > 0).all() and (centres < (scene.width, scene.height)).all()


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
