"""A homework's folder. Writing it again never destroys a file: what differs is set aside."""

import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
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


def own_files(folder: Path) -> list[Path]:
    """The files that setting and grading write in a homework's folder, except the file of marks."""
    named = (FILE, "pages.csv", "sheets.pdf", "key.pdf", "moodle.xml", SUMMARY)
    pages = [path for name in (PAGES, FEEDBACK) for path in (folder / name).glob("*.html")]
    earlier = [path for old in folder.glob("earlier-*/") for path in own_files(old)]
    return [*(folder / name for name in named), *pages, *earlier]


def check(folder: Path) -> None:
    """Fail now, before the variants are made, where writing is sure to fail later."""
    there = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not there.is_dir():
        raise DegtreeError(f"Cannot write the folder {folder}: {there} is not a folder.")
    if not os.access(there, os.W_OK):
        raise DegtreeError(f"Cannot write the folder {folder}: permission is denied.")


def write(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Write `files`, by their paths within the folder, and return notes on what was there."""
    make_folder(folder)
    old = _homework_in(folder)
    unchanged = {name for name, content in files.items() if _holds(folder / name, content)}
    if FILE in unchanged:  # a PDF bears its date, so its bytes always differ
        unchanged |= {name for name in files if name.endswith(".pdf") and (folder / name).is_file()}
    stale = {page_of(student) for student in old.instances} - set(files) if old else set()
    redrawn = [one for one in old.instances if page_of(one) not in unchanged] if old else []
    if redrawn and FILE not in unchanged:
        stale |= {FEEDBACK, SUMMARY}
    aside = sorted(name for name in {*files, *stale} - unchanged if os.path.lexists(folder / name))
    earlier = _replace(
        folder, {name: files[name] for name in files if name not in unchanged}, aside
    )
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


def _replace(folder: Path, files: Mapping[str, bytes], aside: list[str]) -> Path | None:
    """Write all the new files out of sight. Only then move the old ones aside, and the new in.

    Returns the folder that holds the old ones, if there are any.
    """
    paths = (folder / f"earlier-{number}" for number in count(1))
    earlier = next(path for path in paths if not os.path.lexists(path))
    draft = folder / f".degtree-{secrets.token_hex(6)}.tmp"
    try:
        for name, content in files.items():
            make_folder((draft / name).parent)
            write_atomically(draft / name, content)
    except DegtreeError as error:
        cause = str(error).replace(f"{draft}{os.sep}", f"{folder}{os.sep}")
        raise DegtreeError(f"{cause} Nothing in {folder} was changed.") from None
    else:
        moves = [(folder / name, earlier / name) for name in aside]
        _move_all(moves + [(draft / name, folder / name) for name in files], folder, earlier)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return earlier if aside else None


def _move_all(moves: list[tuple[Path, Path]], folder: Path, earlier: Path) -> None:
    """Make every move or none. Windows will not move a PDF that is open."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            begun.append((source, target))
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
    except BaseException as error:  # Ctrl+C too
        state = _move_back(begun, folder, earlier)
        if not isinstance(error, OSError):
            raise
        source, target = begun[-1]
        failure = cannot_save(source if target.is_relative_to(earlier) else target, error)
        raise DegtreeError(f"{failure} {state}") from None


def _move_back(begun: list[tuple[Path, Path]], folder: Path, earlier: Path) -> str:
    """Undo the moves that were made, and say how things stand."""
    try:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                target.rename(source)
    except OSError:
        return f"Some of the homework that was in {folder} is now in {earlier}."
    for empty, _, _ in os.walk(earlier, topdown=False):
        with suppress(OSError):
            Path(empty).rmdir()
    return f"Nothing in {folder} was changed."
