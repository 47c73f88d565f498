"""What the algorithm weighs at this step; at the start, what the algorithm is."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from degtree_app.model.playground import Playground
from degtree_app.model.spotlight import Spotlight, subject_of
from degtree_core.model.steps import Candidate, Listing
from degtree_core.model.trace import timeline
from degtree_core.render.step_words import guarantee_line

MOST_ROWS = 40


class CandidatesView(NamedTuple):
    """`rows` are the first of the `listing`, and `more` counts the rest. With `forbidden`
    remarks, of which the first that fits is shown, the first row is the swap that a lock forbids,
    to be struck out. `about` describes the algorithm as a run begins. A run that lists
    candidates at any step `keeps_room`, except that at a projector the result needs the room at
    the last step."""

    listing: Listing | None
    rows: Sequence[Candidate]
    forbidden: Sequence[str]
    more: str
    tip: str
    about: str
    keeps_room: bool


def candidates_view(playground: Playground) -> CandidatesView:
    runner, candidates = playground.runner, playground.candidates
    listing, algorithm = candidates.at(candidates.step), runner.settings.algorithm
    rows, trace = candidates.rows(candidates.step), runner.playback.trace
    forbidden = candidates.forbidden(candidates.step)
    cited = trace is not None and algorithm.citation in guarantee_line(algorithm, trace)
    source = f"\nSource: {algorithm.citation}." if algorithm.citation and not cited else ""
    introducing = not (runner.stored or listing) and runner.playback.position <= 1
    most = len(rows) if rows and rows[0].lights else MOST_ROWS  # a sum is of no use in part
    shows_result = runner.playback.suspense and runner.playback.position == runner.playback.length
    return CandidatesView(
        listing,
        rows[:most],
        forbidden=(forbidden[1], forbidden[1].removeprefix("forbidden ")) if forbidden else (),
        more=f"and {len(rows) - most:,} more" if len(rows) > most else "",
        tip="Click a row to preview it." if rows and rows[0].add else "",
        about=f"{algorithm.title}\n{algorithm.summary}{source}" if introducing else "",
        keeps_room=trace is not None and timeline(trace).weighs and not shows_result,
    )


def emphasis(candidate: Candidate, spotlight: Spotlight) -> Literal["previewed", "lit", ""]:
    """How a row stands out: it is being previewed, or the mouse is on it or on what it names."""
    subject = subject_of(candidate)
    if candidate == spotlight.preview:
        return "previewed"
    hovered = bool(subject.edges) and subject == spotlight.lit
    return "lit" if hovered or subject.mentions(spotlight.pointed) else ""


class RowLook(NamedTuple):
    text: str
    remark: str
    bold: bool
    struck: bool


def row_look(row: Candidate) -> RowLook:
    """A sum and a constraint that was just added are bold, and a dropped one is struck out."""
    is_sum = row.status == "sum"
    struck = row.status in ("dropped", "forbidden")
    unbroken = row.text.replace("–", "–\u2060")
    for sign in "≤×":
        unbroken = unbroken.replace(f" {sign} ", f"\xa0{sign}\xa0")
    return RowLook(
        unbroken if row.lights else row.text,
        "" if is_sum else row.status.replace(", ", ",\n"),
        is_sum or "added" in row.status,
        struck,
    )
