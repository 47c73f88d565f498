"""A series on the user's own files, in place of generated instances."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from degtree_core import io
from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError, brief, worded
from degtree_core.experiments.checking import algorithm_names, path_list, settle
from degtree_core.experiments.known import is_known_table
from degtree_core.io.documents import instance_of
from degtree_core.io.files import FilePath, read_bytes
from degtree_core.io.folders import files_under, short_names
from degtree_core.model.instance import Instance, printable
from degtree_core.model.words import listed
from degtree_core.running import check_fit, checked_delta
from degtree_core.shell_words import as_flags

FOR_ANY_COSTS = ("dnls", "fls", "fwls", "fwls-b", "bcls", "prim", "rpm")
"""The paper's algorithms that take every kind of costs, and end by themselves."""

NO_INSTANCES = (".py", ".md", ".pdf", ".png", ".html", ".tex", ".toml")
"""In a folder, files with these endings are passed over."""


@dataclass(frozen=True)
class FileSeries:
    """Some algorithms at one δ, on instances from files.

    Args:
        delta: The degree bound.
        files: Files in any format that `load` reads, or folders of them.
        algorithms: Names from `ALGORITHMS`. It may be empty if the study has plugins. By default,
            the paper's that take any costs, except `mhc`.
        reading: Keywords of `load` for all the files, such as `{"metric": "rounded"}`.

    >>> FileSeries(3, ["benchmarks"], ["dnls", "polish"]).algorithms
    ('dnls', 'polish')
    """

    delta: int
    files: Sequence[FilePath]
    algorithms: Sequence[str] = FOR_ANY_COSTS
    reading: Mapping[str, Any] = field(default_factory=dict)

    instances: ClassVar[str] = "files"
    """What stands for the kind of instance in the results."""

    def __post_init__(self) -> None:
        delta, names = checked_delta(self.delta), algorithm_names(self.algorithms)
        if not (files := path_list(self.files, "files")):
            raise DegtreeError("A series of files needs a file or a folder.")
        for name in names:
            check_fit(lookup(name), 1, delta)
        try:
            io.ReadOptions(**self.reading)
        except TypeError:
            raise DegtreeError(
                f"reading takes keywords of load, not {brief(self.reading)}."
            ) from None
        settle(self, delta=delta, files=files, algorithms=tuple(names), reading=dict(self.reading))


class FileCase(NamedTuple):
    """One file of a series. `digest` changes with its content, and with how it is read."""

    series: FileSeries
    path: Path
    name: str
    n: int
    digest: str
    seed: int
    number: int = 0

    def instance(self) -> Instance:
        return instance_of(_read(self.path, self.series).document)


def _read(path: Path, series: FileSeries) -> io.Reading:
    return io.read_file(path, io.ReadOptions(**series.reading))


def digest_of(path: Path, *more: object) -> str:
    return hashlib.sha256(read_bytes(path) + repr(more).encode()).hexdigest()[:16]


def file_cases(
    series: FileSeries, seed: int, results: Path, note: Callable[[str], object]
) -> Iterator[FileCase]:
    """Read each file once, so that what is wrong or assumed is told before any run.

    A file that was named must be readable. One that is only in a named folder is left out with a
    note. The folder of `results` is passed over.
    """
    own = Path(os.path.realpath(results))

    def may_be_instance(path: Path) -> bool:
        is_result = own in Path(os.path.realpath(path)).parents
        return not (is_result or path.suffix.lower() in NO_INSTANCES or is_known_table(path))

    paths = files_under(series.files, "instance", may_be_instance)
    names, named, found = short_names(paths), set(map(Path, series.files)), False
    assumed: dict[str, list[str]] = {}
    for path in paths:
        name = printable(names[path])
        try:
            reading = _read(path, series)
        except DegtreeError as error:
            if path in named:
                raise
            note(f"{name} is left out. {worded(error, as_flags)}")
            continue
        for remark in reading.notes:
            assumed.setdefault(remark.worded(as_flags), []).append(name)
        digest, found = digest_of(path, sorted(series.reading.items())), True
        n = len(instance_of(reading.document))
        yield FileCase(series, path.absolute(), name, n, digest, seed)
    for text, files in assumed.items():
        note(f"{listed(files)}: {text}")
    if not found:
        raise DegtreeError("None of the files holds an instance.")
