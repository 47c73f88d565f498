"""The `kernel` decorator, and the choice between running plain and running compiled.

Compiled code has a price: a little to load it from the cache, and more to compile it. A kernel
runs plain until the work that it has done, or has been told to expect, would pay that price.
If numba cannot be imported or cannot compile it, it stays plain.
"""

import contextlib
import os
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import partial, update_wrapper
from typing import Any, Literal, TypeVar, cast, overload

import numpy as np

from degtree_core.errors import DegtreeError, Stopped, brief
from degtree_core.jit import background
from degtree_core.jit.numba_api import NotCompiled
from degtree_core.jit.versions import Compiled, Definition
from degtree_core.processes import note_once

# Seconds of plain work that pay for importing numba, and for compiling one kernel.
WORTH_LOADING, WORTH_COMPILING = 0.3, 1.5

Mode = Literal["plain", "compiled", "checked"]
Function = TypeVar("Function", bound=Callable[..., Any])

_DEFAULT_MODE = os.environ.get("DEGTREE_KERNELS", "")
_mode = ContextVar("mode", default=_DEFAULT_MODE)
_may_wait = ContextVar("may_wait", default=True)


class Kernel(Definition):
    plain_seconds = 0.0
    """What all kernels together have spent running plain."""
    numba_loaded = False
    first_failure = ""
    """Why numba could not be used, the first time that it could not."""

    def __init__(self, function: Any, allocates: bool, inline: bool, views: bool) -> None:
        super().__init__(function, allocates, inline)
        self._views = views
        update_wrapper(self, function)
        self.expected = self._spent = self._next_look = 0.0
        self._failed = False
        self._compiled: dict[bool, Compiled] = {}

    def __call__(self, *arguments: Any) -> Any:
        mode = _mode.get()
        if mode != "plain":
            with_checks = mode == "checked"
            try:
                return self._compiled[with_checks].call(*arguments)
            except (KeyError, NotCompiled):
                pass
            if self._fetch(arguments, mode):
                with contextlib.suppress(NotCompiled):
                    return self._compiled[with_checks].call(*arguments)
        began = time.thread_time()
        with np.errstate(all="ignore"):
            result = self.plain()(*(map(_viewed, arguments) if self._views else arguments))
        took = time.thread_time() - began
        self._spent += took
        Kernel.plain_seconds += took
        return result

    def _fetch(self, arguments: tuple[Any, ...], mode: str) -> bool:
        """Load or compile the kernel if that pays. False if it has no machine code at all."""
        if mode not in ("", "compiled", "checked"):
            raise DegtreeError(
                f"DEGTREE_KERNELS must be plain, compiled or checked, not {brief(mode)}."
            )
        checked = mode == "checked"
        if checked or not self._failed:
            self._fetch_if_it_pays(arguments, mode)
        if self._failed and not checked:
            note_once(Kernel.first_failure)
        return checked in self._compiled

    def _fetch_if_it_pays(self, arguments: tuple[Any, ...], mode: str) -> None:
        large = bool(mode) or self.expected > WORTH_COMPILING
        if not large and (background.is_busy() or not _may_wait.get()):
            return
        may_compile = large or self._spent > WORTH_COMPILING
        if not may_compile and not self._worth_loading():
            return
        try:
            background.run(partial(self._add, arguments, mode == "checked", may_compile))
        except Stopped:
            if large:
                raise

    def _worth_loading(self) -> bool:
        if not Kernel.numba_loaded and Kernel.plain_seconds + self.expected < WORTH_LOADING:
            return False
        if time.monotonic() < self._next_look:
            return False
        self._next_look = time.monotonic() + 1
        return self.cache(checked=False).exists()

    def _add(self, arguments: tuple[Any, ...], checked: bool, may_compile: bool) -> None:
        try:
            if checked not in self._compiled:
                self._compiled[checked] = Compiled(self, checked)
            self._compiled[checked].add(arguments, may_compile)
            Kernel.numba_loaded = True
        except Exception as error:
            if checked:  # a developer wants the whole of numba's complaint
                raise
            Kernel.first_failure = Kernel.first_failure or _failure_note(error)
            self._failed = True

    def entry_point(self, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
        """The machine code for these arguments, if it is loaded. It checks no types."""
        mode = _mode.get()
        compiled = None if mode == "plain" else self._compiled.get(mode == "checked")
        return compiled.entry_point(arguments) if compiled else None


def _failure_note(error: Exception) -> str:
    cause = str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__
    return f"numba cannot compile here ({cause}), so large runs will be slow."


def compiler_has_failed() -> bool:
    return bool(Kernel.first_failure)


class Repeated:
    """A kernel that is called many times with the same arrays, and then some numbers.

    numba spends several microseconds a call on finding the arrays' types. This finds them once.
    """

    def __init__(self, kernel: Callable[..., Any], *arrays: Any) -> None:
        self._kernel, self._arrays = cast(Kernel, kernel), arrays
        self._direct: Callable[..., Any] | None = None

    def __call__(self, *numbers: float) -> Any:
        if self._direct:
            return self._direct(*self._arrays, *numbers)
        self._direct = self._kernel.entry_point((*self._arrays, *numbers))
        return self._kernel(*self._arrays, *numbers)


def _viewed(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.data
    if hasattr(value, "_fields"):
        return value._make(map(_viewed, value))
    return value


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(
    *, allocates: bool = True, inline: bool = False, views: bool = False
) -> Callable[[Function], Function]: ...
def kernel(
    function: Any = None, /, *, allocates: bool = True, inline: bool = False, views: bool = False
) -> Any:
    """Mark a function on numbers, arrays and named tuples of them as a kernel.

    It takes its arguments by position, and may call other kernels by their bare names, but not
    itself. One that neither makes nor returns an array or a list should say `allocates=False`:
    numba then counts no references, which is several times faster where arrays are passed on.
    `inline=True` spares a small, hot kernel the cost of being called. `views=True` is for one
    that only reads and writes single elements, as do all it calls: run plain, it gets memoryviews
    for arrays, which are three times as fast.
    """
    if function is None:
        return partial(Kernel, allocates=allocates, inline=inline, views=views)
    return Kernel(function, allocates, inline, views)


def expect(seconds: float, *kernels: Callable[..., Any]) -> None:
    """Say roughly how long the work ahead would take if these kernels ran plain."""
    for one in kernels:
        cast(Kernel, one).expected = seconds


@contextlib.contextmanager
def forced(mode: Mode) -> Iterator[None]:
    """Inside, this thread runs every kernel plain, compiled, or compiled with bounds checks."""
    token = _mode.set(mode)
    try:
        yield
    finally:
        _mode.reset(token)


def never_wait_for_small_work() -> None:
    """From now on this thread fetches compiled code for large work only. A window's must not
    stall because many small runs have added up."""
    _may_wait.set(False)
