#!/usr/bin/env python3
"""Set degtree up in .venv and run it.

python3 run.py             open the window
python3 run.py test        lint, types and tests (further arguments go to pytest)
python3 run.py lowest      the tests, in .venv-lowest, on the lowest versions that it declares
python3 run.py benchmark   the benchmarks (further arguments pick some by name)
python3 run.py wine        the tests, on Python for Windows under Wine
python3 run.py installer   build dist/degtree-VERSION-setup.exe (--check then tries it under Wine)
python3 run.py ARGUMENTS   any other degtree command

Only the standard library is used here.
"""

from __future__ import annotations

import sys

if __name__ == "__main__" and not getattr(sys.flags, "safe_path", False):
    del sys.path[0]  # or a signal.py beside this file is imported in place of the standard one

import hashlib
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV, LOWEST_VENV = ROOT / ".venv", ROOT / ".venv-lowest"
WINDOWS = os.name == "nt"
INTERRUPTED = 130
DEVELOPING = {"test", "lowest", "benchmark"}
FOR_WINDOWS = {"wine", "installer"}
EXTRAS = {"test": "dev", "lowest": "dev", "benchmark": "dev,benchmark"}
EXTRAS |= dict.fromkeys(FOR_WINDOWS, "windows")
PAINTING = {"export", "homework"}
WITHOUT_QT = {
    *("generate", "algorithms", "solve", "explain", "check", "experiment", "worst", "grade"),
    *("-h", "--help", "--version"),
}

# Debian's package for a library is its name and major version in lower case, except for these.
PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def program(venv: Path, name: str) -> Path:
    return venv / "Scripts" / f"{name}.exe" if os.name == "nt" else venv / "bin" / name


def module(venv: Path, name: str) -> list[str | Path]:
    """The command `python -m name`. With -P, files in the current folder cannot replace modules."""
    return [program(venv, "python"), "-P", "-m", name]


def wait_for(*command: str | Path, cwd: Path | None = None) -> int:
    """Run a program to its end. Ctrl+C reaches it too, and it decides what that means."""
    before = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        status = subprocess.call(command, cwd=cwd)
    finally:
        signal.signal(signal.SIGINT, before)
    return INTERRUPTED if status == -signal.SIGINT else status


def call(*command: str | Path, failure: str) -> None:
    """Run a step of the set-up. Its output must not mix with the JSON on stdout."""
    if subprocess.call(command, stdout=sys.stderr, cwd=ROOT):
        sys.exit(f"run.py: {failure}")


def install(venv: Path, extras: str = "", pins: tuple[str, ...] = ()) -> None:
    """Install degtree, unless that was done for this pyproject.toml and this place of the
    checkout."""
    python, stamp = program(venv, "python"), venv / f"installed{extras}.txt"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text("ascii") == wanted:
        return
    if not python.exists() or not program(venv, "pip").exists():
        tell(f"Making {venv.name}...")
        advice = "On Debian or Ubuntu: sudo apt-get install python3-venv"
        call(
            *(sys.executable, "-P", "-m", "venv", "--clear", venv),
            failure=f"could not make {venv.name}. {advice}",
        )
    tell(f"Installing degtree into {venv.name}; this takes a minute, once...")
    call(
        *module(venv, "pip"),
        *("install", "--quiet", "--disable-pip-version-check", "--prefer-binary"),
        *("--editable", f".[{extras}]" if extras else ".", *pins),
        failure="pip could not install the project; its reason is above.",
    )
    stamp.write_text(wanted, "ascii")
    (venv / "installed.txt").write_text(wanted, "ascii")


