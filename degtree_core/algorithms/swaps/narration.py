"""The steps that every swap algorithm tells in the same words."""

from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.model.algorithm import Referee
from degtree_core.model.steps import SILENT, Step
from degtree_core.model.words import say


def weighing(tree: SwapTree, line: int, referee: Referee, which: str) -> Step:
    if not tree.problem.narrated:
        return SILENT
    says = say(
        "The excess is {excess}. Look at every swap that {which}.", excess=tree.excess, which=which
    )
    return Step("show", line, says, fine=True, listing=referee.listing)


def take(tree: SwapTree, swap: Swap, line: int, why: str) -> Step:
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
        + (" This overloads {overloaded:vertices}." if overloaded else ""),
        out=swap.out,
        into=swap.into,
        why=why,
        pair=(swap.into, swap.out),
        before=before,
        after=tree.excess,
        overloaded=overloaded,
    )
    return Step("swap", line, says, add=(swap.into,), remove=(swap.out,))
