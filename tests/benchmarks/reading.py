"""Reading grows linearly with the number of points."""

import io
import json
from functools import partial

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.io import read
from degtree_core.io.documents import to_json
from tests.benchmarks.measure import race, report
from tests.dialects import written

SHEETS, TOO_MANY = (10_000, 100_000), 5_000_000


def refuse(data):
    with pytest.raises(dt.DegtreeError, match="limit"):
        read(data, "points")


def spellings(n):
    instance = dt.generate("uniform", n)
    rows, array = instance.points.tolist(), io.BytesIO()
    np.save(array, instance.points)
    table = "".join(f"p{i},{x},{y}\n" for i, (x, y) in enumerate(rows))
    nodes = "".join(f"{i} {x} {y}\n" for i, (x, y) in enumerate(rows, 1))
    return {
        "CSV": f"name,x,y\n{table}".encode(),
        "CSV with decimal commas, UTF-16": table.replace(",", ";")
        .replace(".", ",")
        .encode("utf-16"),
        "TSPLIB": f"DIMENSION: {n}\nNODE_COORD_SECTION\n{nodes}".encode(),
        "instance JSON": to_json(instance).encode(),
        "JSON list of objects": json.dumps([{"x": x, "y": y} for x, y in rows]).encode(),
        ".npy": array.getvalue(),
        **{name: written(name, rows) for name in ("Python", "WKT", "GeoJSON", "gzip")},
    }


def run():
    files = [spellings(n) for n in (10_000, 100_000, 1_000_000)]
    for name in files[0]:
        small, middle, large = race(
            *(partial(read, one[name], "points") for one in files), rounds=1
        )
        work = f"{name}: time at 100,000 over 10,000 / at 1,000,000 over 100,000"
        report(work, [middle / small, large / middle], "{:.0f}×")
    workbooks = (written("workbook", dt.generate("uniform", n).points.tolist()) for n in SHEETS)
    small, large = race(*(partial(read, one, "points") for one in workbooks), rounds=1)
    report("workbook: time at 100,000 over 10,000", large / small, "{:.0f}×")
    table, pairs = b"1,2\n" * TOO_MANY, b"[" + b"[1,2]," * TOO_MANY + b"[1,2]]"
    as_table, as_json = race(partial(refuse, table), partial(refuse, pairs))
    report("refusing 5,000,000 points: time as JSON over as CSV", as_json / as_table, "{:.2f}×")
