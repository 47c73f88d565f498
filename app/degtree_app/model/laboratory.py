"""An experiment that runs beside the window. A thread feeds a pool of processes."""

import threading
from collections.abc import Sequence
from pathlib import Path
from queue import SimpleQueue

from degtree_app.model.signal import Signal
from degtree_core import DegtreeError
from degtree_core.experiments import Study, run_study
from degtree_core.experiments.journal import Run
from degtree_core.experiments.summary import Summary
from degtree_core.processes import ProcessPool


class Laboratory:
    def __init__(self) -> None:
        self.study: Study | None = None
        self.summary = Summary()
        self.done = self.total = 0
        self.message = ""
        self.changed = Signal()
        self._news: SimpleQueue[tuple[Sequence[Run], int, int] | str] = SimpleQueue()
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def running(self) -> bool:
        return self._thread is not None

    def start(self, study: Study, folder: Path) -> None:
        self.study, self.summary, self.done, self.total, self.message = study, Summary(), 0, 0, ""
        self._stop.clear()
        self._thread = threading.Thread(target=self._work, args=(study, folder), daemon=True)
        self._thread.start()
        self.changed.emit()

    def _work(self, study: Study, folder: Path) -> None:
        message, notes = "The experiment failed unexpectedly.", list[str]()
        try:
            with ProcessPool() as pool:
                run_study(
                    study,
                    folder,
                    pool,
                    lambda *news: self._news.put(news),
                    self._stop.is_set,
                    note=notes.append,
                )
            message = f"Done. The report and the CSV files are in {folder}."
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
            else:
                runs, self.done, self.total = news
                self.summary.add(runs)
        self.changed.emit()
