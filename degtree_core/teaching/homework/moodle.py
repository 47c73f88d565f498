"""Homework as Moodle XML: a category, and an embedded-answers (Cloze) question for each student.

A Cloze question is worth the sum of its gaps' weights, so each move is one gap of weight 1, as it
is one mark here. Moodle compares a gap with fixed answers, so it cannot mark on from a student's
own tree: where moves can tie, the question says which one to go on from.
"""

import re
from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from itertools import product, zip_longest
from xml.dom.minidom import Document, Element

from degtree_core.algorithms import statements
from degtree_core.geometry.points import as_pairs
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.render.scene import Scene
from degtree_core.teaching import choices, fairness, marking, rules
from degtree_core.teaching.homework import lower_bound
from degtree_core.teaching.homework.paper import (
    cost_rows,
    costs_title,
    picture,
    rule_of,
    start_of,
    title_of,
)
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
    category: str,
    runs: Iterable[tuple[str, Trace]],
    to_png: Callable[[Scene], bytes],
    may_tie: bool = False,
) -> bytes:
    """A Moodle question bank with one question for each run. `may_tie` says that costs may tie in
    these runs, as they can on a teacher's own instance."""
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
        (start, marks), text = start_of(run), tag("text")
        if essay := lower_bound.is_lower_bound(run):
            answer = lower_bound.worked(run, lower_bound.whole_answer(run) or {})[1]
            asked = _setting(start, lower_bound.TASK, rule_of(run))
            more = [tag("graderinfo", tag("text", escape(answer)), format="html")]
        else:
            (asked, marks), more = _question(run, may_tie), []
        text.appendChild(document.createCDATASection(asked))
        drawn = b64encode(to_png(picture(start, WIDTH, HEIGHT))).decode()
        file = tag("file", drawn, path="/", encoding="base64")
        file.setAttribute("name", PICTURE)
        parts = (
            tag("name", tag("text", f"{title_of(run)} for {student}")),
            tag("questiontext", text, file, format="html"),
            tag("generalfeedback", tag("text", ""), format="html"),
            tag("defaultgrade", str(marks)),
            tag("penalty", "0.3333333"),
            tag("hidden", "0"),
        )
        questions.append(tag("question", *parts, *more, type="essay" if essay else "cloze"))
    document.appendChild(tag("quiz", *questions))
    return document.toprettyxml("  ", encoding="UTF-8")


def _plain(text: str) -> str:
    """A teacher's text as HTML, in which Moodle can find no gap."""
    return escape(text).replace("{", "&#123;").replace("}", "&#125;")


def _setting(start: State, task: str, rule: list[str]) -> str:
    """The task, the rule, the picture and the table of costs. It leaves out the student's id."""

    def name(v: int) -> str:
        return _plain(start.instance.label(v))

    edges = ", ".join(f"{name(u)}-{name(v)}" for u, v in sorted(as_pairs(start.edges)))
    described = f"The tree at the start has the edges {edges}." if edges else "The vertices."
    rows = cost_rows(start.instance)
    table = "".join(
        f'<tr><th scope="row">{name(v)}</th>{"".join(f"<td>{cell}</td>" for cell in row)}</tr>'
        for v, row in enumerate(rows, 1)
    )
    head = "".join(f'<th scope="col">{name(u)}</th>' for u in range(len(rows)))
    return (
        f"<p>{_plain(task)}</p><ol>{''.join(f'<li>{_plain(line)}</li>' for line in rule)}</ol>"
        f'<p><img src="@@PLUGINFILE@@/{PICTURE}" width="{WIDTH}" alt="{described}"></p>'
        f'<table cellpadding="4"><caption>{costs_title(start.instance)}</caption>'
        f"<tr><td></td>{head}</tr>{table}</table>"
    )


def _question(run: Trace, may_tie: bool) -> tuple[str, int]:
    """The text of one student's question, and how many gaps it has."""
    referee = marking.referee_of(run)
    decisions, rule = marking.decisions(run, referee), rules.rule_of(run)
    ties = not fairness.goes_by_cost(referee, decisions[0])
    if ties := ties or (may_tie and bool(fairness.first_near_tie(run))):
        decisions = _first_in_order(referee, decisions)
        rule = [TIES if line == statements.TIES else line for line in rule]
    gaps = "".join(
        f"<p>Move {number}: {_gap(referee, one, ties)}</p>"
        for number, one in enumerate(decisions, 1)
    )
    setting = _setting(decisions[0].before, f"Carry out {rules.title_of(run)}.", rule)
    asked = f"<p>Each move is worth one mark. {_how_to_answer(referee)}</p>"
    return setting + asked + gaps, len(decisions)


def _right_moves(referee: Tutor, state: State) -> list[Move]:
    moves = choices.possible_moves(referee, state)
    judged = zip(moves, choices.verdicts(referee, state, moves), strict=True)
    return [move for move, verdict in judged if verdict.best]


def _first_in_order(referee: Tutor, decisions: list[Decision]) -> list[Decision]:
    """The run of a student who settles every tie as the question says, for as many moves as the
    algorithm's own."""
    found, state = [], decisions[0].before
    for decision in decisions:
        if marking.is_finished(referee, state) or not (right := _right_moves(referee, state)):
            break
        move = min(right, key=lambda move: (move.remove, move.add))
        found.append(Decision(decision.k, state, move))
        state = marking.carried_out(referee, state, move)
    return found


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


def _gap(referee: Tutor, decision: Decision, may_tie: bool) -> str:
    """The move that the question asks for is accepted in every spelling. So are those that tie
    with it, as far as there is room, with the plainest spellings first."""
    answers = _spellings(referee, decision, decision.move)
    if may_tie:
        ties = [
            _spellings(referee, decision, one) for one in _right_moves(referee, decision.before)
        ]
        answers += [text for alike in zip_longest(*ties) for text in alike if text]
    kept = list(dict.fromkeys(answers))[:MOST_ANSWERS]
    return "{1:SHORTANSWER:" + "~".join(f"={_literal(text)}" for text in kept) + "}"


def _literal(answer: str) -> str:
    """An answer in which none of the characters of a vertex's name means anything to Moodle."""
    return re.sub(r'[}#~/"\\*]', r"\\\g<0>", escape(answer, quote=False))


def _spellings(referee: Tutor, decision: Decision, move: Move) -> list[str]:
    """An edge may be written from either end, and a comma may stand before a space."""
    name, links = decision.before.instance.label, (*move.remove, *move.add)
    parts = [[f"{name(u)}-{name(v)}", f"{name(v)}-{name(u)}"] for u, v in links]
    after = marking.after_move(referee, decision.before, move)
    if referee.locks and after:
        parts += [[referee.locks.due(after, v)] for v in move.lowered]
    return [gap.join(words) for gap in (" ", ", ") for words in product(*parts)]
