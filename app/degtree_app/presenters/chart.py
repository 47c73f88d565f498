"""The lines that chart a measure over the steps of a run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from degtree_app.model.playback import Playback
from degtree_app.presenters.locks import LETTERS, lock_counts
from degtree_core import Trace
from degtree_core.geometry.points import Flags, Floats
from degtree_core.model.trace import timeline
from degtree_core.model.words import Words, number

LOCK_SETS = "locks"
"""In place of a measure, this charts the sizes of DNLS's sets U, L and S."""

MOST_PLOTTED, FEWEST_STEPS = 400, 8
PADDING = 0.07
"""The share of a chart's width that is left free at each end of the run, for the labels."""


class ChartView(NamedTuple):
    """At most three named lines, each with a value for every position that may be seen, or NaN.

    The first line breaks off wherever `stretch` changes: there the tree was lifted to begin
    another, and nothing got lighter. With `own_series`, the lines are the algorithm's own figures,
    such as its bounds, which are shown nowhere else.
    """

    lines: Mapping[str, Floats]
    stretch: Floats
    own_series: bool = False


def chart_view(playback: Playback, measure: str, objective: str) -> ChartView:
    """The lines for a measure. For its `objective`, an algorithm's own series are charted
    instead."""
    if not (trace := playback.trace):
        return ChartView({}, np.zeros(playback.length + 1))
    index, seen = timeline(trace), slice(playback.disclosed + 1)
    if measure == LOCK_SETS:
        counts = lock_counts(trace)
        sizes = {LETTERS[name]: counts[name][seen].astype(float) for name in counts}
        return ChartView(sizes, np.zeros(playback.length + 1))
    if index.series and measure == objective:
        own = {name: values[seen] for name, values in list(index.series.items())[:2]}
        return ChartView(own, np.zeros(playback.length + 1), own_series=True)
    values = getattr(index, measure).astype(float)
    edges, needed = index.edge_count, len(trace.solution.instance) - 1
    lifted = (edges < needed) & (np.roll(edges, 1) >= needed)
    values[(edges == 0) | lifted] = np.nan
    growing = measure != "excess" and (edges[1:] < needed).any()
    lines = {measure + (" so far" if growing else ""): values[seen]}
    if measure != "excess":
        lines["MST"] = np.full(playback.end + 1, getattr(trace.solution, f"mst_{measure}"))
    return ChartView(lines, np.cumsum(lifted, dtype=float))


class Span(NamedTuple):
    """The positions at the left and the right edge of a chart."""

    left: float
    right: float


Ticks = Sequence[tuple[float, str]]


class ChartPart(NamedTuple):
    """What is drawn of a chart. Each curve is a staircase, with whether each of its points joins
    the next. `heights` are the values at the bottom and the top edge."""

    span: Span
    zoomed: bool
    heights: tuple[float, float]
    curves: Sequence[tuple[Floats, Floats, Flags]]
    step_ticks: Ticks
    value_ticks: Ticks


def chart_part(view: ChartView, playback: Playback, measure: str, wanted: Span | None) -> ChartPart:
    """The whole chart, or the part that is `wanted`, as far as the run has it."""
    end = max(1, playback.end)
    span = whole = Span(-PADDING * end, (1 + PADDING) * end)
    if wanted and (width := max(wanted.right - wanted.left, FEWEST_STEPS)) < end:
        middle = min(max((wanted.left + wanted.right) / 2, 0.43 * width), end - 0.43 * width)
        span = Span(middle - width / 2, middle + width / 2)
    first, last = max(0, int(span.left)), min(end, int(span.right) + 1)
    curves = [
        _staircase(values, first, last, view.stretch if index == 0 else None)
        for index, values in enumerate(view.lines.values())
    ]
    # Close up, the MST's line far below would flatten the one that matters.
    lines = zip(view.lines, curves, strict=True)
    known = np.concatenate(
        [[], *(y for name, (_, y, _) in lines if span is whole or name != "MST")]
    )
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    margin = max((high - low) * 0.25, abs(high) * 1e-4) or 1
    inset = 0.06 * (span.right - span.left)
    labelled = max(0, np.ceil(span.left + inset)), min(end, np.floor(span.right - inset))
    left, right = map(int, (0, end) if span is whole else labelled)
    return ChartPart(
        span,
        span is not whole,
        (low - margin, high + margin),
        curves,
        [(k, f"{k:,}") for k in sorted({left, (left + right) // 2, right})],
        [(one, written(playback.trace, measure, one)) for one in sorted({low, high})],
    )


def _staircase(
    values: Floats, first: int, last: int, stretch: Floats | None
) -> tuple[Floats, Floats, Flags]:
    steps = first + np.flatnonzero(np.isfinite(values[first : last + 1]))
    steps = steps[np.linspace(0, len(steps) - 1, min(len(steps), MOST_PLOTTED)).astype(int)]
    joined = np.ones(max(0, 2 * len(steps) - 1), dtype=bool)
    if stretch is not None:
        joined[1::2] = np.diff(stretch[steps]) == 0
    return np.repeat(steps.astype(float), 2)[1:], np.repeat(values[steps], 2)[:-1], joined


def span_showing(span: Span, position: int) -> Span:
    """The same span if it holds the position; else one as wide, with that in its middle."""
    half = (span.right - span.left) / 2
    return span if span.left <= position <= span.right else Span(position - half, position + half)


def written(trace: Trace | None, measure: str, value: float) -> str:
    """A value of the measure, with as many decimals as the picture uses. A whole number,
    such as a degree, needs none."""
    if not trace or measure == "excess" or float(value).is_integer():
        return number(value)
    return Words(trace.solution.instance).figure(value)


def chart_key(view: ChartView, playback: Playback, measure: str) -> str:
    """Name each line. An algorithm's own series also give their latest values."""
    entries = []
    for dash, (name, values) in zip(("━", "╍", "···"), view.lines.items(), strict=False):
        past = values[: playback.position + 1 if view.own_series else 0]
        latest = [
            written(playback.trace, measure, one) for one in past[np.isfinite(past)][-1:].tolist()
        ]
        entries.append(" ".join([dash, name, *latest]))
    return "    ".join(entries)
