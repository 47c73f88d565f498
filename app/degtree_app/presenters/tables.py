"""The tables in which vertices and a graph's edges are read and typed."""

from math import inf

from degtree_app.model.document import Document
from degtree_app.model.graphs import read_cost, read_edge
from degtree_app.model.inspection import coordinates
from degtree_app.model.playground import Playground
from degtree_core import DegtreeError, Instance
from degtree_core.errors import brief
from degtree_core.geometry.points import Edge
from degtree_core.model.words import Words

EDGE_COLUMNS = ("from", "to", "cost")
EDGES_NOTE = "Type two names and a cost. A new name makes a new vertex."


def vertex_columns(instance: Instance) -> tuple[str, ...]:
    return *coordinates(instance)[0], "label", "bound"


def vertex_words(instance: Instance) -> tuple[str, str]:
    """The title of the button that adds a vertex, and the note under the table."""
    noun = "vertex" if instance.is_graph else "point"
    drawn = " x and y say only where it is drawn." if instance.is_graph else ""
    return f"Add a {noun}", f"A {noun} with no bound of its own has the bound δ.{drawn}"


def vertex_cell(document: Document, vertex: int, column: int) -> str:
    instance, columns = document.instance, vertex_columns(document.instance)
    if vertex >= len(instance) or column >= len(columns):
        return ""
    if columns[column] == "label":
        return instance.labels[vertex] if instance.labels else ""
    if columns[column] == "bound":
        return str(document.own_bound(vertex) or "")
    value = coordinates(instance)[1].item(vertex, column)
    # Degrees come back from the map with an error in their last bits.
    return f"{round(value, 10) if instance.places else value:z.10g}"


def set_vertex_cell(document: Document, vertex: int, column: int, text: str) -> None:
    name = vertex_columns(document.instance)[column]
    if name == "label":
        document.relabel(vertex, text)
    elif name == "bound":
        document.set_bound(vertex, _bound(text))
    else:
        point = coordinates(document.instance)[1][vertex].tolist()
        point[column] = _coordinate(text)
        document.place(vertex, point)


def edge_cell(graph: Instance, link: Edge, column: int) -> str:
    if EDGE_COLUMNS[column] == "cost":
        return f"{graph.costs.length(*link):.12g}"
    return graph.label(link[column])


def set_edge_cell(playground: Playground, link: Edge, column: int, text: str) -> None:
    """Change an edge's cost, or move one of its ends to the vertex that is named."""
    graph = playground.document.instance
    if EDGE_COLUMNS[column] == "cost":
        playground.document.set_cost(link, read_cost(text))
    else:
        names = [text if end == column else graph.label(link[end]) for end in (0, 1)]
        _put_edge(playground, names, graph.costs.length(*link), link)


def add_typed_edge(playground: Playground, text: str) -> None:
    _put_edge(playground, *read_edge(text))


def _put_edge(
    playground: Playground, names: list[str], cost: float, replacing: Edge | None = None
) -> None:
    """Join two vertices by name, and tell the user if that changed an edge's cost."""
    old = playground.document.instance
    link = playground.document.put_edge(names, cost, replacing)
    if link != replacing and link[1] < len(old) and (was := old.costs.length(*link)) < inf:
        text = "{link:e} was there already, at cost {was:n}. It now costs {cost:n}."
        playground.messages.tell(Words(old)(text, link=link, was=was, cost=cost))


def _coordinate(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise DegtreeError(f"A coordinate must be a number, not {brief(text)}.") from None


def _bound(text: str) -> int | None:
    if text in ("", "δ"):
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 12):
        raise DegtreeError(
            f"A bound is a whole number from 1 up, or empty for δ, not {brief(text)}."
        )
    return int(text)
