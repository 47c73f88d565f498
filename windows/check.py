"""`python windows/check.py SETUP.exe` installs degtree, uses it, upgrades it and uninstalls it.

It runs on Windows or under Wine, with any Python, for a user who has not installed degtree.
"""

import sys

assert sys.platform == "win32"

import ctypes
import hashlib
import os
import shutil
import subprocess
import tempfile
import time
import winreg
from collections.abc import Callable
from ctypes import wintypes
from pathlib import Path
from typing import TypeVar

Value = TypeVar("Value")

FOLDER = Path(os.environ["LOCALAPPDATA"], "Programs", "degtree")
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/degtree.lnk")
JSON = r"Software\Classes\.json"
JSON_VERBS = r"Software\Classes\SystemFileAssociations\.json"
UNINSTALL = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\degtree"
KEYS = "Environment", JSON, JSON_VERBS, r"Software\Classes\degtree.json", UNINSTALL

# Between them these load every library, so they fail if too much was left out.
COMMANDS = """
    generate special -n 30 -o few.json
    solve few.json -a exact -d 2 -o exact.json
    solve few.json -a christofides -d 2 -o christofides.json
    export exact.json -o tree.png
    export few.json -o run.gif
    worst -a dnls -d 3 -n 5 -o worst.json
    homework -a dnls -d 3 --count 2 -o homework
    experiment --sizes 11 --count 2 --jobs 2 -o study
""".strip().splitlines()
IMPORT_ALL = """
import importlib, pkgutil, degtree_app, degtree_core, networkx, pydot.dot_parser, scipy.io
for package in (degtree_core, degtree_app):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        importlib.import_module(module.name)
"""

CONTROL, END, HOME, LEFT, RIGHT = 0x11, 0x23, 0x24, 0x25, 0x27
WM_CLOSE, CF_DIB = 0x10, 8

user32, kernel32 = ctypes.WinDLL("user32"), ctypes.WinDLL("kernel32")
user32.GetClipboardData.restype = kernel32.GlobalLock.restype = ctypes.c_void_p


def expect(condition: object, claim: str) -> None:
    print("ok    " if condition else "FAILED", claim)
    if not condition:
        sys.exit(1)


def wait_for(find: Callable[[], Value], what: str, seconds: float = 300) -> Value:
    deadline = time.monotonic() + seconds
    while not (found := find()):
        if time.monotonic() > deadline:
            expect(False, what)
        time.sleep(0.2)
    return found


def values_under(name: str) -> dict[str, object]:
    """Every registry value under this key of the current user, by its path."""
    try:
        key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, name)
    except FileNotFoundError:
        return {}
    with key:
        subkeys, values, _ = winreg.QueryInfoKey(key)
        found: dict[str, object] = {name: None}
        for index in range(values):
            value, data, _ = winreg.EnumValue(key, index)
            found[f"{name}:{value}"] = data
        for index in range(subkeys):
            found |= values_under(f"{name}\\{winreg.EnumKey(key, index)}")
    return found


def registry() -> dict[str, object]:
    return {path: data for key in KEYS for path, data in values_under(key).items()}


