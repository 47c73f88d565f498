"""Which columns hold x, y, the labels and the bounds. Whatever is a guess is reported."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_core.errors import DegtreeError, brief
from degtree_core.model.words import counted, listed
from degtree_core.notes import Remedy, choosing
from degtree_core.tables import headings
from degtree_core.tables.headings import NO_NAME
from degtree_core.tables.numerals import counts_up, is_missing, is_number, is_whole, with_minus
from degtree_core.tables.options import NO_COLUMN, ReadOptions
from degtree_core.tables.pairs import is_geometry, is_pair, split_pair
from degtree_core.tables.report import X_AND_Y, Ambiguous, Report, find
from degtree_core.tables.table import Table

_OTHERS = choosing("reads others", columns=X_AND_Y)


class PointColumns(NamedTuple):
    """Counted from 0. x and y may share a column."""

    axes: Sequence[int]
    label: int | None
    bound: int | None

    def titles(self) -> list[str]:
        """What messages call the coordinates."""
        further = (f"coordinate {k + 1}" for k in range(3, len(self.axes)))
        return ["x", "y", "z", *further][: len(self.axes)]

    def by_title(self) -> dict[str, int]:
        titles, indices = [*self.titles(), "label", "bound"], [*self.axes, self.label, self.bound]
        return {title: i for title, i in zip(titles, indices, strict=True) if i is not None}


def find_roles(table: Table, options: ReadOptions, report: Report) -> PointColumns:
    report.use("dimensions")
    if options.columns and not table.fixed:
        return _chosen(table, options, report)
    bound = _bound(table)
    numeric = [i for i in _numeric(table) if i != bound]
    names, ids = headings.named(table.names, headings.NAMES), _ids(table, numeric)
    free = [i for i in numeric if i not in names + ids]
    count = options.dimensions or (len(free) if table.fixed and len(free) > 2 else 2)
    pairs = [i for i in table.mostly(is_pair) if i not in numeric]
    if not ids and (len(free) == count + 1 or pairs):
        counting = [i for i in free if counts_up(table.head(i))]
        if not headings.axes(table.names) and counting in (free[:1], free[-1:]):
            ids, free = counting, [i for i in free if i not in counting]
            for i in ids:
                report.note(f"Column {i + 1} counts up, so it was read as labels.", _OTHERS)
    xs, ys = headings.axes(table.names) or ([], [])
    if len(xs + ys) > 2:
        raise _too_many(table, sorted({*xs, *ys}), options)
    axes = xs + ys or _paired(table, pairs, report)
    axes = axes or _guessed(table, free, count, options, report)
    others = [i for i in free if i not in axes]
    heights = [i for i in headings.named(table.names, headings.HEIGHTS) if i in others]
    axes += (heights if len(heights) == count - 2 else others)[: count - len(axes)]
    if len(axes) < count:
        raise Ambiguous(f"it has {len(axes)} columns of coordinates, not {count}.")
    gappy = [i for i in table.mostly(is_missing) if table.name(i) or any(table.head(i))]
    numeric += [i for i in gappy if i != bound and any(map(is_number, table.head(i)))]
    label = next((i for i in names + _labels(table, ids, numeric) if i not in (*axes, bound)), None)
    filled = [i for i in range(table.width) if any(table.head(i))]
    if unused := sorted({*filled, *gappy} - {*axes, label, bound, *ids}):
        remedies = []
        if heights and heights[0] in unused and not headings.order(" ".join(map(table.name, axes))):
            three = tuple(map(table.chosen_as, (axes + heights)[:3]))
            remedies.append(choosing("reads three coordinates", columns=three))
        report.note(not_used(table, unused), *remedies)
    return PointColumns(axes, label, bound)


def not_used(table: Table, columns: Sequence[int]) -> str:
    return f"{_columns(table, columns)} {'were' if columns[1:] else 'was'} not used."


def _numeric(table: Table) -> list[int]:
    """The columns of numbers. Between semicolons, (33,9) is a negative number rather than a pair,
    if the table has plain decimal commas too."""
    cells = (cell for row in table.sample for cell in row.cells)
    if table.semicolons and any("," in cell and is_number(cell) for cell in cells):
        return table.mostly(lambda cell: is_number(with_minus(cell)))
    return table.mostly(is_number)


def _columns(table: Table, indices: Sequence[int]) -> str:
    return f"Column{'s' if len(indices) > 1 else ''} {listed(indices, name=table.called)}"


def _bound(table: Table) -> int | None:
    """A column called bound holds bounds, unless all it holds is words such as 'north'."""
    column = headings.bound(table.names)
    cells = [] if column is None else [c for c in table.head(column) if not is_missing(c)]
    return None if cells and not any(map(is_number, cells)) else column


def _ids(table: Table, numeric: list[int]) -> list[int]:
    """Columns called id, and a first one without a name, which is a data frame's index."""
    ids = headings.named(table.names, headings.IDS)
    unnamed = table.names and table.names[0] in NO_NAME
    return [*ids, 0] if unnamed and 0 in numeric and len(numeric) != 2 else ids


