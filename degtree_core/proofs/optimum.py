"""The optimal tree, for the proofs that compare with it."""

from degtree_core.cancelling import check_cancelled
from degtree_core.errors import DegtreeError, NoTreeFits
from degtree_core.geometry.points import Edge
from degtree_core.model.instance import Instance
from degtree_core.running import run


def optimal_tree(instance: Instance, delta: int) -> list[Edge] | None:
    """The edges of the lightest tree within the bounds, or None if no tree fits them."""
    try:
        solution = run(instance, "exact", delta, {})
    except NoTreeFits:
        return None
    if not solution.optimal:
        check_cancelled("The search for the optimal tree was cancelled.")
        raise DegtreeError(
            "This needs the optimal tree, which was not found within a minute: use fewer vertices."
        )
    return solution.edges
