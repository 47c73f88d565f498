"""What the adoption algorithm says."""

from collections.abc import Sequence
from functools import partial

from degtree_core.algorithms.approximations.search.adoptions import Match
from degtree_core.geometry.points import edge
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words, number, say


def matched(line: int, matches: Sequence[Match]) -> Step:
    text = (
        "The excess is {count:,}. Match each edge too many with a spare place at some vertex, as "
        "near as possible in all. The distances add up to {matches:len}: "
        "the most that the tree will gain."
    )
    says = say(text, count=len(matches), matches=matches)
    return Step("show", line, says, overlays=(Overlay("accent", "match", matches),))


def weighing(line: int, match: Match, choices: Sequence[tuple[float, int]]) -> Step:
    says = say(
        "Vertex {match.giver:v} is matched with {match.taker:v}, {match:len} away, which has room. "
        "It can hand over {choices:vs}{but}.",
        match=match,
        choices=[v for _, v in choices],
        but=", but not the neighbour that connects the two",
    )
    overlays, listing = (Overlay("accent", "match", [match]),), partial(_listing, match, choices)
    return Step("show", line, says, fine=True, overlays=overlays, listing=listing)


def _listing(match: Match, choices: Sequence[tuple[float, int]], state: State) -> Listing:
    words, (taker, giver) = Words(state.instance), match
    rows = [
        Candidate(
            words("{taker:v} adopts {v:v}", taker=taker, v=v),
            number(cost, "+"),
            [edge(taker, v)],
            [edge(giver, v)],
        )
        for cost, v in choices
    ]
    return Listing("Adoptions, by change in weight", rows)


def adopting(line: int, match: Match, v: int, cost: float) -> Step:
    out, into = edge(match.giver, v), edge(match.taker, v)
    says = say(
        "Vertex {match.taker:v} adopts {v:v} from {match.giver:v}: {out:e} gives way to {into:e}. "
        "The weight changes by {cost:+n}, no more than the {match:len} between the matched pair.",
        match=match,
        v=v,
        out=out,
        into=into,
        cost=cost,
    )
    return Step("swap", line, says, add=(into,), remove=(out,))
