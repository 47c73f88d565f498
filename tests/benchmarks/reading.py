"""Reading grows linearly with the size of the file, and one past the limit is refused unparsed."""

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


def graphs(m):
    """A ring with chords, of m edges, in each kind of file."""
    n = m // 2
    edges = [(u, (u + k) % n, u % 97 + 1) for u in range(n) for k in (1, 7)]
    side = int((2 * m) ** 0.5)
    matrix = np.add.outer(np.arange(side), np.arange(side)) % 97 + 1 - np.eye(side) * 1e9

    def lines(form):
        return "".join(form.format(*edge) + "\n" for edge in edges)

    nodes = "".join(f"node [ id {u} ]\n" for u in range(n))
    files = {
        "named edges": "from,to,cost\n" + lines("t{},t{},{}"),
        "contest file": f"{n} {m} 3\n{lines('{} {} {}')}0 0\n",
        "networkx's edge list": lines("{} {} {{'weight': {}}}"),
        "adjacency lists": "".join(
            f"{u}: {(u + 1) % n}=4, {(u + 7) % n}=5, {(u - 1) % n}=4, {(u - 7) % n}=5\n"
            for u in range(n)
        ),
        "matrix": "".join(",".join(map(str, row)) + "\n" for row in matrix.clip(0).tolist()),
        "GML": f"graph [\n{nodes}{lines('edge [ source {} target {} weight {} ]')}]",
    }
    return {name: text.encode() for name, text in files.items()}


def run():
    few, many = graphs(20_000), graphs(200_000)
    for name in few:
        small, large = race(*(partial(read, one[name], "graph") for one in (few, many)), rounds=1)
        report(f"{name}: time at 200,000 edges over 20,000", large / small, "{:.0f}×")
    block = "".join(f"@{u},{u},5\n" for u in range(1000))
    too_many = "from,to,cost\n" + "".join(block.replace("@", f"{k}.") for k in range(13_000))
    refusing, reading = race(
        partial(refuse, too_many.encode()), partial(read, many["named edges"], "graph"), rounds=1
    )
    report("refusing 13,000,000 edges: time over reading 200,000", refusing / reading, "{:.1f}×")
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
