"""Tables with an edge to a row: its two ends, by name or number, and perhaps its cost."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from typing import NamedTuple

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.edge_lists import is_connected
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted, listed
from degtree_core.notes import choosing
from degtree_core.tables import headings
from degtree_core.tables.header import RowTests, counts_in, default_names, find_top
from degtree_core.tables.numerals import (
    counts_up,
    is_amount,
    is_missing,
    is_number,
    is_whole,
    without_zero_fraction,
)
from degtree_core.tables.options import NO_COLUMN, ReadOptions
from degtree_core.tables.pairs import is_pair, split_pair
from degtree_core.tables.report import Ambiguous, Report
from degtree_core.tables.rows import Row, is_comment, numbers_in, usual_width
from degtree_core.tables.shapes.edge_rows import EdgeColumns, EdgeRows, is_ending
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.shapes.roles import chosen_columns, not_used
from degtree_core.tables.table import SAMPLE, Table

_TELLS_OF_A_GRAPH = re.compile(r"\b(?:edges|graph|arcs|unweighted)\b", re.IGNORECASE)
"""As the comments of SNAP's and KONECT's files do."""

Pairs = Sequence[tuple[str, str]]


class EdgeTable(NamedTuple):
    """A table seen as a list of edges."""

    table: Table
    ends: tuple[int, int]
    counts: Sequence[int]
    """The numbers on the lines above the edges, such as n and m."""
    counts_agree: bool = False
    """Are the counts on the first line, and do the rows below bear them out?"""

    @property
    def counts_may_be_data(self) -> bool:
        """Has that line as many cells as the rows below it?"""
        return self.counts_agree and len(self.counts) == self.table.width


def evidence(given: Table, options: ReadOptions) -> Evidence | None:
    if given.is_wide_array:
        return None
    grid = given.as_grid
    found = _under_counts(grid, options) or _under_header(grid, options)
    if found is None or found.table.width < 2 or not found.table.sample:
        return None
    strength = _strength(found)
    if (
        strength == Strength.LIKELY or found.counts_may_be_data
    ) and options.columns:  # the columns of points, most often
        strength = Strength.POSSIBLE
    build, line = partial(_read, found, options), found.table.sample[0].line
    remedy = choosing(read_as="edges")
    return Evidence("edges", strength, build, "a list of edges", line, (remedy,))


def _under_counts(grid: Table, options: ReadOptions) -> EdgeTable | None:
    """The edges under a first line 'n m' or 'n m k' that agrees with them, as in a contest."""
    rows = list(filterfalse(is_comment, grid.sample))
    cases = int(len(rows) > 2 and len(rows[0].cells) == len(counts_in(rows[:1])) == 1)
    rows = rows[cases:]  # a line may count the test cases, of which the first is read
    if options.header is False or len(rows) < 2 or not 2 <= len(rows[0].cells) <= 4:
        return None
    if not (counts := counts_in(rows[:1])):
        return None
    n, m = counts[:2]
    body, width = rows[1 : 1 + m], len(rows[1].cells)
    if m < max(1, n - 1) or width not in (2, 3) or {len(row.cells) for row in body} != {width}:
        return None
    names = {cell for row in body for cell in row.cells[:2]}
    loops = sum(row.cells[0] == row.cells[1] for row in body)
    if not all(map(_may_be_vertex, names)) or len(names) > n or 2 * loops >= len(body):
        return None
    if any(is_whole(name) and int(name) > n - ("0" in names) for name in names):
        return None
    if loops and counts_up([row.cells[0] for row in body]):
        return None  # numbered points
    alike = len(counts) == width
    if alike and (
        10 * loops > len(body) or (len(body) == m and len(names) < n and (m <= n or width == 2))
    ):
        return None  # the first line may well be an edge or a point itself
    if (further := grid.count - cases - 1 - m) < 0:
        return None
    if further:  # of a long file, only the last line can be looked at
        last_line = re.split(r"[\s,;]+", grid.text[-100:].strip().rpartition("\n")[2])
        after = rows[1 + m] if len(rows) > 1 + m else Row(0, last_line)
        if not is_ending(after, width, counted=True):
            return None
    table = replace(grid.below(grid.sample.index(rows[0]) + 1), width=width, sample=body)
    return EdgeTable(table, (0, 1), counts, counts_agree=True)


def _under_header(grid: Table, options: ReadOptions) -> EdgeTable | None:
    rows = grid.sample
    if not (data := list(filterfalse(is_comment, rows))):
        return None
    width = usual_width(data[len(data) // 2 :])
    costed = any(len(row.cells) == width and any(map(is_amount, row.cells)) for row in data)

    def names_columns(k: int) -> bool:
        names = _names_in(rows[k], grid)
        if k + 1 == len(rows) or (is_comment(rows[k]) and len(names) != width):
            return False
        if names in (["", *default_names(width - 1)], ["", "", "0"]):  # as pandas writes them
            return True
        if width > len(names) + 1 or any(map(is_number, names)):
            return False
        return bool(headings.ends(names) or headings.axes(names[:SAMPLE]))

    def holds_data(k: int) -> bool:
        return len(rows[k].cells) == width and (not costed or any(map(is_amount, rows[k].cells)))

    def lacks_its_cost(row: Row, _: Row) -> bool:
        """Its cost is marked as missing, or both its ends are those of other edges."""
        vertices = {cell for other in data if other is not row for cell in other.cells[:2]}
        missing = len(row.cells) == width and is_missing(row.cells[-1])
        return width > 2 and (
            missing or (len(vertices & set(row.cells[:2])) == 2 and not counts_in([row]))
        )

    top = find_top(rows, RowTests(names_columns, holds_data, lacks_its_cost), options.header)
    if top is None:
        return None
    table, names = grid.below(top.start), []
    above = list(filterfalse(is_comment, table.above))
    if top.is_named and table.sample:
        names = _names_in(table.above[-1], grid)
        unnamed = [""] * (width - len(names))  # a frame's index, or else the km of '4 km'
        unit_last = len(set(table.head(width - 1))) == 1 and not is_amount(table.head(width - 1)[0])
        names = names + unnamed if unit_last else unnamed + names
    elif above and len(above[-1].cells) == width and options.header is not False:
        names = above[-1].cells
    table = replace(table, names=names, width=len(names) or width)
    ends = headings.ends(names) or ((0, 1) if _starts_with_an_end(table) else (1, 2))
    return EdgeTable(table, ends, counts_in(above[:-1] if top.is_forced else above))


def _names_in(row: Row, grid: Table) -> list[str]:
    """A row's cells as names. In a comment such as '# from to', the mark is none of them."""
    if not is_comment(row) or (row.cells[0] in "#%" and not grid.spaced):
        return row.cells
    cells = row.cells if len(row.cells) > 1 else row.cells[0].split()
    return list(filter(None, [cells[0].lstrip("#% "), *cells[1:]]))


