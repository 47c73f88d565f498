"""The search tree of branch and bound. One layout gives both its picture and what a click hits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.branch_and_bound.arithmetic import exact_figure
from degtree_core.algorithms.branch_and_bound.narration import BEST_TREE
from degtree_core.geometry.points import Floats
from degtree_core.model.steps import BRANCHED, CLOSED, INFEASIBLE, SearchNode
from degtree_core.model.trace import Trace, timeline
from degtree_core.model.words import Words
from degtree_core.render.scene import Boxes, Scene, Shape, Strokes, Symbols, Text, text_width
from degtree_core.render.theme import GREEN, VERMILION, Theme, pen

HEAD, MARGIN, TEXT = 30, 8, 12
WIDEST, TALLEST = 130, 92
LEAST_WIDTH, LEAST_HEIGHT = 62, 60
"""With less room than this for each node, nodes are drawn as symbols, with no words."""

LEAST_PITCH = 12
"""With less room than this, only the part of the tree round the present node is drawn."""

FORMS = {BRANCHED: "circle", CLOSED: "square", INFEASIBLE: "triangle"}


class PlacedNode(NamedTuple):
    """`position` is the step that settles the node, and `parent` an index among the placed."""

    node: SearchNode
    position: int
    parent: int | None
    depth: int
    column: float


def placed_nodes(trace: Trace) -> list[PlacedNode]:
    """Leaves take a column each, in the order of the search, and a parent stands midway above its
    children. The whole search is laid out, so that no node moves as the tree grows."""
    index: dict[int, int] = {}
    rows: list[PlacedNode] = []
    children: list[list[int]] = []
    for position, node in timeline(trace).nodes:
        parent = None if node.parent is None else index.get(node.parent)
        if parent is not None:
            children[parent].append(len(rows))
        index[node.id] = len(rows)
        rows.append(
            PlacedNode(node, position, parent, 0 if parent is None else rows[parent].depth + 1, 0)
        )
        children.append([])
    leaves = [i for i, below in enumerate(children) if not below]
    columns = {i: float(column) for column, i in enumerate(leaves)}
    for i in reversed(range(len(rows))):
        if children[i]:
            columns[i] = (columns[children[i][0]] + columns[children[i][-1]]) / 2
    return [row._replace(column=columns[i]) for i, row in enumerate(rows)]


def best_tree_at(trace: Trace, k: int) -> str:
    """The weight of the best tree that the first k steps have found, in words."""
    weights = timeline(trace).series.get(BEST_TREE, np.empty(0))[: k + 1]
    known, words = weights[np.isfinite(weights)], Words(trace.solution.instance)
    return f"Best tree: {words.figure(known[-1])}" if len(known) else "No best tree yet"


def branch_of(node: SearchNode, parent: SearchNode, words: Words) -> tuple[bool, str]:
    """Whether a node forces its one new edge, rather than forbids it, and a label that says so."""
    forced = [link for link in node.forced if link not in parent.forced]
    forbidden = [link for link in node.forbidden if link not in parent.forbidden]
    return bool(forced), words(
        "{new:es} {way}", new=forced or forbidden, way="in" if forced else "out"
    )


def bound_in_words(node: SearchNode, words: Words) -> str:
    return "no tree" if node.bound is None else f"≥ {exact_figure(words, node.bound)}"


class SearchTreePicture:
    """The tree after k steps. Nodes that the viewer has seen, up to step `reached`, stay drawn."""

    def __init__(
        self,
        trace: Trace,
        k: int,
        width: float,
        height: float,
        theme: Theme,
        zoom: float = 1.0,
        reached: int = 0,
    ) -> None:
        self._trace, self._k, self._theme, self._zoom = trace, k, theme, zoom
        self._size, self._reached = (width, height), max(k, reached)
        self._nodes, self._words = placed_nodes(trace), Words(trace.solution.instance)
        grid = np.reshape([(one.column, one.depth) for one in self._nodes], (-1, 2))
        counts = grid.max(axis=0, initial=0) + 1
        corner = np.array([MARGIN, HEAD]) * zoom
        room = np.maximum(self._size - corner - MARGIN * zoom, 1)
        pitch = np.clip(room / counts / zoom, LEAST_PITCH, (WIDEST, TALLEST))
        self._worded = bool(pitch[0] >= LEAST_WIDTH and pitch[1] >= LEAST_HEIGHT)
        pitch *= zoom
        self._centres = (grid + 0.5) * pitch
        settled = [i for i, one in enumerate(self._nodes) if one.position <= k]
        spare = room - counts * pitch
        following = room / 2 - (self._centres[settled[-1]] if settled else self._centres[:1].sum(0))
        shift = np.where(spare >= 0, spare * (0.5, 0), np.clip(following, np.minimum(spare, 0), 0))
        self._centres += corner + shift
        wordy = min(pitch[0] / 2 - 3 * zoom, 38 * zoom), 17 * zoom
        self._half = np.array(wordy) if self._worded else np.minimum(pitch / 2, 12 * zoom)
        self._inside = ((self._centres >= corner) & (self._centres <= corner + room)).all(axis=1)

    def position_at(self, x: float, y: float) -> int | None:
        """The step of the node that is drawn at this pixel."""
        hit = self._inside & (abs(self._centres - (x, y)) <= self._half).all(axis=1)
        found = (self._nodes[i] for i in np.flatnonzero(hit))
        return next((one.position for one in found if self._is_drawn(one)), None)

    def pixel_of(self, position: int) -> tuple[float, float]:
        """Where the node is that this step settles."""
        x, y = self._centres[[one.position for one in self._nodes].index(position)].tolist()
        return x, y

    def _is_drawn(self, one: PlacedNode) -> bool:
        """A node appears, open, when its parent branches."""
        return one.parent is None or self._nodes[one.parent].position <= self._reached

    def scene(self) -> Scene:
        shown = [i for i, one in enumerate(self._nodes) if self._is_drawn(one) and self._inside[i]]
        shapes = [shape for i in shown for shape in self._link(i)]
        shapes += [shape for i in shown for shape in self._node(i)]
        return Scene(*self._size, self._theme.paper, [*shapes, *self._head()])

    def _head(self) -> Iterator[Shape]:
        theme, zoom = self._theme, self._zoom
        best = best_tree_at(self._trace, self._k)
        yield Text(MARGIN * zoom, 14 * zoom, best, 14 * zoom, theme.ink, "start", bold=True)
        x = self._size[0] - MARGIN * zoom
        for outcome in () if self._worded else (INFEASIBLE, CLOSED):
            y = (9 if outcome == CLOSED else 22) * zoom
            yield Text(x, y, outcome, 11 * zoom, theme.muted, "end")
            at = np.array([[x - text_width(INFEASIBLE, 11 * zoom) - 6 * zoom, y]])
            yield Symbols(at, FORMS[outcome], 9 * zoom, self._colour(outcome))

    def _colour(self, outcome: str) -> str:
        return {CLOSED: GREEN, INFEASIBLE: VERMILION}.get(outcome, self._theme.edge)

    def _link(self, i: int) -> Iterator[Shape]:
        """The line from a node's parent: solid for a forced edge, dashed for a forbidden one."""
        one, theme, zoom = self._nodes[i], self._theme, self._zoom
        if one.parent is None:
            return
        forced, text = branch_of(one.node, self._nodes[one.parent].node, self._words)
        drop = np.array([0, self._half[1] if self._worded else 0])
        start, end = self._centres[one.parent] + drop, self._centres[i] - drop
        start[1] = max(start[1], HEAD * zoom)
        colour = pen("focus" if forced else "banned", theme).colour
        yield Strokes(np.r_[start, end][None], colour, 1.6 * zoom, None if forced else (2.5, 2.5))
        if self._worded:
            x, y = (start + (end - start) * (0.8, 0.55)).tolist()
            half = text_width(text, TEXT * zoom) / 2, 0.6 * TEXT * zoom
            yield Boxes(np.array([[x, y, *half]]), theme.paper, theme.paper, 0)
            yield Text(x, y, text, TEXT * zoom, theme.ink)

    def _node(self, i: int) -> Iterator[Shape]:
        one, theme, zoom, centre = self._nodes[i], self._theme, self._zoom, self._centres[i]
        node, known, now = one.node, one.position <= self._reached, one.position == self._k
        colour = self._colour(node.outcome) if one.position <= self._k else theme.rule
        if not self._worded:
            size, form = min(1.5 * self._half.min(), 14 * zoom), FORMS[node.outcome]
            fill = colour if known else theme.paper
            yield Symbols(centre[None], form if known else "circle", size, fill, colour, zoom)
            if now:
                yield Symbols(
                    centre[None], "circle", size + 10 * zoom, None, theme.accent, 2 * zoom
                )
            return
        rim, width = (theme.accent, 3.2) if now else (colour, 1.4)
        box: Floats = np.r_[centre, self._half][None]
        yield Boxes(box, theme.wash(colour, 0.14), rim, width * zoom)
        (x, y), ink = centre.tolist(), theme.ink if one.position <= self._k else theme.muted
        if not known:
            yield Text(x, y, "open", TEXT * zoom, ink)
            return
        yield Text(x, y - 8 * zoom, f"node {node.id}", 11 * zoom, theme.muted)
        bound = bound_in_words(node, self._words)
        size = min(14 * zoom, 14 * 1.8 * self._half[0] / text_width(bound, 14))
        yield Text(x, y + 7 * zoom, bound, size, ink, bold=True)
        if node.outcome != BRANCHED:
            yield Text(x, y + self._half[1] + 9 * zoom, node.outcome, TEXT * zoom, ink)
