"""The licence of everything that the installer holds, gathered in one folder."""

import re
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path
from typing import NamedTuple

from windows import runtime
from windows.tools import BuildFailure

LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

NOT_BUNDLED = {
    "ca-certificates",
    "packaging",
    "pip",
    "setuptools",
    "tk",
    "tzdata",
    "ucrt",
    "vc",
    "wheel",
}
"""The conda packages that come with Python, but that the installer leaves out."""

GNU = [Path("/usr/share/common-licenses", name) for name in ("LGPL-3", "GPL-3")]
"""The texts of the licence under which we use Qt, which its wheels lack."""

PREFACE = """degtree comes with the software below. Each licence is in the folder of that name.

Qt, PySide6 and Shiboken are used unchanged, under the LGPL, version 3. They are separate files in
python\\Lib\\site-packages, which you may replace. Their source is at https://download.qt.io, and
the notices of the libraries inside Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
The installer was made with NSIS, and the programs in bin with distlib.

"""


class LicensedSoftware(NamedTuple):
    name: str
    version: str
    licence: str
    files: list[Path]


def collect(packages: Path, target: Path) -> None:
    wheels = [*distributions(path=[str(packages)]), distribution("distlib")]
    components = [*_of_python(), *(_of_wheel(one) for one in wheels if one.name != "degtree")]
    lines = []
    for name, version, licence, files in sorted(components, key=lambda one: one.name.lower()):
        if not all(file.is_file() for file in files) or not (files or licence == "blessing"):
            raise BuildFailure(f"the text of the licence of {name} was not found: {files}")
        for file in files:
            copy = target / name / file.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            with copy.open("ab") as texts:  # numpy has many of one name
                texts.write(file.read_bytes() + b"\n")
        lines.append(f"{name} {version}: {licence}\n")
    (target / "README.txt").write_text(PREFACE + "".join(lines), "utf-8", newline="\r\n")


def _of_python() -> Iterator[LicensedSoftware]:
    for record in runtime.conda_packages():
        if record["name"] not in NOT_BUNDLED:
            folder = Path(record["extracted_package_dir"], "info", "licenses")
            texts = [path for path in folder.rglob("*") if path.is_file()]
            files = [path for path in texts if path.suffix not in (".DOCX", ".RTF")]
            yield LicensedSoftware(record["name"], record["version"], record["license"], files)


def _of_wheel(wheel: Distribution) -> LicensedSoftware:
    stated = wheel.metadata.json.get("license_expression") or wheel.metadata.json.get("license")
    licence = stated if isinstance(stated, str) and 0 < len(stated) < 100 else "see its folder"
    if "LGPL-3" in licence:
        return LicensedSoftware(wheel.name, wheel.version, "LGPL-3.0-only", GNU)
    files = [
        Path(file.locate())
        for file in wheel.files or []
        if file.parts[0].endswith(".dist-info") and LICENCE_FILE.search(str(file))
    ]
    return LicensedSoftware(wheel.name, wheel.version, licence, files)