def lowest_pins() -> tuple[str, ...]:
    """`name==version` for each `name>=version` that a user's installation may hold."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["plot"]
    return tuple(re.sub(r">=([\d.]+)[^;]*", r"==\1", need) for need in needs)


def package_of(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return PACKAGES.get(library, name + ("-" if name[-1].isdigit() else "") + version.split(".")[0])


def missing_packages(venv: Path, window: bool, testing: bool) -> list[str]:
    """The system packages that Qt lacks, found with ldd. Qt's own error always blames
    xcb-cursor."""
    qt = next(venv.glob("lib/python*/site-packages/PySide6/Qt"), None)
    if not sys.platform.startswith("linux") or qt is None or not shutil.which("ldd"):
        return []
    parts = ["lib/libQt6Widgets.so.6", *(["plugins/platforms/libqxcb.so"] if window else [])]
    report = subprocess.run(
        ["ldd", *(qt / part for part in parts)], capture_output=True, text=True, errors="replace"
    ).stdout
    missing = {
        package_of(line.split()[0]) for line in report.splitlines() if "=> not found" in line
    }
    if not any(
        any(folder.rglob("*.[to]t[fc]"))
        for folder in (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"))
    ):
        missing.add("fonts-dejavu-core")
    if testing:
        missing |= {tool.lower() for tool in ("Xvfb", "xdotool") if not shutil.which(tool)}
    return sorted(missing)


def provide_system(venv: Path, window: bool, testing: bool) -> None:
    provide(missing_packages(venv, window, testing))


def provide(missing: list[str]) -> None:
    """Install these Debian packages as root. Otherwise, say how to."""
    if not missing:
        return
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return tell(
            "run.py: you may need your system's equivalents of these Debian packages: "
            f"{' '.join(missing)}"
        )
    if os.geteuid() != 0:
        sys.exit(
            "run.py: some system packages are missing. "
            f"Install them with:\n  sudo apt-get install {' '.join(missing)}"
        )
    tell(f"Running as root, so installing the missing system packages: {' '.join(missing)}")
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
    call(
        "apt-get",
        "install",
        "-y",
        "-qq",
        "--no-install-recommends",
        *missing,
        failure="apt-get could not install them.",
    )
    return None


def pytest(venv: Path, arguments: list[str]) -> list[str | Path]:
    """Run the tests, on up to four cores. Give `-n 0` for one process, as a debugger needs."""
    return [*module(venv, "pytest"), "-n", "auto", "--maxprocesses", "4", *arguments]


def test(arguments: list[str]) -> int:
    checks: list[list[str | Path]] = [
        [*module(VENV, "ruff"), "check", "."],
        [*module(VENV, "ruff"), "format", "--check", "."],
        *(
            [*module(VENV, "mypy"), "--platform", system, "--cache-dir", f".mypy_cache/{system}"]
            for system in ("linux", "win32", "darwin")
        ),
        [program(VENV, "lint-imports")],
        pytest(VENV, arguments),
    ]
    if npm := shutil.which("npm"):
        checks.insert(0, [npm, "run", "--silent", "lint"])
    else:
        tell("run.py: Node.js and its npm are not installed, so the JavaScript is not linted.")
    failed = [check for check in checks if subprocess.call(check, cwd=ROOT)]
    for check in failed:
        tell(f"run.py: failed: {' '.join(map(str, check))}")
    return 1 if failed else 0


def degtree(arguments: list[str]) -> int:
    if sys.stderr is None:  # started by pythonw, so open no console either
        return wait_for(program(VENV, "degtree-gui"), *arguments)
    line = [*map(str, module(VENV, "degtree_app")), *arguments]
    if WINDOWS:  # where execv would give the prompt back while degtree still runs
        return wait_for(*line)
    os.execv(line[0], line)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("run.py: degtree needs Python 3.11 or later.")
    command, rest = arguments[0] if arguments else "", arguments[1:]
    venv = LOWEST_VENV if command == "lowest" else VENV
    install(venv, EXTRAS.get(command, ""), lowest_pins() if command == "lowest" else ())
    if command in FOR_WINDOWS:
        provide_system(venv, window=False, testing=False)  # Qt draws the icon
        return wait_for(program(venv, "python"), "-m", "windows", *arguments, cwd=ROOT)
    if command in DEVELOPING:
        os.environ["PYTHONUTF8"] = "1"  # their reports and samples hold δ and ×
        provide_system(venv, window=True, testing=True)
    elif command in PAINTING:
        provide_system(venv, window=False, testing=False)
    elif command not in WITHOUT_QT and any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY"))):
        provide_system(venv, window="DISPLAY" in os.environ, testing=False)

    if command == "test":
        return test(rest)
    if command == "lowest":
        return wait_for(*pytest(venv, rest), cwd=ROOT)
    if command == "benchmark":
        return wait_for(*module(venv, "tests.benchmarks"), *rest, cwd=ROOT)
    return degtree(arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        tell("run.py: Cancelled.")
        sys.exit(INTERRUPTED)
