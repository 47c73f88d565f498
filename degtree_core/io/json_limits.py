"""Checking JSON's limits before it is parsed, which for a huge file takes far longer."""

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import MAX_POINTS
from degtree_core.tables.table import too_many_points

MAX_DEPTH = 64
_CHUNK = 2**19
"""Below MAX_POINTS, so that a list with too many items cannot lie within one chunk."""
_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{},'))
_STEP = np.zeros(256, dtype=np.int8)
_STEP[list(b"[{")], _STEP[list(b"]}")] = 1, -1


def check_limits(text: str, count_up_to: int) -> None:
    """Refuse JSON that is nested too deep, or has too long a list in its first `count_up_to`
    characters. Only brackets and commas outside strings are looked at, a chunk at a time."""
    commas = np.zeros(MAX_DEPTH + 1, dtype=np.intp)  # so far, in the open list at each depth
    depth, in_string, escaped = 0, False, b""
    for start in range(0, len(text), _CHUNK):
        chunk = escaped + text[start : start + _CHUNK].encode(errors="replace")
        chunk = chunk.replace(b"\\\\", b"").replace(b'\\"', b"")
        escaped = b"\\" * chunk.endswith(b"\\")
        marks = np.frombuffer(chunk.translate(None, _NOT_MARKS), dtype=np.uint8)
        if not len(marks):
            continue
        quoted = np.logical_xor.accumulate(marks == ord('"')) ^ in_string
        depths = depth + (_STEP[marks] * ~quoted).cumsum(dtype=np.int32)
        if depths.max() > MAX_DEPTH:
            raise DegtreeError(f"its JSON is nested more than {MAX_DEPTH} deep.")
        if depths.min() < 0:
            return  # the parser stops here too, and says where
        is_comma = (marks == ord(",")) & ~quoted
        # A comma is in a list that was open before the chunk if no lower depth came before it,
        # and in one that stays open if no lower depth comes after it.
        lowest_before = np.minimum(np.minimum.accumulate(depths), depth)
        lowest_after = np.minimum.accumulate(depths[::-1])[::-1]
        earlier, staying = (
            np.bincount(depths[is_comma & (depths == lowest)], minlength=len(commas))
            for lowest in (lowest_before, lowest_after)
        )
        if start < count_up_to and (commas + earlier).max() >= MAX_POINTS:
            raise too_many_points()
        commas[lowest_before[-1] + 1 :] = 0
        commas += staying
        depth, in_string = int(depths[-1]), bool(quoted[-1])
