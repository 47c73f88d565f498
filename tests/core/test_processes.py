"""Child processes: what they import, how they answer, and how they end."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from degtree_core import DegtreeError
from degtree_core.cancelling import cancel_scope, in_thread
from degtree_core.processes import Child, ChildDied, living_children

# Starts each kind of child, and keeps it busy. The window comes first.
PARENT = """
import pathlib, sys, time
import degtree_core as dt
from degtree_app import warming
from degtree_app.model.workers import Job, Worker
from degtree_core import desktop
from degtree_core.cancelling import in_thread
from degtree_core.processes import ProcessPool, living_children

def when_busy(name):
    holding_the_gil = "ctypes.PyDLL(None).sleep(120)"
    if sys.platform == "win32":
        holding_the_gil = "ctypes.PyDLL('kernel32').Sleep(120_000)"
    return (f"import ctypes; open('{name}.busy', 'w').close(); {holding_the_gil}",)

def no_frames():
    open("painter.busy", "w").close()
    yield time.sleep(120)

def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)

sys.path += [pathlib.Path("."), pathlib.Path.cwd(), ""]
print(desktop.open_window(None, None, None, None, {}).pid, flush=True)
in_thread(desktop.paint, "png", no_frames(), "title")
worker = Worker()
worker.submit(Job("job", exec, when_busy("worker"), print, print))
ProcessPool(1).submit(exec, *when_busy("study"))
warming.start()
in_thread(dt.solve, dt.generate("uniform", 2000), "christofides", 2)
wait_until(lambda: len(living_children()) == 5 and len(list(pathlib.Path().glob("*.busy"))) == 3)
print("all busy", flush=True)
time.sleep(120)
"""


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_no_child_imports_from_the_current_folder_or_outlives_a_killed_parent(tmp_path):
    """But for the window of `show`, which is meant to stay."""
    for name in ("signal", "socket", "random", "pickle", "numpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text(f"open('ran-{name}', 'wb')", "utf-8")
    environment = os.environ | {"PYTHONPATH": os.curdir, "DEGTREE_CACHE": str(tmp_path / "cache")}
    with subprocess.Popen(
        [sys.executable, "-I", "-c", PARENT],
        cwd=tmp_path,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as parent:
        family = []
        try:
            window = psutil.Process(int(parent.stdout.readline()))
            family = [window]
            assert parent.stdout.readline().strip() == b"all busy"
            family = psutil.Process(parent.pid).children(recursive=True)
            bound = set(family) - {window, *window.children(recursive=True)}
            parent.kill()
            assert in_thread(parent.stdout.read).result(60) == b""
            deadline = time.monotonic() + 60
            while any(map(is_running, bound)) and time.monotonic() < deadline:
                time.sleep(0.05)
            assert len(bound) >= 5 and not any(map(is_running, bound))
            assert is_running(window)
        finally:
            parent.kill()
            for process in filter(is_running, family):
                process.kill()
    assert not list(tmp_path.glob("ran-*"))


def test_a_child_returns_raises_is_cancelled_takes_items_and_dies():
    with Child() as child:
        assert child.call("os:getpid") != os.getpid()
        with pytest.raises(DegtreeError, match="no such file"):
            child.call("degtree_core:load", "absent.json")
        module = "__import__('importlib').import_module('degtree_core.{}')".format
        with cancel_scope(seconds=0):
            child.call(exec, f"while not {module('cancelling')}.cancelled(): pass")
        assert child.call("degtree_core.cancelling:cancelled") is False
        total = f"sum({module('processes')}.items_from_parent())"
        assert child.call(eval, total, items=range(5)) == 10
        with pytest.raises(ChildDied):
            child.call(os._exit, 3)
    assert child not in living_children()