def _labels(table: Table, ids: list[int], numeric: list[int]) -> list[int]:
    """The columns that could give labels, though they are not called so, best first."""
    texts = [i for i in range(table.width) if i not in numeric and any(table.head(i))]
    if table.names and table.unit == "point":  # an object's other fields are colours, kinds, …
        return ids
    if not (0 in ids and headings.axes(table.names) and table.name(0) in NO_NAME):
        return ids + texts
    from_zero = counts_up(table.head(0), start=0)  # as the vertices are numbered anyway
    return [i for i in ids if i] + texts + ([0] if not from_zero else [])


def _paired(table: Table, pairs: list[int], report: Report) -> list[int]:
    """The column that holds both coordinates, twice; or nothing if there is no such column."""
    called = [i for i in table.mostly(split_pair) if headings.holds_both(table.name(i))]
    found = table.mostly(is_geometry) or (called if len(called) == 1 else pairs)
    if len(found) > 1:
        remedies = [choosing(f"reads column {i + 1}", columns=(i + 1,)) for i in found[:2]]
        text = f"{_columns(table, found)} each hold both coordinates: choose one."
        raise Ambiguous(text, *remedies, line=table.sample[0].line)
    if found and not is_geometry(first := table.head(found[0])[0]):
        line = table.sample[0].line
        report.note(
            f"{_columns(table, found)} holds both coordinates in one cell, such as {brief(first)} "
            f"{table.at(line)}.",
            _OTHERS,
            line=line,
            doubt=found != called and table.width > 1,
        )
    return found * 2


def _guessed(
    table: Table, free: list[int], count: int, options: ReadOptions, report: Report
) -> list[int]:
    """The coordinates of a table whose header does not name them."""
    if len(free) != count:
        raise _too_many(table, free, options)
    axes = [free[1], free[0], *free[2:]] if headings.hint_at_swap(table.names, *free[:2]) else free
    if any(table.name(i).strip("0123456789") for i in free):
        line = table.sample[0].line
        report.note(
            f"The header names no x and y. {_columns(table, axes)} were read as those, from "
            f"{table.unit} {line} on.",
            _OTHERS,
            line=line,
            # Beside other columns, two named ones may well be a population and an area.
            doubt=any(table.name(i) for i in range(table.width) if i not in free),
        )
    return axes


def _too_many(table: Table, columns: Sequence[int], options: ReadOptions) -> Ambiguous:
    count, line = len(columns), table.sample[0].line
    remedies: list[Remedy] = [choosing("for points, by number or name", columns=X_AND_Y)]
    if count > 2:
        remedies.append(choosing("if all are coordinates", dimensions=count))
    if not table.names and count == table.width > 2:
        if len(table.sample) == 2:
            remedies.append(choosing("if the two rows are x and y", points_in="columns"))
        elif count % 2 == 0:
            remedies.append(choosing("if a line holds several points", points_in="pairs"))
    costs = []
    if options.read_as is None and count > 2:
        if all(is_whole(cell) for i in columns[:2] for cell in table.head(i)):
            ends = {"columns": tuple(i + 1 for i in columns[:3])} if count > 3 else {}
            costs.append(choosing("if each row is an edge", read_as="edges", **ends))
        if abs(table.count - count) <= 1:
            costs.append(choosing("if it is a matrix of costs", read_as="matrix"))
    return Ambiguous(
        f"from {table.unit} {line} on, {counted(count, 'column')} could be x and y: "
        f"{'say so if these are costs, or else ' if costs else ''}choose the columns.",
        *costs,
        *remedies,
        line=line,
    )


def chosen_columns(table: Table, options: ReadOptions) -> list[int | None]:
    """The indices of the columns that the user chose, with None for "none"."""
    return [
        None if k > 1 and name == NO_COLUMN else find(name, table.names, table.width, "column")
        for k, name in enumerate(options.columns or ())
    ]


def _chosen(table: Table, options: ReadOptions, report: Report) -> PointColumns:
    """The coordinates, and perhaps the label and the bound. One column alone holds x and y."""
    report.use("columns")
    found = chosen_columns(table, options)
    found *= 2 if len(found) == 1 else 1
    others = [*headings.named(table.names, headings.NAMES), *_ids(table, [0]), _bound(table)]
    numeric = [i for i in table.mostly(is_number) if i not in others]
    count = options.dimensions or 2
    if not options.dimensions and len(found) > 2 and (third := found[2]) in numeric:
        height = third in headings.named(table.names, headings.HEIGHTS)
        if height or not all(is_whole(cell) for cell in table.head(third) if cell):
            count = next((k for k in range(3, len(found)) if found[k] not in numeric), len(found))
        if not height:
            how, other = ("a coordinate", "labels") if count > 2 else ("labels", "a coordinate")
            remedy = choosing(f"reads it as {other}", dimensions=2 if count > 2 else 3)
            report.note(f"Column {table.called(third)} was read as {how}.", remedy)
    axes = [i for i in found[:count] if i is not None]
    label, bound, *rest = *found[count:], None, None
    paired = len(axes) == 2 and axes[0] in table.mostly(split_pair)
    if len(axes) < count or len(rest) > 2 or not (len(set(axes)) == count or paired):
        raise DegtreeError(f"choose {count} different coordinates, and at most a label and bound.")
    if len(rest) < 2 and (named := _bound(table)) not in found:
        bound = named
    return PointColumns(axes, label, bound)
