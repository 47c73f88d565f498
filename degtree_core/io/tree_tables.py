"""A tree as CSV or GraphML, and a run's moves as CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import pairwise

from degtree_core.geometry.points import Edge, Ints, as_edges, as_pairs
from degtree_core.model.instance import Instance, printable
from degtree_core.model.moves import exact_weights, move_table
from degtree_core.model.trace import Trace, timeline

MOVE_COLUMNS = (
    *("step", "kind", "remove", "add", "change", "weight", "excess"),
    *("forbidden_remove", "forbidden_add", "forbidden_change", "forbidden_by"),
)
_FORMULA = ("=", "+", "-", "@")


def guard(text: str) -> str:
    """Keep a spreadsheet from running a cell as a formula."""
    return "'" + text if text.lstrip(" '").startswith(_FORMULA) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def tree_csv(instance: Instance, edges: Ints, order: Sequence[int] | None = None) -> str:
    """With the visiting `order` of a path, each row starts where the one before it ends."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    labelled, edges = (
        instance.labels is not None,
        as_edges(list(pairwise(order))) if order else edges,
    )
    names = ["source", "target", "weight", *(["source_label", "target_label"] if labelled else [])]
    writer.writerow(names + (["order"] if order else []))
    for k, (link, cost) in enumerate(_with_costs(instance, edges), 1):
        labels = [guard(instance.label(v)) for v in link if labelled]
        writer.writerow([*link, cost, *labels, *([k] if order else [])])
    return out.getvalue()


def moves_csv(trace: Trace) -> str:
    """A row for each move. No figure is rounded, and vertices go by their names."""
    table, weights, label = (
        move_table(trace),
        list(exact_weights(trace)),
        trace.solution.instance.label,
    )
    forbidden = {k + 1: swap for k, swap in timeline(trace).forbidden}

    def names(edges: Sequence[Edge]) -> str:
        """A spreadsheet would take "3-7" for a date, and may misread a dash outside ASCII."""
        return guard(" ".join(f"{label(u)}--{label(v)}" for u, v in edges))

    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(MOVE_COLUMNS)
    for k, change, excess in zip(
        table.step.tolist(), table.change.tolist(), table.excess.tolist(), strict=True
    ):
        step, swap = trace[k - 1], forbidden.get(k)
        row = [k, step.kind, names(step.remove), names(step.add), change, weights[k - 1], excess]
        by = guard(label(swap.by)) if swap and swap.by is not None else ""
        lock = [names([swap.remove]), names([swap.add]), swap.change, by] if swap else [""] * 4
        writer.writerow(row + lock)
    return out.getvalue()


def tree_graphml(instance: Instance, edges: Ints) -> bytes:
    import networkx

    tree = networkx.Graph(name=printable(instance.name))
    for v, point in enumerate(instance.points.tolist()):
        axes = ("x", "y", "z", *(f"x{k}" for k in range(4, len(point) + 1)))
        tree.add_node(v, **dict(zip(axes, point, strict=False)), label=instance.label(v))
        if instance.bounds and instance.bounds[v]:
            tree.nodes[v]["bound"] = instance.bounds[v]
    for link, cost in _with_costs(instance, edges):
        tree.add_edge(*link, weight=cost)
    out = io.BytesIO()
    networkx.write_graphml(tree, out)
    return out.getvalue()


def _with_costs(instance: Instance, edges: Ints) -> Iterator[tuple[Edge, float]]:
    return zip(as_pairs(edges), instance.costs.of(edges).tolist(), strict=True)
