"""The whole problem as an integer program, in the LP and MPS formats that solvers read.

The textbook's program has a constraint for every set of vertices. This one is compact: vertex 0
sends one unit of flow to each other vertex, over chosen edges only, so they must be connected.
"""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import as_pairs
from degtree_core.model.fit import check_connected
from degtree_core.model.instance import Instance, printable

MOST_EDGES = 200_000
Terms = list[tuple[float, str]]


class ProgramRow(NamedTuple):
    name: str
    terms: Terms
    sign: str
    limit: int


def program_text(instance: Instance, delta: int, kind: str) -> str:
    """The file's content, where `kind` is "lp" or "mps"."""
    if len(instance) < 2:
        raise DegtreeError("An integer program needs at least two vertices, or it has no variable.")
    if (count := instance.costs.edge_count) > MOST_EDGES:
        raise DegtreeError(
            f"An integer program is written for at most {MOST_EDGES:,} edges, which is 632 points, "
            f"and this instance has {count:,}."
        )
    check_connected(instance)
    edges = instance.costs.edges()
    names = [f"x_{u}_{v}" for u, v in as_pairs(edges)]
    objective = list(zip(instance.costs.of(edges).tolist(), names, strict=True))
    write, remark = (_lp, "\\") if kind == "lp" else (_mps, "*")
    head = [f"{remark} {line}" for line in _remarks(instance, delta)]
    return "\n".join([*head, *write(objective, list(_rows(instance, delta))), ""])


def _remarks(instance: Instance, delta: int) -> Iterator[str]:
    """Solvers differ in which letters they take, so remarks are plain ASCII."""

    def plain(text: str) -> str:
        return printable(text).encode("ascii", "backslashreplace").decode()[:60]

    yield f"The lightest spanning tree with no degree above {delta}, or a vertex's own bound."
    yield f"Instance: {plain(instance.name)}"
    yield "x_u_v is 1 if the tree has the edge between vertices u and v, counted from 0."
    yield "f_u_v is the flow from u to v. Vertex 0 sends one unit to each other vertex."
    for v in range(len(instance)) if instance.labels else ():
        yield f"Vertex {v}: {plain(instance.label(v))}"


def _rows(instance: Instance, delta: int) -> Iterator[ProgramRow]:
    n, edges = len(instance), as_pairs(instance.costs.edges())
    chosen: list[Terms] = [[] for _ in range(n)]
    flows: list[Terms] = [[] for _ in range(n)]
    for u, v in edges:
        for here, there in ((u, v), (v, u)):
            chosen[here].append((1, f"x_{u}_{v}"))
            flows[here] += [(1, f"f_{there}_{here}"), (-1, f"f_{here}_{there}")]
    yield ProgramRow("edges", [(1, f"x_{u}_{v}") for u, v in edges], "=", n - 1)
    for v, bound in enumerate(instance.degree_bounds(delta).tolist()):
        yield ProgramRow(f"degree_{v}", chosen[v], "<=", bound)
    for v in range(1, n):
        yield ProgramRow(f"reach_{v}", flows[v], "=", 1)
    for u, v in edges:
        terms: Terms = [(1, f"f_{u}_{v}"), (1, f"f_{v}_{u}"), (1 - n, f"x_{u}_{v}")]
        yield ProgramRow(f"carry_{u}_{v}", terms, "<=", 0)


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")


def _term(factor: float, variable: str) -> str:
    size = "" if abs(factor) == 1 else f"{_number(abs(factor))} "
    return f"{'-' if factor < 0 else '+'} {size}{variable}"


def _lp(objective: Terms, rows: list[ProgramRow]) -> Iterator[str]:
    def lines(name: str, terms: Terms, ending: str = "") -> Iterator[str]:
        """Some solvers limit the length of a line, so each has only a few terms."""
        parts = [_term(*term) for term in terms]
        for start in range(0, len(parts), 6):
            last = start + 6 >= len(parts)
            opening = "   " if start else f" {name}: "
            yield opening + " ".join(parts[start : start + 6]) + (ending if last else "")

    yield "Minimize"
    yield from lines("weight", objective)
    yield "Subject To"
    for row in rows:
        yield from lines(row.name, row.terms, f" {row.sign} {row.limit}")
    yield "Binary"
    yield from textwrap.wrap(
        " ".join(name for _, name in objective), initial_indent=" ", subsequent_indent=" "
    )
    yield "End"


def _mps(objective: Terms, rows: list[ProgramRow]) -> Iterator[str]:
    """Free MPS, since the fixed form has no room for these names or for a cost's full digits."""
    binary = {name: [("weight", cost)] for cost, name in objective}
    flows: dict[str, list[tuple[str, float]]] = {}
    for row in rows:
        for factor, name in row.terms:
            (binary if name in binary else flows).setdefault(name, []).append((row.name, factor))

    def entries(columns: dict[str, list[tuple[str, float]]]) -> Iterator[str]:
        for name, column in columns.items():
            yield from (f" {name} {row} {_number(factor)}" for row, factor in column)

    yield from ("NAME degtree FREE", "ROWS", " N weight")
    yield from (f" {'E' if row.sign == '=' else 'L'} {row.name}" for row in rows)
    yield from ("COLUMNS", " M1 'MARKER' 'INTORG'", *entries(binary))
    yield from (" M2 'MARKER' 'INTEND'", *entries(flows), "RHS")
    yield from (f" RHS {row.name} {row.limit}" for row in rows if row.limit)
    yield from ("BOUNDS", *(f" UP BOUND {name} 1" for name in binary), "ENDATA")
