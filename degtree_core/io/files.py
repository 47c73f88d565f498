"""Bytes on disk: reading within the size limit, and saving all or nothing."""

import contextlib
import errno
import os
import re
import secrets
import stat
import sys
from collections.abc import Iterator
from pathlib import Path

from degtree_core.errors import DegtreeError
from degtree_core.io.overwriting import FilePath as FilePath
from degtree_core.io.overwriting import check_overwrite, protect

MAX_BYTES = 256 * 2**20

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40


def _reason(path: FilePath, error: OSError | ValueError, missing: str) -> str:
    if not isinstance(error, OSError):
        return "that is not a possible file name"
    # Windows gives this error for a folder and a locked file too.
    if error.errno == errno.EACCES and sys.platform == "win32":
        if os.path.isdir(path):  # noqa: PTH112
            return "it is a folder"
        return "permission is denied, or another program has it open"
    known = {
        errno.ENOENT: missing,
        errno.ENOSPC: "the disk is full",
        errno.EISDIR: "it is a folder",
        errno.EEXIST: "a file of that name is in the way",
        errno.EACCES: "permission is denied",
        errno.EROFS: "the folder is read-only",
        errno.ELOOP: "its symbolic links form a loop",
        errno.EPIPE: "its reader has closed it",
        errno.EBADF: "it is not open for that",
    }
    return known.get(error.errno or 0) or (error.strerror or str(error)).lower()


def check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise DegtreeError(f"{name} is too large: the limit is {MAX_BYTES >> 20} MB.")


def read_bytes(path: FilePath, *, to_update: bool = False) -> bytes:
    """A file's content, within the size limit.

    A command may not save over a file that it has read, unless it reads it `to_update` it.
    """
    if not to_update:
        protect(path)
    try:
        with Path(path).open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size <= MAX_BYTES:
                data = file.read(-1 if stat.S_ISREG(status.st_mode) else MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = _reason(path, error, "there is no such file")
        raise DegtreeError(f"Cannot open {path}: {reason}.") from None
    check_size(status.st_size, str(path))
    check_size(len(data), str(path))
    return data


def cannot_save(path: FilePath, error: OSError | ValueError) -> DegtreeError:
    return DegtreeError(f"Cannot save {path}: {_reason(path, error, 'its folder does not exist')}.")


@contextlib.contextmanager
def _saving(path: FilePath) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise cannot_save(path, error) from None


def _mode(path: FilePath) -> int | None:
    """The type and permissions of what the path leads to, or None if nothing is there yet."""
    try:
        return Path(path).stat().st_mode
    except FileNotFoundError:
        return None


def _descriptor(path: FilePath) -> int | None:
    """The number of the open stream that a path such as /dev/stdout or /dev/fd/3 stands for.

    The file behind it must be neither replaced nor opened anew: it may be a log that the shell
    appends to.
    """
    link = Path(path)
    for _ in range(_MOST_LINKS):
        link = Path(os.path.realpath(link.parent), link.name)
        found = _DESCRIPTOR.fullmatch(str(link))
        if found and found["process"] in (None, str(os.getpid())):
            return int(found["number"])
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None


def write_atomically(path: FilePath, content: bytes | str) -> None:
    """Save so that a failure leaves the old file whole. Text is UTF-8 with its newlines as given.

    A device, a pipe or an open stream is written to as it stands.
    """
    data = content.encode(errors="replace") if isinstance(content, str) else content
    check_overwrite(path, data)
    with _saving(path):
        if (descriptor := _descriptor(path)) is not None:
            if sys.stdout:
                sys.stdout.flush()  # what was printed before comes first
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif (mode := _mode(path)) is None or stat.S_ISREG(mode):
            _replace(Path(os.path.realpath(path)), data, mode)
        else:
            Path(path).write_bytes(data)  # for a folder, this raises the error


def _replace(target: Path, data: bytes, mode: int | None) -> None:
    """Write beside the target, and rename."""
    if mode is not None and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "")
    draft = target.with_name(f".degtree-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            draft.chmod(stat.S_IMODE(mode))
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def check_writable(path: FilePath) -> None:
    """Fail now, before a long run, where saving is sure to fail later."""
    check_overwrite(path)
    with _saving(path):
        if (descriptor := _descriptor(path)) is not None:
            os.fstat(descriptor)
            return
        mode, folder = _mode(path), Path(os.path.realpath(path)).parent
        if mode is not None and stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "")
        if mode is not None and not stat.S_ISREG(mode):
            return
        if not folder.is_dir():
            raise FileNotFoundError(errno.ENOENT, "")
        if not os.access(folder, os.W_OK) or (mode is not None and not os.access(path, os.W_OK)):
            raise PermissionError(errno.EACCES, "")


def same_file(first: FilePath, second: FilePath) -> bool:
    """Would saving to the second path replace the first? Neither need exist yet."""
    with _saving(second):
        mode = _mode(second)
        if _descriptor(second) is not None or (mode is not None and not stat.S_ISREG(mode)):
            return False
        if mode is not None and _mode(first) is not None:
            return Path(first).samefile(second)
        one, other = os.path.realpath(first), os.path.realpath(second)
        if sys.platform in ("win32", "darwin"):  # their usual file systems ignore case
            return one.casefold() == other.casefold()
        return one == other


def make_folder(path: Path) -> None:
    with _saving(path):
        _mode(path)  # names a loop of links, which mkdir would call an existing file
        path.mkdir(parents=True, exist_ok=True)
