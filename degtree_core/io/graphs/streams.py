"""Benchmarks that are bare numbers, in which line breaks mean nothing.

- The lower triangle by rows: M. Krishnamoorthy, A. T. Ernst and Y. M. Sharaiha, 2001.
- All n² costs: J. Knowles and D. Corne's misleading graphs.
- `n m`, the edges, and perhaps `vertex bound` for each vertex: Andrade, Lucena and Maculan.
- `1 n m`, the bounds, the edges and the coordinates: da Cunha and Lucena.
"""

import contextlib
import math
import re

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE, check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.io.graphs.building import Vertices, check_side, numbered, of_edges, of_matrix
from degtree_core.io.graphs.matrices import is_matrix
from degtree_core.io.graphs.tables import wants_points
from degtree_core.io.readers.arrangements import CRD_WIDTH
from degtree_core.io.readers.cells import head_of
from degtree_core.model.instance import Instance
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.numerals import counts_up, is_whole

_BLOCK = 2**20
_SPACE = re.compile(r"\s|\Z")
_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_COORDINATES = re.compile(r"X *= *(\S+?) *Y *= *(\S+)")
_MOST_CRD = 400
"""The numbers in a CRD file of 200 points, which is twice the largest that is published."""


def numbers_of(text: str, first_line: int = 1) -> Floats:
    """All of a text, a block at a time."""
    blocks, start, count = [np.empty(0)], 0, 0
    while start < len(text):
        gap = _SPACE.search(text, min(start + _BLOCK, len(text)))
        assert gap
        words = text[start : gap.start()].split()
        try:
            blocks.append(np.array(words, np.float64))
        except ValueError:
            word = next(word for word in words if not _is_float(word))
            line = first_line + text.count("\n", 0, text.find(word, start))
            raise DegtreeError(f"line {line} has {brief(word)} where a number belongs.") from None
        start, count = gap.end(), count + len(words)
        check_edge_count(count // 4)
    return np.concatenate(blocks)


def _is_float(word: str) -> bool:
    with contextlib.suppress(ValueError):
        return float(word) is not None
    return False


def _first_lines(text: str) -> list[list[str]]:
    """The words of the first lines, if they are numbers and not just pairs."""
    head = head_of(text)
    lines = [words for line in head.split("\n", 400)[:400] if (words := line.split())]
    lines = lines[:-1] if len(head) < len(text) and len(lines) > 1 else lines
    numeric = all(_is_float(word) for words in lines for word in words[:50])
    pairs = len(lines) > 1 and sum(len(words) == 2 for words in lines) >= max(2, len(lines) - 2)
    return lines if numeric and not pairs else []


def read_counted_edges(text: str, layout: Layout, report: Report) -> Instance | None:
    body, _, tail = text.partition("X-Y COORDINATES")
    body = _COMMENT.sub("", body) if "#" in body[:4096] else body
    lines = _first_lines(body)
    first = [word for words in lines[:3] for word in words[:3]][:3]
    if len(first) < 3 or not all(map(is_whole, first)):
        return None
    led = first[0] == "1"
    n, m = map(int, first[led : led + 2])
    start = 3 + n if led else 2
    seen = [word for words in lines for word in words[:3000]][start : start + 3 * min(m, 60)]
    unwanted = layout.read_as in ("points", "matrix")
    if unwanted or m < max(1, n - 1) or not _are_edges(numbers_of(" ".join(seen)), n):
        return None
    check_edge_count(min(m, len(text) // 6))
    numbers = numbers_of(body)
    edges, rest = numbers[start : start + 3 * m], numbers[start + 3 * m :]
    ending = len(rest) in ((0, 1) if led else (0, 2 * n))
    if len(edges) < 3 * m or not ending or not _are_edges(edges, n):
        if tail:
            raise DegtreeError(f"it lacks the {n:,} bounds and {m:,} edges that it declares.")
        return None
    ends, costs = edges.reshape(-1, 3)[:, :2].astype(np.intp), edges[2::3]
    base = int(ends.min() > 0)
    vertices, bounds = numbered(n, base), numbers[3:start]
    if rest.size and not led:
        order = np.argsort(rest[::2])
        if not np.array_equal(rest[::2][order], np.arange(n) + base):
            raise DegtreeError("after the edges, each vertex must stand once, with its bound.")
        bounds = rest[1::2][order]
    if bounds.size:
        vertices = vertices._replace(bounds=bounds.tolist())
    if tail:
        points = numbers_of(" ".join(map(" ".join, _COORDINATES.findall(tail))))
        vertices = vertices._replace(points=points.reshape(-1, 2))
    return of_edges(vertices, ends - base, costs, True, layout, report)


def _are_edges(numbers: Floats, n: int) -> bool:
    """Threes of two vertices, from 0 or from 1, and a cost."""
    ends = numbers[: len(numbers) // 3 * 3].reshape(-1, 3)[:, :2]
    if not ends.size:
        return True
    within = ends.min() >= 0 and ends.max() <= n - (ends.min() == 0)
    return bool(within and (ends == ends.round()).all() and (ends[:, 0] != ends[:, 1]).all())


def triangle(numbers: Floats, side: int, lower: bool, diagonal: bool) -> Floats:
    """The symmetric matrix of a triangle that is written by rows."""
    check_side(side)
    matrix, half = np.zeros((side, side)), np.tri(side, k=diagonal - 1, dtype=bool)
    half = half if lower else half.T
    matrix[half] = matrix.T[half] = numbers
    return matrix


def read_cost_stream(text: str, layout: Layout, report: Report) -> Instance | None:
    text = _COMMENT.sub("", text) if "#" in text[:4096] else text
    if asked := layout.read_as == "matrix":
        text = text.replace(",", "." if layout.decimal == "," else " ").replace(";", " ")
    lines = _first_lines(text)
    widths = [len(words) for words in lines]
    if asked and not lines:
        lines, widths = [[]], [1]
    if not lines or layout.read_as in ("points", "edges"):
        return None
    inner = set(widths[1:-1] or widths)
    loose = set(widths) == {1} or (len(inner) > 2 and max(inner) > 4)
    if not (asked or loose) and (max(inner) < 4 or counts_up([words[0] for words in lines[1:]], 2)):
        return None
    try:
        numbers = numbers_of(text)
    except DegtreeError:
        if not loose:
            return None
        raise
    found = _matrix(numbers) or (_matrix(numbers[1:], numbers[0]) if widths[0] == 1 else None)
    if found is None:
        if (asked or loose) and not wants_points(layout) and not layout.columns:
            side = int(0.5 + math.sqrt(2 * len(numbers)))
            raise DegtreeError(
                f"its {len(numbers):,} numbers make neither a square matrix nor a triangle, which "
                f"for {side:,} vertices has {side * (side - 1) // 2:,}: it may be cut short."
            )
        return None
    matrix, how, evident = found
    paired = not any(width % 2 for width in widths) and not len(numbers) % 2
    counted = int(widths[0] == 1 and numbers[0] * widths[-1] == len(numbers) - 1)
    table = len(set(widths[counted:])) == 1 and not loose
    crd = widths[0] == CRD_WIDTH and len(numbers) <= _MOST_CRD
    usual = len(numbers) < 100 or (paired and crd) or widths == [len(numbers) // 2] * 2
    said = f"{how} of the costs between {len(matrix):,} vertices"
    if not asked and (
        wants_points(layout) or ((paired or table) and not evident and (usual or layout.columns))
    ):
        report.doubt(f"The numbers were read as points, but may be {said} (--as matrix).")
        return None
    tell = report.doubt if (paired or table) and not (evident or asked) else report.note
    advice = "" if asked else " (--as points if they are not)"
    tell(f"The {len(numbers):,} numbers were read as {said}{advice}.")
    return of_matrix(Vertices(len(matrix)), matrix, layout, report)


def _matrix(numbers: Floats, declared: float | None = None) -> tuple[Floats, str, bool] | None:
    """The matrix, how it was written, and whether more than the count of numbers shows that."""
    side = math.isqrt(len(numbers))
    square = side**2 == len(numbers) and declared in (None, side) and side > 2
    if square and is_matrix(numbers.reshape(side, side)[:40, :40]):
        return numbers.reshape(side, side), "a full matrix", True
    rows = math.isqrt(2 * len(numbers))
    if rows * (rows + 1) != 2 * len(numbers) or rows < 2:
        check_side(side if len(numbers) > MAX_COMPLETE**2 else 0)
        return None
    ends = np.arange(1, rows + 1).cumsum()
    for lower, diagonal in ((True, ends - 1), (False, len(numbers) - ends)):
        filled = np.count_nonzero(numbers) > 0.7 * (len(numbers) - rows) and rows > 3
        if filled and not numbers[diagonal].any() and declared in (None, rows):
            how = f"the {'lower' if lower else 'upper'} triangle, with its diagonal,"
            return triangle(numbers, rows, lower, diagonal=True), how, True
    if declared not in (None, rows + 1):
        return None
    return triangle(numbers, rows + 1, True, False), "the lower triangle, by rows,", bool(declared)
