"""Help ▸ About, with the versions that a bug report needs."""

import contextlib
import platform
import re
from collections.abc import Iterator
from importlib import metadata

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from degtree_app.model.messages import Messages
from degtree_app.no_terminal import log_path
from degtree_app.window.shell import dialogs
from degtree_core import jit
from degtree_core.model.algorithm import PAPER

COPY = "Copy versions"


def show(window: QWidget, messages: Messages) -> None:
    versions = "\n".join(_versions(window))
    text = f"degtree shows the algorithms of {PAPER}.\n\n{versions}"
    if log_path().exists():
        text += f"\n\nThe log file is {log_path()}"
    if dialogs.ask(window, text, (COPY, "Close")) == COPY:
        QGuiApplication.clipboard().setText(versions)
        messages.report("Copied the versions.")


def _versions(window: QWidget) -> Iterator[str]:
    yield ", ".join(_installed(["degtree"])) or "degtree, not installed"
    yield f"Python {platform.python_version()} on {platform.platform()}"
    with contextlib.suppress(metadata.PackageNotFoundError):
        needs = [need for need in metadata.requires("degtree") or [] if "extra ==" not in need]
        names = dict.fromkeys(re.split(r"[^\w.-]", need)[0] for need in needs)
        yield ", ".join(_installed([*names, "llvmlite"]))
    screen = window.screen()
    size, scale = screen.size(), screen.devicePixelRatio()
    system = QGuiApplication.platformName()
    yield f"Screen: {size.width()} × {size.height()} at {scale:.0%} ({system})"
    if jit.compiler_has_failed():
        yield "numba cannot compile here."


def _installed(names: list[str]) -> Iterator[str]:
    for name in names:
        with contextlib.suppress(metadata.PackageNotFoundError):
            yield f"{name} {metadata.version(name)}"
