"""Costs written as other programs and people write them. Each takes a symmetric matrix, with inf
where there is no edge."""

import io
import json
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse


def edges(matrix, first=0):
    us, vs = np.nonzero(np.triu(np.isfinite(matrix), 1))
    return list(
        zip((us + first).tolist(), (vs + first).tolist(), matrix[us, vs].tolist(), strict=True)
    )


def names(matrix):
    return [f"town{v:03}" for v in range(len(matrix))]


def lines(form, matrix, first=0):
    return "".join(form.format(u=u, v=v, c=f"{c:g}") + "\n" for u, v, c in edges(matrix, first))


def graph(matrix, kind=nx.Graph, weight="weight"):
    found = kind()
    found.add_nodes_from(range(len(matrix)))
    found.add_weighted_edges_from(edges(matrix), weight)
    return found


def frame(matrix):
    return pd.DataFrame(matrix, names(matrix), names(matrix))


def rows(cells, between=" ", gap="inf"):
    spelled = ([f"{c:g}".replace("inf", gap) for c in row] for row in cells)
    return "".join(between.join(row) + "\n" for row in spelled)


def named_rows(text, matrix, between):
    return "".join(
        name + between + row for name, row in zip(names(matrix), text.splitlines(True), strict=True)
    )


def lower(matrix, diagonal):
    return [row[: v + diagonal] for v, row in enumerate(matrix)]


def upper(matrix, diagonal):
    return [row[v + 1 - diagonal :] for v, row in enumerate(matrix)]


def wrapped(cells, width):
    flat = np.concatenate(cells)
    return rows(flat[start : start + width] for start in range(0, len(flat), width))


def saved(save, *things, **named):
    out = io.BytesIO()
    save(out, *things, **named)
    return out.getvalue()


def sparse(matrix):
    us, vs, costs = zip(*edges(matrix), strict=True)
    return scipy.sparse.coo_array((costs, (us, vs)), matrix.shape)


def workbook(cells):
    book = openpyxl.Workbook()
    for row in cells:
        book.active.append(row)
    return saved(book.save)


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def counts(matrix):
    return f"{len(matrix)} {len(edges(matrix))}\n"


def tsplib(form, cells):
    def write(matrix):
        return (
            f"NAME: t\nDIMENSION: {len(matrix)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
            f"EDGE_WEIGHT_FORMAT: {form}\nEDGE_WEIGHT_SECTION\n{wrapped(cells(matrix), 7)}EOF\n"
        )

    return write


def steinlib(matrix):
    places = "".join(f"DD {v + 1} {v} {v * v}\n" for v in range(len(matrix)))
    return (
        f"33D32945 STP File\nSECTION Graph\nNodes {len(matrix)}\nEdges {len(edges(matrix))}\n"
        f"{lines('E {u} {v} {c}', matrix, 1)}END\nSECTION Terminals\nTerminals 1\nT 1\nEND\n"
        f"SECTION Coordinates\n{places}END\nEOF\n"
    )


def andinst(matrix):
    bounds = "".join(f"{v + 1} {v % 3 + 2}\n" for v in range(len(matrix)))
    return counts(matrix) + lines("{u} {v} {c}", matrix, 1) + bounds


def da_cunha(matrix):
    vertices = range(len(matrix))
    return (
        f" 1\n\n{counts(matrix)}{wrapped([[v % 3 + 2 for v in vertices]], 5)}"
        f"{wrapped(edges(matrix, 1), 9)} 1235\n\n  X-Y COORDINATES:\n"
        + "".join(f"  I1 = {v + 1} X = {v} Y = {v * v}\n" for v in vertices)
    )


