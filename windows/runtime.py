"""Python for Windows, with degtree and its dependencies, put together without running any of it."""

import io
import json
import os
import shutil
import sys
import tomllib
import zipfile
from importlib.resources import files
from pathlib import Path
from typing import Any

from run import ROOT, tell
from windows.tools import WORK, BuildFailure, call, remove

PYTHON = "3.11"
"""The Python that is bundled. Under Wine 8.0, Python 3.12 aborts in propsys.dll."""

PACKAGES = Path("Lib", "site-packages")


def project() -> Any:
    return tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def conda(requirement: str) -> Path:
    """A folder with conda-forge's Windows build of a package. It is fetched once."""
    folder = WORK / "conda" / requirement.replace("=", "-")
    if not (folder / "complete").exists():
        if not shutil.which("micromamba"):
            raise BuildFailure("micromamba, which fetches Python for Windows, is not on the PATH.")
        tell(f"Fetching {requirement} for Windows...")
        remove(folder)
        call(
            *("micromamba", "create", "--yes", "--prefix", folder, "--platform", "win-64"),
            *("--override-channels", "--channel", "conda-forge", requirement),
        )
        (folder / "complete").touch()
    return folder


def python() -> Path:
    return conda(f"python={PYTHON}")


def conda_packages() -> list[Any]:
    """The record of each package that came with Python."""
    return [json.loads(file.read_bytes()) for file in sorted(python().glob("conda-meta/*.json"))]


def copy_python(target: Path) -> None:
    """Python as its own installer lays it out, so that it needs nothing on the PATH."""
    source = python()
    unused = shutil.ignore_patterns("site-packages", "__pycache__", "test", "*.ico")
    for name in ("Lib", "DLLs"):
        shutil.copytree(source / name, target / name, ignore=unused)
    for folder, destination in ((source, target), (source / "Library/bin", target / "DLLs")):
        for file in (*folder.glob("*.dll"), *folder.glob("python*.exe")):
            # Windows 10 has the C runtime itself.
            of_windows = file.name.startswith(("api-ms-", "ucrtbase"))
            if not of_windows and not (target / file.name).exists():
                shutil.copy(file, destination)


def install(target: Path, *requirements: str | Path) -> None:
    """Install degtree and its dependencies for Windows. This takes uv, which judges a requirement's
    markers by the target system, where pip judges by the host."""
    call(
        *(sys.executable, "-m", "uv", "pip", "install", "--target", target / PACKAGES),
        *("--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON),
        *("--python", sys.executable, "--link-mode", "copy", "--reinstall-package", "degtree"),
        *requirements,
        environment=os.environ | {"UV_NO_PROGRESS": "1"},
    )
    remove(target / PACKAGES / "bin")  # commands for this system, not for Windows


def write_commands(folder: Path, python_folder: str) -> None:
    """degtree.exe and degtree-gui.exe, as pip makes them, but with Python's place relative."""
    folder.mkdir(exist_ok=True)
    kinds = ("scripts", "t64.exe", "python.exe"), ("gui-scripts", "w64.exe", "pythonw.exe")
    for table, launcher, interpreter in kinds:
        for name, entry_point in project()[table].items():
            module, function = entry_point.split(":")
            script = f"import sys\nfrom {module} import {function}\nsys.exit({function}())\n"
            with zipfile.ZipFile(archive := io.BytesIO(), "w") as zipped:
                zipped.writestr("__main__.py", script)
            shebang = f"#!<launcher_dir>\\{python_folder}\\{interpreter}\n".encode()
            start = files("distlib").joinpath(launcher).read_bytes()
            (folder / f"{name}.exe").write_bytes(start + shebang + archive.getvalue())
