"""The words under each picture when runs are compared."""

from degtree_app.model.comparison import Comparison
from degtree_app.model.refusals import ending
from degtree_app.model.session import Session
from degtree_app.presenters.outcome import RESULT_WITHHELD
from degtree_core.algorithms.registry import in_titles
from degtree_core.model.steps import Step
from degtree_core.model.trace import timeline
from degtree_core.model.words import Words


def pane_heading(session: Session, index: int) -> str:
    """At a projector, the name that takes the place of a pane's controls until Edit is pressed."""
    algorithm, delta, _ = session.playground.comparison.panes[index]
    fixed = session.presenting and not session.edit_while_presenting
    return f"{algorithm.title}, δ\xa0=\xa0{delta}" if fixed else ""


def pane_result(comparison: Comparison, index: int) -> str:
    """The line that gives the result of a pane's run."""
    trace = comparison.results[index]
    if isinstance(trace, str):
        return "No tree." if trace else "Running…"
    if comparison.playback.disclosed < comparison.playback.length:
        return RESULT_WITHHELD
    if trace.stuck:
        return f"Result: {ending(trace)}."
    words, objective = Words(trace.solution.instance), comparison.panes[index].algorithm.objective
    figures = [
        f"{name} {words.figure(getattr(trace.solution, name))}"
        + (f" ({comparison.gap(index)})" if name == objective else "")
        for name in ("weight", "bottleneck")
    ]
    return f"Result: {', '.join(figures)}"


def pane_sentence(comparison: Comparison, index: int, step: Step) -> str:
    """The sentence of the step that a pane shows, or why the pane has no run."""
    trace = comparison.results[index]
    if isinstance(trace, str):
        return in_titles(trace)
    text = in_titles(step.text) if step.text == trace.stuck else step.text
    k, referee = comparison.position(index), comparison.panes[index].algorithm.referee
    # A decision's turn begins with the step before it, which lists the candidates.
    count = timeline(trace).of_kind(referee.decides).searchsorted(k + 1, "right") if referee else 0
    decision = f", decision {count:,}" if count and k < len(trace) else ""
    return f"Step {k:,} of {len(trace):,}{decision}. {text}"


def pane_options(comparison: Comparison, index: int) -> str:
    """The options that the user has set in a pane, such as "Root: 3. "; or else nothing."""
    (algorithm, _, options), trace = comparison.panes[index], comparison.results[index]
    parts = []
    for option in algorithm.options:
        value = options.get(option.name, option.default)
        if value != option.default and not isinstance(trace, str):
            shown = {"table": "edited", "bool": "on" if value else "off"}.get(option.kind, value)
            name = trace.solution.instance.label(value) if option.kind == "vertex" else shown
            parts.append(f"{option.title}: {name}. ")
    return "".join(parts)
