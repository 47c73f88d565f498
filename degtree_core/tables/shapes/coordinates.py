"""From the cells of a table of points to an instance. Places in degrees are projected."""

from collections.abc import Mapping, Sequence

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.costs.metrics import EUCLIDEAN, GREAT_CIRCLE
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import EARTH_RADIUS, Places, are_degrees, distortion
from degtree_core.geometry.points import MAX_POINTS, Floats
from degtree_core.model.instance import Instance
from degtree_core.notes import Remedy, choosing
from degtree_core.tables import headings
from degtree_core.tables.number_parser import NumberParser, Where, fault
from degtree_core.tables.numerals import hemisphere, is_missing
from degtree_core.tables.options import NO_COLUMN, ReadOptions
from degtree_core.tables.pairs import is_in_degrees, split_pair
from degtree_core.tables.report import Ambiguous, Report
from degtree_core.tables.rows import Column, Row, is_total, text_of
from degtree_core.tables.shapes.roles import PointColumns
from degtree_core.tables.table import SAMPLE, Table

NOTABLE_DISTORTION = 0.01
NEARLY_ALL = 0.75
"""If this share of the rows are places, the others are taken for slips."""


def points_instance(
    table: Table,
    roles: PointColumns,
    columns: Mapping[int, Column],
    lines: Sequence[int],
    last: Row | None,
    options: ReadOptions,
    report: Report,
) -> Instance:
    """`columns` has the whole columns that `roles` names. `last` is a row that may be a total."""
    axes, label, bound = roles
    report.use("metric", "skip_bad_rows", "decimal")

    def where(row: int) -> str:
        return table.at(lines[row])

    cells: Sequence[Column] = [columns[index] for index in axes]
    if axes[0] == axes[1]:
        halves = (split_pair(text_of(cell)) or ("", "") for cell in cells[0])
        cells = list(zip(*halves, strict=True))
    points = NumberParser(report, options.decimal, table.semicolons).parse(cells, where)
    if last:
        _check_no_total(table, last, points, report)
    metric = _metric(table, options)
    sky = headings.axes([table.name(i) for i in axes[:2]], [headings.SKY]) == ([0], [1])
    if sky and {"h", "hours"} & set(headings.words(table.name(axes[0]), units=True)):
        points[:, 0] *= 15
    elif sky and np.nanmax(points[:, 0], initial=0) <= 24:
        report.note("Right ascension was read as degrees: for hours, head its column 'ra (h)'.")
    order = options.places or _order(table, axes, text_of(cells[0][0]), text_of(cells[1][0]))
    if not order and (sky or metric == GREAT_CIRCLE):
        order = "lon,lat"
        if not sky:
            swap = choosing("swaps them", places="lat,lon")
            report.note("x was read as the longitude, and y as the latitude.", swap)
    order = None if options.keep_degrees or metric == "geo" else order
    report.use("keep_degrees", *(["places"] if order else []))
    kept = _sound_rows(table, roles, columns, lines, points, order, options, report)
    if kept is not None:
        columns = {index: [column[k] for k in kept] for index, column in columns.items()}
        points, lines = points[kept], [lines[k] for k in kept]
    labels = [] if label is None else list(map(text_of, columns[label]))
    bounds = None
    if bound is not None:
        chosen = (*map(table.chosen_as, axes), NO_COLUMN if label is None else label + 1, NO_COLUMN)
        without = choosing("reads no bounds", columns=chosen)
        bounds = read_bounds(columns[bound], where, *([] if table.fixed else [without]))
    places = _places(points, order, sky, where, report) if order else None
    if places and len(axes) > 2:
        flat = choosing(dimensions=2)
        raise Ambiguous("degrees and a third coordinate have no common unit.", flat)
    if not (order or options.keep_degrees or table.fixed or metric) and len(axes) == 2:
        _hint_at_places(points, axes[0] == axes[1], f"{table.unit} {lines[0]}", report)
    _doubt_hemispheres(table, axes, report)
    if places:
        points = places.projected()
        metric = _metric_on_the_sphere(places, points, metric, report)
    names = labels if any(labels) else None
    return Instance(points, report.source, names, None, bounds, places, metric or EUCLIDEAN)


def _metric(table: Table, options: ReadOptions) -> str | None:
    metric = table.metric if options.metric == "file" else options.metric
    if metric == "":
        raise DegtreeError("it names no metric of its own.")
    if (metric, table.metric) == (GREAT_CIRCLE, "geo"):
        raise DegtreeError("its degrees have minutes.", choosing("reads them so", metric="file"))
    return metric


def _check_no_total(table: Table, last: Row, points: Floats, report: Report) -> None:
    """A last row called Total is a point only if it holds neither sums nor means of the others."""
    name = next(filter(is_total, last.cells), None)
    if name is None or len(points) == 1:
        return
    with np.errstate(all="ignore"):
        sums = np.nansum(points[:-1], axis=0)
        summed = np.isclose(points[-1], sums, rtol=0.01).any()
        averaged = np.isclose(points[-1], sums / (len(points) - 1), rtol=0.01, atol=0.5).all()
    which = f"{table.unit} {last.line} ({brief(name)})"
    if summed or averaged or not np.isfinite(points[-1]).all():
        raise DegtreeError(f"{which} looks like a total: delete it.", line=last.line)
    report.doubt(f"The last row, {which}, was read as a point: delete it if it is a total.")


def _lon_lat(points: Floats, order: str | None) -> Floats:
    return points[:, 1::-1] if order == "lat,lon" else points[:, :2]


