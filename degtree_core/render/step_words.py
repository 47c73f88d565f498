"""The words that stand beside the picture of a step, in the window, on a page or on a slide."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from degtree_core.algorithms.registry import in_titles
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.guarantees import guarantee
from degtree_core.model.instance import Instance
from degtree_core.model.solution import against_mst
from degtree_core.model.steps import Candidate, ForbiddenSwap, Step
from degtree_core.model.trace import Trace, timeline
from degtree_core.model.words import Words, number, say, vertices_of
from degtree_core.proofs import CLAIMS
from degtree_core.render.figure import unfinished
from degtree_core.render.links import Piece, pieces, terms

MEASURES = ("weight", "bottleneck", "excess")


class MeasureWords(NamedTuple):
    """One measure of the tree at a step, such as "Weight", "153.2" and "1.02 × MST"."""

    title: str
    value: str
    note: str


class InequalityWords(NamedTuple):
    """An inequality in three parts, such as "the shortcut A–C", "37.20 ≤ 47.39" and "the detour A →
    B → C"."""

    left: Sequence[Piece] = ()
    figures: str = ""
    right: Sequence[Piece] = ()


def inequality_at(trace: Trace, k: int) -> InequalityWords:
    """What step k of a proof measures. All of it is empty if the step measures nothing."""
    instance, inequality = trace.solution.instance, trace[k - 1].inequality if k else None
    if inequality is None:
        return InequalityWords()
    left, right = (
        pieces(Step("show", 0, name), instance)
        for name in (inequality.left_name, inequality.right_name)
    )
    return InequalityWords(
        left, f" {inequality.sign} ".join(inequality.figures(Words(instance))), right
    )


def unspoilt(step: Step) -> Step:
    """The step before a question, without what would give the answer away: the swap that a lock
    forbids, or the edge that an explaining step points out."""
    if step.fine and step.overlays and not (step.listing or step.cuts):
        overlays = [one for one in step.overlays if one.style != "accent"]
        return replace(step, says="Now comes a move. Which one?", overlays=overlays)
    return replace(step, forbidden=None)


def sentence_at(trace: Trace, k: int, asking: bool = False) -> list[Piece]:
    """The sentence for the picture after k steps, with its vertices, edges and terms picked out.

    While `asking` for the next move, it leaves out what would give that move away.
    """
    instance = trace.solution.instance
    if not k:
        return terms(before_the_run(instance))
    step = unspoilt(trace[k - 1]) if asking else trace[k - 1]
    if k == len(trace) and (trace.stuck or k == 1):  # an ending, or a stored tree, names algorithms
        step = Step(step.kind, step.line, in_titles(step.text))
    return pieces(step, instance)


def forbidden_row(swap: ForbiddenSwap, instance: Instance) -> tuple[Candidate, str]:
    """The row that heads a list of candidates, struck out, and the remark that stands in it."""
    words = Words(instance).for_list([swap.add])
    text = words("{out:e} out, {into:e} in", out=swap.remove, into=swap.add)
    row = Candidate(text, words.change([swap.add], [swap.remove]), [swap.add], [swap.remove])
    return row, "forbidden" + ("" if swap.by is None else words(" by vertex {v:v}", v=swap.by))


def before_the_run(instance: Instance) -> str:
    return f"{vertices_of(instance)}, and no tree yet. Press Play."


def preview_sentence(candidate: Candidate, instance: Instance) -> list[Piece]:
    """The sentence for a candidate move that is drawn on the tree, and not made."""
    move = ("{out:es} would leave and " if candidate.remove else "") + "{into:es} would enter"
    says = say(
        "A preview: " + move + " ({value}). The run itself is unchanged, and Esc goes back.",
        out=candidate.remove,
        into=candidate.add,
        value=candidate.value,
    )
    return pieces(Step("show", 0, says), instance)


def line_at(trace: Trace, k: int) -> str:
    """The line of pseudocode that step k carries out, with its number; "" if it names none."""
    line = trace[k - 1].line if k else 0
    known = 0 < line <= len(trace.pseudocode)
    return f"Line {line}: {trace.pseudocode[line - 1].strip()}" if known else ""


def measure_at(trace: Trace, k: int, measure: str) -> MeasureWords:
    """One of `MEASURES` after k steps."""
    index, solution, title = timeline(trace), trace.solution, measure.capitalize()
    now = float(getattr(index, measure)[k])
    if measure == "excess":
        limit = "bounds" if solution.instance.bounds else f"δ = {solution.delta}"
        return MeasureWords(title, number(now), f"over {limit}")
    value = Words(solution.instance).figure(now) if index.edge_count[k] else "–"
    if part := unfinished(trace, k):
        return MeasureWords("Weight so far" if measure == "weight" else title, value, part)
    return MeasureWords(title, value, against_mst(now, getattr(solution, f"mst_{measure}")))


def guarantee_line(algorithm: Algorithm, trace: Trace) -> str:
    """What the algorithm promised for this run; "" if it promises nothing, or proves optimality.

    A guarantee that has no proof here names its source.
    """
    promises = algorithm.bounded and algorithm.guarantee != "none" and not algorithm.proves
    if not (promises and timeline(trace).ends_feasible):
        return ""
    text = guarantee(algorithm, trace.solution)
    cited = algorithm.citation and algorithm.name not in CLAIMS and not text.startswith("none")
    return f"Guarantee: {text}." + (f" Source: {algorithm.citation}." if cited else "")
