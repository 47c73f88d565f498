"""What the reconstructions of Chan's algorithms say."""

from functools import partial

from degtree_core.algorithms.approximations.narration.stars import in_hand
from degtree_core.algorithms.approximations.search.grafts import Family
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words, among, say

SHOWN = 12


def planned(line: int) -> Step:
    text = (
        "Look ahead: a vertex that takes a foreign child may have to move one of its own children. "
        "Work out that extra cost for every subtree, from the leaves up."
    )
    return Step("phase", line, text, fine=True)


def weighing(line: int, family: Family, is_host: bool) -> Step:
    text = (
        "The children of vertex {family.parent:v} are {family.children:vertices}, but it has room "
        "for only {family.room:#child/children}"
    )
    text += ", since it took a foreign child." if is_host else "."
    overlays, listing = (in_hand(family.parent),), partial(_listing, family)
    says = say(text, family=family)
    return Step("show", line, says, fine=True, overlays=overlays, listing=listing)


def _listing(family: Family, state: State) -> Listing:
    ways = sorted(family.arrangements(Problem(state.instance, state.delta, state.options)))
    words = Words(state.instance).for_list([(family.parent, child) for child in family.children])
    rows = [
        Candidate(
            ", ".join(
                words("vertex {child:v} under vertex {host:v}", child=c, host=h) for h, c in grafts
            ),
            "too long" if too_long else words.figure(extra, "+"),
            grafts,
        )
        for too_long, extra, grafts in ways[:SHOWN]
    ]
    return Listing(
        f"Weight added, here and further down ({among(len(rows), len(ways))})",
        rows,
    )


def grafting(line: int, parent: int, host: int, child: int) -> Step:
    out, into = edge(parent, child), edge(host, child)
    says = say(
        "Move vertex {child:v}, with its subtree, under its sibling, vertex {host:v}, as a foreign "
        "child: {out:e} ({out:len}) gives way to {into:e} ({into:len}).",
        child=child,
        host=host,
        out=out,
        into=into,
    )
    overlays = in_hand(parent), Overlay("accent", "foreign child", (), (child,))
    return Step("swap", line, says, add=(into,), remove=(out,), overlays=overlays)
