"""The files that sum up a study: `means.csv`, `tables.md`, `tables.tex` and `report.html`."""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from string import Template

import degtree_resources
from degtree_core.experiments.by_size import means_table, plots_against_n
from degtree_core.experiments.journal import CheckedRun, to_csv
from degtree_core.experiments.plan import Series
from degtree_core.experiments.ranking_html import ranking_html
from degtree_core.experiments.schedule import AnySeries, Schedule
from degtree_core.experiments.standings import Standings
from degtree_core.experiments.summary import Summary
from degtree_core.experiments.text_tables import (
    html_table,
    latex_table,
    markdown_table,
    markdown_text,
)
from degtree_core.io.files import write_atomically
from degtree_core.model.algorithm import PAPER
from degtree_core.model.words import counted

ABOUT_MEANS = (
    "<p>A ratio is the mean of a measure over the mean of the MST's. The gap is the same ratio to "
    "the optimum, less 1; it appears when <code>exact</code> or <code>exact-b</code> was run. ± "
    "and the bars are 95% confidence intervals. † marks a figure of the paper that differs from "
    "ours by more than sampling noise. An algorithm that did not solve every instance has means "
    "over those that it solved.</p>"
)
ABOUT_PLOTS = (
    '<p><span style="color:#0072B2">● Solid lines</span> are this experiment. '
    '<span style="color:#A84400">▲ Dashed lines</span> and the “paper” columns are the results of '
    f"{escape(PAPER)}. Its times were taken on another machine, and it gives them to the "
    "millisecond.</p>"
)


def title_of(series: AnySeries) -> str:
    overloaded = isinstance(series, Series) and series.overloaded
    return f"δ = {series.delta}, {series.instances}" + (" (MST above δ)" if overloaded else "")


def standings_of(
    schedule: Schedule,
    series: AnySeries,
    runs: Iterable[CheckedRun],
    title: Callable[[str], str] = str,
) -> Standings:
    own = (run for run in runs if (run.delta, run.instances) == (series.delta, series.instances))
    return Standings(own, schedule.known, title)


def write_report(schedule: Schedule, runs: Sequence[CheckedRun], version: int) -> None:
    summary, folder = Summary(runs), schedule.folder
    markdown, latex, html = [], [], [_notes_html(schedule.notes)]
    for series in schedule.study.series:
        title, standings = title_of(series), standings_of(schedule, series, runs)
        html.append(f"<h2>{escape(title)}</h2>")
        if standings.algorithms:
            rows, remarks = standings.table(), standings.remarks()
            markdown += [
                f"### {title}: ranking",
                markdown_table(rows),
                *map(markdown_text, remarks),
            ]
            latex.append(latex_table(rows, " ".join([f"{title}.", *remarks])))
            html.append(ranking_html(standings, schedule))
        if isinstance(series, Series):
            names = [one.algorithm.name for one in schedule.contestants(series)]
            rows, n = list(means_table(summary, series, names)), series.sizes[-1]
            markdown += [f"### {title}, n = {n}", markdown_table(rows)]
            latex.append(latex_table(rows, f"{title}, n = {n}."))
            html += [
                f"<h3>At n = {n}, over {series.count} instances</h3>{ABOUT_MEANS}",
                html_table([list(map(escape, row)) for row in rows]),
                f"<h3>Against n</h3>{ABOUT_PLOTS}",
                html_table(list(plots_against_n(summary, series, names))),
            ]
    page = Template(degtree_resources.text("templates/report.html")).substitute(
        runs=f"{len(runs):,}",
        seed=schedule.study.seed,
        sections="\n".join(html),
        script=degtree_resources.text("templates/report.js"),
    )
    write_atomically(folder / "means.csv", to_csv(summary.means(counted=version > 1)))
    write_atomically(folder / "tables.md", "\n\n".join(markdown) + "\n")
    write_atomically(folder / "tables.tex", "\n\n".join(latex) + "\n")
    write_atomically(folder / "report.html", page)


def _notes_html(notes: Sequence[str]) -> str:
    """Many notes are folded away, so that the ranking comes first."""
    if not notes:
        return ""
    about = f"<summary>{counted(len(notes), 'note')} on what was read and run</summary>"
    said = "".join(f"<p>{escape(note)}</p>" for note in notes)
    return f"<details{' open' if len(notes) < 3 else ''}>{about}{said}</details>"
