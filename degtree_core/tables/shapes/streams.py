"""Benchmarks that are bare numbers, in which line breaks mean nothing.

- The lower triangle by rows: M. Krishnamoorthy, A. T. Ernst and Y. M. Sharaiha, 2001.
- All n² costs: J. Knowles and D. Corne's misleading graphs.
- `n m`, the edges, and perhaps `vertex bound` for each vertex: Andrade, Lucena and Maculan.
- `1 n m`, the bounds, the edges and the coordinates: da Cunha and Lucena.

Only the count of all the numbers tells these apart. So, unlike other shapes, they parse the whole
text to give their evidence: once, and only if its first lines leave the question open.
"""

import math
import re
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE, MAX_EDGES
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.notes import choosing
from degtree_core.tables.building import VertexList, check_side, numbered, of_edges, of_matrix
from degtree_core.tables.number_parser import all_numbers, is_float, leading_numbers
from degtree_core.tables.numerals import counts_up, is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.separators import head_of
from degtree_core.tables.shapes.arrangements import CRD_WIDTH
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.shapes.matrix import CORNER, is_matrix, unused_delta
from degtree_core.tables.table import Table

_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_COORDINATES = re.compile(r"X *= *(\S+?) *Y *= *(\S+)")
_MOST_CRD = 400
"""The numbers in a CRD file of 200 points, which is twice the largest that is published."""


def _without_comments(text: str) -> str:
    return _COMMENT.sub("", text) if "#" in text[:4096] else text


def _first_lines(text: str) -> list[list[str]]:
    """The words of the first lines, if they are numbers and not just pairs."""
    head = head_of(text)
    lines = [words for line in head.split("\n", 400)[:400] if (words := line.split())]
    lines = lines[:-1] if len(head) < len(text) and len(lines) > 1 else lines
    numeric = all(is_float(word) for words in lines for word in words[:50])
    pairs = len(lines) > 1 and sum(len(words) == 2 for words in lines) >= max(2, len(lines) - 2)
    return lines if numeric and not pairs else []


