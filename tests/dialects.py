"""Points written as other programs and people write them. Each takes a list of [x, y]."""

import gzip
import io
import json

import numpy as np
import openpyxl
import pandas as pd


def lines(form, points, start=1):
    return "".join(form.format(x=x, y=y, i=i) + "\n" for i, (x, y) in enumerate(points, start))


def joined(form, points, between=", "):
    return between.join(form.format(x=x, y=y) for x, y in points)


def frame(points):
    return pd.DataFrame(points, columns=["x", "y"])


def workbook(points, title=None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in ([[title], []] if title else []) + [["y", "x"]] + [[y, x] for x, y in points]:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def tsplib(points):
    head = f"NAME: t\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    return head + lines("{i} {x} {y}", points) + "EOF\n"


def steinlib(points):
    return (
        "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph\n"
        f"Nodes {len(points)}\nEdges 0\nEND\n\nSECTION Coordinates\n"
        + lines("DD {i} {x} {y}", points)
        + "END\n\nEOF\n"
    )


def solomon(points):
    return (
        "R101\n\nVEHICLE\nNUMBER     CAPACITY\n  25         200\n\nCUSTOMER\n"
        "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n"
    ) + lines("   {i}   {x}   {y}   10   0   230   90", points, 0)


def crd(points):
    rows = [points[start : start + 10] for start in range(0, len(points), 10)]
    return "".join(joined("{x} {y}", row, " ") + "\n" for row in rows)


def geojson(points):
    shapes = [{"type": "Point", "coordinates": point} for point in points]
    features = [{"type": "Feature", "geometry": shape, "properties": {}} for shape in shapes]
    return json.dumps({"type": "FeatureCollection", "features": features})


DIALECTS = {
    "csv": lambda p: "x,y\n" + lines("{x},{y}", p),
    "German csv": lambda p: "Nr;Y;X\n" + lines("{i};{y};{x}", p).replace(".", ","),
    "pandas csv": lambda p: frame(p).to_csv(),
    "pandas printed": lambda p: frame(p).to_string(),
    "R printed": lambda p: "    x   y\n" + lines("{i}  {x}  {y}", p),
    "R write.table": lambda p: '"x" "y"\n' + lines('"{i}" {x} {y}', p),
    "R matrix": lambda p: "     [,1] [,2]\n" + lines("[{i},] {x} {y}", p),
    "count first": lambda p: f"{len(p)}\n" + lines("{x} {y}", p),
    "estein": lambda p: f" 1\n {len(p)}\n" + lines(" {x} {y}", p),
    "qhull": lambda p: f"2 rbox {len(p)} D2\n{len(p)}\n" + lines("{x} {y}", p),
    "Triangle": lambda p: f"# made by hand\n{len(p)} 2 1 1\n" + lines("{i} {x} {y} 0.5 0", p, 0),
    "TSPLIB": tsplib,
    "SteinLib": steinlib,
    "Solomon": solomon,
    "CRD": crd,
    "GeoGebra": lambda p: lines("P_{{{i}}} = ({x}, {y})", p),
    "GeoGebra list": lambda p: "l1 = {" + joined("({x}, {y})", p) + "}",
    "Desmos": lambda p: joined("({x},{y})", p, ","),
    "Desmos TeX": lambda p: joined(r"\left({x},{y}\right)", p, ","),
    "Python": lambda p: f"points = {[tuple(point) for point in p]}",
    "numpy repr": lambda p: repr(np.array(p)),
    "numpy printed": lambda p: str(np.array(p)),
    "Mathematica": lambda p: "{" + joined("{{{x}, {y}}}", p) + "}",
    "MATLAB": lambda p: "P = [" + joined("{x} {y}", p, "; ") + "];",
    "WKT": lambda p: lines("POINT ({x} {y})", p),
    "WKT multipoint": lambda p: "MULTIPOINT (" + joined("({x} {y})", p) + ")",
    "WKT column": lambda p: "people,height,shape\n" + lines("{i}7,3{i},POINT ({x} {y})", p),
    "in a Markdown fence": lambda p: f"```json\n{json.dumps(p)}\n```\n",
    "JSON": json.dumps,
    "JSON objects": lambda p: json.dumps([{"y": y, "x": x} for x, y in p]),
    "GeoJSON": geojson,
    "workbook": workbook,
    "workbook with a title": lambda p: workbook(p, "Masts"),
    "gzip": lambda p: gzip.compress(tsplib(p).encode()),
}


def written(dialect, points):
    data = DIALECTS[dialect](points)
    return data if isinstance(data, bytes) else data.encode()
