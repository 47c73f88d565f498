"""Unsaved work is mirrored to a file of this window's own, which a crash leaves behind."""

import contextlib
import os
import secrets
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from degtree_app.model import authoring
from degtree_app.model.modes.build import Build
from degtree_app.model.session import Session
from degtree_app.model.workers import Job, Worker
from degtree_app.window.parts.appearance import home
from degtree_app.window.shell import dialogs
from degtree_core import DegtreeError, Instance, Solution, save
from degtree_core.io import Reading, read_file
from degtree_core.io.documents import instance_of
from degtree_core.io.files import make_folder
from degtree_core.model.words import counted, vertices_of
from degtree_core.teaching.lessons import Lesson, read_lesson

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
    """Guards one kind of work. A subclass says what is unsaved, and how it is written and read."""

    ending = ""
    subject = ""
    """The start of a sentence about the work, such as "Your points are"."""

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window, self._messages = session, window, session.playground.messages
        self.path = _folders()[0] / f"{secrets.token_hex(8)}{self.ending}"
        self._lock = _lock(self.path)
        self._mirrored: object = None
        self._writer = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None
        self._warned = False
        self._then: Callable[[], object] = lambda: None
        self.reader = Worker()
        self._in_hand: QLockFile | None = None
        self._timer = QTimer(self, interval=DELAY_MS)
        self._timer.timeout.connect(self.mirror)
        self._timer.timeout.connect(self.reader.poll)
        self._timer.start()

    def _unsaved(self) -> object:
        """The work that exists nowhere else, or None. It is never changed in place."""
        raise NotImplementedError

    def _save(self, work: Any) -> None:
        raise NotImplementedError

    def _reading(self, path: Path) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        """The function that reads a file in a worker, and its arguments."""
        raise NotImplementedError

    def _describe(self, found: Any) -> str:
        raise NotImplementedError

    def _restore(self, found: Any) -> bool:
        """Put what was read back in the session. False if the user keeps other work instead."""
        raise NotImplementedError

    def mirror(self) -> None:
        if self._writing:
            if not self._writing.done():
                return
            error, self._writing = self._writing.exception(), None
            if error and not self._warned:
                self._warned = True
                self._messages.fail(
                    DegtreeError(f"{self.subject} not protected against a crash. {error}")
                )
        work = self._unsaved()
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

    def _write(self, work: object) -> None:
        if work is None:
            self.path.unlink(missing_ok=True)
            return
        make_folder(self.path.parent)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._save(work)

    def _orphans(self) -> list[Path]:
        """Other windows' files, newest first. Some of those windows may still be open."""
        changed: dict[Path, float] = {}
        for folder in _folders():
            with contextlib.suppress(OSError):
                changed |= {path: path.stat().st_mtime for path in folder.glob(f"*{self.ending}")}
        return sorted(changed.keys() - {self.path}, key=lambda path: -changed[path])

    def offer(self, then: Callable[[], object] = lambda: None) -> None:
        """Offer back what crashed windows left, and `then` go on. A file is deleted only once its
        work is safe or unwanted."""
        self._then = then
        self._offer_next(iter(self._orphans()))

    def _offer_next(self, paths: Iterator[Path]) -> None:
        """Lock the next file that no open window holds, and have a worker read it."""
        self._release()
        for path in paths:
            if (lock := _lock(path)).tryLock(0):
                self._in_hand = lock
                done, failed = partial(self._ask, path, paths), partial(self._skip, path, paths)
                self.reader.submit(Job("Reading unsaved work", *self._reading(path), done, failed))
                return
        self.reader.close()
        self._then()

    def _skip(self, path: Path, paths: Iterator[Path], error: DegtreeError) -> None:
        """A file that cannot be read is set aside, so that it is reported only once."""
        with contextlib.suppress(OSError):
            aside = path.replace(path.with_suffix(".damaged"))
            error = DegtreeError(
                f"Some unsaved work could not be restored, and is set aside as {aside}. {error}"
            )
        self._messages.fail(error)
        self._offer_next(paths)

    def _ask(self, path: Path, paths: Iterator[Path], found: object) -> None:
        when = time.strftime("%d %B at %H:%M", time.localtime(path.stat().st_mtime))
        text = f"degtree closed on {when} with {self._describe(found)}."
        choice = dialogs.ask(self._window, text, ("Restore", "Discard", "Later"))
        restored = choice == "Restore" and self._restore(found)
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


class PointsRecovery(Recovery):
    """Guards the points or the graph, and a tree that is being built by hand."""

    ending, subject = ".json", "Your points are"

    def _unsaved(self) -> Instance | Solution | None:
        return self._session.unsaved

    def _save(self, work: Instance | Solution) -> None:
        save(work, self.path)

    def _reading(self, path: Path) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return read_file, (path,)

    def _describe(self, found: Reading) -> str:
        instance = instance_of(found.document)
        if instance.is_graph:
            return f"an unsaved graph of {vertices_of(instance)}"
        return f"{len(instance):,} unsaved points"

    def _restore(self, found: Reading) -> bool:
        if not self._session.may_discard():
            return False
        self._session.playground.open(found.document, saved=False, position=None)
        if isinstance(found.document, Solution):  # it was being built by hand
            self._session.enter(partial(Build, saved=False))
            self._messages.dismiss()
        return True


class LessonRecovery(Recovery):
    """Guards the lesson that is being made."""

    ending, subject = ".toml", "Your lesson is"

    def _unsaved(self) -> Lesson | None:
        return self._session.draft.unsaved

    def _save(self, work: Lesson) -> None:
        from degtree_core.teaching.lessons.writing import save_lesson  # slow to import

        save_lesson(work, self.path)

    def _reading(self, path: Path) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return read_lesson, (path, self._session.playground.catalogue)

    def _describe(self, found: Lesson) -> str:
        return f"the unsaved lesson “{found.title}”, of {counted(len(found.screens), 'screen')}"

    def _restore(self, found: Lesson) -> bool:
        return authoring.start_lesson(self._session, found, saved=False)
