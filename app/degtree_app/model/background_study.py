"""An experiment that runs beside the window. A thread feeds a pool of processes."""

import threading
from collections.abc import Sequence
from pathlib import Path
from queue import SimpleQueue

from degtree_app.model.signal import Signal
from degtree_core import ALGORITHMS, DegtreeError
from degtree_core.experiments import Study
from degtree_core.experiments.journal import CheckedRun, Run
from degtree_core.experiments.report import standings_of
from degtree_core.experiments.runner import run_schedule
from degtree_core.experiments.schedule import AnySeries, Schedule
from degtree_core.experiments.standings import Standings
from degtree_core.experiments.summary import Summary
from degtree_core.model.words import counted
from degtree_core.processes import ProcessPool

LONGEST_NOTES = 240

Batch = tuple[Sequence[Run | CheckedRun], int, int]
"""A report from the experiment: the newly finished runs, the number done so far, and the total."""


def _title(name: str) -> str:
    return ALGORITHMS[name].title if name in ALGORITHMS else name


class BackgroundStudy:
    def __init__(self) -> None:
        self.study: Study | None = None
        self.schedule: Schedule | None = None
        """The runs to be made, known once the study's files are read and its plugins loaded."""
        self.summary = Summary()
        self.done = self.total = 0
        self.message = ""
        self.changed = Signal()
        self._news: SimpleQueue[Schedule | Batch | str] = SimpleQueue()
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def running(self) -> bool:
        return self._thread is not None

    @property
    def plugin_names(self) -> list[str]:
        return [one.algorithm.name for one in self.schedule.plugins] if self.schedule else []

    def standings(self, series: AnySeries) -> Standings:
        if self.schedule is None:
            return Standings((), {})
        return standings_of(self.schedule, series, self.summary.runs, _title)

    def start(self, study: Study, folder: Path) -> None:
        self.study, self.summary, self.done, self.total, self.message = study, Summary(), 0, 0, ""
        self.schedule = None
        self._stop.clear()
        self._thread = threading.Thread(target=self._work, args=(study, folder), daemon=True)
        self._thread.start()
        self.changed.emit()

    def _work(self, study: Study, folder: Path) -> None:
        message, notes = "The experiment failed unexpectedly.", list[str]()
        try:
            schedule = Schedule(study, folder, notes.append, self._stop.is_set)
            self._news.put(schedule)
            with ProcessPool() as pool:
                run_schedule(schedule, pool, lambda *news: self._news.put(news), self._stop.is_set)
            message = f"Done. The report and the CSV files are in {folder}."
            if len(" ".join(notes)) > LONGEST_NOTES:
                notes = [f"The report has {counted(len(notes), 'note')} on what was read and run."]
        except DegtreeError as error:
            message = str(error)
        finally:
            self._news.put(" ".join([*notes, message]))

    def cancel(self) -> None:
        self._stop.set()

    def close(self) -> None:
        self.cancel()
        if self._thread:
            self._thread.join()

    def poll(self) -> None:
        if self._news.empty():
            return
        while not self._news.empty():
            news = self._news.get()
            if isinstance(news, str):
                self.message, self._thread = news, None
            elif isinstance(news, Schedule):
                self.schedule = news
            else:
                runs, self.done, self.total = news
                self.summary.add(runs)
        self.changed.emit()
