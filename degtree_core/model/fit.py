"""Whether an algorithm can run on an instance, found out before it starts."""

import numpy as np

from degtree_core.errors import NotConnected, NoTreeFits
from degtree_core.geometry import trees
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.components import LARGEST
from degtree_core.model.instance import Instance
from degtree_core.model.words import listed
from degtree_core.notes import Placeholder, choosing

COMPONENTS_NAMED = 4
_ONE_COMPONENT = (
    choosing("keeps the largest component", component=LARGEST),
    choosing("keeps that of a vertex", component=Placeholder("NAME")),
)


def obstacle(algorithm: Algorithm, instance: Instance) -> str:
    """What keeps an algorithm from this instance, as words to follow its name; or nothing."""
    if algorithm.needs == "plane" and not instance.to_scale:
        return "needs points in the plane, with Euclidean distances"
    if algorithm.needs == "complete" and instance.is_graph and not instance.costs.complete:
        return "needs a complete graph, and some edges are missing here"
    if algorithm.obeys(instance):
        return ""
    if algorithm.least_bound:
        return f"cannot obey a bound below {algorithm.least_bound}"
    return "cannot obey a vertex's own bound"


def check_connected(instance: Instance) -> None:
    if not instance.is_graph or instance.costs.complete or len(instance.mst) == len(instance) - 1:
        return
    count, component = trees.components(len(instance), instance.mst)
    names = [
        listed(np.flatnonzero(component == one), name=instance.label)
        for one in range(min(count, COMPONENTS_NAMED))
    ]
    if count == 2:
        raise NotConnected(
            "The graph is not connected, so it has no spanning tree: no edge leads from the "
            f"component of {names[0]} to that of {names[1]}.",
            *_ONE_COMPONENT,
        )
    more = f"; and {count - len(names):,} more" if count > len(names) else ""
    raise NotConnected(
        "The graph is not connected, so it has no spanning tree. "
        f"It has {count:,} components: {'; '.join(names)}{more}.",
        *_ONE_COMPONENT,
    )


def check_room(instance: Instance, delta: int) -> None:
    """The bounds must have room for a tree's 2(n − 1) edge ends. In a complete graph, that is all
    that it takes."""
    bounds, needed = instance.degree_bounds(delta), 2 * (len(instance) - 1)
    total, what = int(bounds.sum()), "they sum to"
    if total >= needed and instance.is_graph:
        total = int(np.minimum(bounds, instance.costs.degrees()).sum())
        what = "with the edges that exist, they allow degrees that sum to"
    if total < needed:
        raise NoTreeFits(
            f"No tree fits these bounds: {what} {total:,}, and the degrees of a tree on "
            f"{len(bounds):,} vertices sum to {needed:,}."
        )
