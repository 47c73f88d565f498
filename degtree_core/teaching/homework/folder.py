"""A homework's folder. Writing it again never destroys a file: what differs is set aside."""

import os
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from degtree_core.errors import DegtreeError
from degtree_core.io.files import cannot_save, make_folder, read_bytes, write_atomically
from degtree_core.model.words import counted
from degtree_core.teaching.homework.assignment import FILE, Homework, file_stem, read_homework
from degtree_core.teaching.homework.feedback import SUMMARY
from degtree_core.teaching.homework.grading import FEEDBACK

PAGES = "students"


def page_of(student: str) -> str:
    return f"{PAGES}/{file_stem(student)}.html"


def check(folder: Path) -> None:
    """Fail now, before the variants are made, where writing is sure to fail later."""
    there = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not there.is_dir():
        raise DegtreeError(f"Cannot write the folder {folder}: {there} is not a folder.")
    if not os.access(there, os.W_OK):
        raise DegtreeError(f"Cannot write the folder {folder}: permission is denied.")


def write(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Write `files`, by their paths within the folder, and return notes on what was there."""
    make_folder(folder / PAGES)
    old = _homework_in(folder)
    unchanged = {name for name, content in files.items() if _holds(folder / name, content)}
    if FILE in unchanged:  # a PDF bears its date, so its bytes always differ
        unchanged |= {name for name in files if name.endswith(".pdf") and (folder / name).is_file()}
    stale = {page_of(student) for student in old.instances} - set(files) if old else set()
    redrawn = [one for one in old.instances if page_of(one) not in unchanged] if old else []
    if redrawn and FILE not in unchanged:
        stale |= {FEEDBACK, SUMMARY}
    aside = sorted(name for name in {*files, *stale} - unchanged if os.path.lexists(folder / name))
    earlier = _set_aside(folder, aside) if aside else None
    for name, content in files.items():
        if name not in unchanged:
            write_atomically(folder / name, content)
    if not earlier:
        return []
    notes = [f"What this replaces ({counted(len(aside), 'file')}) was moved to {earlier}."]
    if old and not redrawn:
        notes.append("Every student who had a page keeps it as it was.")
    elif old and FILE in aside:
        notes.append(
            f"That includes the {'page' if len(redrawn) == 1 else 'pages'} of "
            f"{counted(len(redrawn), 'student')}. Grade hand-ins from there against {earlier}."
        )
    return notes


def _homework_in(folder: Path) -> Homework | None:
    try:
        return read_homework(folder / FILE)
    except DegtreeError:
        return None


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and read_bytes(path) == content


def _set_aside(folder: Path, names: list[str]) -> Path:
    paths = (folder / f"earlier-{number}" for number in count(1))
    earlier = next(path for path in paths if not os.path.lexists(path))
    moved = []
    try:
        for name in names:
            (earlier / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).rename(earlier / name)
            moved.append(name)
    except OSError as error:  # Windows will not move a PDF that is open
        for done in moved:
            (earlier / done).rename(folder / done)
        raise cannot_save(folder / name, error) from None
    return earlier
