"""The file of marks. Grading again never destroys the marks that it replaces."""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from degtree_core.io.files import read_bytes, write_atomically


def is_marks_file(path: Path) -> bool:
    """Does it start with the headings that `grade` writes, perhaps as a spreadsheet saves them?"""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                headings = file.readline(200)
            return all(word in headings for word in (b"student", b"score", b"out_of")) and (
                b"{" not in headings
            )
    return False


def write_marks(path: Path, text: str) -> list[str]:
    """Returns a note if a file of that name held something else, of which a copy is kept."""
    old = read_bytes(path, to_update=True) if path.is_file() else b""
    notes = []
    if old and old != text.encode():
        names = (path.with_stem(f"{path.stem}-earlier-{number}") for number in count(1))
        copy = next(name for name in names if not os.path.lexists(name))
        write_atomically(copy, old)
        notes.append(f"{path} held other marks. A copy of those is kept in {copy}.")
    write_atomically(path, text)
    return notes
