"""The folder in which the installer is built, and the outside programs that build it."""

import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

from run import ROOT, provide, tell

HERE = Path(__file__).resolve().parent

# Outside the checkout: a Wine prefix links to /, and would lead any search of it astray.
WORK = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "degtree-windows"


class BuildFailure(Exception):
    """A step of the build failed, for the reason that the message gives."""


def require(packages: Mapping[str, str]) -> None:
    """Make sure that each program is there: install its Debian packages, or say how to."""
    missing = [names for program, names in packages.items() if not shutil.which(program)]
    provide(" ".join(missing).split())
    for program in packages:
        if not shutil.which(program):
            raise BuildFailure(f"{program} is not on the PATH.")


def call(*command: str | Path, environment: Mapping[str, str] | None = None) -> None:
    """Run a step, and show its output only if it fails."""
    result = subprocess.run(
        command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    if result.returncode:
        tell(result.stdout.decode(errors="replace"))
        raise BuildFailure(f"this failed, for the reason above: {' '.join(map(str, command))}")


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def emptied(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder
