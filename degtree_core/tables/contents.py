"""A table's points, labels and bounds. Places in degrees are projected to kilometres."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import Places, are_degrees, distortion
from degtree_core.geometry.points import MAX_POINTS, Floats
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report, Roles
from degtree_core.tables.numerals import hemisphere, is_missing, read_numbers
from degtree_core.tables.pairs import is_in_degrees, split_pair
from degtree_core.tables.roles import find_roles
from degtree_core.tables.table import Column, Table, text_of

NOTABLE_DISTORTION = 0.01

Where = Callable[[int], str]


class Contents(NamedTuple):
    points: Floats
    labels: list[str] | None
    bounds: list[int | None] | None
    places: Places | None


def contents(table: Table, layout: Layout, report: Report) -> Contents:
    if not table.sample:
        raise DegtreeError("it holds no points.")
    report.table = table.preview()
    roles = report.roles = find_roles(table, layout, report)
    wanted = [index for index in dict.fromkeys(roles) if index is not None]
    assert table.take
    taken, lines = table.take(wanted)
    report.first_line = lines[0]
    columns = dict(zip(wanted, taken, strict=True))

    def where(row: int) -> str:
        return table.at(lines[row])

    xs, ys = columns[roles.x], columns[roles.y]
    if roles.x == roles.y:
        xs, ys = _halves(xs, where)
    points = read_numbers(xs, ys, where, layout.decimal, table.semicolons)
    labels = [] if roles.label is None else list(map(text_of, columns[roles.label]))
    bounds = None if roles.bound is None else _bounds(columns[roles.bound], where)
    places = None
    order = layout.places or _order(table, roles, text_of(xs[0]), text_of(ys[0]))
    if order and not layout.keep_degrees:
        places = _places(points[:, ::-1] if order == "lat,lon" else points, where, report)
    elif not layout.keep_degrees and roles.x == roles.y and _look_like_degrees(points):
        report.doubt(
            f"The coordinates, from {table.unit} {lines[0]} on, were read as x and y in the "
            "plane, but could be degrees on the globe (--places lat,lon or --places lon,lat)."
        )
    _doubt_hemispheres(table, roles, report)
    if places:
        points = places.projected()
        report.note(_projection(places, points))
    return Contents(points, labels if any(labels) else None, bounds, places)


def _halves(column: Column, where: Where) -> tuple[Column, Column]:
    xs, ys = [], []
    for row, cell in enumerate(map(text_of, column)):
        pair = split_pair(cell)
        if pair is None:
            what = f"{brief(cell)} is not one point" if cell else "the point is missing"
            raise Ambiguous(f"{where(row)}, {what} (--columns X,Y reads other columns).")
        xs.append(pair[0])
        ys.append(pair[1])
    return xs, ys


def _bounds(column: Column, where: Where) -> list[int | None]:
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
                f"whole number from 1 to {MAX_POINTS:,} (--columns X,Y,none,none reads no bounds)."
            )
    return [known[cell] for cell in cells]


def _order(table: Table, roles: Roles, first_x: str, first_y: str) -> str | None:
    """'lat,lon' or 'lon,lat' if the cells or the names of their columns say that they are so."""
    sides = hemisphere(first_x), hemisphere(first_y)
    if all(sides) and (sides[0] in "NS") != (sides[1] in "NS"):
        return "lat,lon" if sides[0] in "NS" else "lon,lat"
    if roles.x != roles.y:
        return headings.order(f"{table.name(roles.x)[:90]} {table.name(roles.y)}")
    return (
        "lon,lat" if is_in_degrees(table.head(roles.x)[0]) else headings.order(table.name(roles.x))
    )


def _look_like_degrees(points: Floats) -> bool:
    possible = are_degrees(points).all() or are_degrees(points[:, ::-1]).all()
    return bool(possible and (points != np.round(points)).any())


def _places(degrees: Floats, where: Where, report: Report) -> Places | None:
    possible = are_degrees(degrees)
    if possible.all():
        return Places(degrees)
    row = int(possible.argmin())
    swapped = are_degrees(degrees[:, ::-1]).all()
    tell = report.doubt if swapped or possible.any() else report.note
    tell(
        f"Longitude {degrees[row, 0]:.9g} and latitude {degrees[row, 1]:.9g} {where(row)} cannot "
        "be degrees, so all points were read as plane coordinates"
        + (". The two may be swapped (--places lat,lon)." if swapped else ".")
    )
    return None


def _projection(places: Places, points: Floats) -> str:
    longitude, latitude = places.centre
    centre = (
        f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"
    )
    text = f"Latitude and longitude were projected to kilometres about their centre, {centre}"
    if (stretch := distortion(points)) > NOTABLE_DISTORTION:
        most = f"up to {stretch:.1%}" if stretch < 100 else "more than 10,000%"
        text += f", which distorts lengths by {most}"
    return f"{text} (--keep-degrees keeps them as they are)."


def _doubt_hemispheres(table: Table, roles: Roles, report: Report) -> None:
    """In '33.9 S 18.4 E' the signs stand in columns of their own."""
    for step in (1, -1):
        beside = [set(table.head(i + step)) for i in roles[:2] if 0 <= i + step < table.width]
        letters = set[str]().union(*beside)
        if len(beside) == 2 and letters <= set("NSEW") and letters & set("SW"):
            report.doubt(
                "The letters N, S, E and W beside the coordinates were not read as signs: write "
                "south and west with a minus, or in the same cell, as in 33.9°S."
            )
