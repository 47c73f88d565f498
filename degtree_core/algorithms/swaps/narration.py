"""The steps that every swap algorithm tells in the same words."""

from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.errors import Stuck
from degtree_core.model.algorithm import Referee
from degtree_core.model.steps import SILENT, ForbiddenSwap, Step
from degtree_core.model.words import Words, say


def weighing(
    tree: SwapTree, line: int, referee: Referee, which: str, forbidden: ForbiddenSwap | None = None
) -> Step:
    if not tree.problem.narrated:
        return SILENT
    says = say(
        "The excess is {excess}. Look at every swap that {which}.", excess=tree.excess, which=which
    )
    return Step("show", line, says, fine=True, listing=referee.listing, forbidden=forbidden)


def forbid(swap: Swap, by: int | None, mark: str) -> ForbiddenSwap:
    """Tell of the best swap of all, which the `mark` on the vertex `by` forbids."""
    who = "The rule" if by is None else "Vertex {by:v}, which is {mark},"
    says = say(
        who + " forbids the best of all: {out:e} out, {into:e} in ({pair:change}).",
        out=swap.out,
        into=swap.into,
        pair=(swap.into, swap.out),
        by=by,
        mark=mark,
    )
    return ForbiddenSwap(swap.out, swap.into, swap.cost, by, says)


def no_swap_left(tree: SwapTree) -> Stuck:
    over = [v for v in range(tree.n) if tree.overloaded(v)]
    which = "vertex {over:vs} is" if len(over) == 1 else "vertices {over:vs} are"
    text = f"no allowed swap is left, and {which} still overloaded."
    return Stuck(Words(tree.problem.instance)(text, over=over))


def take(
    tree: SwapTree, swap: Swap, line: int, why: str, forbidden: ForbiddenSwap | None = None
) -> Step:
    """Apply a swap to the tree and tell of it."""
    before = tree.excess
    tree.apply(swap)
    if not tree.problem.narrated:
        return Step("swap", line, "", add=(swap.into,), remove=(swap.out,))
    overloaded = [v for v in swap.raised if tree.overloaded(v)]
    says = say(
        "Swap {out:e} ({out:len}) for {into:e} ({into:len}): {why}. "
        "The weight changes by {pair:change}"
        + (
            " and the excess stays {after}."
            if before == tree.excess
            else " and the excess goes from {before} to {after}."
        )
        + (" This overloads {overloaded:vertices}." if overloaded else "")
        + _regret(forbidden),
        out=swap.out,
        into=swap.into,
        why=why,
        pair=(swap.into, swap.out),
        before=before,
        after=tree.excess,
        overloaded=overloaded,
        by=forbidden and forbidden.by,
        better=forbidden and (forbidden.add, forbidden.remove),
    )
    return Step("swap", line, says, add=(swap.into,), remove=(swap.out,))


def _regret(forbidden: ForbiddenSwap | None) -> str:
    if forbidden is None:
        return ""
    who = "The rule" if forbidden.by is None else "Vertex {by:v}"
    return " " + who + " forbade a better one ({better:change})."