SPARSE = {
    "named edges": lambda m: "from,to,cost\n" + lines("town{u:03},town{v:03},{c}", m),
    "numbered edges": lambda m: (
        "Source;Target;Weight\n" + lines("{u};{v};{c}", m, 1).replace(".", ",")
    ),
    "edges in other columns": lambda m: "km,road,to,from\n" + lines("{c},x,{v},{u}", m),
    "edges under a title": lambda m: (
        "Roads\n\nNode 1,Node 2,Length (km)\n" + lines("{u},{v},{c}", m)
    ),
    "edges under unknown headings": lambda m: (
        "Alku,Loppu,Hinta\n" + lines("t{u:03},t{v:03},{c}", m)
    ),
    "bare named edges": lambda m: lines("t{u:03} t{v:03} {c}", m),
    "bare numbered edges": lambda m: lines("{u}\t{v}\t{c}", m),
    "edges both ways": lambda m: "u,v,w\n" + lines("{u},{v},{c}\n{v},{u},{c}", m),
    "edges with ids": lambda m: "".join(
        f"{k},t{u},t{v},{c}\n" for k, (u, v, c) in enumerate(edges(m))
    ),
    "dashed edges": lambda m: lines("t{u:03}-t{v:03}: {c}", m),
    "dashed numbers": lambda m: lines("{u}-{v} {c}", m, 1),
    "edges in brackets": lambda m: lines("(t{u:03}, t{v:03}) = {c}", m),
    "cost first": lambda m: "weight,u,v\n" + lines("{c},{u},{v}", m),
    "numpy's savetxt of edges": lambda m: saved(np.savetxt, edges(m)),
    "edges with attributes": lambda m: lines("{u} {v} {{'lanes': 2, 'weight': {c}}}", m),
    "stacked frame": lambda m: frame(m).stack().to_csv(),
    "Markdown edges": lambda m: (
        "| from | to | cost |\n|---|---|---|\n" + lines("| {u} | {v} | {c} |", m)
    ),
    "counted edges": lambda m: counts(m) + lines("{u} {v} {c}", m, 1),
    "counted on two lines": lambda m: counts(m).replace(" ", "\n") + lines("{u} {v} {c}", m),
    "counted names": lambda m: counts(m) + lines("t{u:03} t{v:03} {c}", m),
    "networkx edge list": lambda m: "\n".join(nx.generate_edgelist(graph(m))),
    "pandas edges": lambda m: nx.to_pandas_edgelist(graph(m)).to_csv(),
    "Python edges": lambda m: f"edges = {[(f't{u:03}', f't{v:03}', c) for u, v, c in edges(m)]}",
    "JSON edges": lambda m: nx.to_pandas_edgelist(graph(m)).to_json(orient="records"),
    "node-link JSON": lambda m: json.dumps(nx.node_link_data(graph(m))),
    "adjacency JSON": lambda m: json.dumps(nx.to_dict_of_dicts(graph(m))),
    "workbook of edges": lambda m: workbook(
        [(None, "from", "to", "cost"), *((None, *e) for e in edges(m))]
    ),
    "GraphML": lambda m: "\n".join(nx.generate_graphml(graph(m))),
    "directed GraphML": lambda m: "\n".join(
        nx.generate_graphml(graph(m, weight="km").to_directed())
    ),
    "SteinLib": steinlib,
    "DIMACS": lambda m: "c roads\np edge " + counts(m) + lines("e {u} {v} {c}", m, 1),
    "Matrix Market": lambda m: saved(scipy.io.mmwrite, sparse(m)),
    "sparse .npz": lambda m: saved(scipy.sparse.save_npz, sparse(m).tocsr()),
    "ANDINST": andinst,
    "DE": da_cunha,
    "matrix with inf": lambda m: rows(m),
    "matrix with blanks": lambda m: rows(m, ",", ""),
    "matrix with dashes": lambda m: rows(m + np.diag([np.inf] * len(m)), "\t", "-"),
    "counted matrix": lambda m: f"{len(m)}\n" + rows(m),
    "named matrix": lambda m: frame(m).replace(np.inf, np.nan).to_csv(),
    "German matrix": lambda m: (
        "Kosten\n" + frame(m).to_csv(sep=";", decimal=",", index_label="Ort")
    ),
    "numbered matrix": lambda m: pd.DataFrame(m).to_csv(),
    "matrix under numbers": lambda m: pd.DataFrame(m).to_csv(index=False),
    "matrix beside numbers": lambda m: pd.DataFrame(m).to_csv(header=False),
    "printed matrix": lambda m: frame(m).to_string(),
    "matrix under names": lambda m: frame(m).to_csv(index=False),
    "matrix beside names": lambda m: frame(m).to_csv(header=False),
    "named upper triangle": lambda m: frame(np.where(np.tri(len(m)), np.nan, m)).to_csv(),
    "road atlas": lambda m: frame(np.where(np.tri(len(m), k=-1), m, np.nan)).iloc[1:, :-1].to_csv(),
    "workbook with a matrix": lambda m: saved(frame(m).replace(np.inf, np.nan).to_excel),
    "JSON matrix": lambda m: json.dumps({"costs": m.tolist()}).replace("Infinity", "null"),
    "pandas' split JSON": lambda m: frame(m).to_json(orient="split"),
    "edges in a field": lambda m: json.dumps(
        {"links": [{"source": u, "target": v, **data} for u, v, data in graph(m).edges(data=True)]}
    ),
    ".npy": lambda m: saved(np.save, m),
    ".npz": lambda m: saved(np.savez, xy=np.ones((len(m), 2)), costs=m),
}
COMPLETE = {
    "lower triangle": lambda m: rows(lower(m, 0)),
    "lower triangle with diagonal": lambda m: rows(lower(m, 1), ","),
    "upper triangle": lambda m: rows(upper(m, 0)),
    "upper triangle with diagonal": lambda m: rows(upper(m, 1)),
    "upper triangle over zeros": lambda m: rows(np.triu(m)),
    "upper triangle over blanks": lambda m: rows(np.where(np.tri(len(m)), np.inf, m), ",", ""),
    "PHYLIP": lambda m: f"{len(m)}\n" + named_rows(rows(lower(m, 0)), m, " "),
    "wrapped triangle": lambda m: wrapped(lower(m, 0), 7),
    "triangle in a column": lambda m: wrapped(lower(m, 0), 1),
    "wrapped triangle with diagonal": lambda m: wrapped(lower(m, 1), 10),
    "matrix in a column": lambda m: wrapped(m + 1e9 * np.eye(len(m)), 1),
    "numpy repr": lambda m: "array(" + str(m.tolist()) + ")",
    "C array": lambda m: "double d[N][N] = " + str(m.tolist()).replace("[", "{").replace("]", "}"),
    "TSPLIB FULL_MATRIX": tsplib("FULL_MATRIX", list),
    "TSPLIB LOWER_ROW": tsplib("LOWER_ROW", lambda m: lower(m, 0)),
    "TSPLIB UPPER_ROW": tsplib("UPPER_ROW", lambda m: upper(m, 0)),
    "TSPLIB LOWER_DIAG_ROW": tsplib("LOWER_DIAG_ROW", lambda m: lower(m, 1)),
    "TSPLIB UPPER_DIAG_ROW": tsplib("UPPER_DIAG_ROW", lambda m: upper(m, 1)),
    "TSPLIB UPPER_COL": tsplib("UPPER_COL", lambda m: lower(m.T, 0)),
    "TSPLIB LOWER_COL": tsplib("LOWER_COL", lambda m: upper(m.T, 0)),
    "TSPLIB UPPER_DIAG_COL": tsplib("UPPER_DIAG_COL", lambda m: lower(m.T, 1)),
    "TSPLIB LOWER_DIAG_COL": tsplib("LOWER_DIAG_COL", lambda m: upper(m.T, 1)),
}
COST_DIALECTS = SPARSE | COMPLETE


def random_costs(rng, n, complete, whole=True):
    """A connected graph, in which vertex 0 has at least two edges."""
    matrix = rng.integers(1, 900, (n, n)) / (1 if whole else 4)
    if not complete:
        kept = (rng.random((n, n)) < 3 / n) | np.eye(n, k=1, dtype=bool)
        kept[0, 2] = True
        matrix = np.where(kept, matrix, np.inf)
    matrix = np.triu(matrix, 1)
    return matrix + matrix.T


def written_costs(dialect, matrix):
    data = COST_DIALECTS[dialect](matrix)
    return data if isinstance(data, bytes) else data.encode()
