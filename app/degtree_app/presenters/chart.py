"""The lines that chart a measure over the steps of a run."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from degtree_app.model.playback import Playback
from degtree_core import Trace
from degtree_core.geometry.points import Floats
from degtree_core.model.trace import timeline
from degtree_core.model.words import Words, number


class ChartView(NamedTuple):
    """At most two named lines, each with a value for every position that may be seen, or NaN.

    The first line breaks off wherever `stretch` changes: there the tree was lifted to begin
    another, and nothing got lighter. With `own_series`, the lines are the algorithm's own figures,
    such as its bounds, which are shown nowhere else.
    """

    lines: Mapping[str, Floats]
    stretch: Floats
    own_series: bool = False


def chart_view(playback: Playback, measure: str, objective: str) -> ChartView:
    """An algorithm's own series take the place of the measure that is its `objective`."""
    if not (trace := playback.trace):
        return ChartView({}, np.zeros(playback.length + 1))
    index, seen = timeline(trace), slice(playback.disclosed + 1)
    if index.series and measure == objective:
        own = {name: values[seen] for name, values in list(index.series.items())[:2]}
        return ChartView(own, np.zeros(playback.length + 1), own_series=True)
    values = getattr(index, measure).astype(float)
    counts, needed = index.edge_count, len(trace.solution.instance) - 1
    lifted = (counts < needed) & (np.roll(counts, 1) >= needed)
    values[(counts == 0) | lifted] = np.nan
    growing = measure != "excess" and (counts[1:] < needed).any()
    lines = {measure + (" so far" if growing else ""): values[seen]}
    if measure != "excess":
        lines["MST"] = np.full(playback.end + 1, getattr(trace.solution, f"mst_{measure}"))
    return ChartView(lines, np.cumsum(lifted, dtype=float))


def written(trace: Trace | None, measure: str, value: float) -> str:
    """A value of the measure, with as many decimals as the picture uses. A whole number,
    such as a degree, needs none."""
    if not trace or measure == "excess" or float(value).is_integer():
        return number(value)
    return Words(trace.solution.instance).figure(value)


def chart_key(view: ChartView, playback: Playback, measure: str) -> str:
    """Name each line. An algorithm's own series also give their latest values."""
    entries = []
    for dash, (name, values) in zip("━╍", view.lines.items(), strict=False):
        past = values[: playback.position + 1 if view.own_series else 0]
        latest = [
            written(playback.trace, measure, one) for one in past[np.isfinite(past)][-1:].tolist()
        ]
        entries.append(" ".join([dash, name, *latest]))
    return "    ".join(entries)
