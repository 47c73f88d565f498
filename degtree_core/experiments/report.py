"""The files that sum up a study: `means.csv`, `tables.md` and `report.html`."""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from string import Template

import degtree_resources
from degtree_core.experiments.journal import Run, to_csv
from degtree_core.experiments.plan import Series, Study
from degtree_core.experiments.plots import plot
from degtree_core.experiments.summary import MEASURES, Cell, Estimate, Summary, paper_figure
from degtree_core.io.files import write_atomically
from degtree_core.model.algorithm import PAPER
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


def write_report(folder: Path, study: Study, runs: Sequence[Run]) -> None:
    summary = Summary(runs)
    write_atomically(folder / "means.csv", to_csv(summary.means()))
    markdown, sections = [], []
    for series in study.series:
        title, rows = title_of(series), [COLUMNS, *_table(summary, series)]
        lines = ["| " + " | ".join(row) + " |" for row in rows]
        markdown += [
            f"### {title}, n = {series.sizes[-1]}",
            "",
            lines[0],
            "|---" + "|--:" * 8 + "|",
            *lines[1:],
            "",
        ]
        sections += [
            f"<h2>{escape(title)}</h2><h3>At n = {series.sizes[-1]}, "
            f"over {series.count} instances</h3>",
            _html_table([[escape(cell) for cell in row] for row in rows]),
            "<h3>Against n</h3>",
            _html_table([["", *map(escape, VIEWS)], *_plots(summary, series)]),
        ]
    write_atomically(folder / "tables.md", "\n".join(markdown))
    page = Template(degtree_resources.text("templates/report.html"))
    write_atomically(
        folder / "report.html",
        page.substitute(
            runs=f"{len(runs):,}",
            seed=study.seed,
            paper=escape(PAPER),
            sections="\n".join(sections),
        ),
    )


def title_of(series: Series) -> str:
    return f"δ = {series.delta}, {series.instances}" + (
        " (MST above δ)" if series.overloaded else ""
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


def _table(summary: Summary, series: Series) -> Iterator[list[str]]:
    n = series.sizes[-1]
    for name in series.algorithms:
        cell: Cell = series.delta, series.instances, name, n
        row = [name]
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
            elif ours:
                row += [f"{ours.value:.3f}", "" if theirs is None else f"{theirs:.3f}"]
        if name != "mst":
            yield row


def _plots(summary: Summary, series: Series) -> Iterator[list[str]]:
    for name in series.algorithms:
        row = [escape(name)]
        for view, (measure, _) in VIEWS.items():
            ours = curve(summary, series, name, view)
            scene = (
                plot(ours, paper_curve(series, name, view), measure == "seconds") if ours else None
            )
            row.append(to_svg(scene, f"{name}: {view}") if scene else "")
        if name != "mst":
            yield row


def _html_table(rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"

    return (
        "<table>" + line("th", rows[0]) + "".join(line("td", row) for row in rows[1:]) + "</table>"
    )
