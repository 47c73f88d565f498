"""What a notebook shows for an instance, a solution and a trace, kept small enough to save."""

import base64
import io
from html import escape

import numpy as np

from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace
from degtree_core.render.figure import title_of
from degtree_core.render.page.frames import steps_shown
from degtree_core.render.page.player import player_page
from degtree_core.render.portrait import heading_of, portrait
from degtree_core.render.scene import Scene, Strokes, Symbols
from degtree_core.render.svg import to_svg

MOST_POINTS = 1000
"""Beyond this a picture is made of pixels, and a trace shows only its tree."""

MOST_FRAMES = 1000
DENSITY = 2
"""Pixels of such a picture for each unit of the scene."""


def picture(subject: Instance | Solution) -> str:
    """An SVG."""
    scene, title = portrait(subject), heading_of(subject)
    if len(subject if isinstance(subject, Instance) else subject.instance) <= MOST_POINTS:
        return to_svg(scene, title)
    crowds = [shape for shape in scene.shapes if _is_crowd(shape)]
    rest = [shape for shape in scene.shapes if not _is_crowd(shape)]
    return to_svg(scene._replace(shapes=rest), title, _bitmap(scene._replace(shapes=crowds)))


def player(trace: Trace) -> str:
    """HTML. A frame of its own keeps each player's keys, styles and script from the others."""
    n, title = len(trace.solution.instance), escape(title_of(trace))
    if n > MOST_POINTS:
        ending = escape(trace.stuck) or f"This is the tree after all {len(trace):,} steps."
        return (
            f"<div>{picture(trace.solution)}<p>{ending} "
            "With so many vertices, step through it in the window: "
            "<code>degtree_core.show(trace)</code>.</p></div>"
        )
    notes: list[str] = []
    steps = steps_shown(trace, notes, MOST_FRAMES)
    page = escape(player_page(trace, title_of(trace), steps, notes=notes))
    return (
        f'<div><iframe class="degtree-player" title="{title}" srcdoc="{page}" '
        'style="width: 100%; height: 640px; border: 0"></iframe></div>'
    )


def _is_crowd(shape: object) -> bool:
    return isinstance(shape, Strokes | Symbols) and len(shape[0]) > 100


def _bitmap(scene: Scene) -> str:
    """Draw a scene's lines and symbols as a PNG in a data URL. Shapes that fall on the same pixels
    are drawn once."""
    from PIL import Image, ImageDraw

    size = round(scene.width * DENSITY), round(scene.height * DENSITY)
    image = Image.new("RGB", size, scene.background)
    draw = ImageDraw.Draw(image)
    for shape in scene.shapes:
        if isinstance(shape, Strokes):
            for segment in _distinct(shape.segments):
                draw.line(segment, shape.colour, round(shape.width * DENSITY))
        elif isinstance(shape, Symbols):
            symbol = shape._replace(size=shape.size * DENSITY)
            radius = symbol.size / 2 - 0.5
            for x, y in _distinct(shape.centres):
                if shape.form == "circle":
                    draw.ellipse((x - radius, y - radius, x + radius, y + radius), shape.fill)
                else:
                    draw.polygon(symbol.rings(x, y)[0], shape.fill)
    out = io.BytesIO()
    image.quantize(16).save(out, "PNG")
    return "data:image/png;base64," + base64.b64encode(out.getvalue()).decode()


def _distinct(rows: Floats) -> list[list[int]]:
    pixels = np.rint(rows * DENSITY).astype(np.int64)
    keys = pixels @ 4096 ** np.arange(rows.shape[1], dtype=np.int64)
    kept: list[list[int]] = pixels[np.unique(keys, return_index=True)[1]].tolist()
    return kept
