"""Homework on paper: a sheet for each student, and the teacher's key, as A4 scenes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from degtree_core.model.instance import Instance
from degtree_core.model.steps import State, Step
from degtree_core.model.trace import Trace, state_at
from degtree_core.model.words import Words, counted
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.moment import NOTHING, Moment
from degtree_core.render.scene import Boxes, Scene, Shape, Strokes, Symbols, Text, text_width, wrap
from degtree_core.render.sheet import DETAILS, Sheet
from degtree_core.render.theme import LIGHT
from degtree_core.render.viewport import Viewport
from degtree_core.teaching import fairness, marking, rules
from degtree_core.teaching.homework import lower_bound
from degtree_core.teaching.marking import Move

WIDTH, HEIGHT, MARGIN = 794, 1123, 56
RIGHT = WIDTH - MARGIN
NO_EDGE = "·"
KEYS_A_PAGE = 3
SPARE_ROWS = 2
"""Rows to spare in the answer table, since a mistake can make a student's run longer."""


def picture(state: State, width: int, height: int, step: Step = NOTHING) -> Scene:
    """A state as the window draws it, with its legend at the foot."""
    positions, moment = state.instance.positions, Moment(state, step)

    def sheet_of(height: float) -> Sheet:
        sheet = Sheet(positions, Viewport.fit(positions, width, height))
        if not sheet.detail.names:  # an exercise needs its names, even where the window drops them
            sheet.detail = [detail for detail in DETAILS if detail.names][-1]
        return sheet

    entries = legend.entries_on(moment, sheet_of(height))
    top = height - legend.lay_out(entries, width, LIGHT)[1]
    drawing, key = (
        Drawing(moment, sheet_of(top), LIGHT),
        legend.lay_out(entries, width, LIGHT, top=top)[0],
    )
    return Scene(width, height, LIGHT.paper, [*drawing.still(), *drawing.moving(), *key])


def printed(instance: Instance) -> Words:
    """Words with the decimals of a sheet: one, or none for whole costs. A teacher's own costs that
    are small, or are written in full, keep their decimals."""
    words = Words(instance)
    if not words.exact and np.median(abs(instance.costs.of(instance.mst))) >= 10:
        words.decimals = 1
    return words


def cost_rows(instance: Instance) -> list[list[str]]:
    """The lower triangle of the table of costs: row v holds those to the vertices before v. All
    are printed, since a slip leads to other trees than the algorithm's."""
    words = printed(instance)
    return [
        [words.figure(cost) if cost < np.inf else NO_EDGE for cost in row[:v]]
        for v, row in enumerate(instance.costs.matrix().tolist())
    ][1:]


def costs_title(instance: Instance) -> str:
    title = f"{instance.costs.noun.capitalize()}s"
    return title if instance.costs.complete else f"{title} ({NO_EDGE} is no edge)"


def title_of(run: Trace) -> str:
    return lower_bound.title_of(run) if lower_bound.is_lower_bound(run) else rules.title_of(run)


def rule_of(run: Trace) -> list[str]:
    return lower_bound.rule_of(run) if lower_bound.is_lower_bound(run) else rules.rule_of(run)


def start_of(run: Trace) -> tuple[State, int]:
    """The picture from which a student starts, and how many marks can be earned."""
    if lower_bound.is_lower_bound(run):
        return state_at(run, len(run)), 1
    decisions = marking.decisions(run, marking.referee_of(run))
    return decisions[0].before, len(decisions)


