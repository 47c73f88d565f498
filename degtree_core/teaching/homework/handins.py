"""A student's hand-in: the moves that they made."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Edge
from degtree_core.io.fields import field, number_rows, typed
from degtree_core.io.files import read_bytes
from degtree_core.io.text import decode
from degtree_core.model.steps import MARKS, PLAIN
from degtree_core.teaching.homework.assignment import as_id, read_object
from degtree_core.teaching.marking import UNLOCKED, Move

FORMAT = "degtree-handin"
WITH_MULTIPLIERS = 2
"""The newest version, which only a hand-in with multipliers needs."""

MOST_BYTES = 2**20
MOST_MOVES = 500

_DECLARED = re.compile(rf'\s*\{{.*"format"\s*:\s*"{FORMAT}"', re.DOTALL)
_STUDENT = re.compile(r'"student"\s*:\s*("(?:[^"\\]|\\["\\/]|\\u[0-9a-fA-F]{4})*+")')


class HandIn(NamedTuple):
    """`exercise` is the fingerprint of what was worked on, and `saved` an ISO time. Either is
    empty if the file does not say. `data` is the whole object."""

    student: str
    moves: Sequence[Move]
    exercise: str
    saved: str
    data: dict[str, Any]
    multipliers: Mapping[int, float] | None = None


class Damaged(DegtreeError):
    """A file that is no hand-in. `student` is the id that it seems to bear, if any."""

    student = ""


def is_handin(path: Path) -> bool:
    """Does this file say that it is a hand-in, whether or not it is whole?"""
    try:
        return path.is_file() and bool(_DECLARED.match(_text(path)))
    except (DegtreeError, OSError):
        return False


def read_handin(path: Path) -> HandIn:
    text = ""
    try:
        text = _text(path)
        if text.lstrip().startswith("<"):
            raise DegtreeError("it is a web page, not the file that the page saves.")
        data = read_object(text, FORMAT, WITH_MULTIPLIERS)
        student = (
            data["student"] if type(data.get("student")) is int else field(data, "student", str)
        )
        return HandIn(
            as_id(str(student)),
            _moves([] if "multipliers" in data else field(data, "moves", list)),
            _optional_text(data, "exercise"),
            _optional_text(data, "saved"),
            data,
            _multipliers(data) if "multipliers" in data else None,
        )
    except DegtreeError as error:
        damaged, named = Damaged(str(error)), _STUDENT.search(text)
        damaged.student = as_id(json.loads(named[1], strict=False)) if named else ""
        raise damaged from None


def _text(path: Path) -> str:
    if path.is_file() and path.stat().st_size > MOST_BYTES:
        raise DegtreeError("it is far too large for a hand-in.")
    return decode(read_bytes(path), [])


def _optional_text(data: dict[str, Any], key: str) -> str:
    return data[key] if isinstance(data.get(key), str) else ""


def _moves(entries: list[Any]) -> list[Move]:
    """Only the shape is checked here. A move that cannot be made is for the marking to judge."""
    if len(entries) > MOST_MOVES:
        raise DegtreeError(f"it has {len(entries):,} moves, and the limit is {MOST_MOVES}.")
    moves = []
    for number, entry in enumerate(entries, 1):
        try:
            typed(entry, dict, "the move")
            moves.append(Move(_edges(entry, "remove"), _edges(entry, "add"), _marks(entry)))
        except DegtreeError as error:
            raise DegtreeError(f"in move {number}, {error}") from None
    return moves


def _multipliers(data: dict[str, Any]) -> dict[int, float]:
    """A hand-in's multipliers, by vertex. Their form is checked here, and their signs in
    marking."""
    found = {}
    for key, value in field(data, "multipliers", dict).items():
        if not re.fullmatch("[0-9]{1,9}", key):
            raise DegtreeError(f"a multiplier is for {brief(key)}, which is not a vertex's number.")
        if type(value) not in (int, float):
            raise DegtreeError(f"a multiplier must be a number, not {brief(value)}.")
        found[int(key)] = value
    return found


def _edges(entry: Any, key: str) -> list[Edge]:
    rows = number_rows(field(entry, key, list, []), 2, "edge")
    return [(typed(u, int, "a vertex"), typed(v, int, "a vertex")) for u, v in rows]


def _marks(entry: Any) -> dict[int, str]:
    marks = {}
    for key, name in field(entry, "marks", dict, {}).items():
        if not re.fullmatch("-?[0-9]{1,9}", key):
            raise DegtreeError(f"a mark is for {brief(key)}, which is not a vertex's number.")
        if name not in (*MARKS, UNLOCKED):
            raise DegtreeError(f"{brief(name)} is no state of a vertex.")
        marks[int(key)] = UNLOCKED if name == PLAIN else name
    return marks
