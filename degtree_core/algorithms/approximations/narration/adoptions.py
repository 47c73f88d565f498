"""What the adoption algorithm says."""

from collections.abc import Sequence
from functools import partial

from degtree_core.algorithms.approximations.search.adoptions import Match
from degtree_core.geometry.points import edge
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words, among, say

SHOWN = 12


def matched(line: int, matches: Sequence[Match]) -> Step:
    text = (
        "The excess is {count:,}. Match each unit of it with a spare place at some vertex, so that "
        "the distances between the partners add up to the least: {matches:len}. Where the triangle "
        "inequality holds, the weight will rise by no more than that."
    )
    says = say(text, count=len(matches), matches=matches)
    return Step("show", line, says, overlays=(Overlay("accent", "match", matches),))


def weighing(line: int, match: Match, choices: Sequence[tuple[float, int]]) -> Step:
    says = say(
        "Vertex {match.giver:v} is matched with vertex {match.taker:v}, which has room. It can "
        "hand over {choices:vertices}, but not the neighbour through which the tree joins the two.",
        match=match,
        choices=[v for _, v in choices],
    )
    overlays, listing = (Overlay("accent", "match", [match]),), partial(_listing, match, choices)
    return Step("show", line, says, fine=True, overlays=overlays, listing=listing)


def _listing(match: Match, choices: Sequence[tuple[float, int]], state: State) -> Listing:
    (taker, giver), rows = match, []
    words = Words(state.instance).for_list([(giver, v) for _, v in choices[:SHOWN]])
    for _, v in choices[:SHOWN]:
        add, remove = [edge(taker, v)], [edge(giver, v)]
        text = words("vertex {taker:v} adopts vertex {v:v}", taker=taker, v=v)
        rows.append(Candidate(text, words.change(add, remove), add, remove))
    return Listing(f"Adoptions, by change in weight ({among(len(rows), len(choices))})", rows)


def adopting(line: int, match: Match, v: int, cost: float) -> Step:
    out, into = edge(match.giver, v), edge(match.taker, v)
    return Step("swap", line, partial(_tell_adoption, match, v, cost), add=(into,), remove=(out,))


def _tell_adoption(match: Match, v: int, cost: float, words: Words) -> str:
    text = (
        "Vertex {match.taker:v} adopts vertex {v:v} from vertex {match.giver:v}: {pair[1]:e} gives "
        "way to {pair[0]:e}. The weight changes by {pair:change}, "
    )
    if cost <= words.instance.costs.length(*match) + TOLERANCE * abs(cost):
        text += "no more than the match's {match:len}."
    else:
        text += "more than the match's {match:len}: these costs break the triangle inequality."
    return words(text, match=match, v=v, pair=(edge(match.taker, v), edge(match.giver, v)))
