"""Finding a vertex by the name that a user gives."""

import copy
import numbers
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from degtree_core.errors import DegtreeError, brief
from degtree_core.model.bounds import as_bounds, checked_bound
from degtree_core.model.instance import Instance, node_names
from degtree_core.model.spelling import did_you_mean
from degtree_core.model.words import listed
from degtree_core.notes import Note, choosing


def vertices_named(instance: Instance, name: object) -> list[int]:
    """The vertices with this name: as a node of the networkx graph, or else as a label.

    A vertex with no label is named by its index.
    """
    nodes = node_names(instance)
    if isinstance(name, Hashable) and not isinstance(nodes, range) and name in nodes:
        return [nodes.index(name)]
    whole = isinstance(name, numbers.Integral) and not isinstance(name, bool)
    if not (whole or isinstance(name, str)):
        return []
    text = str(name)
    if instance.labels is None:
        plain = text.isascii() and text.isdigit() and len(text) < 10
        return [int(text)] if plain and int(text) < len(instance) else []
    found = [v for v, label in enumerate(instance.labels) if (label or str(v)) == text]
    return found or [v for v, node in enumerate(instance._nodes or ()) if str(node) == text]


def vertex_named(instance: Instance, name: object, what: str) -> int:
    """The one vertex with this name. `what` says in a refusal what the name was given as."""
    found = vertices_named(instance, name)
    if len(found) > 1:
        raise DegtreeError(
            f"{len(found):,} vertices are called {brief(name)}, so {what} could be any of them: "
            "give each a label of its own."
        )
    if found:
        return found[0]
    refusal = f"There is no vertex {brief(name)} for {what}."
    if instance.labels is None:
        raise DegtreeError(f"{refusal} The vertices are numbered from 0 to {len(instance) - 1:,}.")
    names = [*filter(None, instance.labels), *map(str, instance._nodes or ())]
    first = listed(names[: len(instance)], 5, brief)
    raise DegtreeError(refusal + (did_you_mean(name, names) or f" The vertices are {first}."))


def root_index(instance: Instance, root: Any, notes: list[Note]) -> Any:
    """The index of the vertex that `root` names. A number that could be an index stays one."""
    if root is None or isinstance(root, bool):
        return root
    if not isinstance(root, numbers.Integral):
        return vertex_named(instance, root, "the root")
    index, named = int(root), vertices_named(instance, root)
    if not 0 <= index < len(instance):
        return named[0] if len(named) == 1 else root  # the option's own check refuses it
    if named and index not in named:
        text = (
            f"The root {index} was taken as an index, counted from 0: that is the vertex called "
            f"{instance.label(index)}. The vertex called {index} has the index {named[0]}."
        )
        notes.append(Note(text, (choosing("starts there", root=named[0]),)))
    return index


def with_bounds(instance: Instance, bounds: Any) -> Instance:
    """A copy with other bounds: a list of all of them, or a mapping from some vertices' names."""
    if isinstance(bounds, Mapping):
        own = list(instance.bounds or [None] * len(instance))
        index = _index_by_name(instance) if len(bounds) > 20 else {}
        for name, bound in bounds.items():
            vertex = index[name] if name in index else vertex_named(instance, name, "a bound")
            own[vertex] = checked_bound(bound, f"vertex {brief(name)}")
        bounds = own
    changed = copy.copy(instance)
    vars(changed).pop("_own_bounds", None)
    changed.bounds = as_bounds(bounds, len(instance))
    return changed


def _index_by_name(instance: Instance) -> dict[Hashable, int]:
    """The vertices whose names are their own, to be found without a search for each."""
    names = vertex_names(instance)
    counts = Counter(names)
    return {name: v for v, name in enumerate(names) if counts[name] == 1}


def vertex_names(instance: Instance) -> Sequence[Hashable]:
    """Each vertex's name: its node in the networkx graph, or its label, or else its index."""
    if instance._nodes is not None:
        return instance._nodes
    return [label or v for v, label in enumerate(instance.labels or [""] * len(instance))]
