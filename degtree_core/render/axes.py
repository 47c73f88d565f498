"""A tree on matplotlib axes, in the coordinates of its points. matplotlib is optional."""

from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import as_edges
from degtree_core.model.solution import Solution
from degtree_core.render import tags
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import title_of
from degtree_core.render.gauges import MOST, ROW
from degtree_core.render.legend import scale_note
from degtree_core.render.moment import graph_of
from degtree_core.render.portrait import moment_of
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import LIGHT, VERMILION
from degtree_core.render.vertices import VertexShapes
from degtree_core.render.viewport import Viewport

POINT = 0.6
"""Typographic points for each pixel of our own pictures."""

PLAIN_TEXT = {"parse_math": False, "usetex": False}
"""A label such as $5 or a_b is neither mathtext nor TeX."""


def plot(solution: Solution, ax: Any = None) -> Any:
    try:
        import matplotlib
        from matplotlib.axes import Axes
        from matplotlib.collections import LineCollection
    except ImportError as error:
        raise DegtreeError(
            f"plot needs matplotlib, which cannot be imported ({error}). Run `pip install "
            "matplotlib`, or use degtree_core.export, which does without it."
        ) from None
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots()[1]
    elif not isinstance(ax, Axes):
        raise DegtreeError(f"ax must be one matplotlib Axes, not {brief(ax)}.")
    moment, points = moment_of(solution), solution.instance.positions
    ax.update_datalim(points)
    ax.margins(0.12)
    ax.set_aspect("equal", adjustable="datalim" if _is_flat(points, ax) else None)
    width, height = ax.get_position().size * ax.figure.bbox.size * 72 / ax.figure.dpi / POINT
    sheet = Sheet(points, Viewport.fit(points, width, height, 0.1 * min(width, height)))
    detail, ink = sheet.detail, matplotlib.rcParams["text.color"]
    state = moment.state
    for graph in graph_of(solution.instance):
        faint = list(points[as_edges(graph.edges)])
        ax.add_collection(LineCollection(faint, colors=ink, alpha=0.2, lw=POINT))
    segments = list(points[state.edges])
    ax.add_collection(LineCollection(segments, colors=ink, alpha=0.7, lw=detail.line * POINT))
    ax.scatter(*points.T, s=(detail.dot * POINT) ** 2, color=ink, linewidths=0, zorder=3)
    if (over := state.degree > state.bounds).any():
        area = (detail.badge * POINT) ** 2
        ax.scatter(*points[over].T, s=area, marker="^", c=VERMILION, zorder=4, label="overloaded")
    _annotate(ax, VertexShapes(moment, sheet, LIGHT), sheet, points)
    _write_costs(ax, Drawing(moment, sheet, LIGHT), ink)
    if solution.instance.is_graph:
        ax.set(xticks=[], yticks=[])
    if (note := scale_note(solution.instance)) and not ax.get_xlabel():
        ax.set_xlabel(note)
    if solution.instance.places is not None and not ax.get_xlabel():
        ax.set(xlabel="km", ylabel="km")
    if not ax.get_title():
        ax.set_title(title_of(solution), fontsize="medium", **PLAIN_TEXT)
    return ax


def _write_costs(ax: Any, drawing: Drawing, ink: str) -> None:
    for tag, box, _ in drawing.tags:
        x, y = drawing.sheet.viewport.to_world(*box[:2])
        rim = {"ec": ink if tag.style == "tree" else "0.75", "lw": POINT}
        plate = {"boxstyle": "square,pad=0.12", "fc": ax.get_facecolor(), **rim}
        look = {"fontsize": tags.SIZE * POINT, "style": "italic", "bbox": plate, "clip_on": True}
        ax.text(x, y, tag.text, ha="center", va="center", **look, **PLAIN_TEXT)


def _is_flat(points: Any, ax: Any) -> bool:
    """Do the points lie nearly on a line, on axes that share no limits? Equal scales would then
    squeeze the axes flat, unless their limits are widened."""
    short, long = np.sort(np.ptp(points, axis=0))
    return bool(short <= long / 5) and not ax.get_shared_x_axes().get_siblings(ax)[1:]


def _annotate(ax: Any, vertices: VertexShapes, sheet: Sheet, points: Any) -> None:
    """Names and gauges keep their distance from their vertex, however the axes are zoomed."""

    def write(text: str, vertex: int, x: float, y: float, **look: Any) -> None:
        right, down = (np.array([x, y]) - sheet.pixels[vertex]) * POINT
        where = {"xytext": (right, -down), "textcoords": "offset points"}
        ax.annotate(text, points[vertex], ha="center", va="center", **where, **look, **PLAIN_TEXT)

    if sheet.detail.names:
        leader = {"arrowstyle": "-", "lw": 0.5, "ls": ":", "color": "grey", "shrinkA": 0}
        for vertex, x, y, name, aside in vertices.placed(sheet.visible, 13):
            write(name, vertex, x, y, fontsize=13 * POINT, arrowprops=leader if aside else None)
    gauged, gauges, centres = vertices.gauges
    for vertex, (x, y), ports, used, excess, cell in zip(gauged, centres, *gauges, strict=True):
        filled, free = min(used, ports, MOST + 1), min(ports - used, MOST + 1)
        signs = "■" * filled + "□" * free + "✚" * excess
        signs = signs if len(signs) <= MOST else signs[: MOST - 1] + "…"
        rows = "\n".join(signs[start : start + ROW] for start in range(0, len(signs), ROW))
        colour = VERMILION if excess else LIGHT.muted
        write(
            rows, vertex, x, y, fontsize=cell * POINT, color=colour, family="DejaVu Sans", ma="left"
        )
