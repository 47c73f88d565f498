"""The part of a study's report that ranks the algorithms of one series and lists their runs."""

import json
from html import escape

from degtree_core.experiments.file_series import FileCase
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.profile import CAPTION, LOOKS, profile
from degtree_core.experiments.schedule import Schedule
from degtree_core.experiments.standings import Standings
from degtree_core.experiments.text_tables import html_table, scrolling
from degtree_core.model.words import number
from degtree_core.render.svg import to_svg
from degtree_core.shell_words import command_line, flags_for

MOST_RUNS_LISTED = 30_000


def ranking_html(standings: Standings, schedule: Schedule) -> str:
    names = standings.algorithms
    groups = [names[start : start + len(LOOKS)] for start in range(0, len(names), len(LOOKS))]
    listed = standings.instances[: MOST_RUNS_LISTED // len(names)]
    cut = f" Only the first {len(listed):,} instances are listed; runs.csv has all."
    return "\n".join(
        [
            "<section><h3>Ranking</h3>",
            html_table([list(map(escape, row)) for row in standings.table()], "ranking"),
            *(f"<p>{escape(remark)}</p>" for remark in standings.remarks()),
            f"<h3>Performance profile</h3><p>{CAPTION}</p>",
            *(
                scrolling(to_svg(profile(standings, some), "Performance profile"))
                for some in groups
            ),
            "<h3>Wins</h3><p>On how many instances the algorithm of a row has a lighter tree than "
            "that of a column, or the only tree. Click a number to list those instances.</p>",
            _wins(standings, listed),
            "<h3>Runs</h3><p>Click a run for how it ended, and for the command that steps through "
            f"it.{cut if len(listed) < len(standings.instances) else ''}</p>",
            '<p class="filter" hidden><span role="status"></span> <button>Show all</button></p>',
            _runs(standings, listed, schedule),
            "</section>",
        ]
    )


def _wins(standings: Standings, listed: list[str]) -> str:
    row_of = {instance: row for row, instance in enumerate(listed)}

    def cell(name: str, rival: str) -> str:
        if not (won := standings.wins(name, rival)):
            return "" if name == rival else "0"
        rows = json.dumps([row_of[one] for one in won if one in row_of], separators=(",", ":"))
        about = escape(f"Where {name} beats {rival}: {len(won):,} of {len(standings.instances):,}.")
        return f'<button data-rows="{rows}" title="{about}">{len(won):,}</button>'

    names = standings.algorithms
    rows = [[escape(name), *(cell(name, rival) for rival in names)] for name in names]
    return html_table([["beats", *map(escape, names)], *rows], "wins")


def _runs(standings: Standings, listed: list[str], schedule: Schedule) -> str:
    def cell(instance: str, name: str) -> str:
        run = standings.runs[instance, name]
        told = escape(run.reason or f"Solved in {run.seconds:.3f} s.")
        return (
            f'<button class="{run.status}" title="{told}" '
            f'data-command="{escape(_command(run, schedule))}">'
            f"{escape(standings.cell(instance, name))}</button>"
        )

    def best(instance: str) -> str:
        if instance not in standings.best:
            return ""
        return number(standings.best[instance]) + (" (known)" * (instance in standings.known))

    names = standings.algorithms
    rows = [[escape(one), best(one), *(cell(one, name) for name in names)] for one in listed]
    return html_table([["instance", "best", *map(escape, names)], *rows], "runs")


def _command(run: CheckedRun, schedule: Schedule) -> str:
    """What opens a run in the window."""
    origin = schedule.origin(run)
    assert origin
    case, contestant = origin
    name = contestant.own_name or run.algorithm
    plugin = ["--plugin", contestant.plugin] if contestant.plugin else []
    options = flags_for(contestant.options(run.seed))
    settings = [*plugin, "-a", name, "-d", str(run.delta), *options]
    if isinstance(case, FileCase):
        return command_line("gui", str(case.path), *flags_for(case.series.reading), *settings)
    generating = "generate", run.instances, "-n", str(run.n), "--seed", str(run.seed)
    return f"{command_line(*generating)} | {command_line('gui', '-', *settings)}"
