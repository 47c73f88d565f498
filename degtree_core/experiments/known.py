"""A table of the best known weights of some instances."""

import csv
import math
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from degtree_core.errors import DegtreeError, brief
from degtree_core.io.files import FilePath, read_bytes
from degtree_core.io.text import decode

COLUMNS = ("instance", "delta", "weight")

KnownWeights = Mapping[tuple[str, int], float]
"""By the instance's name and δ."""


def is_known_table(path: Path) -> bool:
    """Such a table often lies among the instances that it is about."""
    with suppress(OSError), path.open("rb") as file:
        headings = file.readline(300).replace(b"\0", b"").lower()
        return all(name.encode() in headings for name in COLUMNS) and b"{" not in headings
    return False


def known_weight(known: KnownWeights, name: str, delta: int) -> float | None:
    """The table may name a file with or without its folders and its ending."""
    file = PurePosixPath(name)
    spellings = name, name.removesuffix(file.suffix), file.name, file.stem
    return next((known[one, delta] for one in spellings if (one, delta) in known), None)


def read_known(path: FilePath) -> KnownWeights:
    """Other columns, and rows with no weight, are passed over."""
    lines = decode(read_bytes(path), []).splitlines()
    top = next((i for i, line in enumerate(lines) if all(c in line.lower() for c in COLUMNS)), None)
    if top is None:
        raise DegtreeError(f"{path} needs a row of headings with {', '.join(COLUMNS)}.")
    separator = max(",;\t", key=lines[top].count)
    headings, *rows = csv.reader(lines[top:], delimiter=separator)
    names = [heading.strip().lower() for heading in headings]
    known = {}
    for number, row in enumerate(rows, top + 2):
        cells = dict(zip(names, map(str.strip, row), strict=False))
        if cells.get("weight"):
            try:
                known[cells["instance"], int(cells["delta"])] = weight = float(cells["weight"])
            except (ValueError, KeyError):
                weight = math.nan
            if not math.isfinite(weight):
                raise DegtreeError(f"Line {number} of {path} is no weight: {brief(row)}.")
    return known
