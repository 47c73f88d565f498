"""What the reconstructions of Chan's algorithms say."""

from functools import partial

from degtree_core.algorithms.approximations.narration.stars import in_hand
from degtree_core.algorithms.approximations.search.grafts import Family
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words, number, say

SHOWN = 12


def planned(line: int) -> Step:
    text = (
        "Look ahead: a vertex that takes a foreign child may have to move one of its own children. "
        "Work out that extra cost for every subtree, from the leaves up."
    )
    return Step("phase", line, text, fine=True)


def weighing(line: int, family: Family, is_host: bool) -> Step:
    text = "Vertex {family.parent:v} has children {family.children:vs}, but room for only "
    text += "{family.room}, since it took a foreign child." if is_host else "{family.room}."
    overlays, listing = (in_hand(family.parent),), partial(_listing, family)
    says = say(text, family=family)
    return Step("show", line, says, fine=True, overlays=overlays, listing=listing)


def _listing(family: Family, state: State) -> Listing:
    problem, words = Problem(state.instance, state.delta, state.options), Words(state.instance)
    rows = [
        Candidate(
            ", ".join(words("{child:v} under {host:v}", child=c, host=h) for h, c in grafts),
            "too long" if too_long else number(extra, "+"),
            grafts,
        )
        for too_long, extra, grafts in sorted(family.arrangements(problem))[:SHOWN]
    ]
    return Listing("Arrangements, with their cost further down", rows)


def grafting(line: int, parent: int, host: int, child: int) -> Step:
    out, into = edge(parent, child), edge(host, child)
    says = say(
        "Move {child:v}, with its subtree, under its sibling {host:v} as a foreign child: "
        "{out:e} ({out:len}) gives way to {into:e} ({into:len}).",
        child=child,
        host=host,
        out=out,
        into=into,
    )
    overlays = in_hand(parent), Overlay("accent", "foreign child", (), (child,))
    return Step("swap", line, says, add=(into,), remove=(out,), overlays=overlays)
