"""The plain and the compiled version of a kernel, both made from its one definition."""

import sys
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, partial
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from degtree_core.jit import background, numba_api
from degtree_core.jit.cache import KernelCache, digest


class Definition:
    """A kernel's function, and the globals that it reads: constants and other kernels."""

    def __init__(self, function: Any, allocates: bool, inline: bool) -> None:
        self.function = function
        self.options = numba_api.options(allocates, inline)
        self._versions: dict[object, Any] = {}

    @cached_property
    def _names(self) -> list[str]:
        """The globals and attributes that the code names."""
        return sorted({name for code in _codes(self.function.__code__) for name in code.co_names})

    @cached_property
    def _reads(self) -> dict[str, Any]:
        scope = self.function.__globals__
        return {name: scope[name] for name in self._names if name in scope}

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
        wrap = partial(numba_api.dispatcher, options=self.options, checked=checked, inner=inner)
        return self._version((checked, inner), wrap, lambda other: other.dispatcher(checked, True))

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the kernel's code, and with every kernel and constant that it reads."""
        function = self.function
        parts = function.__code__, function.__defaults__, *self._reads.values()
        described = [_described(part, self._names) for part in parts]
        return digest(described, function.__module__, self.options, sys.version, np.__version__)

    def cache(self, checked: bool) -> KernelCache:
        return KernelCache(self.function.__name__, digest(self.fingerprint, checked))


class Compiled:
    """Machine code for a kernel. `call` never compiles: it raises NotCompiled instead."""

    def __init__(self, definition: Definition, checked: bool) -> None:
        dispatcher = definition.dispatcher(checked, inner=False)
        self._code = numba_api.MachineCode(dispatcher, definition.cache(checked))
        self.call = self._code.call
        self._entry_points: dict[Hashable, Callable[..., Any] | None] = {}

    def add(self, arguments: tuple[Any, ...], may_compile: bool) -> None:
        """Load the code for arguments of these types, or else compile it."""
        if not self._code.load(arguments) and may_compile:
            with background.compiling():
                self._code.compile(*arguments)

    def entry_point(self, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
        key = _kind(arguments), self._code.count()
        if key not in self._entry_points:
            self._entry_points[key] = self._code.entry_point(arguments)
        return self._entry_points[key]


def _kind(value: Any) -> object:
    """All that numba's type of a value depends on, and much quicker to find."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return (type(value), *map(_kind, value)) if isinstance(value, tuple) else type(value)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType):
            yield from _codes(value)


def _described(value: Any, names: list[str]) -> object:
    """The value in a form whose repr is whole, and the same in every process.

    numba freezes a constant that is read as `module.NAME` too, so a module stands for those of
    its attributes that are among the `names`.
    """
    match value:
        case Definition():
            return value.fingerprint
        case CodeType():
            constants = _described(value.co_consts, names)
            return value.co_code, value.co_names, value.co_varnames, value.co_argcount, constants
        case np.ndarray() | np.generic():
            return str(value.dtype), value.shape, value.tobytes()
        case tuple():
            members = [_described(member, names) for member in value]
            return getattr(value, "_fields", ()), members
        case frozenset():
            return sorted(map(repr, value))
        case ModuleType():
            read = (vars(value).get(name) for name in names)
            constants = [one for one in read if isinstance(one, int | float | tuple | np.ndarray)]
            return value.__name__, _described(tuple(constants), names)
        case _ if callable(value):
            fields = getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
            return value.__name__, getattr(value, "__module__", ""), fields
    return value
