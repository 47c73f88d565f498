"""A tree as CSV or GraphML."""

import csv
import io

from degtree_core.geometry.points import Ints, as_pairs, lengths
from degtree_core.model.instance import Instance, printable

_FORMULA = ("=", "+", "-", "@")


def guard(text: str) -> str:
    """Keep a spreadsheet from running a cell as a formula."""
    return "'" + text if text.lstrip(" '").startswith(_FORMULA) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def tree_csv(instance: Instance, edges: Ints) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    labelled = instance.labels is not None
    writer.writerow(
        ["source", "target", "weight"] + (["source_label", "target_label"] if labelled else [])
    )
    for link, span in zip(as_pairs(edges), lengths(instance.points, edges).tolist(), strict=True):
        writer.writerow([*link, span, *(guard(instance.label(v)) for v in link if labelled)])
    return out.getvalue()


def tree_graphml(instance: Instance, edges: Ints) -> bytes:
    import networkx

    tree = networkx.Graph(name=printable(instance.name))
    for v, (x, y) in enumerate(instance.points.tolist()):
        tree.add_node(v, x=x, y=y, label=instance.label(v))
        if instance.bounds and instance.bounds[v]:
            tree.nodes[v]["bound"] = instance.bounds[v]
    for link, span in zip(as_pairs(edges), lengths(instance.points, edges).tolist(), strict=True):
        tree.add_edge(*link, weight=span)
    out = io.BytesIO()
    networkx.write_graphml(tree, out)
    return out.getvalue()
