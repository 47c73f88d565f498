"""Opening a file of any kind, for the command line and the window alike."""

from pathlib import Path

from degtree_core import DegtreeError, io
from degtree_core.notes import Note
from degtree_core.tables.report import Report


def read_any(path: str | Path, options: io.ReadOptions, homework: Path | None = None) -> io.Reading:
    """Read a file. If it holds no instance, try it as a student's hand-in to this `homework`."""
    try:
        return io.read_file(path, options)
    except DegtreeError:
        from degtree_core.teaching.homework import handins, review  # slow to import

        if not handins.is_handin(Path(path)):
            raise
    trace, notes = review.open_handin(Path(path), homework)
    return io.Reading(trace, Report(Path(path).stem, notes=list(map(Note, notes))), ours=True)
