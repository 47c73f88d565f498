"""The result line: how good the finished tree is."""

from typing import NamedTuple

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.optimum import Optimum
from degtree_app.model.refusals import ending, none_fits
from degtree_app.model.runner import Runner
from degtree_app.model.session import Session
from degtree_core import ALGORITHMS, DegtreeError, Trace
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.solution import against_mst
from degtree_core.model.trace import timeline
from degtree_core.proofs.links import WhyLink, why_link
from degtree_core.render.step_words import guarantee_line

RESULT_WITHHELD = "The result comes at the end."


class OutcomeView(NamedTuple):
    """While a mode hides the future, the result is withheld and the optimum cannot be overlaid.
    At a projector the result waits for the last step."""

    result: str
    guarantee: str
    can_overlay: bool
    overlaid: bool
    why: bool = False
    """Does a link to the proof follow the guarantee?"""
    guarantee_only: bool = False
    """At a projector, a result that is still to come is given no room."""


def outcome_view(session: Session) -> OutcomeView:
    playground, open_to_view = session.playground, session.mode.allows(Can.SEE_AHEAD)
    trace = playground.runner.trace
    algorithm = playground.catalogue.algorithms.get(trace.solution.algorithm) if trace else None
    reached = playground.playback.disclosed == playground.playback.length
    why = _why(session)
    if algorithm and playground.runner.opened and not algorithm.ratios:
        algorithm = None  # only a run can vouch for its guarantee, and this tree is a file's
    promised = guarantee_line(algorithm, trace) if trace and algorithm else ""
    return OutcomeView(
        _result(playground.runner) if open_to_view and reached else RESULT_WITHHELD,
        promised or (why.remark if why else ""),
        open_to_view,
        open_to_view and session.show_optimum,
        bool(why and (promised or why.remark)),
        guarantee_only=not reached and session.presenting,
    )


def _why(session: Session) -> WhyLink | None:
    runner = session.playground.runner
    trace, algorithm = runner.trace, runner.settings.algorithm
    if session.mode.title or session.mode.replaces_run or not trace or trace.stuck:
        return None
    built_in = ALGORITHMS.get(trace.solution.algorithm) is algorithm
    return why_link(algorithm, trace.solution) if built_in else None


def follow_why(session: Session) -> None:
    """Play the proof that the link beside the guarantee leads to."""
    if not (why := _why(session)):
        raise DegtreeError("No proof goes with what is on show. Learn ▸ Proofs lists them all.")
    commands.prove(session, why.claim)


def _result(runner: Runner) -> str:
    trace, optimum = runner.trace, runner.optimum
    if not trace or isinstance(trace, Demonstration):
        return ""
    solution, objective = trace.solution, optimum.objective
    if trace.stuck:
        return f"Result: {ending(trace)}.{_prospect(optimum, trace)}"
    if not timeline(trace).ends_feasible:
        if not timeline(trace).excess[-1]:
            return "Result: not a spanning tree."
        return f"Result: {'a bound' if solution.instance.bounds else 'δ'} is exceeded."
    figures = (getattr(solution, tree + objective) for tree in ("", "mst_"))
    return f"Result: {objective} {against_mst(*figures)}, {optimum.gap(solution)}."


def _prospect(optimum: Optimum, trace: Trace) -> str:
    """For a heuristic that got stuck, say whether the exact solver has found that a tree exists."""
    if none_fits(trace):
        return ""
    if optimum.none_fits:
        return " No tree fits these bounds: the exact solver has proved it."
    return " A tree does exist: the exact solver has found one." if optimum.best else ""
