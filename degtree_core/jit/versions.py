"""The plain and the compiled version of a kernel, both made from its one definition."""

import sys
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from degtree_core.jit import background
from degtree_core.jit.cache import KernelCache, digest

# No fastmath, so that both versions round alike and ties break the same way.
OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class NotCompiled(Exception):
    """There is no machine code yet for arguments of these types."""


class Definition:
    """A kernel's function, and the globals that it reads: constants and other kernels."""

    def __init__(self, function: Any, allocates: bool, inline: bool) -> None:
        self.function = function
        self.options = {**OPTIONS, "_nrt": allocates, "forceinline": inline}
        self._versions: dict[object, Any] = {}

    @cached_property
    def _reads(self) -> dict[str, Any]:
        scope = self.function.__globals__
        names = {name for code in _codes(self.function.__code__) for name in code.co_names}
        return {name: scope[name] for name in sorted(names) if name in scope}

    def _version(
        self, key: object, wrap: Callable[[Any], Any], called: Callable[["Definition"], Any]
    ) -> Any:
        """A copy of the function, wrapped, in which each kernel is replaced by `called(it)`."""
        if key not in self._versions:
            original = self.function
            about = "__name__", "__spec__", "__builtins__"
            scope = {name: original.__globals__[name] for name in about}
            for name, value in self._reads.items():
                scope[name] = called(value) if isinstance(value, Definition) else value
            copy = FunctionType(original.__code__, scope, None, original.__defaults__)
            self._versions[key] = wrap(copy)
        return self._versions[key]

    def plain(self) -> Any:
        return self._version("plain", lambda function: function, lambda other: other.plain())

    def dispatcher(self, checked: bool, inner: bool) -> Any:
        """numba's version. An inner one serves other kernels only, and so compiles faster."""
        import numba

        options = {**self.options, "boundscheck": checked, "no_cpython_wrapper": inner}
        return self._version(
            (checked, inner), numba.njit(**options), lambda other: other.dispatcher(checked, True)
        )

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the kernel's code, and with every kernel and constant that it reads."""
        codes = [
            (code.co_code, code.co_names, code.co_varnames, _constants(code))
            for code in _codes(self.function.__code__)
        ]
        reads = [_described(value) for value in self._reads.values()]
        setting = self.function.__module__, self.function.__defaults__, self.options
        return digest(codes, reads, setting, sys.version, np.__version__)

    def cache(self, checked: bool) -> KernelCache:
        return KernelCache(self.function.__name__, digest(self.fingerprint, checked))


class Compiled:
    """Machine code for a kernel. `call` never compiles: it raises NotCompiled instead."""

    def __init__(self, definition: Definition, checked: bool) -> None:
        self.call = definition.dispatcher(checked, inner=False)
        self.call._cache = self._cache = definition.cache(checked)
        self._compile, self.call._compile_for_args = self.call._compile_for_args, _refuse
        self._entry_points: dict[Hashable, Callable[..., Any] | None] = {}

    def add(self, arguments: tuple[Any, ...], may_compile: bool) -> None:
        """Load the code for arguments of these types, or else compile it."""
        signature = tuple(map(self.call.typeof_pyval, arguments))
        if self._cache.holds(signature, self.call.targetctx):
            self.call.compile(signature)
        elif may_compile:
            with background.compiling():
                self._compile(*arguments)

    def entry_point(self, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
        key = _kind(arguments), len(self.call.overloads)
        if key not in self._entry_points:
            found = self.call.overloads.get(tuple(map(self.call.typeof_pyval, arguments)))
            self._entry_points[key] = found.entry_point if found else None
        return self._entry_points[key]


def _kind(value: Any) -> object:
    """All that numba's type of a value depends on, and much quicker to find."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return (type(value), *map(_kind, value)) if isinstance(value, tuple) else type(value)


def _refuse(*_: Any) -> None:
    raise NotCompiled


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType):
            yield from _codes(value)


def _constants(code: CodeType) -> list[object]:
    return [value for value in code.co_consts if not isinstance(value, CodeType)]


def _described(value: Any) -> object:
    if isinstance(value, Definition):
        return value.fingerprint
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.tolist()
    if isinstance(value, ModuleType) or callable(value):
        return value.__name__, getattr(value, "__module__", ""), getattr(value, "_fields", ())
    return value