def _starts_with_an_end(table: Table) -> bool:
    """Else the cost, a data frame's index, or the edges' own numbers or names come first."""
    if table.width < 3 or table.name(0) == table.name(1) == "" != table.name(2):
        return True
    if table.names and (table.names[0] in headings.NO_NAME or headings.cost(table.names) == 0):
        return False
    ids, sources, targets = map(table.head, range(3))
    costed = headings.cost(table.names[3:]) is not None
    evident = table.width > 3 and (costed or not any(map(is_number, sources + targets)))
    return not (evident and len(set(ids)) == len(ids) and set(sources) & set(targets))


def _may_be_vertex(cell: str) -> bool:
    """A whole number or a name, but not a point, nor a piece of one such as '(12,'."""
    coordinate = is_number(cell.strip("()[],")) or is_pair(cell)
    return is_whole(without_zero_fraction(cell)) or not coordinate


def _strength(found: EdgeTable) -> Strength:
    """How much speaks for edges. Headings speak first, then counts, and then the cells."""
    table, ends, counts, counts_agree = found
    names, cost = table.names, headings.cost(table.names)
    placed = bool(headings.axes(names))
    if headings.ends(names):
        if placed and sum(map(headings.is_axis, names)) == 2:
            return Strength.IF_ASKED if cost is None else Strength.POSSIBLE
        return Strength.DECLARED
    if counts_agree:
        return (
            Strength.LIKELY if found.counts_may_be_data and table.width == 2 else Strength.DECLARED
        )
    if any(numbers_in(row) > 2 and not is_comment(row) for row in table.above) and len(
        counts
    ) not in (3, 4):
        return Strength.IF_ASKED  # the rows above are data too, as in a triangle
    if is_ending(table.sample[-1], table.width):
        table = replace(table, sample=table.sample[:-1])
    pairs = [pair for pair in zip(*map(table.head, ends), strict=True) if all(pair)]
    n, m = counts[:2] if 2 <= len(counts) <= 4 else (0, 0)
    declared = n > 1 and (m >= n - 1 or m == table.count) and len(pairs) >= min(m, 50)
    pairs = pairs[:m] if declared else pairs
    if len(pairs) < 2 - declared or not all(_may_be_vertex(end) for pair in pairs for end in pair):
        return Strength.IF_ASKED
    sources, targets = ({pair[k] for pair in pairs} for k in (0, 1))
    recur, costs = bool(sources & targets), table.head(ends[1] + 1 if cost is None else cost)
    if placed:
        plausible = cost is not None and recur and table.width == 3 and is_connected(pairs)
        return Strength.POSSIBLE if plausible else Strength.IF_ASKED
    within = declared and len(sources | targets) <= n and not counts_up(table.head(0))
    named_points = not any(map(is_number, sources)) and all(map(is_number, targets))
    if within and table.width == 3 and not (named_points and len(sources) == len(pairs)):
        return Strength.DECLARED
    if 2 * sum(map(is_amount, costs[: len(pairs)])) < len(pairs):
        return _strength_without_costs(table, pairs)
    strength = _strength_with_costs(table, ends, pairs, costs)
    return Strength.CLEAR if strength == Strength.LIKELY and len(counts) == 2 else strength