def sheets(runs: Mapping[str, Trace], kind: str = "Homework") -> Iterator[Scene]:
    for student, run in runs.items():
        (start, marks), instance = start_of(run), run.solution.instance
        shapes = [*_heading(f"{kind}: {title_of(run)}", counted(marks, "mark"))]
        shapes.append(_text(MARGIN, 96, _fitting(f"For {student}", 14), 14))
        y = 126
        for number, paragraph in enumerate(rule_of(run), 1):
            shapes.append(_text(MARGIN, y, f"{number}.", 12))
            for line in wrap(paragraph, 12, RIGHT - MARGIN):
                shapes.append(_text(MARGIN + 20, y, line, 12))
                y += 17
            y += 3
        pitch = min(20, 290 // len(instance))
        foot = HEIGHT - MARGIN - pitch * len(instance)
        room = min(480, foot - y - 40)
        shapes += _moved(picture(start, 410, room).shapes, MARGIN - 14, y)
        shapes += _answer_grid(run, marks, MARGIN + 410, y + 16, room - 40)
        shapes.append(_text(MARGIN, foot - 14, costs_title(instance), 13, bold=True))
        shapes += _cost_table(instance, foot, pitch)
        yield Scene(WIDTH, HEIGHT, LIGHT.paper, shapes)


def _answer_grid(run: Trace, count: int, left: float, top: float, room: float) -> Iterator[Shape]:
    if lower_bound.is_lower_bound(run):
        instance, swaps, columns = run.solution.instance, False, {"Vertex": 44, "Multiplier": 62}
        heads = [_name(instance, v) for v in range(len(instance))]
    else:
        swaps = marking.referee_of(run).decides == "swap"
        columns = {"Move": 44, "Leaves": 62, "Enters": 62} if swaps else {"Move": 44, "Enters": 62}
        if marking.referee_of(run).locks:
            columns["New states"] = 104
        heads = [f"{number}." for number in range(1, count + SPARE_ROWS * swaps + 1)]
    rows = len(heads)
    xs = left + np.cumsum([0, *columns.values()]) * (RIGHT - left) / sum(columns.values())
    ys = top + np.append(0, 24 + np.arange(rows + 1) * min(44, (room - 24) / rows))
    lines = [(x, ys[0], x, ys[-1]) for x in xs] + [(xs[0], y, xs[-1], y) for y in ys]
    yield Strokes(np.array(lines), LIGHT.muted, 0.7)
    for x, title in zip(xs, columns, strict=False):
        yield _text(x + 6, top + 12, title, 11, bold=True)
    for number, head in enumerate(heads, 1):
        yield _text(left + 6, (ys[number] + ys[number + 1]) / 2, head, 11)
    if swaps:
        yield _text(left, ys[-1] + 14, "You may not need every row.", 10)


def _name(instance: Instance, v: int, most: int = 8) -> str:
    label = instance.label(v)
    return label if len(label) <= most else label[: most - 1] + "…"


def _cost_table(instance: Instance, top: float, pitch: float) -> Iterator[Shape]:
    rows = cost_rows(instance)
    across, size = min(52, (RIGHT - MARGIN - 24) / len(rows)), min(12, pitch - 4)
    for v, row in enumerate(rows, 1):
        y, end = top + (v - 0.5) * pitch, MARGIN + 24 + len(row) * across
        rule = np.array([[MARGIN, y + pitch / 2, end, y + pitch / 2]])
        yield Strokes(rule, LIGHT.rule, 0.7)
        yield Text(MARGIN + 18, y, _name(instance, v), size, LIGHT.ink, "end", bold=True)
        for u, cell in enumerate(row, 1):
            yield Text(MARGIN + 24 + u * across, y, cell, size, LIGHT.ink, "end")
        foot = top + (len(rows) + 0.5) * pitch
        yield Text(
            end - size,
            foot,
            _name(instance, v - 1, int(across / size / 0.65)),
            size,
            LIGHT.ink,
            bold=True,
        )


def key(runs: Mapping[str, Trace]) -> Iterator[Scene]:
    """Each student's moves, beside the tree that they end with."""
    students, pitch = list(runs), (HEIGHT - 90 - MARGIN) // KEYS_A_PAGE
    for first in range(0, len(students), KEYS_A_PAGE):
        page = f"final trees and moves · page {first // KEYS_A_PAGE + 1}"
        shapes = [*_heading(f"Key: {title_of(runs[students[0]])}", page)]
        for place, student in enumerate(students[first : first + KEYS_A_PAGE]):
            shapes += _moved(_one_key(student, runs[student]), 0, 98 + place * pitch)
        yield Scene(WIDTH, HEIGHT, LIGHT.paper, shapes)


def _one_key(student: str, run: Trace) -> Iterator[Shape]:
    yield _text(MARGIN, 0, _fitting(student, 15), 14, bold=True)
    yield from _moved(picture(state_at(run, len(run)), 330, 306).shapes, MARGIN - 14, 6)
    left = MARGIN + 330
    if lower_bound.is_lower_bound(run):
        answer = lower_bound.worked(run, lower_bound.whole_answer(run) or {})[1]
        for row, line in enumerate(wrap(f"{answer} Others may be right too.", 12, RIGHT - left)):
            yield _text(left, 28 + 18 * row, line, 12)
        return
    decisions = marking.decisions(run, marking.referee_of(run))
    lines = [(rules.move_in_words(one.move, run), _figures(one.move, run)) for one in decisions]
    swaps = bool(decisions[0].move.remove)
    pitch = min(40 if swaps else 22, 272 / len(lines))
    for number, (move, figures) in enumerate(lines):
        y = 28 + number * pitch
        yield Text(left + 18, y, f"{number + 1}.", 12, LIGHT.ink, "end")
        yield _text(left + 26, y, move, 12)
        x, below = (left + 26, 15) if swaps else (left + 110, 0)
        yield Text(x, y + below, figures, 11, LIGHT.muted, "start")
    if not fairness.goes_by_cost(marking.referee_of(run), decisions[0]):
        advice = "Any other move that is as good by the rule is right too."
        yield _text(left, 32 + len(lines) * pitch, advice, 11)


def _figures(move: Move, run: Trace) -> str:
    return f"weight {printed(run.solution.instance).arithmetic(move.add, move.remove)}"


def _heading(title: str, aside: str) -> Sequence[Shape]:
    return [
        _text(MARGIN, MARGIN, title, 20, bold=True),
        Text(RIGHT, MARGIN + 2, aside, 13, LIGHT.muted, "end"),
        Strokes(np.array([[MARGIN, 76, RIGHT, 76]], dtype=float), LIGHT.ink, 1.0),
    ]


def _text(x: float, y: float, text: str, size: float, bold: bool = False) -> Text:
    return Text(x, y, text, size, LIGHT.ink, "start", bold)


def _fitting(text: str, size: float) -> str:
    while text_width(text, size) > RIGHT - MARGIN:
        text = text[:-2] + "…"
    return text


def _moved(shapes: Iterable[Shape], right: float, down: float) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Text):
            yield shape._replace(x=shape.x + right, y=shape.y + down)
        elif isinstance(shape, Strokes):
            yield shape._replace(segments=shape.segments + np.array([right, down] * 2))
        elif isinstance(shape, Boxes):
            yield shape._replace(boxes=shape.boxes + np.array([right, down, 0, 0]))
        elif isinstance(shape, Symbols):
            yield shape._replace(centres=shape.centres + np.array([right, down]))
