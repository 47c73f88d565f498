"""Remakes the manual's pictures with the product: .venv/bin/python docs/make_pictures.py"""

import os
import sys
import tempfile
from pathlib import Path

from degtree_app.exporting import Request, export
from degtree_app.model.launch import Launch
from degtree_app.qt import application
from degtree_app.window.shell.application import open_window
from degtree_core import generate, trace
from degtree_core.catalogue import Catalogue
from degtree_core.model.trace import timeline


def make(folder: Path) -> None:
    app, window = application(headless=True), open_window(Catalogue(), Launch(step=14))
    window.appearance.choose("light")
    window.resize(1280, 720)
    while window.playground.runner.optimum.best is None:
        app.processEvents()
    window.grab().save(str(folder / "window.png"))
    assert window.playground.runner.trace
    export(window.playground.runner.trace, Request(folder / "dnls.gif"))
    window.close()
    graph = trace(generate("graph", 9, 1), "dnls", 2)
    export(graph, Request(folder / "graph.png", step=timeline(graph).of_kind("swap").item(0)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["DEGTREE_HOME"]:
        make(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
