"""All that an exercise on a page says, besides the referee's verdicts. Fields are in braces."""

from degtree_core.algorithms.statements import NO_CYCLE
from degtree_core.model.instance import Instance
from degtree_core.model.steps import FULL, LOCKED, OPEN, SEMI_LOCKED
from degtree_core.render import legend
from degtree_core.render.legend import Entry
from degtree_core.render.moment import graph_of
from degtree_core.render.theme import PICKED, PICKED_OUT, PREVIEW, PREVIEW_OUT
from degtree_core.teaching.prompts import move_prompts

HOMEWORK, PRACTICE, WHY_NOT = "homework", "practice", "why-not"
"""The kinds of exercise, which differ in what happens to a move once it is made."""

_ALWAYS = {
    "heading": "Move {number}.",
    "see_rule": "The rule is below.",
    "done": "Finished.",
    "confirm_button": "Make this move",
    "vertex_picked": "Vertex {vertex} is picked. Now pick the other end of the edge.",
    "two_names": "Type the names of two vertices, such as {example}.",
    "ambiguous": "That could be several edges. Put a space between the names, as in {example}.",
    "goes_out": "{edge} out",
    "comes_in": "{edge} in",
    "worked": "{move}, weight {change}",
    "dead_end": (
        "A dead end: no open vertex has an edge to a vertex outside the tree. The algorithm does "
        "not get stuck here, so an earlier move differs from its own. Undo goes back."
    ),
    "vertex": "Vertex {vertex}, degree {degree}",
    "bound": "bound {bound}",
    "joined_to": "joined to {names}",
    "state_of": "State of vertex {vertex}",
}
_ANSWERING = {
    "yours": "Yours: {move}",
    "the_algorithms": "The algorithm's: {move}",
    "try_again": "Try again.",
}
SAVING = {
    "not_saved": "Not saved yet. You can save at any point.",
    "changed_since": "Your answer has changed since you last pressed Save. Save again.",
    "asked_to_save": (
        "Your browser was asked to save {file}. Check that it is among your downloads, and hand in "
        "that file, not this page."
    ),
}
_BY_KIND = {
    HOMEWORK: {
        **SAVING,
        "hand_in": "Save your hand-in, and give that file to your teacher.",
        "leaves_out": "The move that you have begun is left out until you make it.",
        "unfinished": "The tree is not finished.",
        "half_made": (
            "Nothing was saved, because your last move is only half made. Finish it and press "
            "“Make this move”, or press Save again to leave it out."
        ),
    },
    PRACTICE: {
        **_ANSWERING,
        "wrong_states": "The swap is right, but not the states.",
        "goes_on_with": "The page goes on with the algorithm's own choice.",
        "score": "You got {right} of {asked} right at the first try.",
        "first_try": "Right at the first try.",
        "later_try": "Not at the first try.",
    },
    WHY_NOT: {
        **_ANSWERING,
        "heading": "Why not?",
        "confirm_button": "Ask why not",
        "confirm": "Ask about this move, or try another edge.",
        "try_again": "Try another.",
    },
}


def prompts(kind: str, instance: Instance, swaps: bool, drawn: bool, grows: bool) -> dict[str, str]:
    """What an exercise says to the student at each stage of a move. `drawn` says whether every edge
    of the graph is drawn, and `grows` whether edges are added to one tree."""
    noun = instance.costs.noun
    moving = move_prompts(swaps, drawn, "would" if kind == WHY_NOT else "next", "Pick")
    gaps = "" if instance.costs.complete else " A dot is no edge."
    across = moving.not_across if swaps or grows else NO_CYCLE
    own = {
        "measured": f"(Its {noun} is {{cost}}.)",
        "not_across": f"Edge {{edge}} cannot enter. {across}",
        "finished": f"Edge {{edge}} is not needed. {moving.finished}",
        "table": f"{noun.capitalize()}s",
        "table_key": f"The tree's edges are underlined.{gaps}",
    }
    return moving._asdict() | _ALWAYS | own | _BY_KIND[kind]


def legend_of(
    instance: Instance, swaps: bool, locks: bool, drawn: bool, grows: bool
) -> list[dict[str, object]]:
    """An exercise's legend. A `passing` entry is listed only while its style is drawn."""
    always = [legend.entry_of(one) for one in graph_of(instance) if drawn]
    always += [legend.PORTS] if instance.bounds else []
    if grows:
        always += [
            Entry(OPEN, "open: in the tree, with room for an edge"),
            Entry(FULL, "full: at its bound"),
            Entry("plain", "outside the tree"),
        ]
    elif swaps:
        always += [legend.OVER, Entry("plus", "one edge too many")]
    always += [Entry(name, name) for name in (LOCKED, SEMI_LOCKED) if locks]
    passing = [
        *([legend.LEAVES, legend.COMPONENT] if swaps else []),
        legend.ENTERS,
        Entry("candidate", "worth a look"),
        Entry(PICKED_OUT, "your leaving edge"),
        Entry(PICKED, "your pick"),
        Entry(PREVIEW_OUT, "the algorithm removes"),
        Entry(PREVIEW, "the algorithm adds"),
    ]
    return [entry._asdict() | {"passing": entry in passing} for entry in (*always, *passing)]
