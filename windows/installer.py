"""The installer: building it with NSIS, and trying it under Wine."""

from collections.abc import Iterator
from pathlib import Path

from run import ROOT, tell
from windows import bundle, runtime
from windows.tools import HERE, WORK, call, emptied, require
from windows.wine import Prefix, windows_path


def build() -> Path:
    require({"makensis": "nsis"})
    tell("Gathering Python, degtree and its dependencies...")
    folder, version = bundle.assemble(), runtime.project()["version"]
    (removals := WORK / "removals.nsh").write_text("".join(_removals(folder, folder)), "utf-8-sig")
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    output = ROOT / "dist" / f"degtree-{version}-setup.exe"
    output.parent.mkdir(exist_ok=True)
    tell(f"Compressing {size / 1e6:.0f} MB, which takes a few minutes...")
    defined = {"VERSION": version, "BUNDLE": folder, "KILOBYTES": size >> 10}
    defined |= {"REMOVALS": removals, "OUTPUT": output}
    flags = (f"-D{name}={value}" for name, value in defined.items())
    call("makensis", "-V2", "-WX", *flags, HERE / "degtree.nsi")
    tell(f"Built {output} ({output.stat().st_size / 1e6:.0f} MB).")
    return output


def _removals(folder: Path, top: Path) -> Iterator[str]:
    """The NSIS commands that delete the folder's present files, and Python's caches of them."""
    for path in sorted(folder.iterdir()):
        installed = "\\".join(["$INSTDIR", *path.relative_to(top).parts])
        if path.is_dir():
            yield from _removals(path, top)
            yield f'RMDir /r "{installed}\\__pycache__"\nRMDir "{installed}"\n'
        else:
            yield f'Delete "{installed}"\n'


def check_under_wine(installer: Path) -> int:
    prefix, python = Prefix("check-prefix"), emptied(WORK / "check-python")
    runtime.copy_python(python)
    with prefix.on_a_screen():
        prefix.create(WORK / "bundle/python")
        # What the installer must leave as it is: JSON's own program, and a long PATH.
        for key, *value in (
            (r"HKCU\Software\Classes\.json", "/ve", "/d", "editor.json"),
            (r"HKCU\Environment", "/v", "Path", "/d", r"C:\tools;" * 200),
        ):
            call("wine", "reg", "add", key, *value, "/f", environment=prefix.environment)
        script = windows_path(HERE / "check.py")
        return prefix.run(python / "python.exe", "-I", "-u", script, windows_path(installer))
