"""A Wine prefix that stands in for Windows 10, and the test suite run in it.

Nothing that is added to a prefix here goes into the installer: real Windows has it all.
"""

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from run import ROOT, tell
from windows import runtime
from windows.libraries import imports
from windows.tools import WORK, call, emptied, require

USER = "Zoë Müller"
"""The user's name. It has a space and accents, so that every path in the user's folders does."""

UNWANTED = "winedbg.exe,mscoree,mshtml,winemenubuilder.exe"
"""The parts of Wine that are turned off: its debugger, Mono, Gecko, and entries in the host's
menus."""

PROGRAMS = {
    "wine": "wine wine64 fonts-wine fonts-dejavu-core",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
    "Xvfb": "xvfb",
}

FONTS = ("/usr/share/wine/fonts", "/usr/share/fonts/truetype/dejavu")

RANDOM_BYTES = """
unsigned char SystemFunction036(void *buffer, unsigned long size);
__declspec(dllexport) int ProcessPrng(void *buffer, unsigned long long size) {
    return SystemFunction036(buffer, size);
}
"""


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


class Prefix:
    def __init__(self, name: str) -> None:
        require(PROGRAMS)
        self.folder = WORK / name
        self.environment = os.environ | {
            "WINEPREFIX": str(self.folder),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"ucrtbase,mscms=n,b;{UNWANTED}=",
            "USER": USER,
            "HOME": str(self.folder),  # or Documents would be a link to the real user's
            "XAUTHORITY": os.environ.get("XAUTHORITY", str(Path.home() / ".Xauthority")),
            "LC_ALL": "C.UTF-8",
        }

    def create(self, python: Path) -> None:
        """Make a new prefix, and add what this Python's libraries need and Wine 8.0 lacks."""
        tell(f"Making the Wine prefix {self.folder}...")
        emptied(self.folder)
        call("wine", "winecfg", "-v", "win10", environment=self.environment)
        call("wineserver", "--wait", environment=self.environment)
        windows = self.folder / "drive_c/windows"
        for folder in FONTS:
            for font in Path(folder).glob("*.ttf"):
                shutil.copy(font, windows / "Fonts")
        _add_libraries(windows / "system32", python / runtime.PACKAGES / "PySide6")
        (self.folder / "complete").touch()

    def run(self, *command: str | Path) -> int:
        """Run a program under Wine. Its output goes through a pipe, since Python cannot start with
        a file."""
        with subprocess.Popen(
            ["wine", *command],
            cwd=ROOT,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            try:
                assert process.stdout
                while output := os.read(process.stdout.fileno(), 4096):
                    sys.stdout.buffer.write(output)
                    sys.stdout.flush()
            except KeyboardInterrupt:
                subprocess.call(["wineserver", "--kill"], env=self.environment)
                raise
        return process.returncode

    @contextlib.contextmanager
    def on_a_screen(self) -> Iterator[None]:
        """Run on a virtual display of a laptop's size, since Windows always has a display."""
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            try:
                assert server.stdout
                self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
                yield
            finally:
                subprocess.call(["wineserver", "--kill"], env=self.environment)
                server.terminate()


def _add_libraries(system: Path, qt: Path) -> None:
    def build(name: str, source_name: str, source: str) -> None:
        (file := system / source_name).write_text(source, "ascii")
        call("x86_64-w64-mingw32-gcc", "-shared", "-o", system / name, file)
        file.unlink()

    # numpy needs functions that Wine's C runtime lacks.
    (system / "ucrtbase.dll").unlink()
    shutil.copy(runtime.python() / "ucrtbase.dll", system)
    # rustworkx seeds its hash tables from this.
    build("bcryptprimitives.dll", "random.c", RANDOM_BYTES)
    # Qt asks for the screen's colour profile, and does without.
    names = imports(qt / "plugins/platforms/qwindows.dll").get("mscms.dll", [])
    stubs = (f"__declspec(dllexport) long long {name}(void) {{ return 0; }}\n" for name in names)
    build("mscms.dll", "colours.c", "".join(stubs))
    # Windows' ICU has plain names. conda-forge's end in its version.
    icu = runtime.conda("icu") / "Library/bin"
    version = next(icu.glob("icuuc[0-9]*.dll")).stem.removeprefix("icuuc")
    for name in ("icuuc", "icudt"):
        shutil.copy(icu / f"{name}{version}.dll", system)
    names = imports(qt / "Qt6Core.dll")["icuuc.dll"]
    forwards = (f"{name} = icuuc{version}.{name}_{version}\n" for name in names)
    build("icuuc.dll", "icuuc.def", "EXPORTS\n" + "".join(forwards))


def test_python() -> Path:
    """Python for Windows with the tests' packages. It imports degtree from this checkout."""
    folder = WORK / "test-python"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = folder / f"installed-{wanted}"
    if not stamp.exists():
        tell("Installing the Windows builds of the dependencies...")
        if not (folder / "python.exe").exists():
            runtime.copy_python(emptied(folder))
        for old in folder.glob("installed-*"):
            old.unlink()
        runtime.install(folder, "--editable", ".[dev]")
        runtime.write_commands(folder / "Scripts", "..")
        [paths] = (folder / runtime.PACKAGES).glob("*degtree*.pth")
        lines = paths.read_text("utf-8").splitlines()
        paths.write_text("\n".join(windows_path(Path(line)) for line in lines), "utf-8")
        stamp.touch()
    return folder


def run_tests(arguments: list[str]) -> int:
    prefix, python = Prefix("test-prefix"), test_python()
    with prefix.on_a_screen():
        if not (prefix.folder / "complete").exists():
            prefix.create(python)
        return prefix.run(python / "python.exe", "-P", "-m", "pytest", *arguments)