def _sound_rows(
    table: Table,
    roles: PointColumns,
    columns: Mapping[int, Column],
    lines: Sequence[int],
    points: Floats,
    order: str | None,
    options: ReadOptions,
    report: Report,
) -> list[int] | None:
    """Refuse rows with a bad coordinate, or if the user allows it, return the others' indices.
    None means that all rows are sound."""
    axes, degrees, bad = roles.axes, _lon_lat(points, order), ~np.isfinite(points)
    astray = ~are_degrees(degrees) & ~bad.any(axis=1)
    if order and astray.mean() <= 1 - NEARLY_ALL:
        latitude = int(order == "lon,lat")
        bad[astray, np.where(np.abs(degrees[astray, 1]) > 90, latitude, 1 - latitude)] = True
    if not bad.any():
        return None
    found, kept = np.argwhere(bad).tolist(), np.flatnonzero(~bad.any(axis=1)).tolist()
    for row, axis in found[:SAMPLE]:
        report.faults[lines[row], axes[axis]] = text_of(columns[axes[axis]][row])
    (row, axis), cell = found[0], next(iter(report.faults.values()))
    title, name = roles.titles()[axis], table.name(axes[axis])
    why, remedies = "is not one point" if axes[0] == axes[1] else "", []
    if astray[row]:
        why = "is off the globe"
        remedies.append(choosing("reads all as plane coordinates", keep_degrees=True))
    cause = f"{table.at(lines[row])}, {title} "
    cause += fault(cell, "" if name.lower() == title else name, why)
    report.reject(cause, len(bad) - len(kept), len(bad), options, *remedies)
    return list(kept)


def read_bounds(column: Column, where: Where, *remedies: Remedy) -> list[int | None]:
    """The vertices' own bounds. The `remedies` go with the refusal of a cell that is no bound."""
    cells = list(map(text_of, column))
    known: dict[str, int | None] = {}
    for cell in dict.fromkeys(cells):
        whole, _, decimals = cell.replace(",", ".").partition(".")
        if is_missing(cell) and not cell.startswith("#"):
            known[cell] = None
        elif whole.isdecimal() and len(whole) < 9 and decimals in ("", "0", "00", "0" * 6):
            known[cell] = int(whole)
        if cell not in known or not (known[cell] is None or 1 <= int(whole) <= MAX_POINTS):
            raise (Ambiguous if remedies else DegtreeError)(
                f"{where(cells.index(cell))}, the bound is {brief(cell)}, but must be empty or a "
                f"whole number from 1 to {MAX_POINTS:,}.",
                *remedies,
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
    orders = [choosing(places=order) for order, pairs in ways.items() if are_degrees(pairs).all()]
    if not orders or (points == points.round()).all():
        return
    away = np.abs(points).min(axis=0).max() > max(3, np.ptp(points, axis=0).max() / 2)
    if paired or away or (points.min() < 0 and np.abs(points).max() > 90):
        report.note(
            f"The coordinates, from {start} on, were read as x and y in the plane, but may be "
            "places, in degrees on the globe.",
            *orders,
            doubt=paired,
        )


def _places(points: Floats, order: str, sky: bool, where: Where, report: Report) -> Places | None:
    """The points as places, or None, with a note, if they cannot all be degrees."""
    degrees = _lon_lat(points, order)
    possible = are_degrees(degrees)
    if possible.all():
        return Places(degrees, sky=sky)
    row = int(possible.argmin())
    swapped = bool(are_degrees(degrees[:, ::-1]).all())
    other = "lat,lon" if order == "lon,lat" else "lon,lat"
    report.note(
        f"Longitude {degrees[row, 0]:.9g} and latitude {degrees[row, 1]:.9g} {where(row)} cannot "
        "be degrees, so all points were read as plane coordinates."
        + (" The two may be swapped." if swapped else ""),
        *([choosing(places=other)] if swapped else []),
        doubt=swapped or bool(possible.any()),
    )
    return None


def _metric_on_the_sphere(
    places: Places, flat: Floats, metric: str | None, report: Report
) -> str | None:
    """Choose great circles, where a flat map would mislead and the places are few enough."""
    (longitude, latitude), unit = places.centre, "degrees of arc" if places.sky else "kilometres"
    stretch = distortion(flat * (EARTH_RADIUS / places.radius))
    most = f"up to {stretch:.1%}" if stretch < 100 else "more than 10,000%"
    curved, few = stretch > NOTABLE_DISTORTION, len(flat) <= MAX_COMPLETE
    what = "Right ascension and declination" if places.sky else "Latitude and longitude"
    if metric == GREAT_CIRCLE or (not metric and few and (curved or places.sky)):
        why = f", since a flat map would distort them by {most}" if curved else ""
        report.note(
            f"{what} place the points on a sphere, so lengths are great circles, in {unit}{why}.",
            choosing("measures on the map", metric=EUCLIDEAN),
        )
        return GREAT_CIRCLE
    north, east = "NS"[latitude < 0], "EW"[longitude < 0]
    centre = f"{abs(latitude):.2f}° {north}, {abs(longitude):.2f}° {east}"
    text = f"{what} were projected to {unit} about their centre, {centre}"
    text += f", which distorts lengths by {most}" if curved else ""
    text += f"; great circles take at most {MAX_COMPLETE:,} places" if curved and not few else ""
    report.note(f"{text}.", choosing("keeps them as they are", keep_degrees=True))
    return metric


def _doubt_hemispheres(table: Table, axes: Sequence[int], report: Report) -> None:
    """In '33.9 S 18.4 E' the signs stand in columns of their own, which are not read."""
    for step in (1, -1):
        beside = [set(table.head(i + step)) for i in axes[:2] if 0 <= i + step < table.width]
        letters = set[str]().union(*beside)
        if len(beside) == 2 and letters <= set("NSEW") and letters & set("SW"):
            report.doubt(
                "The letters N, S, E and W beside the coordinates were not read as signs: write "
                "south and west with a minus, or in the same cell, as in 33.9°S."
            )
