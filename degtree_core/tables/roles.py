"""Which columns hold x, y, the labels and the bounds. Whatever is a guess is reported."""

from collections.abc import Callable, Sequence

from degtree_core.errors import DegtreeError, brief
from degtree_core.model.words import counted, listed
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report, find
from degtree_core.tables.numerals import counts_up, is_missing, is_number, is_whole
from degtree_core.tables.pairs import is_geometry, is_pair, split_pair
from degtree_core.tables.table import Table

NO_COLUMN = "none"
NO_NAME = ("", "Unnamed: 0")

Roles = tuple[Sequence[int], int | None, int | None]
"""The columns of the coordinates, label and bound, from 0. x and y may share one."""


def find_roles(table: Table, layout: Layout, report: Report) -> Roles:
    if layout.columns and not table.fixed:
        return _chosen(table, layout, report)
    if layout.columns:
        report.note("The file's format fixes its columns, so the chosen ones were not used.")
    bound = _bound(table)
    numeric = [i for i in mostly(table, is_number) if i != bound]
    names, ids = headings.named(table.names, headings.NAMES), _ids(table, numeric)
    free = [i for i in numeric if i not in names + ids]
    count = layout.dimensions or (len(free) if table.fixed and len(free) > 2 else 2)
    if not ids and (len(free) == count + 1 or mostly(table, is_pair)):
        counting = [i for i in free if counts_up(table.head(i))]
        if not headings.axes(table.names) and counting in (free[:1], free[-1:]):
            ids, free = counting, [i for i in free if i not in counting]
            for i in ids:
                report.note(f"Column {i + 1} counts up, so it was read as labels (--columns X,Y).")
    xs, ys = headings.axes(table.names) or ([], [])
    if len(xs + ys) > 2:
        raise _too_many(table, len({*xs, *ys}))
    axes = xs + ys or _paired(table, report) or _guessed(table, free, count, report)
    others = [i for i in free if i not in axes]
    heights = [i for i in headings.named(table.names, headings.HEIGHTS) if i in others]
    axes += (heights if len(heights) == count - 2 else others)[: count - len(axes)]
    if len(axes) < count:
        raise Ambiguous(f"it has {len(axes)} columns of coordinates, not {count}.")
    gappy = [i for i in mostly(table, is_missing) if table.name(i) or any(table.head(i))]
    numeric += [i for i in gappy if i != bound and any(map(is_number, table.head(i)))]
    label = next((i for i in names + _labels(table, ids, numeric) if i not in (*axes, bound)), None)
    if unused := sorted({*numeric, *gappy} - {*axes, label, bound, *ids}):
        text = f"{_columns(table, unused)} {'were' if unused[1:] else 'was'} not used"
        if heights and heights[0] in unused and not headings.order(" ".join(map(table.name, axes))):
            three = [table.name(i) if table.name(i).isalpha() else i + 1 for i in axes + heights]
            text += f" (--columns {','.join(map(str, three[:3]))} reads three coordinates)"
        report.note(f"{text}.")
    return axes, label, bound


def mostly(table: Table, test: Callable[[str], object]) -> list[int]:
    """The columns in which at least half of the first cells pass the test."""
    passed = (sum(bool(test(cell)) for cell in table.head(i)) for i in range(table.width))
    return [i for i, count in enumerate(passed) if 2 * count >= len(table.sample)]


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


def _paired(table: Table, report: Report) -> list[int]:
    """A column that holds both coordinates comes before any numbers without a name."""
    called = [i for i in mostly(table, split_pair) if headings.holds_both(table.name(i))]
    found = mostly(table, is_geometry) or (called if len(called) == 1 else mostly(table, is_pair))
    if len(found) > 1:
        raise _too_many(table, len(found))
    if found and not is_geometry(first := table.head(found[0])[0]):
        tell = report.note if found == called or table.width == 1 else report.doubt
        tell(
            f"{_columns(table, found)} holds both coordinates in one cell, such as {brief(first)} "
            f"{table.at(table.sample[0].line)} (--columns X,Y reads others)."
        )
    return found * 2


def _guessed(table: Table, free: list[int], count: int, report: Report) -> list[int]:
    if len(free) != count:
        raise _too_many(table, len(free))
    axes = [free[1], free[0], *free[2:]] if headings.hint_at_swap(table.names, *free[:2]) else free
    if any(table.name(i).strip("0123456789") for i in free):
        # Beside other columns, two named ones may well be a population and an area.
        beside = any(table.name(i) for i in range(table.width) if i not in free)
        (report.doubt if beside else report.note)(
            f"The header names no x and y. {_columns(table, axes)} were read as those, from "
            f"{table.unit} {table.sample[0].line} on (--columns X,Y reads others)."
        )
    return axes


def _too_many(table: Table, count: int) -> Ambiguous:
    other = f"; --dimensions {count} if all are coordinates" if count > 2 else ""
    if not table.names and count == table.width > 2:
        if len(table.sample) == 2:
            other += "; --points-in columns if the two rows are x and y"
        elif count % 2 == 0:
            other += "; --points-in pairs if a line holds several points"
    return Ambiguous(
        f"from {table.unit} {table.sample[0].line} on, {counted(count, 'column')} could be x and "
        "y: say so if these are costs, or else choose the columns (--as edges or --as matrix for "
        f"costs; --columns X,Y or X,Y,LABEL for points, by number or name{other})."
    )


def chosen_columns(table: Table, layout: Layout) -> list[int | None]:
    return [
        None if k > 1 and name == NO_COLUMN else find(name, table.names, table.width, "column")
        for k, name in enumerate(layout.columns or ())
    ]


def _chosen(table: Table, layout: Layout, report: Report) -> Roles:
    """The coordinates, and perhaps the label and the bound. One column alone holds x and y."""
    found = chosen_columns(table, layout)
    found *= 2 if len(found) == 1 else 1
    others = [*headings.named(table.names, headings.NAMES), *_ids(table, [0]), _bound(table)]
    numeric = [i for i in mostly(table, is_number) if i not in others]
    count = layout.dimensions or 2
    if not layout.dimensions and len(found) > 2 and (third := found[2]) in numeric:
        height = third in headings.named(table.names, headings.HEIGHTS)
        if height or not all(is_whole(cell) for cell in table.head(third) if cell):
            count = next((k for k in range(3, len(found)) if found[k] not in numeric), len(found))
        if not height:
            how, other = ("a coordinate", 2) if count > 2 else ("labels", 3)
            report.note(f"Column {table.called(third)} was read as {how} (--dimensions {other}).")
    axes = [i for i in found[:count] if i is not None]
    label, bound, *rest = *found[count:], None, None
    paired = len(axes) == 2 and axes[0] in mostly(table, split_pair)
    if len(axes) < count or len(rest) > 2 or not (len(set(axes)) == count or paired):
        raise DegtreeError(f"choose {count} different coordinates, and at most a label and bound.")
    if len(rest) < 2 and (named := _bound(table)) not in found:
        bound = named
    return axes, label, bound
