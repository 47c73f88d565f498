"""Unsaved work is mirrored to a file of this window's own, which a crash leaves behind."""

import contextlib
import secrets
import time
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from degtree_app.model.modes.build import Build
from degtree_app.model.session import Session
from degtree_app.window.parts.appearance import home
from degtree_app.window.shell import dialogs
from degtree_core import DegtreeError, Instance, Solution, save
from degtree_core.io import read_file
from degtree_core.io.documents import instance_of
from degtree_core.io.files import make_folder
from degtree_core.model.words import vertices_of

DELAY_MS = 400


def _lock(path: Path) -> QLockFile:
    """It is held by a live process or it is free: age alone never frees it."""
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window, self._messages = session, window, session.playground.messages
        self.path = home() / "recovery" / f"{secrets.token_hex(8)}.json"
        self._lock = _lock(self.path)
        self._mirrored: Instance | Solution | None = None
        self._writer = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None
        self._warned = False
        self._timer = QTimer(self, interval=DELAY_MS)
        self._timer.timeout.connect(self.mirror)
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
        if work is not self._mirrored:
            self._mirrored, self._writing = work, self._writer.submit(self._write, work)

    def flush(self) -> bool:
        """Mirror now; False if that failed."""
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

    def orphans(self) -> Generator[Path, None, None]:
        """The files of windows that are gone, newest first. Each is locked while it is in hand."""
        with contextlib.suppress(OSError):
            for path in sorted(
                self.path.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime
            ):
                lock = _lock(path)
                if path != self.path and lock.tryLock(0):
                    try:
                        yield path
                    finally:
                        lock.unlock()

    def offer(self) -> None:
        """Offer back what crashed windows left. A file goes only once its work is safe or
        unwanted."""
        with contextlib.closing(self.orphans()) as orphans:
            for path in orphans:
                try:
                    document = read_file(path).document
                except DegtreeError as error:
                    self._messages.fail(error)
                    continue
                when = time.strftime("%d %B at %H:%M", time.localtime(path.stat().st_mtime))
                work = instance_of(document)
                what = (
                    f"{len(work):,} unsaved points"
                    if work.metric
                    else f"an unsaved graph of {vertices_of(work)}"
                )
                text = f"degtree closed on {when} with {what}."
                choice = dialogs.ask(self._window, text, ("Restore", "Discard", "Later"))
                if choice == "Restore":
                    self._session.playground.open(document, saved=False, position=None)
                    if isinstance(document, Solution):  # it was being built by hand
                        self._session.enter(partial(Build, saved=False))
                        self._messages.dismiss()
                if choice == "Discard" or (choice == "Restore" and self.flush()):
                    path.unlink(missing_ok=True)
                if choice != "Discard":
                    return

    def close(self) -> None:
        self._timer.stop()
        self._writer.shutdown()
        with contextlib.suppress(OSError):
            self.path.unlink(missing_ok=True)
        self._lock.unlock()
