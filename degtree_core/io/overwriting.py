"""The one guard against saving over a file that the work in hand has read, or depends on.

A command runs inside `guarding`. Every file that it reads is then protected, and every save asks
`check_overwrite` first. Outside `guarding`, as in a user's own program, nothing is protected.
"""

import json
import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

from degtree_core.errors import DegtreeError

FilePath = str | os.PathLike[str]

WAS_READ = "is the file that this was read from"


class _Protected(NamedTuple):
    path: Path
    reason: str


_protected: ContextVar[dict[int, list[_Protected]] | None] = ContextVar("protected", default=None)
"""By inode, so that a save need not be compared with every file."""


@contextmanager
def guarding(paths: Iterable[FilePath] = (), reason: str = WAS_READ) -> Iterator[None]:
    """Inside, these files are protected, with those that are read and those protected outside."""
    token = _protected.set({inode: [*same] for inode, same in (_protected.get() or {}).items()})
    try:
        for path in paths:
            protect(path, reason)
        yield
    finally:
        _protected.reset(token)


@contextmanager
def unguarded() -> Iterator[None]:
    """Inside, nothing is protected until `guarding` is entered again."""
    token = _protected.set(None)
    try:
        yield
    finally:
        _protected.reset(token)


def guarded(paths: Iterable[FilePath], work: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function inside `guarding`. Unlike a `with` block, this can be sent to a worker."""
    with guarding(paths):
        return work(*arguments)


def protect(path: FilePath, reason: str = WAS_READ) -> None:
    """`reason` follows the file's name in the refusal."""
    if (protected := _protected.get()) is not None:
        with suppress(OSError, ValueError):
            if stat.S_ISREG((status := Path(path).stat()).st_mode):
                protected.setdefault(status.st_ino, []).insert(0, _Protected(Path(path), reason))


def check_overwrite(target: FilePath, content: bytes | None = None) -> None:
    """Refuse to replace a protected file, unless the new content holds all that the file does.

    Before the content is known, only a file that no content could hold is refused.
    """
    reason = _why_protected(Path(target))
    if reason and not (reason == WAS_READ and _may_replace(Path(target), content)):
        raise DegtreeError(
            f"Cannot save {target}: it {reason}, and saving would destroy it. Choose another name."
        )


def _why_protected(target: Path) -> str:
    with suppress(OSError, ValueError):
        for path, reason in (_protected.get() or {}).get(target.stat().st_ino, ()):
            with suppress(OSError):
                if path.samefile(target):
                    return reason
    return ""


def _may_replace(target: Path, content: bytes | None) -> bool:
    """Is the file one of our documents, and does the new content hold all of it? A trace holds its
    solution, and a solution its instance."""
    try:
        old = json.loads(target.read_bytes())
        if not (isinstance(old, dict) and str(old.get("format")).startswith("degtree-")):
            return False
        if content is None:
            return True
        new = json.loads(content)
        while isinstance(new, dict):
            if _holds(new, old):
                return True
            new = new.get("solution", new.get("instance"))
    except (OSError, ValueError, RecursionError):
        pass
    return False


def _holds(new: Any, old: Any) -> bool:
    if isinstance(new, dict) and isinstance(old, dict):
        return all(key == "version" or _holds(new.get(key), value) for key, value in old.items())
    return bool(new == old)
