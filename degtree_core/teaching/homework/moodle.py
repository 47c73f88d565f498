"""Homework as Moodle XML: a category, and an embedded-answers (Cloze) question for each student.

Moodle compares each gap with fixed answers, so it cannot mark on from a student's own tree. A
question therefore ends at the first move that has a tie, where it accepts every tied move.
"""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from html import escape
from itertools import product
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from degtree_core.geometry.points import as_pairs
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.render.scene import Scene
from degtree_core.teaching import choices, marking, rules
from degtree_core.teaching.homework.paper import length_rows, picture
from degtree_core.teaching.marking import Move

PICTURE = "tree.png"
WIDTH, HEIGHT = 440, 380


def moodle_xml(runs: Iterable[tuple[str, Trace]], to_png: Callable[[Scene], bytes]) -> bytes:
    quiz = Element("quiz")
    for student, run in runs:
        title = rules.title_of(run)
        if not len(quiz):
            category = SubElement(quiz, "question", type="category")
            _with_text(category, "category", f"$course$/top/degtree: {title}")
        start = marking.decisions(run, marking.referee_of(run))[0].before
        question = SubElement(quiz, "question", type="cloze")
        _with_text(question, "name", f"{title} for {student}")
        text = _with_text(question, "questiontext", _question(run, start), {"format": "html"})
        file = SubElement(text, "file", name=PICTURE, path="/", encoding="base64")
        file.text = b64encode(to_png(picture(start, WIDTH, HEIGHT))).decode()
        _with_text(question, "generalfeedback", "", {"format": "html"})
        SubElement(question, "penalty").text = "0.3333333"
        SubElement(question, "hidden").text = "0"
    indent(quiz)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(quiz, "unicode").encode() + b"\n"


def _with_text(
    parent: Element, tag: str, text: str, attributes: Mapping[str, str] | None = None
) -> Element:
    child = SubElement(parent, tag, dict(attributes or {}))
    SubElement(child, "text").text = text
    return child


def _question(run: Trace, start: State) -> str:
    """The id is not in here, where Moodle would read braces as a gap."""
    edges = ", ".join(f"{u}-{v}" for u, v in sorted(as_pairs(start.edges)))
    described = f"The tree at the start has the edges {edges}." if edges else "The vertices."
    form = (
        "the edge that leaves, a space, and the edge that enters, in the form a-b c-d"
        if edges
        else "the edge that enters, in the form a-b"
    )
    rows = length_rows(start.instance)
    table = "".join(
        f'<tr><th scope="row">{v}</th>{"".join(f"<td>{cell}</td>" for cell in row)}</tr>'
        for v, row in enumerate(rows, 1)
    )
    head = "".join(f'<th scope="col">{u}</th>' for u in range(len(rows)))
    return (
        f"<p>Carry out {escape(rules.title_of(run))}.</p>"
        f"<ol>{''.join(f'<li>{escape(line)}</li>' for line in rules.rule_of(run))}</ol>"
        f'<p><img src="@@PLUGINFILE@@/{PICTURE}" width="{WIDTH}" alt="{described}"></p>'
        f'<table cellpadding="4"><caption>Lengths</caption><tr><td></td>{head}</tr>{table}</table>'
        f"<p>For each move, write {form}, where the letters stand for vertex numbers.</p>"
        + "".join(_gaps(run))
    )


def _gaps(run: Trace) -> Iterator[str]:
    referee = marking.referee_of(run)
    for number, (_, state, move) in enumerate(marking.decisions(run, referee), 1):
        right = [move]
        if run.solution.algorithm == "fls":  # the others' variants are free of ties
            moves = choices.possible_moves(referee, state)
            judged = zip(moves, choices.verdicts(referee, state, moves), strict=True)
            right = [one for one, verdict in judged if verdict.best]
        answers = "~".join(f"={text}" for one in right for text in _spellings(one))
        yield f"<p>Move {number}: {{1:SHORTANSWER:{answers}}}{_lock_gap(run, state, move)}</p>"
        if len(right) > 1:
            return


def _spellings(move: Move) -> list[str]:
    ways = ([f"{u}-{v}", f"{v}-{u}"] for u, v in (*move.remove, *move.add))
    return [" ".join(edges) for edges in product(*ways)]


def _lock_gap(run: Trace, state: State, move: Move) -> str:
    """It names no vertex, which would give the swap away."""
    after = marking.after_move(marking.referee_of(run), state, move)
    if not after or not marking.uses_locks(run):
        return ""
    due = marking.lock_due(after, move.lowered[0])
    options = "~".join(("=" if name == due else "") + name for name in marking.LOCK_STATES)
    return f" The lowest-numbered vertex whose degree fell is then {{1:MULTICHOICE:{options}}}"
