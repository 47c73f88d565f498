"""The words under each picture when runs are compared."""

from degtree_app.model.comparison import Comparison
from degtree_app.model.refusals import ending
from degtree_app.presenters.outcome import RESULT_WITHHELD
from degtree_core.algorithms.registry import in_titles
from degtree_core.model.steps import Step
from degtree_core.model.words import Words


def pane_result(comparison: Comparison, index: int) -> str:
    """How a pane's run ends."""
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
    return f"Step {comparison.position(index):,} of {len(trace):,}. {text}"
