"""Where the viewer is in a trace. Time comes from outside, through `tick`."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from degtree_app.model.signal import Signal
from degtree_core import Trace
from degtree_core.geometry.points import Ints
from degtree_core.model.trace import timeline

SPEEDS = (0.25, 0.5, 1, 2, 4, 10, 30, 100, 1000)
"""Steps a second, whatever the size of the instance."""

MOTION = 0.7
"""The share of a step's time that its animation takes. The rest is for reading."""

LONGEST_MOTION = 1.2


class Pace(NamedTuple):
    """How the user wants runs played. `speed` is one of `SPEEDS`. With `details`, playback also
    stops at the steps that only weigh candidates or explain."""

    speed: float = 1
    details: bool = True
    reduced_motion: bool = False


class Playback:
    """The position in a trace, and its animation. Position k is the moment after k steps.

    `loaded` fires on a new trace or barrier, `moved` on those and on a new position or play state,
    and `animated` on each frame of an animation.
    """

    def __init__(self, hurried: Callable[[], bool] = lambda: False) -> None:
        self.hurried = hurried
        """Returns whether new traces arrive at every frame, as they do during a drag."""
        self.trace: Trace | None = None
        self.position = 0
        self.playing = False
        self.speed: float = 1
        self.details = True
        self.animate = True
        self.barrier: int | None = None
        """While a question is open, no step past this one is shown."""
        self.suspense = False
        """An audience is watching, so nothing may tell how the run ends before it gets there."""
        self.progress = 1.0
        self._undoing: int | None = None
        self._clock = 0.0
        self._main = np.zeros(1, dtype=np.intp)
        self.loaded, self.moved, self.animated = Signal(), Signal(), Signal()

    @property
    def length(self) -> int:
        return len(self.trace) if self.trace else 0

    @property
    def end(self) -> int:
        return self.length if self.barrier is None else self.barrier

    @property
    def hides_future(self) -> bool:
        return self.barrier is not None

    @property
    def asking(self) -> bool:
        """Is the next step the answer to an open question?"""
        return self.position == self.barrier

    @property
    def disclosed(self) -> int:
        """The last step whose figures may be shown."""
        return self.position if self.suspense else self.end

    def keep_suspense(self, on: bool) -> None:
        self.suspense = on
        self.loaded.emit()

    @property
    def drawn(self) -> int:
        """The step that the canvas draws. While a step is being undone, it is still that step."""
        return self._undoing or self.position

    @property
    def active(self) -> bool:
        return self.playing or self.progress < 1 or self._undoing is not None

    def load(self, trace: Trace | None, position: int | None = None) -> None:
        """Show a trace at a position, by default its last."""
        self.trace, self.barrier, self.playing = trace, None, False
        self.position = self.length if position is None else max(0, min(position, self.length))
        self.progress, self._undoing = 1.0, None
        if trace:
            self._main = np.flatnonzero(~timeline(trace).fine)
        self.loaded.emit()
        self.moved.emit()

    def bar(self, barrier: int | None) -> None:
        self.barrier = barrier
        self.position = min(self.position, self.end)
        self.loaded.emit()
        self.moved.emit()

    def pause(self) -> None:
        self.seek(self.position)

    def scrub(self, way: int) -> None:
        self.seek(self.position + way * max(1, self.end // 20))

    def seek(self, position: int) -> None:
        self.playing = False
        self._go(position, animated=False)

    def step(self, count: int) -> None:
        self.playing = False
        self._go(self._after(count), animated=True)

    def run_to(self, positions: Ints) -> bool:
        """Go to the next of these positions; False if none lies ahead."""
        ahead = positions[positions > self.position]
        if len(ahead):
            self.playing = False
            self._go(int(ahead[0]), animated=True)
        return bool(len(ahead))

    def toggle(self) -> None:
        if not self.playing and self.position >= self.length:
            self._go(1, animated=False)
            self._clock = 0.0
        else:
            self._clock = 1.0
        self.playing = not self.playing and self.position < self.end
        self.moved.emit()

    def tick(self, seconds: float) -> None:
        change = seconds / min(MOTION / self.speed, LONGEST_MOTION)
        if self._undoing is not None:
            self.progress -= 1.6 * change
            if self.progress <= 0:
                self.progress, self._undoing = 1.0, None
                self.moved.emit()
            self.animated.emit()
        elif self.progress < 1:
            self.progress = min(1.0, self.progress + change)
            self.animated.emit()
        if self.playing:
            count, self._clock = divmod(self._clock + seconds * self.speed, 1)
            if count:
                target = self._after(int(count))
                self.playing = target < self.end
                self._go(target, animated=self.speed <= 10)

    def _after(self, count: int) -> int:
        if self.details or not self.trace:
            return self.position + count
        index = (
            int(self._main.searchsorted(self.position, "right" if count > 0 else "left"))
            + count
            - (count > 0)
        )
        return self.length if index >= len(self._main) else int(self._main[max(index, 0)])

    def _go(self, position: int, animated: bool) -> None:
        old, self.position = self.position, max(0, min(position, self.end))
        self.progress, self._undoing = 1.0, None
        if animated and self.animate and self.trace and self.position != old:
            step = self.trace[max(old, self.position) - 1]
            if step.add or step.remove:
                self.progress, self._undoing = (0.0, None) if self.position > old else (1.0, old)
        self.moved.emit()
