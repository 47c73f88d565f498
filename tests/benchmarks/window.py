"""The window at 1280 × 720 on a virtual X server. A frame includes every panel that repaints."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import degtree_core as dt
from degtree_app import warming
from degtree_app.model import commands
from degtree_app.model.launch import Launch
from degtree_core.catalogue import Catalogue
from degtree_core.settings import settings_for
from tests.benchmarks.measure import KINDS, race, report, timed
from tests.xserver import xvfb

FRAME = 1 / 60
SOAK_SECONDS = float(os.environ.get("DEGTREE_SOAK_SECONDS", 120))
FIRST_PICTURE = """
import os
from degtree_app.window.canvas.canvas import Canvas
paint = Canvas.paintEvent
Canvas.paintEvent = lambda self, event: (paint(self, event), os._exit(0))
from degtree_app.cli import main
main([])
"""
IMPORTS = "import os, PySide6.QtWidgets, pyqtgraph, scipy.spatial; os._exit(0)"


class Bench:
    def __init__(self):
        from degtree_app.qt import application
        from degtree_app.window.shell.application import open_window

        self.app, self.window = application(), open_window(Catalogue(), Launch())
        self.playground, self.canvas = self.window.playground, self.window.workspace.run_view.canvas
        self.playback = self.playground.playback
        self.window.clock.timer.blockSignals(True)  # the benchmark is the clock

    def load(self, instance, algorithm="dnls", delta=3):
        self.playground.open(instance, settings=settings_for(None, Catalogue(), algorithm, delta))
        while self.playground.runner.solver.job:
            self.playground.runner.solver.poll()
            time.sleep(0.01)
        for _ in range(20):
            time.sleep(0.01)
            self.app.processEvents()

    def frame(self, act):
        act()
        self.app.processEvents()

    def playing(self, frames=600):
        """The mean time of a frame in which something is drawn."""
        self.playback.seek(1)
        self.playback.speed = 4
        self.frame(self.playback.toggle)
        times = []
        while len(times) < frames:
            if not self.playback.playing:
                self.playback.toggle()
            before = self.playback.position, self.playback.progress
            seconds = timed(self.frame, partial(self.playback.tick, FRAME))[0]
            times += [seconds] if before != (self.playback.position, self.playback.progress) else []
        self.playback.seek(1)
        return statistics.mean(times)

    def redraw(self):
        self.canvas._drawn = None
        self.canvas.update()

    def median_frame(self, acts):
        return statistics.median(timed(self.frame, act)[0] for act in acts)


def start_up():
    ours, imports = race(
        *(
            partial(subprocess.run, [sys.executable, "-c", code], check=True)
            for code in (FIRST_PICTURE, IMPORTS)
        ),
        rounds=7,
    )
    report(
        "start to first picture, over importing PySide6, pyqtgraph and scipy.spatial",
        ours / imports,
        "{:.2f}×",
    )


def frames(bench):
    ratios = []
    for kind in KINDS:
        times = []
        for n in (200, 10_000):
            bench.load(dt.generate(kind, n, 1), delta=2)
            times.append(bench.playing())
        ratios.append(times[1] / times[0])
    report("an animation frame, n = 10,000 over n = 200", ratios, "{:.2f}×")


def jumps(bench):
    bench.load(dt.generate("uniform", 50_000, 1), "prim")
    targets = np.random.default_rng(0).integers(bench.playback.length, size=30).tolist()
    times = [
        (
            timed(bench.frame, partial(bench.playback.seek, k))[0],
            timed(bench.frame, bench.redraw)[0],
        )
        for k in targets
    ]
    jump, redraw = map(statistics.median, zip(*times, strict=True))
    report(
        f"a jump among {bench.playback.length:,} steps, over a full redraw",
        jump / redraw,
        "{:.2f}×",
    )


def dragging(bench, kind, n, delta, moves=240):
    """The mouse moves 60 times a second, and the window runs on its own clock."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    results, made, document = [], [], bench.playground.document
    bench.playback.loaded.connect(lambda: results.append(time.perf_counter()))
    bench.load(dt.generate(kind, n, 1), delta=delta)
    loop, mouse = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    start = time.perf_counter() + 2  # the solver may first have to load its kernels

    def move():
        frame = int((time.perf_counter() - start) // FRAME)
        if frame >= moves:
            loop.quit()
        elif [frame] != made[-1:]:
            made.append(frame)
            document.move(7, 3000 + 20 * frame, 5000, dragging=True)

    mouse.timeout.connect(move)
    mouse.start()
    bench.window.clock.timer.blockSignals(False)
    loop.exec()
    bench.window.clock.timer.blockSignals(True)
    mouse.stop()
    document.end_drag()
    rate = sum(at >= start for at in results) / moves
    work = f"dragging among {n:,} {kind} points, δ = {delta}: new DNLS trees per 60 Hz frame"
    report(work, rate, "{:.2f}")


def a_million_points(bench):
    """Each turn is what the event loop does between two looks at the mouse."""
    playground, turns = bench.playground, []
    bench.load(dt.generate("uniform", 20))
    commands.generate_points(bench.window.session, "special", 1_000_000, 1)

    def turn():
        start = time.thread_time()
        seconds = timed(bench.frame, partial(playground.tick, FRAME))[0]
        turns.append((seconds, time.thread_time() - start))
        time.sleep(FRAME)

    while any(worker.job for worker in playground.workers):
        turn()
    assert len(playground.runner.trace.solution.instance) == 1_000_000
    for _ in range(30):
        turn()
    assert len(bench.canvas._drawn[0].moment.state.edges) == 999_999
    work = "1,000,000 special points and their DNLS run arrive: the longest turn, in 60 Hz frames"
    report(f"{work} (by the clock / of CPU time)", list(np.max(turns, axis=0) / FRAME), "{:.0f}")
    bench.load(dt.generate("uniform", 20))


def real_points(bench, path):
    bench.load(dt.load(path))
    report(
        f"{path.name}: an animation frame, over a 60 Hz frame",
        bench.playing() / FRAME,
        "{:.2f}×",
    )
    zooms = [
        partial(bench.window.workspace.view.zoom, factor) for factor in [1.1] * 40 + [1 / 1.1] * 40
    ]
    report(
        f"{path.name}: a zoom frame, over a 60 Hz frame",
        bench.median_frame(zooms) / FRAME,
        "{:.2f}×",
    )


def resident():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1])


