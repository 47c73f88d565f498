"""A generated series against n, beside the paper's figures."""

from collections.abc import Iterator, Sequence
from html import escape

from degtree_core.experiments.plan import Series
from degtree_core.experiments.plots import plot
from degtree_core.experiments.summary import MEASURES, Cell, Estimate, Summary, paper_figure
from degtree_core.render.svg import to_svg

VIEWS = {
    "Weight ÷ MST": ("weight", "mst"),
    "Weight above the optimum, %": ("weight", "optimum"),
    "Bottleneck ÷ MST's": ("bottleneck", "mst"),
    "Bottleneck above the optimum, %": ("bottleneck", "optimum"),
    "Seconds": ("seconds", "mst"),
}
COLUMNS = (
    "algorithm",
    "weight ÷ MST",
    "paper",
    "gap",
    "bottleneck ÷ MST's",
    "paper",
    "gap",
    "seconds",
    "paper",
)


def curve(summary: Summary, series: Series, name: str, view: str) -> dict[int, Estimate]:
    """An algorithm's estimates by n; a gap to the optimum is in per cent."""
    measure, against = VIEWS[view]
    found = {
        n: summary.estimate((series.delta, series.instances, name, n), measure, against)
        for n in series.sizes
    }
    return {
        n: Estimate(100 * (one.value - 1), 100 * one.margin) if against == "optimum" else one
        for n, one in found.items()
        if one and (name, against) != ("mst", "optimum")
    }


def paper_curve(series: Series, name: str, view: str) -> dict[int, float]:
    """The paper's figures by n, where its series is the same as ours."""
    measure, against = VIEWS[view]
    if against != "mst" or series.overloaded != (
        (series.delta, series.instances) == (3, "uniform")
    ):
        return {}
    found = {
        n: paper_figure((series.delta, series.instances, name, n), measure) for n in series.sizes
    }
    return {n: value for n, value in found.items() if value is not None}


def means_table(summary: Summary, series: Series, names: Sequence[str]) -> Iterator[list[str]]:
    """The means at the largest n beside the paper's, under a row of headings."""
    n = series.sizes[-1]
    yield list(COLUMNS)
    for name in names:
        cell: Cell = series.delta, series.instances, name, n
        solved = len(summary.cells.get(cell, ()))
        row = [name if solved == series.count else f"{name} (only {solved} solved)"]
        for view, (measure, against) in VIEWS.items():
            ours, theirs = (
                curve(summary, series, name, view).get(n),
                paper_curve(series, name, view).get(n),
            )
            if against == "optimum":
                row.append(f"{ours.value:.{3 if ours.value < 1 else 1}f}%" if ours else "")
            elif ours and measure in MEASURES:
                digits = 4 if ours.margin < 0.002 else 3
                flag = " †" if summary.differs(cell, measure) else ""
                spread = f" ± {ours.margin:.{digits}f}" if series.count > 1 else ""
                row += [
                    f"{ours.value:.{digits}f}{spread}",
                    "" if theirs is None else f"{theirs:.{digits}f}{flag}",
                ]
            else:
                row += [
                    f"{ours.value:.3f}" if ours else "",
                    "" if theirs is None else f"{theirs:.3f}",
                ]
        if name != "mst":
            yield row


def plots_against_n(summary: Summary, series: Series, names: Sequence[str]) -> Iterator[list[str]]:
    """Rows of HTML: each algorithm's name and a plot for each view, under a row of headings."""
    yield ["", *map(escape, VIEWS)]
    for name in names:
        cells: list[Cell] = [(series.delta, series.instances, name, n) for n in series.sizes]
        solved = sum(len(summary.cells.get(cell, ())) for cell in cells)
        everywhere = solved == series.count * len(cells)
        row = [escape(name if everywhere else f"{name} (only {solved} solved)")]
        for view, (measure, _) in VIEWS.items():
            ours = curve(summary, series, name, view)
            scene = (
                plot(ours, paper_curve(series, name, view), measure == "seconds") if ours else None
            )
            row.append(to_svg(scene, f"{name}: {view}") if scene else "")
        if name != "mst":
            yield row
