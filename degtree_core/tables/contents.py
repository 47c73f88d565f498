"""A table's points, labels and bounds. Places in degrees are projected to kilometres."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.costs.metrics import EUCLIDEAN, GREAT_CIRCLE
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import EARTH_RADIUS, Places, are_degrees, distortion
from degtree_core.geometry.points import MAX_POINTS, Floats
from degtree_core.model.instance import Instance
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report
from degtree_core.tables.numerals import fault, hemisphere, is_missing, read_numbers
from degtree_core.tables.pairs import is_in_degrees, split_pair
from degtree_core.tables.roles import find_roles
from degtree_core.tables.table import SAMPLE, Column, Table, text_of

NOTABLE_DISTORTION = 0.01
NEARLY_ALL = 0.75

Where = Callable[[int], str]


def contents(table: Table, layout: Layout, report: Report) -> Instance:
    if not table.sample:
        raise DegtreeError("it holds no points.")
    report.table = replace(table, take=None)  # so that it can go to another process
    axes, label, bound = find_roles(table, layout, report)
    titles = ["x", "y", "z", *(f"coordinate {k + 1}" for k in range(3, len(axes)))][: len(axes)]
    roles = zip([*titles, "label", "bound"], [*axes, label, bound], strict=True)
    report.roles = {role: index for role, index in roles if index is not None}
    wanted = list(dict.fromkeys(report.roles.values()))
    assert table.take
    taken, lines = table.take(wanted)
    report.check_saved([] if report.points_in else wanted)
    report.first_line, columns = lines[0], dict(zip(wanted, taken, strict=True))

    def where(row: int) -> str:
        return table.at(lines[row])

    cells: Sequence[Column] = [columns[index] for index in axes]
    if axes[0] == axes[1]:
        halves = (split_pair(text_of(cell)) or ("", "") for cell in cells[0])
        cells = list(zip(*halves, strict=True))
    points = read_numbers(cells, where, layout.decimal, table.semicolons)
    order = layout.places or _order(table, axes, text_of(cells[0][0]), text_of(cells[1][0]))
    metric = table.metric if layout.metric == "file" else layout.metric
    if metric == "":
        raise DegtreeError("it names no metric of its own.")
    if (metric, table.metric) == (GREAT_CIRCLE, "geo"):
        raise DegtreeError("its degrees have minutes (--metric file).")
    sky = headings.axes([table.name(i) for i in axes[:2]], [headings.SKY]) == ([0], [1])
    if sky and {"h", "hours"} & set(headings.words(table.name(axes[0]), units=True)):
        points[:, 0] *= 15
    elif sky and np.nanmax(points[:, 0], initial=0) <= 24:
        report.note("Right ascension was read as degrees: for hours, head its column 'ra (h)'.")
    if not order and (sky or metric == GREAT_CIRCLE):
        order = "lon,lat"
        if not sky:
            report.note("x was read as the longitude, and y as the latitude (--places lat,lon).")
    order = None if layout.keep_degrees or metric == "geo" else order
    degrees = points[:, 1::-1] if order == "lat,lon" else points[:, :2]
    bad = ~np.isfinite(points)
    astray = ~are_degrees(degrees) & ~bad.any(axis=1)
    if order and astray.mean() <= 1 - NEARLY_ALL:
        latitude = int(order == "lon,lat")
        bad[astray, np.where(np.abs(degrees[astray, 1]) > 90, latitude, 1 - latitude)] = True
    if bad.any():
        found, kept = np.argwhere(bad).tolist(), np.flatnonzero(~bad.any(axis=1)).tolist()
        for row, axis in found[:SAMPLE]:
            report.faults[lines[row], axes[axis]] = text_of(columns[axes[axis]][row])
        (row, axis), cell = found[0], next(iter(report.faults.values()))
        name = "" if table.name(axes[axis]).lower() == titles[axis] else table.name(axes[axis])
        why, advice = "is not one point" if axes[0] == axes[1] else "", ""
        if astray[row]:
            why, advice = "is off the globe", "; --keep-degrees reads all as plane coordinates"
        cause = f"{where(row)}, {titles[axis]} {fault(cell, name, why)}"
        report.reject(cause, len(bad) - len(kept), len(bad), layout, advice)
        columns = {index: [column[k] for k in kept] for index, column in columns.items()}
        points, degrees, lines = points[kept], degrees[kept], [lines[k] for k in kept]
    labels = [] if label is None else list(map(text_of, columns[label]))
    bounds = None if bound is None else read_bounds(columns[bound], where)
    places = _places(degrees, sky, where, report) if order else None
    if places and len(axes) > 2:
        raise Ambiguous("degrees and a third coordinate have no common unit (--dimensions 2).")
    if not (order or layout.keep_degrees or table.fixed or metric) and len(axes) == 2:
        _hint_at_places(points, axes[0] == axes[1], f"{table.unit} {lines[0]}", report)
    _doubt_hemispheres(table, axes, report)
    if places:
        points = places.projected()
        metric = _metric_on_the_sphere(places, points, metric, report)
    names = labels if any(labels) else None
    return Instance(points, report.source, names, None, bounds, places, metric or EUCLIDEAN)


def read_bounds(column: Column, where: Where) -> list[int | None]:
    cells = list(map(text_of, column))
    known: dict[str, int | None] = {}
    for cell in dict.fromkeys(cells):
        whole, _, decimals = cell.replace(",", ".").partition(".")
        if is_missing(cell) and not cell.startswith("#"):
            known[cell] = None
        elif whole.isdecimal() and len(whole) < 9 and decimals in ("", "0", "00", "0" * 6):
            known[cell] = int(whole)
        if cell not in known or not (known[cell] is None or 1 <= int(whole) <= MAX_POINTS):
            raise Ambiguous(
                f"{where(cells.index(cell))}, the bound is {brief(cell)}, but must be empty or a "
                f"whole number from 1 to {MAX_POINTS:,} (--columns X,Y,none,none reads no bounds; "
                "--dimensions D if it is a coordinate)."
            )
    return [known[cell] for cell in cells]


def _order(table: Table, axes: Sequence[int], first_x: str, first_y: str) -> str | None:
    """'lat,lon' or 'lon,lat' if the cells or the names of their columns say that they are so."""
    (x, y), sides = axes[:2], (hemisphere(first_x), hemisphere(first_y))
    if all(sides) and (sides[0] in "NS") != (sides[1] in "NS"):
        return "lat,lon" if sides[0] in "NS" else "lon,lat"
    if x != y:
        return headings.order(f"{table.name(x)[:90]} {table.name(y)}")
    return "lon,lat" if is_in_degrees(table.head(x)[0]) else headings.order(table.name(x))


def _hint_at_places(points: Floats, paired: bool, start: str, report: Report) -> None:
    """Fractions that fit on the globe may be degrees, if they share a cell, keep well away from
    the origin or span the world, as made-up points seldom do."""
    ways = {"lon,lat": points, "lat,lon": points[:, ::-1]}
    orders = [f"--places {order}" for order, pairs in ways.items() if are_degrees(pairs).all()]
    if not orders or (points == points.round()).all():
        return
    away = np.abs(points).min(axis=0).max() > max(3, np.ptp(points, axis=0).max() / 2)
    if paired or away or (points.min() < 0 and np.abs(points).max() > 90):
        (report.doubt if paired else report.note)(
            f"The coordinates, from {start} on, were read as x and y in the plane, but may be "
            f"places, in degrees on the globe ({' or '.join(orders)})."
        )


def _places(degrees: Floats, sky: bool, where: Where, report: Report) -> Places | None:
    possible = are_degrees(degrees)
    if possible.all():
        return Places(degrees, sky=sky)
    row = int(possible.argmin())
    swapped = are_degrees(degrees[:, ::-1]).all()
    tell = report.doubt if swapped or possible.any() else report.note
    tell(
        f"Longitude {degrees[row, 0]:.9g} and latitude {degrees[row, 1]:.9g} {where(row)} cannot "
        "be degrees, so all points were read as plane coordinates"
        + (". The two may be swapped (--places lat,lon)." if swapped else ".")
    )
    return None


def _metric_on_the_sphere(
    places: Places, flat: Floats, metric: str | None, report: Report
) -> str | None:
    """Great circles, where a flat map would mislead and the places are few enough."""
    (longitude, latitude), unit = places.centre, "degrees of arc" if places.sky else "kilometres"
    stretch = distortion(flat * (EARTH_RADIUS / places.radius))
    most = f"up to {stretch:.1%}" if stretch < 100 else "more than 10,000%"
    curved, few = stretch > NOTABLE_DISTORTION, len(flat) <= MAX_COMPLETE
    what = "Right ascension and declination" if places.sky else "Latitude and longitude"
    if metric == GREAT_CIRCLE or (not metric and few and (curved or places.sky)):
        why = f", since a flat map would distort them by {most}" if curved else ""
        report.note(
            f"{what} place the points on a sphere, so lengths are great circles, in {unit}{why} "
            "(--metric euclidean measures on the map)."
        )
        return GREAT_CIRCLE
    north, east = "NS"[latitude < 0], "EW"[longitude < 0]
    centre = f"{abs(latitude):.2f}° {north}, {abs(longitude):.2f}° {east}"
    text = f"{what} were projected to {unit} about their centre, {centre}"
    text += f", which distorts lengths by {most}" if curved else ""
    text += f"; great circles take at most {MAX_COMPLETE:,} places" if curved and not few else ""
    report.note(f"{text} (--keep-degrees keeps them as they are).")
    return metric


def _doubt_hemispheres(table: Table, axes: Sequence[int], report: Report) -> None:
    """In '33.9 S 18.4 E' the signs stand in columns of their own."""
    for step in (1, -1):
        beside = [set(table.head(i + step)) for i in axes[:2] if 0 <= i + step < table.width]
        letters = set[str]().union(*beside)
        if len(beside) == 2 and letters <= set("NSEW") and letters & set("SW"):
            report.doubt(
                "The letters N, S, E and W beside the coordinates were not read as signs: write "
                "south and west with a minus, or in the same cell, as in 33.9°S."
            )
