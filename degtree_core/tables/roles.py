"""Which columns hold x, y, the labels and the bounds. Whatever is a guess is reported."""

from collections.abc import Callable, Iterable, Sequence

from degtree_core.errors import DegtreeError, brief
from degtree_core.model.words import listed
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report, Roles, find
from degtree_core.tables.numerals import counts_up, is_missing, is_number
from degtree_core.tables.pairs import is_geometry, is_pair, split_pair
from degtree_core.tables.table import Table

NO_COLUMN = "none"
_NO_NAME = ("", "Unnamed: 0")
_CHOOSE = "choose the columns (--columns X,Y or X,Y,LABEL, by number or name"


def find_roles(table: Table, layout: Layout, report: Report) -> Roles:
    if layout.columns and not table.fixed:
        return _chosen(table, layout, report)
    if layout.columns:
        report.note("The file's format fixes its columns, so the chosen ones were not used.")
    bound = _bound(table)
    numeric = [i for i in _mostly(table, is_number) if i != bound]
    names, ids = headings.named(table.names, headings.NAMES), _ids(table, numeric)
    free = [i for i in numeric if i not in names + ids]
    if not ids and (len(free) == 3 or _mostly(table, is_pair)):
        counting = [i for i in free if counts_up(table.head(i))]
        if not headings.axes(table.names) and counting in (free[:1], free[-1:]):
            ids, free = counting, [i for i in free if i not in counting]
            for i in ids:
                report.note(f"Column {i + 1} counts up, so it was read as labels (--columns X,Y).")
    x, y = _named(table) or _paired(table, report) or _guessed(table, free, report)
    label = next((i for i in names + _labels(table, ids, numeric) if i not in (x, y, bound)), None)
    unused = [i for i in numeric if i not in (x, y, label, *ids)]
    if unused:
        were = "was" if len(unused) == 1 else "were"
        report.note(f"{_columns(table, unused)} {were} not used.")
    return Roles(x, y, label, bound)


def _mostly(table: Table, test: Callable[[str], object]) -> list[int]:
    """The columns in which at least half of the first cells pass the test."""
    return [
        i
        for i in range(table.width)
        if 2 * sum(bool(test(cell)) for cell in table.head(i)) >= len(table.sample)
    ]


def _columns(table: Table, indices: Iterable[int]) -> str:
    """Columns by name, or by number where they have none."""
    called = [brief(table.name(i)) if table.name(i) else str(i + 1) for i in indices]
    return f"Column{'s' if len(called) > 1 else ''} {listed(called)}"


def _bound(table: Table) -> int | None:
    """A column called bound holds bounds, unless all it holds is words such as 'north'."""
    column = headings.bound(table.names)
    cells = [] if column is None else [c for c in table.head(column) if not is_missing(c)]
    return None if cells and not any(map(is_number, cells)) else column


def _ids(table: Table, numeric: list[int]) -> list[int]:
    """Columns called id, and a first one without a name, which is a data frame's index."""
    ids = headings.named(table.names, headings.IDS)
    unnamed = table.names and table.names[0] in _NO_NAME
    return [*ids, 0] if unnamed and 0 in numeric and len(numeric) != 2 else ids


def _labels(table: Table, ids: list[int], numeric: list[int]) -> list[int]:
    """The columns that could give labels, though they are not called so, best first."""
    texts = [i for i in range(table.width) if i not in numeric and any(table.head(i))]
    if table.names and table.unit == "point":  # an object's other fields are colours, kinds, …
        return ids
    if not (0 in ids and headings.axes(table.names) and table.name(0) in _NO_NAME):
        return ids + texts
    from_zero = counts_up(table.head(0), start=0)  # as the vertices are numbered anyway
    return [i for i in ids if i] + texts + ([0] if not from_zero else [])


def _named(table: Table) -> tuple[int, int] | None:
    axes = headings.axes(table.names)
    if axes and len(axes[0] + axes[1]) > 2:
        raise _too_many(table, len({*axes[0], *axes[1]}))
    return (axes[0][0], axes[1][0]) if axes else None


def _paired(table: Table, report: Report) -> tuple[int, int] | None:
    """A column that holds both coordinates comes before any numbers without a name."""
    called = [i for i in _mostly(table, split_pair) if headings.holds_both(table.name(i))]
    found = _mostly(table, is_geometry) or (called if len(called) == 1 else _mostly(table, is_pair))
    if not found:
        return None
    if len(found) > 1:
        raise _too_many(table, len(found))
    first = table.head(found[0])[0]
    if not is_geometry(first):
        tell = report.note if found == called or table.width == 1 else report.doubt
        tell(
            f"{_columns(table, found)} holds both coordinates in one cell, such as {brief(first)} "
            f"{table.at(table.sample[0].line)} (--columns X,Y reads others)."
        )
    return found[0], found[0]


def _guessed(table: Table, free: list[int], report: Report) -> tuple[int, int]:
    if len(free) != 2:
        raise _too_many(table, len(free))
    x, y = free[::-1] if headings.hint_at_swap(table.names, *free) else free
    others = [i for i in range(table.width) if i not in free and table.name(i)]
    if any(table.name(i).strip("0123456789") for i in free):
        # Beside other columns, two named ones may well be a population and an area.
        tell = report.doubt if others else report.note
        tell(
            f"The header names no x and y. {_columns(table, (x, y))} were read as those, from "
            f"{table.unit} {table.sample[0].line} on (--columns X,Y reads others)."
        )
    return x, y


def _too_many(table: Table, count: int) -> Ambiguous:
    other = ""
    if not table.names and count == table.width > 2:
        if len(table.sample) == 2:
            other = "; --points-in columns if the two rows are x and y"
        elif count % 2 == 0:
            other = "; --points-in pairs if a line holds several points"
    columns = "1 column" if count == 1 else f"{count} columns"
    return Ambiguous(
        f"from {table.unit} {table.sample[0].line} on, {columns} could be x and y: "
        f"{_CHOOSE}{other})."
    )


def _chosen(table: Table, layout: Layout, report: Report) -> Roles:
    """x, y, and perhaps the label and the bound. One column alone holds both coordinates."""
    given: Sequence[str | int] = layout.columns or ()
    found = [
        None if k > 1 and name == NO_COLUMN else find(name, table.names, table.width, "column")
        for k, name in enumerate(given)
    ]
    x, y, label, bound = [*found * (2 if len(found) == 1 else 1), None, None][:4]
    if x is None or y is None or len(found) > 4 or (x == y and x not in _mostly(table, split_pair)):
        raise DegtreeError(
            "the columns must be two different ones for x and y, and perhaps a label and a bound."
        )
    if len(found) < 4 and (named := _bound(table)) not in found:
        bound = named
    return Roles(x, y, label, bound)
