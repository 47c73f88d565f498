"""Compiled kernels on disk, each in a file named after all that went into it.

numba's own cache goes stale when a called function in another file changes, and keeps an index
that two processes can overwrite. A file named by its content has neither fault.

The files are pickles, and loading one runs it. So a folder that other users can write is not used.
"""

import contextlib
import hashlib
import os
import stat
import sys
import uuid
from pathlib import Path


def user_cache_folder() -> Path:
    """degtree's place among the user's caches. RuntimeError for a user with no home."""
    if sys.platform == "win32":
        base = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Caches"
    else:
        base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return base / "degtree"


def folder() -> Path | None:
    """Where kernels are kept. It may not exist, be writable or be safe."""
    try:
        return Path(
            os.path.realpath(os.environ.get("DEGTREE_CACHE") or user_cache_folder() / "kernels")
        )
    except RuntimeError:
        return None


def obstacle() -> str:
    """Why compiled code cannot be kept, as a clause. It is empty if it can."""
    if (base := folder()) is None:
        return "this user has no home folder"
    if shared := open_to_others(base):
        return f"other users may be able to write to {shared}"
    nearest = next((path for path in (base, *base.parents) if os.path.lexists(path)), base)
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK)):  # noqa: PTH112
        return f"{base} cannot be written"
    return ""


if sys.platform == "win32":

    def open_to_others(path: Path) -> Path | None:
        """The folder, unless it is in the user's profile, which Windows keeps private."""
        own = filter(None, map(os.environ.get, ("USERPROFILE", "LOCALAPPDATA")))
        return None if any(path.is_relative_to(os.path.realpath(one)) for one in own) else path

    def _is_private(status: os.stat_result) -> bool:
        return True

else:

    def open_to_others(path: Path) -> Path | None:
        """The folder, or one above it, through which another user could put a file in it."""
        for place in (path, *path.parents):
            with contextlib.suppress(OSError):
                status = place.stat()
                # In a sticky folder such as /tmp, nobody can replace what is ours.
                sticky = place != path and status.st_mode & stat.S_ISVTX and status.st_uid == 0
                if not (sticky or _is_private(status)):
                    return place
        return None

    def _is_private(status: os.stat_result) -> bool:
        if status.st_uid not in (0, os.geteuid()) or status.st_mode & stat.S_IWOTH:
            return False
        return not status.st_mode & stat.S_IWGRP or _is_own_group(status.st_gid)

    def _is_own_group(number: int) -> bool:
        """Many systems give each user a group of one, and let it write by default."""
        import grp
        import pwd

        try:
            group, user = grp.getgrgid(number), pwd.getpwuid(os.geteuid()).pw_name
        except KeyError:
            return False
        return group.gr_name == user and set(group.gr_mem) <= {user}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


class KernelCache:
    """The files of one kernel: one for each set of argument types and each processor."""

    def __init__(self, name: str, fingerprint: str) -> None:
        base = folder()
        self.path = base / f"{name}-{fingerprint}" if base else None

    def _safe_path(self) -> Path:
        if self.path is None or open_to_others(self.path.parent) or open_to_others(self.path):
            raise PermissionError
        return self.path

    def exists(self) -> bool:
        """Has this kernel been compiled before? Answered without importing numba."""
        try:
            return self._safe_path().is_dir()
        except OSError:
            return False

    def read(self, key: str) -> bytes | None:
        """None if the file is missing, damaged or not to be trusted."""
        with contextlib.suppress(OSError), (self._safe_path() / key).open("rb") as file:
            checksum, content = file.read(32), file.read()
            if _is_private(os.fstat(file.fileno())) and checksum == _checksum(content):
                return content
        return None

    def write(self, key: str, content: bytes) -> None:
        with contextlib.suppress(OSError):
            path = self._safe_path()
            for place in reversed((path, *path.parents)):
                if not place.exists():
                    place.mkdir(0o700, exist_ok=True)
            draft = self._safe_path() / f"{key}.{uuid.uuid4().hex[:8]}"
            try:
                draft.touch(0o600)
                draft.write_bytes(_checksum(content) + content)
                draft.replace(path / key)
            finally:
                draft.unlink(missing_ok=True)


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()
