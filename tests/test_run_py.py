import os
import shutil
import signal
import subprocess
import sys
import tomllib

import pytest

import run


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libEGL.so.1", "libegl1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libX11-xcb.so.1", "libx11-xcb1"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_it_names_debians_package_for_a_library(library, package):
    assert run.package_of(library) == package


def test_every_dependency_has_a_lowest_version_to_test():
    needs = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = [pin for pin in run.lowest_pins() if ";" not in pin]
    assert all("==" in pin and "," not in pin for pin in pins)
    assert "PySide6-Essentials==6.8.3" in pins and len(pins) >= len(needs["dependencies"])


def test_modules_beside_it_or_in_the_current_folder_are_never_run(tmp_path):
    shutil.copy(run.ROOT / "run.py", tmp_path)
    for name in ("signal", "shutil", "hashlib", "json"):
        (tmp_path / f"{name}.py").write_text("print('ran')", "utf-8")
    # With no pyproject.toml beside it, it stops after its imports.
    result = subprocess.run([sys.executable, "run.py"], cwd=tmp_path, capture_output=True)
    assert b"pyproject.toml" in result.stderr and result.stdout == b""
    line = [sys.executable, *run.module(run.VENV, "json.tool")[1:]]
    assert subprocess.check_output(line, cwd=tmp_path, input=b"1").strip() == b"1"


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a process group")
def test_as_on_windows_ctrl_c_lets_the_child_finish_saving():
    child = (
        "import time\n"
        "try: print('ready', flush=True); time.sleep(200)\n"
        "except KeyboardInterrupt: time.sleep(1); print('saved'); raise SystemExit(7)"
    )
    script = (
        "import run, sys\n"
        "run.WINDOWS = True\n"
        f"run.module = lambda *_: [sys.executable, '-c', {child!r}]\n"
        "sys.exit(run.degtree([]))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        cwd=run.ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        assert process.stdout.readline() == b"ready\n"
        os.killpg(process.pid, signal.SIGINT)
        assert process.stdout.read() == b"saved\n"
    assert process.returncode == 7
