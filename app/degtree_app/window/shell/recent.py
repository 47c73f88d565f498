"""The files that were last opened or saved."""

from pathlib import Path

from degtree_app.window.parts.appearance import preferences

MOST = 8


def names() -> list[str]:
    stored = preferences().value("recent", [])
    if isinstance(stored, str):  # QSettings reads a list of one item back as a string
        return [stored]
    return [str(name) for name in stored] if isinstance(stored, list) else []


def remember(path: Path) -> None:
    name = str(path.absolute())
    preferences().setValue("recent", [name, *(one for one in names() if one != name)][:MOST])


def folder() -> Path:
    return Path(names()[0]).parent if names() else Path.cwd()
