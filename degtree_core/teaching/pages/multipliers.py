"""The page on which a student gives multipliers for a tree."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from degtree_core.model.trace import Trace, state_at
from degtree_core.render.legend import Entry
from degtree_core.render.page.document import Page
from degtree_core.render.theme import GRAPH, PENALISED
from degtree_core.teaching.pages import words
from degtree_core.teaching.pages.exercise import graph_data

_LEGEND = (
    Entry("tree", "the tree to prove optimal"),
    Entry(GRAPH, "edge of the graph"),
    Entry(PENALISED, "penalised cost"),
)
_WORDS = {
    "multiplier": "λ at {vertex}",
    "not_a_number": "The multiplier of vertex {vertex} must be a number of 0 or more, such as 2.",
}


def multipliers_page(
    run: Trace, heading: str, task: str, rule: Sequence[str], whose: str, more: Mapping[str, Any]
) -> str:
    """`whose` is HTML, and `more` is the data for the hand-in."""
    page = Page()
    page.styles |= {PENALISED, "focus"}
    graph, remark = graph_data(page, state_at(run, len(run)))
    exercise = {
        "kind": "lower-bound",
        "rule": rule,
        "prompts": words.SAVING | _WORDS | {"task": f"{task} The rule is below."},
        "legend": [entry._asdict() for entry in _LEGEND],
    }
    page.screens.append(
        {"view": {"exercise": page.share(graph | exercise | dict(more)), "remark": remark}}
    )
    return page.html("Homework", heading, whose=whose, identity=json.dumps([whose, more]))