def _strength_without_costs(table: Table, pairs: Pairs) -> Strength:
    """Pairs of names are edges. Pairs of whole numbers are points, unless a comment speaks of a
    graph; but they may be edges if they make one."""
    sources, targets = zip(*pairs, strict=True)
    if table.width != 2 or not set(sources) & set(targets):
        return Strength.IF_ASKED
    if not any(map(is_number, sources + targets)):
        return Strength.LIKELY
    if not all(map(is_whole, sources + targets)):
        return Strength.IF_ASKED
    if any(_TELLS_OF_A_GRAPH.search(" ".join(row.cells)) for row in table.above if is_comment(row)):
        return Strength.LIKELY
    numbers = [(int(u), int(v)) for u, v in pairs]
    if table.is_short:
        vertices = {end for pair in numbers for end in pair}
        plausible = len(pairs) > 3 and max(vertices) <= len(vertices) and is_connected(pairs)
    else:  # an edge list is mostly sorted, or has the lower end first
        rising = [u for u, _ in numbers] == sorted(u for u, _ in numbers)
        rising = rising and len(set(sources)) < len(sources) and all(u != v for u, v in numbers)
        plausible = rising or all(u < v for u, v in numbers)
    return Strength.POSSIBLE if plausible else Strength.IF_ASKED


def _strength_with_costs(
    table: Table, ends: tuple[int, int], pairs: Pairs, costs: list[str]
) -> Strength:
    sources, targets = map(table.head, ends)
    words = [not any(map(is_number, column)) for column in (sources, targets)]
    costed = headings.cost(table.names) is not None
    recur, connected = bool(set(sources) & set(targets)), is_connected(pairs)
    if table.width > ends[1] + 2 and not costed:
        return Strength.LIKELY if all(words) and recur else Strength.IF_ASKED
    if all(words):  # between spaces, 'Site A 12,40' is a point
        paired = table.spaced and all(map(split_pair, costs))
        evident = recur or (not paired and (connected or table.width == ends[1] + 2))
        return Strength.CLEAR if evident else Strength.IF_ASKED
    naming = words[0] or ends[0] in headings.named(table.names, headings.NAMES | headings.IDS)
    counting = any(counts_up(list(map(without_zero_fraction, one))) for one in (sources, costs))
    if (naming and len(set(sources)) == len(sources)) or (counting and not costed):
        # A column names or numbers the points.
        return Strength.POSSIBLE if connected and not words[0] else Strength.IF_ASKED
    loops = sum(u == v for u, v in pairs)
    if connected or (costed and 2 * loops < len(pairs)):
        return Strength.LIKELY
    # The first rows of a long list need not be connected, but they seldom have loops.
    few_loops = 50 * loops < len(pairs)
    plausible = not table.is_short and few_loops and not any(words)
    return Strength.LIKELY if plausible else Strength.IF_ASKED


