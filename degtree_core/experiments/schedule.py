"""A study made ready to run: its files read, its plugins loaded and its known weights looked up."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import Stopped
from degtree_core.experiments.file_series import FileCase, FileSeries, file_cases
from degtree_core.experiments.isolation import contestants_in
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.known import KnownWeights, known_weight, read_known
from degtree_core.experiments.measuring import AnyCase, Contestant
from degtree_core.experiments.plan import Case, Series, Study, check_run_count, generated_cases
from degtree_core.model.words import listed
from degtree_core.plugins.naming import plugin_files, told_apart

AnySeries = Series | FileSeries


class Schedule:
    """`notes` keeps what `note` was told, for the report."""

    def __init__(
        self,
        study: Study,
        folder: Path,
        note: Callable[[str], object],
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.study, self.folder, self._tell, self._cancelled = study, folder, note, cancelled
        self.notes: list[str] = []
        self.known: KnownWeights = {} if study.known is None else read_known(study.known, self.note)
        paths = plugin_files(study.plugins)
        self._files = {
            series.delta: self._read_files(series)
            for series in study.series
            if isinstance(series, FileSeries)
        }
        self.plugins = self._load_plugins(paths)
        self.total = sum(self.count(one) * len(self.contestants(one)) for one in study.series)
        check_run_count(self.total)
        if study.known is not None:
            self._note_unknown()

    def note(self, text: str) -> None:
        self.notes.append(text)
        self._tell(text)

    def _stop_if_cancelled(self) -> None:
        if self._cancelled():
            raise Stopped("Cancelled before the first run.")

    def _read_files(self, series: FileSeries) -> dict[str, FileCase]:
        cases = {}
        for case in file_cases(series, self.study.seed, self.folder, self.note):
            self._stop_if_cancelled()
            cases[case.name] = case
        return cases

    def _load_plugins(self, paths: list[Path]) -> list[Contestant]:
        def load(path: Path) -> list[Contestant]:
            self._stop_if_cancelled()
            return contestants_in(path, self.study.time_limit, self._cancelled)

        with ThreadPoolExecutor(os.cpu_count()) as threads:
            loaded = [one for several in threads.map(load, paths) for one in several]
        named = told_apart([(Path(one.plugin), one.algorithm) for one in loaded])
        plugins = [one._replace(algorithm=new) for one, new in zip(loaded, named, strict=True)]
        for one in plugins:
            if one.failure:
                self.note(f"Every run of {one.algorithm.name} fails. {one.failure}")
        return plugins

    def _note_unknown(self) -> None:
        for series in self.study.series:
            names = (case.name for case in self.cases(series))
            lacking = [one for one in names if known_weight(self.known, one, series.delta) is None]
            if lacking:
                self.note(
                    f"{self.study.known} has no weight at δ = {series.delta} for {listed(lacking)}."
                    " There the best of this study stands in."
                )

    def count(self, series: AnySeries) -> int:
        """How many instances a series has."""
        if isinstance(series, FileSeries):
            return len(self._files[series.delta])
        return series.count * len(series.sizes)

    def cases(self, series: AnySeries) -> Iterator[AnyCase]:
        if isinstance(series, FileSeries):
            return iter(self._files[series.delta].values())
        return generated_cases(series, self.study.seed)

    def contestants(self, series: AnySeries) -> list[Contestant]:
        limit = self.study.time_limit
        return [Contestant(lookup(name), limit) for name in series.algorithms] + self.plugins

    def origin(self, run: CheckedRun) -> tuple[AnyCase, Contestant] | None:
        """The case and the contestant of a run; None if either is not in this study."""
        for series in self.study.series:
            if (series.delta, series.instances) != (run.delta, run.instances):
                continue
            case: AnyCase | None
            if isinstance(series, FileSeries):
                case = self._files[run.delta].get(run.instance)
            else:
                case = Case(series, run.n, run.number, self.study.seed, series.algorithms)
                case = case if run.n in series.sizes and run.number < series.count else None
            for contestant in self.contestants(series):
                if case and contestant.algorithm.name == run.algorithm:
                    return case, contestant
        return None