def soak(bench):
    """Frames as fast as they can be drawn, so far more than a viewer would see in this time."""
    bench.load(dt.generate("special", 100, 1))
    bench.playing(3000)
    before, deadline = resident(), time.monotonic() + SOAK_SECONDS
    while time.monotonic() < deadline:
        bench.playing(3000)
    report(
        f"memory after {SOAK_SECONDS:.0f} s of playback, over that before",
        resident() / before,
        "{:.3f}×",
    )


def run():
    with xvfb() as display, tempfile.TemporaryDirectory() as home:
        environment = os.environ | {
            "DISPLAY": display,
            "QT_QPA_PLATFORM": "xcb",
            "DEGTREE_HOME": home,
            "LC_ALL": "C.UTF-8",
        }
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        subprocess.run([sys.executable, "-m", __name__], env=environment, check=True)


if __name__ == "__main__":
    start_up()
    bench = Bench()
    warming.warm_up()
    bench.playground.runner.solver.warm_up()
    for part in (frames, jumps, a_million_points):
        part(bench)
    for kind, n, delta in (("special", 1000, 3), ("uniform", 200, 2), ("special", 200, 2)):
        dragging(bench, kind, n, delta)
    if os.environ.get("DEGTREE_POINTS"):
        real_points(bench, Path(os.environ["DEGTREE_POINTS"]))
    soak(bench)
    bench.load(dt.generate("uniform", 20))  # or closing would ask about the dragged points
    bench.window.close()
