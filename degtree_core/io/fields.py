"""Parsing JSON within the limits, and reading its fields with their types checked."""

import json
import math
from itertools import chain
from typing import Any

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Edge
from degtree_core.io.json_limits import check_limits

_REQUIRED: Any = object()
_NOUNS = {
    str: "text",
    int: "a whole number",
    float: "a finite number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


class BrokenJSON(DegtreeError):
    """The text is not JSON at all."""


def parse_json(text: str, lists_are_points: bool = False) -> Any:
    """Parse JSON, after checking its depth and size.

    With `lists_are_points`, a list may have no more items than the limit on points. That check
    stops at a trace's steps or a graph's costs, which may be longer.
    """
    longer = [text.find(key) for key in ('"steps":', '"costs":')] if lists_are_points else [0]
    check_limits(text, min((at for at in longer if at >= 0), default=len(text)))
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise BrokenJSON(
            f"its JSON is broken at line {error.lineno}, column {error.colno} ({error.msg})."
        ) from None
    except DegtreeError:
        raise
    except ValueError:
        raise DegtreeError("its JSON holds a number with too many digits.") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise DegtreeError(f"its JSON gives {brief(key)} twice in one object.")
        found[key] = value
    return found


def typed(value: Any, kind: type, what: str) -> Any:
    if kind is float and type(value) is int and abs(value) < 1e300:
        value = float(value)
    if kind is int and type(value) is float and value.is_integer():
        value = int(value)
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise DegtreeError(f"{what} must be {_NOUNS[kind]}, not {brief(value)}.")
    return value


def field(owner: Any, key: str, kind: type, default: Any = _REQUIRED) -> Any:
    value = typed(owner, dict, f'what holds "{key}"').get(key)
    if value is not None:
        return typed(value, kind, f'"{key}"')
    if default is _REQUIRED:
        raise DegtreeError(f'the field "{key}" is missing.')
    return default


def plain(value: Any, key: str) -> Any:
    """Return a free-form value, or refuse it if it could not be saved as JSON again."""
    try:
        json.dumps(value, allow_nan=False)
    except ValueError:
        raise DegtreeError(f'"{key}" holds a number that is not finite.') from None
    return value


def number_rows(rows: list[Any], width: int, what: str) -> list[Any]:
    """Check that every row is `width` numbers; the common case is checked in bulk."""
    shaped = set(map(type, rows)) <= {list} and set(map(len, rows)) <= {width}
    if not shaped or not set(map(type, chain.from_iterable(rows))) <= {int, float}:
        for index, row in enumerate(rows):
            if (
                type(row) is not list
                or len(row) != width
                or not set(map(type, row)) <= {int, float}
            ):
                raise DegtreeError(f"{what} {index} must be {width} numbers, not {brief(row)}.")
    return rows


def vertex(value: Any, n: int, what: str) -> int:
    index: int = typed(value, int, f"a vertex of {what}")
    if not 0 <= index < n:
        raise DegtreeError(
            f"{what} names vertex {brief(index)}, but the vertices are 0 to {n - 1}."
        )
    return index


def edge_list(owner: Any, key: str, n: int, default: Any = _REQUIRED) -> list[Edge]:
    edges = []
    for row in number_rows(field(owner, key, list, default), 2, "edge"):
        u, v = row
        if not (type(u) is type(v) is int and 0 <= u < n and 0 <= v < n):
            u, v = (vertex(end, n, f"the edge {brief(row)}") for end in row)
        if u == v:
            raise DegtreeError(f"the edge {row} joins a vertex to itself.")
        edges.append((u, v))
    return edges