def degtree(line: str) -> str:
    """Run degtree as a new terminal would find it, with another Python's variables set. The last
    word of `line` is the file that the command writes or checks."""
    path = os.path.expandvars(f"%SystemRoot%\\System32;{registry()['Environment:Path']}")
    words = line.split()
    result = subprocess.run(
        [shutil.which("degtree", path=path) or "degtree is not on the PATH", *words],
        env=os.environ | {"PATH": path, "PYTHONHOME": r"C:\another"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        print(result.stdout, result.stderr)
    expect(result.returncode == 0 and Path(words[-1]).exists(), f"degtree {line.strip()}")
    return result.stderr


class Window:
    def __init__(self, title: str) -> None:
        self.handle = wait_for(lambda: self._find(title), f"a window called {title} opens")
        print("ok     a window opens, whose title has", title)

    @staticmethod
    def _find(title: str) -> int:
        handle, text = 0, ctypes.create_unicode_buffer(300)
        while handle := user32.FindWindowExW(0, handle, None, None):
            user32.GetClassNameW(handle, text, len(text))
            if text.value.startswith("Qt") and user32.IsWindowVisible(handle):
                user32.GetWindowTextW(handle, text, len(text))
                if title in text.value:
                    break
        return int(handle)

    def press(self, *keys: int) -> None:
        user32.SetForegroundWindow(self.handle)
        extended, released = 1, 2
        for key, flags in [(key, 0) for key in keys] + [(key, released) for key in keys[::-1]]:
            flags |= extended if END <= key <= RIGHT else 0
            user32.keybd_event(key, user32.MapVirtualKeyW(key, 0), flags, 0)

    def picture(self) -> bytes:
        """A digest of the picture in the window, taken by way of Edit ▸ Copy picture."""
        before = user32.GetClipboardSequenceNumber()

        def copied() -> bool:
            self.press(CONTROL, ord("C"))
            time.sleep(1)
            return bool(user32.GetClipboardSequenceNumber() != before)

        wait_for(copied, "the window copies its picture")
        return wait_for(_picture_on_clipboard, "the clipboard has a picture")

    def close(self) -> None:
        user32.PostMessageW(self.handle, WM_CLOSE, 0, 0)
        wait_for(lambda: not _is_in_use(FOLDER / "python/python3.dll"), "all its processes end")


def _picture_on_clipboard() -> bytes:
    if not user32.OpenClipboard(0):
        return b""
    try:
        if not (memory := wintypes.HANDLE(user32.GetClipboardData(CF_DIB))):
            return b""
        pixels = ctypes.string_at(kernel32.GlobalLock(memory), kernel32.GlobalSize(memory))
        kernel32.GlobalUnlock(memory)
        return hashlib.sha256(pixels).digest()
    finally:
        user32.CloseClipboard()


def _is_in_use(program: Path) -> bool:
    try:
        program.open("ab").close()
    except PermissionError:
        return True
    return False


def check_the_window(installer: Path) -> None:
    os.startfile(SHORTCUT)
    window = Window("degtree")
    window.press(HOME)
    pictures = [window.picture()]
    for _ in range(4):
        window.press(RIGHT)
        pictures.append(window.picture())
    window.press(END)
    pictures.append(window.picture())
    expect(len(set(pictures)) == 6, "from the Start menu, the window steps through DNLS")
    for key in (HOME, RIGHT, RIGHT, LEFT):
        window.press(key)
    expect(window.picture() == pictures[1], "it steps back")
    expect(subprocess.call([installer, "/S"]) == 2, "the installer leaves a running degtree alone")
    window.close()

    command = str(registry()[JSON_VERBS + r"\shell\degtree\command:"])
    subprocess.Popen(command.replace("%1", os.path.realpath("few.json")))
    Window("special").close()


def main(installer: Path) -> None:
    before = registry()
    expect(UNINSTALL not in before and not FOLDER.exists(), "degtree is not installed yet")
    expect(subprocess.call([installer, "/S"]) == 0 and SHORTCUT.exists(), "it installs with /S")
    installed = registry()
    expect(installed.get(f"{JSON}:") == before.get(f"{JSON}:"), "JSON keeps its own program")
    expect((FOLDER / "licences/python/LICENSE").exists(), "the licences are there")

    os.chdir(tempfile.mkdtemp(prefix="degtree é "))
    for line in COMMANDS:
        degtree(line)
    python = FOLDER / "python/python.exe"
    expect(subprocess.call([python, "-c", IMPORT_ALL]) == 0, "every module can be imported")
    degtree("generate uniform -n 100000 -o many.json")
    said = degtree("solve many.json -a dnls -d 3 -o tree.json")
    expect("They are kept" in said and "numba" not in said, "its kernels are compiled and kept")
    degtree("check tree.json")
    check_the_window(installer)

    own = [FOLDER / "mine.json", FOLDER / "python/Lib/mine.py"]
    for file in own:
        file.write_bytes(b"mine")
    (damaged := FOLDER / "bin/degtree.exe").write_bytes(b"old")
    expect(subprocess.call([installer, "/S"]) == 0, "it installs again")
    expect(registry() == installed and damaged.read_bytes() != b"old", "that upgrades it in place")
    degtree("check exact.json")

    subprocess.call(str(installed[f"{UNINSTALL}:QuietUninstallString"]))
    wait_for(lambda: UNINSTALL not in registry(), "the uninstaller ends")
    expect(registry() == before and not SHORTCUT.exists(), "uninstalling restores the registry")
    left = sorted(path for path in FOLDER.rglob("*") if path.is_file())
    expect(left == own, f"it leaves the user's two files, and no others ({len(left)} in all)")


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    main(Path(sys.argv[1]).resolve())
