"""A picture of points or of a finished tree, which needs no steps."""

from dataclasses import replace

from degtree_core.geometry.points import as_edges
from degtree_core.geometry.trees import degrees
from degtree_core.model.instance import Instance, printable
from degtree_core.model.solution import Solution, against_mst, false_figures, measured_again
from degtree_core.model.words import counted, number, vertices_of
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import MARGIN, fitted, title_of
from degtree_core.render.labels import shortened
from degtree_core.render.moment import Moment, bare
from degtree_core.render.scene import Scene, Shape, Text, VertexPlaces, wrap
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import LIGHT, Theme

WIDTH, LEAST_HEIGHT, MOST_HEIGHT = 600, 110, 420


def moment_of(subject: Instance | Solution) -> Moment:
    if isinstance(subject, Instance):
        return bare(subject)
    edges, points = as_edges(subject.edges), bare(subject.instance).state
    degree = degrees(len(subject.instance), edges)
    return Moment(replace(points, delta=subject.delta, edges=edges, degree=degree))


def size_of(instance: Instance) -> str:
    edges = f", {counted(instance.costs.edge_count, 'edge')}" if instance.is_graph else ""
    return vertices_of(instance) + edges


def heading_of(subject: Instance | Solution) -> str:
    if isinstance(subject, Instance):
        return f"{shortened(printable(subject.name))}: {size_of(subject)}"
    return title_of(subject)


def figures_of(solution: Solution) -> str:
    if false_figures(solution, None):  # its file was edited
        solution = measured_again(solution)
    if (count := len(solution.edges)) < (needed := len(solution.instance) - 1):
        return f"no spanning tree: {count:,} of {needed:,} edges"
    return (
        f"weight {number(solution.weight)} ({against_mst(solution.weight, solution.mst_weight)}) · "
        f"bottleneck {number(solution.bottleneck)}" + (" · optimal" if solution.optimal else "")
    )


def portrait(subject: Instance | Solution, theme: Theme = LIGHT) -> Scene:
    moment = moment_of(subject)
    points = moment.state.instance.positions
    sheet = Sheet(points, fitted(points, WIDTH, LEAST_HEIGHT, MOST_HEIGHT))
    drawing = Drawing(moment, sheet, theme)
    shapes: list[Shape] = [*drawing.still(), *drawing.moving()]
    foot = sheet.viewport.height if len(points) else MARGIN / 2
    if entries := legend.entries_on(moment, sheet):
        key, height = legend.lay_out(entries, WIDTH, theme, top=foot)
        shapes, foot = shapes + key, foot + height
    for line in wrap(heading_of(subject), 14, WIDTH - 2 * MARGIN):
        shapes.append(Text(MARGIN, foot + 10, line, 13, theme.ink, "start", bold=True))
        foot += 20
    if isinstance(subject, Solution):
        shapes.append(Text(MARGIN, foot + 10, figures_of(subject), 12, theme.muted, "start"))
        foot += 20
    places = VertexPlaces(sheet.pixels, moment.state.instance.labels)
    return Scene(WIDTH, round(foot + MARGIN / 2), theme.paper, shapes, places)
