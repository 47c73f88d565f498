"""Homework as Moodle XML: a category, and an embedded-answers (Cloze) question for each student.

A Cloze question is worth the sum of its gaps' weights, so each move is one gap of weight 1, as it
is one mark here. Moodle compares a gap with fixed answers, so it cannot mark on from a student's
own tree: where moves can tie, the question says which one to go on from.
"""

from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from itertools import product, zip_longest
from xml.dom.minidom import Document, Element

from degtree_core.geometry.points import as_pairs
from degtree_core.model.trace import Trace
from degtree_core.render.scene import Scene
from degtree_core.teaching import choices, fairness, marking, rules
from degtree_core.teaching.homework.paper import cost_rows, costs_title, picture
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.tutor import Tutor

PICTURE = "tree.png"
WIDTH, HEIGHT = 520, 480
MOST_ANSWERS = 400
"""Moodle's parser fails on a gap with about 2,000 answers, and then refuses the whole bank."""

TIES = (
    "If several moves are equally good, take the one whose leaving edge comes first, and then "
    "whose entering edge does. Edges go in the table's order of their earlier end, then the later."
)


def moodle_xml(
    category: str, runs: Iterable[tuple[str, Trace]], to_png: Callable[[Scene], bytes]
) -> bytes:
    document = Document()

    def tag(name: str, *children: Element | str, **attributes: str) -> Element:
        made = document.createElement(name)
        for key, value in attributes.items():
            made.setAttribute(key, value)
        for child in children:
            made.appendChild(document.createTextNode(child) if isinstance(child, str) else child)
        return made

    path = tag("category", tag("text", f"$course$/top/{category}"))
    questions = [tag("question", path, type="category")]
    for student, run in runs:
        decisions, text = marking.decisions(run, marking.referee_of(run)), tag("text")
        text.appendChild(document.createCDATASection(_question(run, decisions)))
        drawn = b64encode(to_png(picture(decisions[0].before, WIDTH, HEIGHT))).decode()
        file = tag("file", drawn, path="/", encoding="base64")
        file.setAttribute("name", PICTURE)
        parts = (
            tag("name", tag("text", f"{rules.title_of(run)} for {student}")),
            tag("questiontext", text, file, format="html"),
            tag("generalfeedback", tag("text", ""), format="html"),
            tag("defaultgrade", str(len(decisions))),
            tag("penalty", "0.3333333"),
            tag("hidden", "0"),
        )
        questions.append(tag("question", *parts, type="cloze"))
    document.appendChild(tag("quiz", *questions))
    return document.toprettyxml("  ", encoding="UTF-8")


def _question(run: Trace, decisions: list[Decision]) -> str:
    """The text of one student's question. It leaves out the student's id, in which Moodle would
    read braces as a gap."""
    referee, start = marking.referee_of(run), decisions[0].before
    name = start.instance.label
    edges = ", ".join(f"{name(u)}-{name(v)}" for u, v in sorted(as_pairs(start.edges)))
    described = f"The tree at the start has the edges {edges}." if edges else "The vertices."
    rule = rules.rule_of(run) + ([] if fairness.goes_by_cost(referee, decisions[0]) else [TIES])
    rows = cost_rows(start.instance)
    table = "".join(
        f'<tr><th scope="row">{name(v)}</th>{"".join(f"<td>{cell}</td>" for cell in row)}</tr>'
        for v, row in enumerate(rows, 1)
    )
    head = "".join(f'<th scope="col">{name(u)}</th>' for u in range(len(rows)))
    gaps = "".join(
        f"<p>Move {number}: {_gap(referee, one)}</p>" for number, one in enumerate(decisions, 1)
    )
    return (
        f"<p>Carry out {escape(rules.title_of(run))}.</p>"
        f"<ol>{''.join(f'<li>{escape(line)}</li>' for line in rule)}</ol>"
        f'<p><img src="@@PLUGINFILE@@/{PICTURE}" width="{WIDTH}" alt="{described}"></p>'
        f'<table cellpadding="4"><caption>{costs_title(start.instance)}</caption>'
        f"<tr><td></td>{head}</tr>{table}</table>"
        f"<p>Each move is worth one mark. {_how_to_answer(referee)}</p>{gaps}"
    )


def _how_to_answer(referee: Tutor) -> str:
    if referee.decides != "swap":
        return "Write the edge that enters as <code>x-y</code>, where x and y are its ends."
    text = (
        "Write the edge that leaves, a space, and the edge that enters, as <code>u-v x-y</code>, "
        "where these letters stand for their ends."
    )
    if locks := referee.locks:
        text += (
            " Then write the state of each vertex whose degree fell, in the table's order, as "
            f"in <code>u-v u-y {locks.names[-1]}</code> or "
            f"<code>u-v x-y {locks.names[1]} {locks.names[-1]}</code>."
        )
    return text


def _gap(referee: Tutor, decision: Decision) -> str:
    """The move that the question asks for is accepted in every spelling. So are those that tie
    with it, as far as there is room, with the plainest spellings first."""
    answers = _spellings(referee, decision, decision.move)
    if not fairness.goes_by_cost(referee, decision):  # other variants are free of ties
        moves = choices.possible_moves(referee, decision.before)
        judged = zip(moves, choices.verdicts(referee, decision.before, moves), strict=True)
        ties = [_spellings(referee, decision, move) for move, verdict in judged if verdict.best]
        answers += [text for alike in zip_longest(*ties) for text in alike if text]
    kept = list(dict.fromkeys(answers))[:MOST_ANSWERS]
    return "{1:SHORTANSWER:" + "~".join(f"={text}" for text in kept) + "}"


def _spellings(referee: Tutor, decision: Decision, move: Move) -> list[str]:
    """An edge may be written from either end, and a comma may stand before a space."""
    name, links = decision.before.instance.label, (*move.remove, *move.add)
    parts = [[f"{name(u)}-{name(v)}", f"{name(v)}-{name(u)}"] for u, v in links]
    after = marking.after_move(referee, decision.before, move)
    if referee.locks and after:
        parts += [[referee.locks.due(after, v)] for v in move.lowered]
    return [gap.join(words) for gap in (" ", ", ") for words in product(*parts)]
