"""A lesson as slides: a slide for each screen, with its answers on the following ones."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase

from degtree_core.cancelling import tracked
from degtree_core.model.instance import printable
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.render import slides
from degtree_core.render.figure import status_of
from degtree_core.render.framing import Framing
from degtree_core.render.moment import Moment
from degtree_core.render.scene import Scene, Shape
from degtree_core.render.slides import FOOT, GAP, HEIGHT, MARGIN, TOP, WIDTH, Paragraph
from degtree_core.render.step_words import line_at, unspoilt
from degtree_core.render.theme import Theme
from degtree_core.teaching import choices, marking, rich_text, rules, staging
from degtree_core.teaching.lessons import Lesson, Question, Screen
from degtree_core.teaching.tutor import Tutor

TEXT_WIDTH, BESIDE_WIDTH = 410, 330
RIGHT_COLUMN = MARGIN + TEXT_WIDTH + GAP
PANES = RIGHT_COLUMN, TOP, WIDTH - MARGIN, HEIGHT - 10
MOST_MOVES = 30
PREDICT = "Work out the next move. It is on the next page, with those that follow it."


def lesson_slides(lesson: Lesson, theme: Theme, framing: Framing) -> Iterator[Scene]:
    count = len(lesson.screens)
    for number, screen in enumerate(tracked(lesson.screens, count, "The export was cancelled."), 1):
        titles = dict.fromkeys(filter(None, (lesson.title, screen.title)))
        heading, place = printable(": ".join(titles)), f"{number} of {count}"
        for answers, words, shapes in _pages(screen, theme, framing):
            column = MARGIN, TOP + 4, MARGIN + TEXT_WIDTH, HEIGHT - 16
            text = slides.text_in(words, column, theme, 21)[0]
            aside = f"answers to {place}" if answers else place
            yield slides.framed(heading, aside, [*shapes, *text], theme)


def _pages(
    screen: Screen, theme: Theme, framing: Framing
) -> Iterator[tuple[bool, list[Paragraph], list[Shape]]]:
    """For each page of a screen: whether it gives answers, its words, and its picture."""
    stage, words = staging.stage(screen), _paragraphs(screen.text)
    framing = framing._replace(lengths=screen.lengths)
    if screen.activity == "predict" and (asked := staging.decisions_asked(screen, stage)):
        yield False, words, _to_predict(screen, stage.panes[0].trace, asked[0], theme, framing)
        ended = stage._replace(step=len(stage.panes[0].trace))
        yield True, _moves(screen, asked), _staged(ended, theme, framing)
        words = []
        if not screen.question:
            return
    if not (question := screen.question):
        yield False, words, _played(screen, stage, theme, framing)
        return
    yield False, [*words, *_asked(question)], _staged(stage, theme, framing)
    right, replies = question.answer - 1, question.replies
    apart = [k for k, reply in enumerate(replies) if k != right and reply.evidence]
    together = [right, *(k for k in range(len(replies)) if k != right and k not in apart)]
    # A reply speaks of its own picture, so one that has a picture gets a page to itself.
    for page in (together, *([k] for k in apart)):
        shown = replies[page[0]].evidence
        picture = staging.stage(shown) if shown else stage
        lengths = (shown or screen).lengths
        yield (
            True,
            _answered(question, page),
            _staged(picture, theme, framing._replace(lengths=lengths)),
        )


def _to_predict(
    screen: Screen, run: Trace, first: marking.Decision, theme: Theme, framing: Framing
) -> list[Shape]:
    """The tree before a decision, with nothing that gives the decision away."""
    moment, referee = (
        slides.moment_shown(run, first.k - 1, framing),
        screen.settings.algorithm.referee,
    )
    moment = moment._replace(step=unspoilt(moment.step), listing=None)
    if screen.lengths and isinstance(referee, Tutor):
        edges = choices.contenders(referee, first.before, None)
        moment = moment._replace(extras=[Overlay("candidate", "worth a look", edges)])
    picture = slides.picture_in(
        run, moment, (RIGHT_COLUMN, TOP, WIDTH - MARGIN, FOOT), theme, framing
    )
    return [picture, *slides.caption([Paragraph(PREDICT)], theme, RIGHT_COLUMN)]


def _played(screen: Screen, stage: staging.Stage, theme: Theme, framing: Framing) -> list[Shape]:
    """The pictures of a screen's run. A slide cannot be played, so a screen that opens at the start
    also shows where it ends."""
    ended = stage._replace(step=len(stage.panes[stage.pacing.leader].trace))
    if stage.step > 1 or ended.step <= 1 or screen.activity not in (None, "optimum"):
        return _staged(stage, theme, framing)
    if len(stage.panes) > 1:
        return _staged(ended, theme, framing)
    [first], [last] = panes_of(stage, framing), panes_of(ended, framing)
    both = [(f"{first[0]}: start", *first[1:]), ("End", *last[1:])]
    return slides.side_by_side(both, PANES, theme, framing)


def _paragraphs(text: str) -> list[Paragraph]:
    return [Paragraph(line, label) for label, line in rich_text.to_lines(text)]


def _inline(text: str) -> str:
    return " ".join(line for _, line in rich_text.to_lines(text, inline=True))


def _letter(index: int) -> str:
    return f"{ascii_uppercase[index] if index < len(ascii_uppercase) else index + 1})"


def _asked(question: Question) -> list[Paragraph]:
    offered = (Paragraph(_inline(text), _letter(k)) for k, text in enumerate(question.choices))
    return [Paragraph(_inline(question.ask), bold=True), *offered]


def _answered(question: Question, picked: Sequence[int]) -> list[Paragraph]:
    right, words = question.answer - 1, [Paragraph(_inline(question.ask), bold=True)]
    for k in picked:
        verdict = f"{'Right' if k == right else 'Wrong'}: {_inline(question.choices[k])}"
        words.append(Paragraph(verdict, _letter(k), bold=True, lit=k == right))
        reasons = _paragraphs(question.replies[k].text)
        words += [one._replace(label=one.label or " ") for one in reasons]
    return words


def _moves(screen: Screen, asked: Sequence[marking.Decision]) -> list[Paragraph]:
    words, lines = Words(screen.instance), []
    for number, (_, _, move) in enumerate(asked[:MOST_MOVES], 1):
        states = [words("; vertex {v:v} {state}", v=v, state=new) for v, new in move.marks.items()]
        lines.append(Paragraph(rules.worked(move, words) + "".join(states), f"{number}."))
    more = [Paragraph(f"and {len(asked) - MOST_MOVES:,} more")] if len(asked) > MOST_MOVES else []
    return [Paragraph(f"The moves of {screen.settings.title}", bold=True), *lines, *more]


def _staged(stage: staging.Stage, theme: Theme, framing: Framing) -> list[Shape]:
    """The part of a slide to the right of the lesson's words."""
    panes, right = panes_of(stage, framing), WIDTH - MARGIN
    if len(panes) > 1:
        return slides.side_by_side(panes, PANES, theme, framing)
    [(title, run, k, moment)] = panes
    shapes: list[Shape] = []
    facts = [Paragraph(f"{title} · {status_of(run, k)}", bold=True)]
    if moment.listing or moment.step.node:
        shapes += slides.beside_picture(
            run, k, moment, (right - BESIDE_WIDTH, TOP, right, FOOT), theme
        )
        right -= BESIDE_WIDTH + GAP
    else:
        facts.append(Paragraph(line_at(run, k)))
    shapes.append(
        slides.picture_in(run, moment, (RIGHT_COLUMN, TOP, right, FOOT - 40), theme, framing)
    )
    shapes += slides.text_in(facts, (RIGHT_COLUMN, FOOT - 40, right, FOOT + 2), theme, 15, 0)[0]
    return shapes + slides.caption([Paragraph(slides.sentence(run, k))], theme, RIGHT_COLUMN)


def panes_of(stage: staging.Stage, framing: Framing) -> list[slides.PaneShown]:
    """What each pane of a stage shows as it opens."""
    shown = []
    for index, (title, run, extras) in enumerate(stage.panes):
        k = stage.position(index)
        moment: Moment = slides.moment_shown(run, k, framing)
        moment = moment._replace(extras=[*moment.extras, *extras(moment.state)])
        shown.append((printable(title), run, k, moment))
    return shown