def _read(found: EdgeTable, options: ReadOptions, report: Report) -> Instance:
    table, ends, counts, _ = found
    report.table = table.first_rows()
    n, m = counts[:2] if 2 <= len(counts) <= 4 else (None, None)
    edges = EdgeRows(table, _columns(table, ends, options, report), options, report, m)
    if m is not None and m not in (edges.row_count, edges.row_count / 2):
        raise Ambiguous(
            f"above {table.unit} {table.sample[0].line}, it declares {counted(m, 'edge')} but "
            f"holds {edges.row_count:,}: mend the count, or delete it.",
            line=table.sample[0].line,
        )
    above = [row for row in table.above if not is_comment(row) and row.line >= 0]
    if table.names and above and set(above[-1].cells) <= set(table.names):
        above.pop()
    if m is not None and above and (counts[2:] or found.counts_may_be_data):
        _tell_of_counts(found, above[-1], report)
    skipped = [row for row in above if m is None or not counts_in([row])]
    if skipped := above[:-1] if found.counts_agree else skipped:
        what = counted(len(skipped), f"{table.unit} was", f"{table.unit}s were")
        report.note(
            f"{what} skipped above the edges, from {brief(' '.join(skipped[0].cells))} on.",
            line=skipped[0].line,
            doubt=not (table.names or counts),
        )
    return edges.instance(n)


def _tell_of_counts(found: EdgeTable, row: Row, report: Report) -> None:
    n, m, *more = found.counts
    text = (
        f"{found.table.unit.title()} {row.line} was read as counting {n:,} vertices and {m:,} edges"
    )
    if more:
        which = "its third number" if len(more) == 1 else "its other numbers"
        text += f", and {which}, {listed(more)}, {'was' if len(more) == 1 else 'were'} not used"
    as_edge = [choosing("if it is an edge", read_as="edges", header=False)]
    remedies = as_edge if found.counts_may_be_data else []
    report.note(f"{text}.", *remedies, line=row.line, doubt=found.counts_may_be_data and m <= n)


def _columns(
    table: Table, ends: tuple[int, int], options: ReadOptions, report: Report
) -> EdgeColumns:
    """The columns of the ends and the cost. Any other that is not used gets a note."""
    if options.columns:
        report.use("columns")
        source, target, cost, *rest = *chosen_columns(table, options), None, None
        if source is None or target is None or len(rest) > 2 or len({source, target, cost}) < 3:
            raise DegtreeError(
                "it is a list of edges, whose columns must be different ones for from, to and "
                "perhaps the cost.",
                choosing("if it is not", read_as="points"),
            )
        if rest[1:]:
            return EdgeColumns(source, target, cost)
        ends = source, target
    report.roles = {"from": ends[0], "to": ends[1]}
    names = [name if i not in ends else "" for i, name in enumerate(table.names)]
    ids = headings.named(names, headings.EDGE_IDS)
    if not table.name(0) and ends == (1, 2):  # the rows' own numbers
        ids.append(0)
    about_ends = headings.named(names, headings.SOURCES | headings.TARGETS)
    numeric = [i for i in table.mostly(is_amount) if i not in (*ends, *ids, *about_ends)]

    def with_cost(column: int | None) -> tuple[str | int, ...]:
        return *map(table.chosen_as, ends), NO_COLUMN if column is None else table.chosen_as(column)

    kind = {} if headings.ends(table.names) else {"read_as": "edges"}
    if (cost := headings.cost(names)) is None and len(numeric) > 1:
        raise Ambiguous(
            f"it is a list of edges, and {len(numeric)} columns could be the cost: choose one.",
            *(choosing(**kind, columns=with_cost(i)) for i in numeric[:3]),
        )
    if cost is None and numeric and headings.ends(table.names) and table.name(numeric[0]):
        report.note(
            f"No column is called cost, so the costs are those of {table.called(numeric[0])}.",
            choosing("gives each edge a cost of 1", columns=with_cost(None)),
        )
    cost = next(iter(numeric), None) if cost is None else cost
    if cost is None:
        report.doubt("No column holds costs, so each edge costs 1.")
    elif others := [i for i in numeric if i != cost]:
        ones = table.is_short and set(map(without_zero_fraction, table.head(cost))) == {"1"}
        report.note(
            f"The costs are those of column {table.called(cost)}, {'which are all 1, ' * ones}"
            f"not {listed(others, name=table.called)}.",
            *(choosing("reads that", **kind, columns=with_cost(i)) for i in others[:3]),
            doubt=ones,
        )
    labels = [i for i in about_ends if table.name(i).endswith("_label")]
    known = {*ends, cost, *ids, *labels, *numeric}
    named = [i for i in range(table.width) if table.name(i) or any(table.head(i))]
    if unused := [i for i in named if i not in known]:
        report.note(not_used(table, unused))
    return EdgeColumns(*ends, cost)
