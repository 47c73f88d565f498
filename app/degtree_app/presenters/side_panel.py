"""Which parts of the side panel suit what is on show."""

from typing import Literal, NamedTuple

from degtree_app.model.modes.raise_bound import RaiseBound
from degtree_app.model.session import Session
from degtree_core.model.trace import Trace, listing_at, timeline

SidePart = Literal["claim", "bound", "pseudocode", "narration", "candidates", "figures", "outcome"]

PROGRAM_UP_TO = 40


class ClaimView(NamedTuple):
    title: str
    statement: str


def side_parts(session: Session) -> set[SidePart]:
    """At a projector the caption has the narration, and a lesson takes the place of all that is
    not needed to follow it."""
    runner, presenting = session.playground.runner, session.presenting
    beside_page, trace = presenting and session.page is not None, runner.playback.trace
    narration: set[SidePart] = set() if presenting else {"narration"}
    searches = _searches(session)
    calculates = trace is not None and _writes_a_program(trace, _opening_step(session))
    if session.mode.view == "compare":
        return set()
    if isinstance(session.mode, RaiseBound):
        return {"bound", "candidates", *narration}
    if beside_page:
        return {"candidates"} if calculates and not searches else set()
    if runner.claim:
        return {"claim", "pseudocode", *narration}
    figures: set[SidePart] = set() if searches or calculates else {"figures"}
    return {"pseudocode", "candidates", "outcome", *narration, *figures}


def has_room_for_figures(session: Session) -> bool:
    """May a lesson at a projector show the run's figures? Not of a proof, nor in a narrow panel."""
    return not (session.mode.replaces_run or _searches(session) or side_parts(session))


def _searches(session: Session) -> bool:
    trace = session.playground.playback.trace
    return trace is not None and bool(timeline(trace).nodes)


def _opening_step(session: Session) -> int:
    return (session.lesson.shown.step if session.lesson else 1) or 1


def _writes_a_program(trace: Trace, k: int) -> bool:
    """Is the listing at this step one of constraints, rather than of moves?"""
    small = len(trace.solution.instance) <= PROGRAM_UP_TO
    listing = listing_at(trace, k) if small and 0 < k <= len(trace) else None
    return listing is not None and any(row.lights for row in listing.rows)


def claim_view(session: Session) -> ClaimView | None:
    if not (claim := session.playground.runner.claim):
        return None
    return ClaimView(claim.title, f"{claim.statement}\nPremise: {claim.premise}")
