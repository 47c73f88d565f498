"""Graphviz's DOT language, through pydot."""

import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import accumulate, product
from typing import Any

from degtree_core.errors import DegtreeError
from degtree_core.io.networks import AttributedGraph, Attributes, graph_instance
from degtree_core.model.instance import Instance
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table

MOST_CHARACTERS = 300_000
"""pydot parses only some hundreds of edges a second."""
DEEPEST = 6
"""Each level of braces multiplies pydot's time."""

_START = re.compile(
    r"""(?:\s*+(?://.*+|\#.*+|/\*(?s:.*?)\*/))*+\s*+(?:strict\s+)?(?:di)?graph\b\s*+"""
    r"""(?:"[^"\n]*+"|[\w.]*+)\s*+\{""",
    re.IGNORECASE,
)
_STYLE = re.compile(
    r"arrow\w+|\w*color\w*|constraint|decorate|dir|\w*font\w+|(?:head|tail)\w+|l(?:head|tail|p)|"
    r"label(?:angle|distance|float)|minlen|penwidth|pos|same\w+|style|\w*tooltip|xlp"
)
"""The attributes that only say how an edge is drawn."""


def signature(text: str) -> bool:
    return _START.match(text, 0, 65_536) is not None


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    graphs = _parse(text)
    names = [_unquoted(one.get_name()) for one in graphs]
    titles = [name or f"graph {k}" for k, name in enumerate(names, 1)]
    part = report.pick(titles, "graph", options.part) if len(graphs) > 1 else 0
    graph = AttributedGraph({}, [], graphs[part].get_type() == "digraph")
    list(_add(graph, graphs[part].obj_dict, {"node": {}, "edge": {}}))
    for about in graph.nodes.values():
        if about.get("label") == r"\N":  # Graphviz's sign for the node's own name
            del about["label"]
        if len(position := about.pop("pos", "").rstrip("!").split(",")) > 1:
            about |= {"x": position[0], "y": position[1]}
    report.source = names[part] if len(names[part]) > 1 else report.source
    return graph_instance(graph, options, report)


def _parse(text: str) -> list[Any]:
    advice = "save it as GraphML, or as a CSV of from, to and cost"
    if len(text) > MOST_CHARACTERS:
        raise DegtreeError(f"a DOT file may have {MOST_CHARACTERS:,} characters: {advice}.")
    braces = re.findall(r"[{}]", re.sub(r'"(?:[^"\\]|\\.)*+"', "", text))
    if max(accumulate(1 if brace == "{" else -1 for brace in braces), default=0) > DEEPEST:
        raise DegtreeError(f"its subgraphs are nested more than {DEEPEST - 1} deep: {advice}.")
    with warnings.catch_warnings(action="ignore"):  # pyparsing's, about pydot's calls
        from pydot import dot_parser  # slow to import

        try:  # pydot's own entry point would print the error, and skip what follows a graph
            return list(dot_parser.graphparser.parse_string(text, parse_all=True))
        except Exception as error:
            where = f" at line {error.lineno}" if hasattr(error, "lineno") else ""
            raise DegtreeError(f"its DOT is broken or cut short{where}.") from None


def _add(
    graph: AttributedGraph, body: Mapping[str, Any], inherited: Mapping[str, Attributes]
) -> Iterator[str]:
    """Add the statements of a graph or subgraph in their order, and yield the nodes they name."""
    defaults = {kind: dict(about) for kind, about in inherited.items()}
    groups = (body[kind].values() for kind in ("nodes", "edges", "subgraphs"))
    statements = [one for group in groups for same_name in group for one in same_name]

    def nodes_of(end: Any) -> list[str]:
        """An end of an edge is a node, perhaps with a port, or all the nodes of a subgraph."""
        if isinstance(end, Mapping):
            return list(dict.fromkeys(_add(graph, end, defaults)))
        name = _unquoted(re.sub(r'^("(?:[^"\\]|\\.)*"|[^:"]*):.*', r"\1", end))
        graph.nodes.setdefault(name, dict(defaults["node"]))
        return [name]

    for one in sorted(statements, key=lambda one: one["sequence"]):
        about = {_unquoted(key): _unquoted(value) for key, value in one["attributes"].items()}
        if one["type"] == "subgraph":
            yield from nodes_of(one)
        elif one["type"] == "edge":
            about = {k: v for k, v in (defaults["edge"] | about).items() if not _STYLE.fullmatch(k)}
            tails, heads = map(nodes_of, one["points"])
            graph.links.extend((u, v, about) for u, v in product(tails, heads))
            yield from tails + heads
        elif one["name"].lower() in ("node", "edge", "graph"):
            defaults.setdefault(one["name"].lower(), {}).update(about)
        else:
            (name,) = nodes_of(one["name"])
            graph.nodes[name] |= about
            yield name


def _unquoted(value: Any) -> str:
    text = "" if value is None else str(value)
    return text[1:-1].replace('\\"', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text
