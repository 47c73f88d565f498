import os
import shutil
import subprocess
import sys

import pytest

import degtree_core as dt
from degtree_app.cli import main
from degtree_core import jit

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":  # where that platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%SystemRoot%\Fonts"))


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's settings."""
    monkeypatch.setenv("DEGTREE_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture(params=["plain", "compiled", "checked"])
def every_kernel_mode(request):
    """Kernels run as Python, compiled, and compiled with bounds checks."""
    with jit.forced(request.param):
        yield request.param


@pytest.fixture
def headless():
    """The environment of a process that has no display."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in hidden} | {
        "PYTHONUTF8": "1"
    }


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, beside star.json. Gives its status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    dt.save(dt.generate("star5", seed=1), "star.json")

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def degtree(tmp_path, headless):
    """Runs the command in a process of its own, with no display."""

    def run(*arguments, **more):
        command = [sys.executable, "-m", "degtree_app", *map(str, arguments)]
        return subprocess.run(
            command,
            cwd=tmp_path,
            env=headless,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            **more,
        )

    return run


@pytest.fixture(scope="module")
def chromium():
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), chromium_sandbox=not as_root
        )


@pytest.fixture
def page(chromium):
    """A page in Chromium, offline. It must raise no error and ask the network for nothing."""
    with chromium.new_page(offline=True) as page:
        trouble = []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on(
            "request",
            lambda request: request.url.startswith("file:") or trouble.append(request.url),
        )
        yield page
        assert not trouble
