"""Unsaved work is mirrored to a file of this window's own, which a crash leaves behind."""

import contextlib
import os
import secrets
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from degtree_app.model.modes.build import Build
from degtree_app.model.session import Session
from degtree_app.model.workers import Job, Worker
from degtree_app.window.parts.appearance import home
from degtree_app.window.shell import dialogs
from degtree_core import DegtreeError, Instance, Solution, save
from degtree_core.io import Reading, read_file
from degtree_core.io.documents import instance_of
from degtree_core.io.files import make_folder
from degtree_core.model.words import vertices_of

DELAY_MS = 400


def _lock(path: Path) -> QLockFile:
    """The lock that shows a recovery file to be in use.

    Qt cannot ask whether a process on another computer lives, so it would respect that process's
    lock for ever. Here every lock counts as stale. Qt still breaks only a lock that the file system
    says nobody holds, and a file server knows that of every computer.
    """
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(1)
    return lock


def _folders() -> list[Path]:
    """The folders of recovery files. New files go in the first, which on Windows is the roaming
    folder, since only that follows a user from one computer to another."""
    roaming = None if os.environ.get("DEGTREE_HOME") else os.environ.get("APPDATA")
    homes = [Path(roaming, "degtree"), home()] if roaming and sys.platform == "win32" else [home()]
    return [folder / "recovery" for folder in homes]


class Recovery(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window, self._messages = session, window, session.playground.messages
        self.path = _folders()[0] / f"{secrets.token_hex(8)}.json"
        self._lock = _lock(self.path)
        self._mirrored: Instance | Solution | None = None
        self._writer = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None
        self._warned = False
        self.reader = Worker()
        self._in_hand: QLockFile | None = None
        self._timer = QTimer(self, interval=DELAY_MS)
        self._timer.timeout.connect(self.mirror)
        self._timer.timeout.connect(self.reader.poll)
        self._timer.start()

    def mirror(self) -> None:
        if self._writing:
            if not self._writing.done():
                return
            error, self._writing = self._writing.exception(), None
            if error and not self._warned:
                self._warned = True
                self._messages.fail(
                    DegtreeError(f"Your points are not protected against a crash. {error}")
                )
        work = self._session.unsaved
        # A file system with no locks lets another window take our file.
        taken = work is not None and not self._warned and not os.path.exists(self.path)  # noqa: PTH110
        if work is not self._mirrored or taken:
            self._mirrored, self._writing = work, self._writer.submit(self._write, work)

    def flush(self) -> bool:
        """Write the unsaved work now, and wait. Return False if that failed."""
        for _ in range(2):
            self.mirror()
            if self._writing and self._writing.exception():
                return False
        return True

    def _write(self, work: Instance | Solution | None) -> None:
        if work is None:
            self.path.unlink(missing_ok=True)
            return
        make_folder(self.path.parent)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        save(work, self.path)

    def _orphans(self) -> list[Path]:
        """Other windows' files, newest first. Some of those windows may still be open."""
        changed: dict[Path, float] = {}
        for folder in _folders():
            with contextlib.suppress(OSError):
                changed |= {path: path.stat().st_mtime for path in folder.glob("*.json")}
        return sorted(changed.keys() - {self.path}, key=lambda path: -changed[path])

    def offer(self) -> None:
        """Offer back what crashed windows left. A file goes only once its work is safe or
        unwanted."""
        self._offer_next(iter(self._orphans()))

    def _offer_next(self, paths: Iterator[Path]) -> None:
        """Lock the next file that no open window holds, and have a worker read it."""
        self._release()
        for path in paths:
            if (lock := _lock(path)).tryLock(0):
                self._in_hand = lock
                done, failed = partial(self._ask, path, paths), partial(self._skip, path, paths)
                self.reader.submit(Job("Reading unsaved work", read_file, (path,), done, failed))
                return
        self.reader.close()

    def _skip(self, path: Path, paths: Iterator[Path], error: DegtreeError) -> None:
        """A file that cannot be read is set aside, so that it is reported only once."""
        with contextlib.suppress(OSError):
            aside = path.replace(path.with_suffix(".damaged"))
            error = DegtreeError(
                f"Some unsaved work could not be restored, and is set aside as {aside}. {error}"
            )
        self._messages.fail(error)
        self._offer_next(paths)

    def _ask(self, path: Path, paths: Iterator[Path], reading: Reading) -> None:
        document, work = reading.document, instance_of(reading.document)
        when = time.strftime("%d %B at %H:%M", time.localtime(path.stat().st_mtime))
        what = (
            f"an unsaved graph of {vertices_of(work)}"
            if work.is_graph
            else f"{len(work):,} unsaved points"
        )
        text = f"degtree closed on {when} with {what}."
        choice = dialogs.ask(self._window, text, ("Restore", "Discard", "Later"))
        restored = choice == "Restore" and self._session.may_discard()
        if restored:
            self._session.playground.open(document, saved=False, position=None)
            if isinstance(document, Solution):  # it was being built by hand
                self._session.enter(partial(Build, saved=False))
                self._messages.dismiss()
        if choice == "Discard" or (restored and self.flush()):
            path.unlink(missing_ok=True)
        self._offer_next(paths if choice == "Discard" else iter(()))

    def _release(self) -> None:
        if self._in_hand:
            self._in_hand.unlock()
        self._in_hand = None

    def close(self) -> None:
        self._timer.stop()
        self.reader.close()
        self._release()
        self._writer.shutdown()
        with contextlib.suppress(OSError):
            self.path.unlink(missing_ok=True)
        self._lock.unlock()
