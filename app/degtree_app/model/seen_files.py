"""Notices when another program has changed a file that this window read or wrote."""

import os
from pathlib import Path

Stamp = tuple[int, int, int] | None


def _stamp(path: Path) -> Stamp:
    """A file's time, size and inode; None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class SeenFiles:
    def __init__(self) -> None:
        self._stamps: dict[str, Stamp] = {}

    def see(self, path: Path) -> None:
        self._stamps[os.path.realpath(path)] = _stamp(path)

    def has_changed(self, path: Path) -> bool:
        """Would saving here replace something that this window has not seen? A file that it never
        opened does not count, since the file dialog asks about that."""
        now = _stamp(path)
        return now is not None and now != self._stamps.get(os.path.realpath(path), now)
