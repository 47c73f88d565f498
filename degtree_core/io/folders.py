"""From the files and folders that a user names to a list of files, each with a short name."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from degtree_core.errors import DegtreeError
from degtree_core.io.files import FilePath


def walk(folder: Path) -> Iterator[Path]:
    """The files anywhere in a folder, in order, except hidden ones and such as __pycache__."""
    for inside, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
        yield from (Path(inside, name) for name in sorted(names) if not name.startswith("."))


def files_under(paths: Iterable[FilePath], noun: str, wanted: Callable[[Path], bool]) -> list[Path]:
    """The files named, and the wanted ones in the folders named. No file is listed twice."""
    found: dict[str, Path] = {}
    for path in map(Path, paths):
        if not os.path.lexists(path):
            raise DegtreeError(f"Cannot open {path}: there is no such file or folder.")
        files = list(filter(wanted, walk(path))) if os.path.isdir(path) else [path]  # noqa: PTH112
        if not files:
            raise DegtreeError(f"The folder {path} holds no {noun}.")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def short_names(paths: Sequence[Path]) -> dict[Path, str]:
    """Each file's name, with as many of its folders as it takes to tell it from the others."""
    parts = {path: Path(os.path.abspath(path)).parts for path in paths}  # noqa: PTH100 (keeps links)
    names: dict[Path, str] = {}
    for depth in range(1, max(map(len, parts.values()), default=0) + 1):
        uses = Counter(whole[-depth:] for whole in parts.values())
        for path, whole in parts.items():
            if uses[whole[-depth:]] == 1:
                names.setdefault(path, "/".join(whole[-depth:]))
    return names