def evidence_of_edges(table: Table, options: ReadOptions) -> Evidence | None:
    """Numbers that start with the counts of the vertices and the edges."""
    body, _, tail = table.text.partition("X-Y COORDINATES")
    lines = _first_lines(body := _without_comments(body))
    first = [word for words in lines[:3] for word in words[:3]][:3]
    if len(first) < 3 or not all(map(is_whole, first)) or options.header is False:
        return None
    led = first[0] == "1"
    n, m = map(int, first[led : led + 2])
    start = 3 + n if led else 2
    seen = [word for words in lines for word in words[:3000]][start : start + 3 * min(m, 60)]
    if m < max(1, n - 1) or not _are_edges(leading_numbers(" ".join(seen))[0], n):
        return None
    if min(m, len(body) // 6) > MAX_EDGES:  # the edge list's own shape refuses it unparsed
        return None
    numbers, stop = leading_numbers(body)
    edges, rest = numbers[start : start + 3 * m], numbers[start + 3 * m :]
    ending = stop is None and len(rest) in ((0, 1) if led else (0, 2 * n))
    fits = len(edges) == 3 * m and ending and _are_edges(edges, n)
    if not (fits or tail):
        return None

    def read(report: Report) -> Instance:
        if not fits:
            raise DegtreeError(f"it lacks the {n:,} bounds and {m:,} edges that it declares.")
        ends, costs = edges.reshape(-1, 3)[:, :2].astype(np.intp), edges[2::3]
        base = int(ends.min() > 0)
        bounds = numbers[3:start] if led else _bounds(rest, base)
        vertices = numbered(n, base)._replace(bounds=bounds.tolist() or None)
        if tail:
            points = all_numbers(" ".join(map(" ".join, _COORDINATES.findall(tail))))
            vertices = vertices._replace(points=points.reshape(-1, 2))
        return of_edges(vertices, ends - base, costs, True, options, report)

    return Evidence("edges", Strength.COMPLETE, read, "a list of edges", 1)


def _bounds(pairs: Floats, base: int) -> Floats:
    """The bounds from pairs of a vertex and its bound, in the order of the vertices."""
    order = np.argsort(pairs[::2])
    if not np.array_equal(pairs[::2][order], np.arange(len(order)) + base):
        raise DegtreeError("after the edges, each vertex must stand once, with its bound.")
    return pairs[1::2][order]


def _are_edges(numbers: Floats, n: int) -> bool:
    """Do the numbers come in threes of two different vertices, from 0 or from 1, and a cost?"""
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


def evidence_of_matrix(table: Table, options: ReadOptions) -> Evidence | None:
    """Numbers that are as many as a square or a triangle has, in lines that are not its rows."""
    if not table.text or options.read_as not in (None, "matrix"):
        return None
    text = _without_comments(table.text)
    if asked := options.read_as == "matrix":
        text = text.replace(",", "." if options.decimal == "," else " ").replace(";", " ")
    lines = _first_lines(text)
    widths = [len(words) for words in lines] or ([1] if asked else [])
    if not widths or _are_rows(widths, table.count):
        return None
    inner = set(widths[1:-1] or widths)
    loose = set(widths) == {1} or (len(inner) > 2 and max(inner) > 4)
    if not (asked or loose) and (max(inner) < 4 or counts_up([words[0] for words in lines[1:]], 2)):
        return None
    numbers, stop = leading_numbers(text)
    found = _packing(numbers, widths[0]) if stop is None else None
    if found is None:
        if not (loose or asked) or (stop is not None and not loose) or options.columns:
            return None
        strength = Strength.DEFAULT if loose else Strength.POSSIBLE
        return Evidence("matrix", strength, partial(_refuse_neither, text), "a matrix of costs", 1)
    paired = not any(width % 2 for width in widths) and not len(numbers) % 2
    counted = int(widths[0] == 1 and numbers[0] * widths[-1] == len(numbers) - 1)
    regular = len(set(widths[counted:])) == 1 and not loose
    crd = widths[0] == CRD_WIDTH and len(numbers) <= _MOST_CRD
    usual = len(numbers) < 100 or (paired and crd) or widths == [len(numbers) // 2] * 2
    strength = Strength.CLEAR
    if (paired or regular) and not found.is_evident:  # as points would be written too
        strength = Strength.POSSIBLE if usual or options.columns else Strength.LIKELY
    what = f"{found.how} of the costs between {found.side:,} vertices"

    def read(report: Report) -> Instance:
        if not report.doubtful:
            as_points = (
                [] if asked or not paired else [choosing("if they are not", read_as="points")]
            )
            report.note(f"The {len(numbers):,} numbers were read as {what}.", *as_points)
        if found.skipped == 2 and numbers[1] != found.side:
            report.note(unused_delta(int(numbers[1])))
        return of_matrix(VertexList(found.side), found.matrix(numbers), options, report)

    remedy = choosing(read_as="matrix")
    return Evidence("matrix", strength, read, what, table.sample[0].line, (remedy,))


def _are_rows(widths: list[int], count: int) -> bool:
    """Are lines with these numbers of words the rows of a square or a triangle, under any count?"""
    steps = {b - a for a, b in pairwise(widths[1:])}
    if len(widths) < 4 or len(steps) > 1:
        return False
    return steps <= {1, -1} or (steps == {0} and count - widths[1] in (0, 1) and widths[1] > 2)


def _refuse_neither(text: str, _: Report) -> Instance:
    count = len(all_numbers(text))
    check_side(math.isqrt(count) if count > MAX_COMPLETE**2 else 0)
    side = int(0.5 + math.sqrt(2 * count))
    raise DegtreeError(
        f"its {count:,} numbers make neither a square matrix nor a triangle, which for {side:,} "
        f"vertices has {side * (side - 1) // 2:,}: it may be cut short."
    )


class Packing(NamedTuple):
    """How a matrix is written as a stream of numbers."""

    side: int
    half: str = ""
    """"lower" or "upper" for a triangle."""
    diagonal: bool = True
    skipped: int = 0
    """How many numbers stand before the costs: none, n, or n and δ."""

    @property
    def is_evident(self) -> bool:
        """Does more than the count of the numbers speak for it?"""
        return self.diagonal or bool(self.skipped)

    @property
    def how(self) -> str:
        rest = "with its diagonal" if self.diagonal else "by rows"
        return f"the {self.half} triangle, {rest}," if self.half else "a full matrix"

    def matrix(self, numbers: Floats) -> Floats:
        if not self.half:
            return numbers[self.skipped :].reshape(self.side, self.side)
        return triangle(numbers[self.skipped :], self.side, self.half == "lower", self.diagonal)


def _packing(numbers: Floats, first_width: int) -> Packing | None:
    """A first line of one or two numbers may declare the vertices. If it does so rightly, and
    names δ too, that is no chance."""
    may_declare = first_width in (1, 2) and len(numbers) > first_width
    declared = _packing_of(numbers[first_width:], numbers[0]) if may_declare else None
    declared = declared and declared._replace(skipped=first_width)
    return (declared if first_width == 2 else None) or _packing_of(numbers, None) or declared


def _packing_of(numbers: Floats, declared: float | None) -> Packing | None:
    side = math.isqrt(len(numbers))
    square = side**2 == len(numbers) and declared in (None, side) and side > 2
    if square and is_matrix(numbers.reshape(side, side)[:CORNER, :CORNER]):
        return Packing(side)
    rows = math.isqrt(2 * len(numbers))
    if rows * (rows + 1) != 2 * len(numbers) or rows < 2:
        return None
    ends = np.arange(1, rows + 1).cumsum()
    filled = np.count_nonzero(numbers) > 0.7 * (len(numbers) - rows) and rows > 3
    for half, diagonal in (("lower", ends - 1), ("upper", len(numbers) - ends)):
        if filled and not numbers[diagonal].any() and declared in (None, rows):
            return Packing(rows, half)
    return Packing(rows + 1, "lower", diagonal=False) if declared in (None, rows + 1) else None
