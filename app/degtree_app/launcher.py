"""An entry for degtree among the current user's applications, on Linux and macOS."""

import os
import plistlib
import re
import shlex
import shutil
import sys
from pathlib import Path

import degtree_resources
from degtree_app.qt import require_qt
from degtree_core import DegtreeError
from degtree_core.io.files import make_folder, write_atomically

START = "import sys, degtree_app.cli; sys.exit(degtree_app.cli.main_without_terminal())"


def places() -> list[Path]:
    """The paths that `add` writes, the launcher itself first."""
    system: str = sys.platform
    if system == "win32":
        raise DegtreeError("On Windows, the installer adds degtree to the Start menu.")
    if system == "darwin":
        return [Path.home() / "Applications/degtree.app"]
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    return [data / "applications/degtree.desktop", data / "icons/hicolor/scalable/apps/degtree.svg"]


def add() -> Path:
    launcher, *others = places()
    command = [sys.executable, "-P", "-c", START]
    if launcher.suffix == ".app":
        _write_bundle(launcher / "Contents", command)
    else:
        _write(others[0], degtree_resources.text("icons/degtree.svg"))
        _write(launcher, _desktop_entry(command, others[0]))
    return launcher


def remove() -> Path | None:
    """Delete the launcher, and return its path; None if there was none."""
    found = [path for path in places() if path.exists()]
    for path in found:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    return found[0] if found else None


def _write(path: Path, content: str | bytes) -> None:
    make_folder(path.parent)
    write_atomically(path, content)


def _desktop_entry(command: list[str], icon: Path) -> str:
    def quoted(word: str) -> str:
        return '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%") + '"'

    entry = {
        "Type": "Application",
        "Name": "degtree",
        "Comment": "Degree-bounded spanning trees, step by step",
        "Exec": " ".join(map(quoted, command)) + " %f",
        "Icon": str(icon),
        "Terminal": "false",
        "Categories": "Education;Math;",
        "StartupWMClass": "degtree",
    }
    lines = (f"{key}={value}".replace("\\", "\\\\") for key, value in entry.items())
    return "\n".join(["[Desktop Entry]", *lines, ""])


def _write_bundle(contents: Path, command: list[str]) -> None:
    require_qt()
    from degtree_app.painting.icon import write_icon

    about = {
        "CFBundleName": "degtree",
        "CFBundleIdentifier": "degtree.launcher",
        "CFBundleExecutable": "degtree",
        "CFBundleIconFile": "degtree.icns",
        "CFBundlePackageType": "APPL",
        "NSHighResolutionCapable": True,
    }
    _write(contents / "Info.plist", plistlib.dumps(about))
    _write(script := contents / "MacOS/degtree", f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
    script.chmod(0o755)
    make_folder(contents / "Resources")
    write_icon(contents / "Resources/degtree.icns")
