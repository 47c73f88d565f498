"""Reading grows linearly with the number of points."""

import io
import json
from functools import partial

import numpy as np

import degtree_core as dt
from degtree_core.formats import read
from degtree_core.formats.documents import to_json
from tests.benchmarks.measure import race, report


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
    }


def run():
    files = [spellings(n) for n in (10_000, 100_000, 1_000_000)]
    for name in files[0]:
        small, middle, large = race(
            *(partial(read, one[name], "points") for one in files), rounds=2
        )
        work = f"{name}: time at 100,000 over 10,000 / at 1,000,000 over 100,000"
        report(work, [middle / small, large / middle], "{:.0f}×")
