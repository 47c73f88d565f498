"""The folder that the installer copies: Python, degtree, its commands, its icon and licences."""

import shutil
from pathlib import Path

from degtree_app.painting.icon import write_icon
from windows import licences, runtime
from windows.libraries import imports
from windows.tools import HERE, WORK, emptied, remove

UNUSED_IN_PYTHON = [
    "Lib/curses",
    "Lib/distutils",
    "Lib/ensurepip",
    "Lib/idlelib",
    "Lib/lib2to3",
    "Lib/msilib",
    "Lib/pydoc_data",
    "Lib/tkinter",
    "Lib/turtle*",
    "Lib/venv",
    "DLLs/_msi*",
    "DLLs/_tkinter*",
    "DLLs/*_test*",
    "DLLs/xx*",
]
UNUSED_IN_PACKAGES = [
    "*/**/tests",
    "**/*.pyi",
    "**/*.pxd",
    "**/*.pyx",
    "**/*.lib",
    "**/*.a",
    "**/*.h",
    "**/*.c",
    "**/*.cpp",
    "*.whl",
    ".lock",
    "PIL/_avif*",
    "PIL/_imagingtk*",
    "pyqtgraph/examples",
    "*.dist-info/direct_url.json",
    "*.dist-info/uv_*",
]

QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "OpenGL", "OpenGLWidgets", "Test")
"""The Qt modules to keep: those that degtree or pyqtgraph imports."""
USED_IN_QT = (
    *("*.py", "*.dll", "support/*.py", "plugins/platforms/qwindows.dll"),
    *(f"Qt{name}.pyd" for name in QT_MODULES),
)

SEARCH_PATH = "Lib\nDLLs\nLib/site-packages\nimport site\n"
"""With a ._pth file, Python ignores the PYTHONHOME and PYTHONPATH of any other Python."""


def assemble() -> Path:
    folder = emptied(WORK / "bundle")
    python = folder / "python"
    packages = python / runtime.PACKAGES
    runtime.copy_python(python)
    runtime.install(python, ".")
    (python / f"python{runtime.PYTHON.replace('.', '')}._pth").write_text(SEARCH_PATH, "ascii")
    licences.collect(packages, folder / "licences")
    _prune(python, packages)
    runtime.write_commands(folder / "bin", "..\\python")
    shutil.copy(HERE / "user_path.py", python)
    write_icon(folder / "degtree.ico")
    return folder


def _prune(python: Path, packages: Path) -> None:
    for folder, patterns in ((python, UNUSED_IN_PYTHON), (packages, UNUSED_IN_PACKAGES)):
        for path in [path for pattern in patterns for path in folder.glob(pattern)]:
            remove(path)
    qt = packages / "PySide6"
    used = {path for pattern in USED_IN_QT for path in qt.glob(pattern)}
    for path in [path for path in qt.rglob("*") if path.is_file() and path not in used]:
        remove(path)
    for folder in sorted(qt.rglob("*"), reverse=True):
        if folder.is_dir() and not any(folder.iterdir()):
            folder.rmdir()
    _remove_unloaded(python, [*python.glob("*.dll"), *python.glob("DLLs/*.dll"), *qt.glob("*.dll")])


def _remove_unloaded(python: Path, libraries: list[Path]) -> None:
    """Delete each of these libraries that no kept file loads, directly or through another."""
    unloaded = set(libraries)
    programs = (path for path in python.rglob("*") if path.suffix in (".exe", ".pyd", ".dll"))
    loaded = [path for path in programs if path not in unloaded]
    while loaded:
        names = imports(loaded.pop())
        found = {library for library in unloaded if library.name.lower() in names}
        unloaded -= found
        loaded += found
    for library in unloaded:
        remove(library)
