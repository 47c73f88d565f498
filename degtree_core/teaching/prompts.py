"""The prompts that lead a student through a move, in the window and on a page.

A prompt may hold fields in braces, which whoever shows it fills in: `{edge}` is the name of an
edge, `{cost}` its cost as the picture writes it, and `{vertex}` the name of a vertex. The names are
users' text, so all the fields must be filled in one pass.
"""

from typing import Literal, NamedTuple

Asking = Literal["next", "would"]
"""Is the student asked for the algorithm's next move, or for a move that they would make?"""


class MovePrompts(NamedTuple):
    """A prompt for each stage of putting a move together, then the reasons to refuse an edge."""

    leaving: str
    """For the edge that a swap removes."""
    entering: str
    """For the new edge. In a swap, `{edge}` and `{cost}` are those of the leaving edge."""
    other_end: str
    """For the new edge, once one of its ends is picked. It has the same fields."""
    confirm: str
    set_states: str
    no_such_edge: str
    leaving_first: str
    in_tree_already: str
    not_across: str
    finished: str


def move_prompts(
    swaps: bool, edges_drawn: bool, asking: Asking = "next", verb: str = "Click"
) -> MovePrompts:
    """The prompts for an algorithm that swaps edges, or else for one that only adds them.

    With `edges_drawn`, the edges outside the tree are in the picture, so each can be picked
    directly and not only by its two ends. `verb` suits the device, such as "Click" or "Pick".
    """

    def ask_for_new(part: str) -> str:
        if swaps:
            return f"Edge {{edge}} ({{cost}}) leaves. Now {verb.lower()} {part} that enters."
        return f"{verb} {part} that {'is added next' if asking == 'next' else 'you would add'}."

    side = "the shaded component and one outside it" if swaps else "the tree and one outside"
    leaves = "leaves next" if asking == "next" else "you would remove"
    return MovePrompts(
        leaving=f"{verb} the tree edge that {leaves}.",
        entering=ask_for_new("the edge" if edges_drawn else "the two ends of the edge"),
        other_end=ask_for_new("the other end of the edge"),
        confirm="Make this move, or try another edge.",
        set_states="Choose the state of each of these vertices after the swap.",
        no_such_edge=NO_SUCH_EDGE,
        leaving_first="Edge {edge} is not in the tree: pick the leaving edge first.",
        in_tree_already="Edge {edge} is in the tree already.",
        not_across=f"The new edge needs one end in {side}.",
        finished="The tree is finished; Undo takes a move back.",
    )


NO_SUCH_EDGE = "This graph has no edge {edge}."
WHICH_STATE = "Vertex {vertex} has lost the edge {edge}. Which state does it get?"
NEXT_QUESTION = "Go on to the next question."
SKIPPED = "Skipped. This is the algorithm's move."
LAST_QUESTION = "That was the last question. You got {right} of {asked} right."
