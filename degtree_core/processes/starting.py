"""How each system starts a Python with a safe path, and ends it with its parent."""

import atexit
import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import sysconfig
import threading
from functools import cache, partial
from pathlib import Path
from typing import IO, Any

SERVE = "from degtree_core.processes.serving import serve; serve()"


def start_python(
    pipe: int, low_priority: bool, stays: bool, output: IO[bytes] | None
) -> tuple[subprocess.Popen[Any], object]:
    """The process, and what must be kept for as long as it is to live."""
    printed = output or _standard_error()
    start = partial(
        subprocess.Popen,
        stdin=subprocess.DEVNULL,
        stdout=printed,
        stderr=printed,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(_import_path())},
    )
    command = [sys.executable, "-P", "-c", SERVE, str(pipe)]
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP  # which Ctrl+C does not reach
        flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS if low_priority else 0
        flags |= subprocess.CREATE_NO_WINDOW if stays else 0  # or it would close with our console
        os.set_handle_inheritable(pipe, True)
        inherited = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [pipe]})
        with _starting:
            process = start(command, creationflags=flags, startupinfo=inherited)
            if not stays:
                handles = map(ctypes.c_void_p, (_job(), int(process._handle)))  # type: ignore[attr-defined]
                ctypes.windll.kernel32.AssignProcessToJobObject(*handles)
        return process, None
    else:
        if stays:
            return start(command, pass_fds=[pipe], start_new_session=True), None
        from multiprocessing import connection

        theirs, lifeline = connection.Pipe(duplex=False)
        with theirs:
            watched = theirs.fileno()
            process = start([*command, str(watched)], pass_fds=[pipe, watched], process_group=0)
        if low_priority:
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, process.pid, min(os.nice(0) + 10, 19))
        return process, lifeline


def _standard_error() -> int:
    try:
        return sys.stderr.fileno()
    except (AttributeError, ValueError):  # there is no such stream, or it is not a file
        return subprocess.DEVNULL


def _import_path() -> list[str]:
    """Our own path without the current folder, and with the standard library first.

    degtree's own folder comes last, in case that is the current one.
    """
    standard = Path(sysconfig.get_path("stdlib"))
    first = [standard, standard / "lib-dynload", standard.parent / "DLLs"]
    ours = [
        Path(entry)
        for entry in sys.path
        if isinstance(entry, str | os.PathLike) and _is_another_folder(Path(entry))
    ]
    folders = map(str, (*first, *ours, Path(__file__).parents[2]))
    return [folder for folder in dict.fromkeys(folders) if os.pathsep not in folder]


def _is_another_folder(path: Path) -> bool:
    try:
        return not path.samefile(os.curdir)
    except OSError:
        return False


if sys.platform == "win32":
    # We must not exit while a thread has started a child and not yet put it in the job.
    _starting = threading.RLock()
    atexit.register(_starting.acquire)

    @cache
    def _job() -> int:
        """A job object. Windows kills all that are in it when this process ends."""
        kernel32 = ctypes.WinDLL("kernel32")
        kernel32.CreateJobObjectW.restype = ctypes.c_void_p
        job: int = kernel32.CreateJobObjectW(None, None)
        extended_limit_information, limit_flags, kill_on_job_close = 9, 4, 0x2000
        limits = (ctypes.c_uint32 * 36)()
        limits[limit_flags] = kill_on_job_close
        kernel32.SetInformationJobObject(
            ctypes.c_void_p(job), extended_limit_information, limits, ctypes.sizeof(limits)
        )
        return job

else:

    def end_with(lifeline: int) -> None:
        """Exit when the parent's end of this pipe closes.

        The system then sends SIGIO, whose handler is C's `_exit`. A watching thread would not
        do: it cannot run while a library such as rustworkx holds the interpreter's lock.
        """
        import fcntl
        from multiprocessing import connection

        libc = ctypes.CDLL(None)
        libc.signal(signal.SIGIO, libc._exit)
        os.set_inheritable(lifeline, False)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        if connection.wait([lifeline], 0):  # it closed while Python was starting
            os._exit(0)
