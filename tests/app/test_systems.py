"""The command under the conditions of other systems: code pages, folders, streams and Ctrl+C."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest

import degtree_core as dt

COMMAND = Path(sysconfig.get_path("scripts"), "degtree")
STUDY = ["experiment", "--sizes=11", "--count=2", "--algorithms=prim", "--jobs=2", "-o", "study"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals, links or /dev")


@pytest.fixture
def call(tmp_path, headless):
    """Runs a program beside star.json, and keeps its output as bytes."""
    dt.save(dt.Instance(dt.generate("star5").points, "東", list("äöü東δx")), tmp_path / "star.json")

    def run(*line, stdout=subprocess.PIPE, **environment):
        return subprocess.run(
            line,
            cwd=tmp_path,
            env=headless | environment,
            stdout=stdout,
            stderr=subprocess.PIPE,
            timeout=300,
        )

    return run


@pytest.mark.parametrize("page", ["cp1252", "cp932"])
def test_redirected_output_is_utf8_under_any_code_page(call, page):
    legacy = {"PYTHONUTF8": "0", "PYTHONIOENCODING": page}
    steps = call(COMMAND, "explain", "star.json", **legacy).stdout.decode()
    assert "T ← " in steps and "東" in steps and "\r" not in steps
    assert "δ" in call(COMMAND, "solve", "--help", **legacy).stdout.decode()
    assert "δ" in call(COMMAND, "solve", "star.json", "-d", "1", **legacy).stderr.decode()


def test_no_file_is_read_or_written_in_the_systems_own_encoding(call, tmp_path):
    lines = ["solve star.json -o s.json --trace t.json", "check t.json", " ".join(STUDY)]
    lines += [f"export t.json -o t.{ending}" for ending in ("svg", "html", "tex", "csv", "graphml")]
    script = f"from degtree_app.cli import main\nfor line in {lines}: assert not main(line.split())"
    result = call(
        *(sys.executable, "-X", "warn_default_encoding", "-c", script),
        **{"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "LC_ALL": "C"},
    )
    warned = [line for line in result.stderr.splitlines() if b"'encoding' argument" in line]
    assert result.returncode == 0 and all(b"site-packages" in line for line in warned), warned
    assert "東" in (tmp_path / "t.svg").read_text("utf-8")


@pytest.mark.parametrize("start", [[COMMAND], [sys.executable, "-m", "degtree_app"]])
def test_a_students_modules_in_the_current_folder_are_never_run(call, tmp_path, start):
    names = ["random", "signal", "pickle", "socket", "argparse", "numpy"]
    if "-m" not in start:  # there, some Pythons import it themselves before any code of ours
        names.append("threading")
    for name in names:
        (tmp_path / f"{name}.py").write_text(f"open('ran-{name}', 'wb')", "utf-8")
    result = call(*start, *STUDY)
    assert result.returncode == 0 and not list(tmp_path.glob("ran-*")), result.stderr


def test_help_and_version_import_no_library(call):
    for flag in ("--help", "--version"):
        result = call(sys.executable, "-X", "importtime", "-m", "degtree_app", flag)
        assert result.stdout.startswith((b"usage", b"degtree")) and b"numpy" not in result.stderr


def test_it_runs_with_no_standard_streams_as_under_pythonw(call, tmp_path):
    script = (
        "import sys; from degtree_app.cli import main\n"
        "sys.stdin = sys.stdout = sys.stderr = None\n"
        "assert main('solve star.json --trace t.json'.split()) == 0\n"
        f"assert main({STUDY}) == 0 and main(['check', '-']) == 1"
    )
    assert call(sys.executable, "-c", script).returncode == 0
    assert dt.check(dt.load(tmp_path / "t.json").solution) == []


def test_macos_hands_over_files_as_events_and_those_typed_are_not_opened_twice(call):
    script = (
        "from PySide6.QtGui import QFileOpenEvent\nfrom degtree_app import qt\n"
        "app = qt.application(headless=True)\n"
        "qt.on_file_open(lambda path: print(path.name))\n"
        "for name in ('typed.csv', 'dropped.csv', 'typed.csv'):\n"
        "    app.sendEvent(app, QFileOpenEvent(name))"
    )
    result = call(sys.executable, "-c", script, "typed.csv")
    assert result.stdout.split() == [b"dropped.csv", b"typed.csv"], result.stderr


@posix
@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "link"])
def test_writing_to_standard_output_by_name_appends_to_a_log(call, tmp_path, target):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (log := tmp_path / "log").write_bytes(b"before\n")
    with log.open("ab") as stream:
        assert call(COMMAND, "solve", "star.json", "-o", target, stdout=stream).returncode == 0
    first, _, rest = log.read_bytes().partition(b"\n")
    assert first == b"before" and json.loads(rest)["algorithm"] == "dnls"


@posix
@pytest.mark.parametrize(
    "line",
    [
        "generate grid -o loop.svg",
        "solve star.json -o loop.svg",
        "solve star.json -o s.json --trace loop.svg/t.json",
        "export star.json -o loop.svg",
        "experiment -o loop.svg",
        "worst -a dnls -d 3 -n 5 -o loop.svg",
        "solve loop.svg",
        "solve star.json --plugin loop.svg",
        "loop.svg",
    ],
)
def test_a_loop_of_links_is_named(cli, tmp_path, line):
    (tmp_path / "loop.svg").symlink_to("loop.svg")
    status, _, said = cli(line)
    assert status == 1 and "form a loop" in said and said.count("\n") == 1


@posix
def test_ctrl_c_while_workers_start_prints_no_traceback(tmp_path, headless):
    line = [COMMAND, "experiment", "--count=3000", "--jobs=2", "-o", "study"]
    with subprocess.Popen(
        line, cwd=tmp_path, env=headless, stderr=subprocess.PIPE, start_new_session=True
    ) as process:
        assert b"0 of" in process.stderr.readline()
        time.sleep(0.15)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        said = process.stderr.read()
    assert process.returncode == 130 and b"resume" in said and b"Traceback" not in said
