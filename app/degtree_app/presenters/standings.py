"""A study's runs as a table, narrowed to the instances that one algorithm wins from another."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_core.algorithms.registry import in_titles
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.standings import Standings
from degtree_core.model.words import counted, number


class RunsView(NamedTuple):
    """A row for each instance, and a column for the best weight and for each algorithm."""

    standings: Standings
    instances: Sequence[str]
    algorithms: Sequence[str]
    summary: str

    @property
    def headings(self) -> list[str]:
        return ["best", *map(self.standings.title, self.algorithms)]

    def reason(self, row: int, column: int) -> str:
        """Why a run is not solved."""
        run = self.run(row, column)
        return in_titles(run.reason) if run else ""

    def run(self, row: int, column: int) -> CheckedRun | None:
        if not column:
            return None
        return self.standings.runs.get((self.instances[row], self.algorithms[column - 1]))

    def text(self, row: int, column: int) -> str:
        instance, standings = self.instances[row], self.standings
        if column:
            return standings.cell(instance, self.algorithms[column - 1])
        return number(standings.best[instance]) if instance in standings.best else ""


def runs_view(standings: Standings, winner: str = "", loser: str = "") -> RunsView:
    """The instances on which `winner` beats `loser`, which are titles; all of them unless both are
    given."""
    named = {standings.title(name): name for name in standings.algorithms}
    if winner == loser or not {winner, loser} <= set(named):
        hint = "Click a run to step through it." if standings.runs else "There are no runs yet."
        return RunsView(standings, standings.instances, standings.algorithms, hint)
    pair = named[winner], named[loser]
    won, lost = standings.wins(*pair), standings.wins(*reversed(pair))
    summary = (
        f"{winner} wins on {counted(len(won), 'instance')}, listed here. {loser} wins on "
        f"{len(lost):,}, and neither on {len(standings.instances) - len(won) - len(lost):,}."
    )
    return RunsView(standings, won, pair, summary)
