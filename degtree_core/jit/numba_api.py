"""All that degtree asks of numba. No other file imports it, and this one only when called.

Much of this is numba's private API, which any release may change. So pyproject.toml has an upper
bound on its version: raise that once tests/core/jit passes on a newer one.
"""

import os
import pickle
import sys
from collections.abc import Callable, Mapping
from typing import Any

from degtree_core.jit.cache import KernelCache, digest

Options = Mapping[str, object]

# To colour its messages, numba replaces sys.stdout and sys.stderr for a moment. From a thread that
# compiles in the background, that can undo another thread's redirection of them.
os.environ.setdefault("NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING", "1")


class NotCompiled(Exception):
    """There is no machine code yet for arguments of these types."""


def options(allocates: bool, inline: bool) -> Options:
    """No fastmath, so that plain and compiled code round alike and ties break the same way."""
    return {
        "nogil": True,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        "_nrt": allocates,
        "forceinline": inline,
    }


def dispatcher(function: Any, options: Options, checked: bool, inner: bool) -> Any:
    """An inner function serves other kernels only, and so compiles faster."""
    import numba

    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    return numba.njit(**options, boundscheck=checked, no_cpython_wrapper=inner)(function)


def overloaded(variants: Mapping[type, tuple[Any, Options]], checked: bool) -> Any:
    """A name that compiled code can call. The named tuple that it is given first picks one of
    the dispatchers."""
    from numba.extending import overload

    def name(*_: Any) -> None: ...

    def chooser(kind: type, variant: Any) -> Callable[..., Any]:
        def choose(*types: Any) -> Any:
            return variant.py_func if getattr(types[0], "instance_class", None) is kind else None

        return choose

    for kind, (variant, options) in variants.items():
        overload(name, {**options, "boundscheck": checked}, strict=False)(chooser(kind, variant))
    return name


class MachineCode:
    """A dispatcher that uses our cache. `call` never compiles: it raises NotCompiled instead."""

    def __init__(self, dispatcher: Any, cache: KernelCache) -> None:
        self.call = dispatcher
        dispatcher._cache = self._store = _Store(cache)
        self.compile, dispatcher._compile_for_args = dispatcher._compile_for_args, _refuse

    def _signature(self, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(map(self.call.typeof_pyval, arguments))

    def load(self, arguments: tuple[Any, ...]) -> bool:
        """False if the cache has no code for arguments of these types."""
        signature = self._signature(arguments)
        found = self._store.read(signature, self.call.targetctx) is not None
        if found:
            self.call.compile(signature)
        return found

    def count(self) -> int:
        """For how many sets of types there is code."""
        return len(self.call.overloads)

    def entry_point(self, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
        """The code for these arguments, if it is loaded. It checks no types."""
        found = self.call.overloads.get(self._signature(arguments))
        return found.entry_point if found else None


def _refuse(*_: Any) -> None:
    raise NotCompiled


class _Store:
    """`cache_path`, `load_overload` and `save_overload` are what a dispatcher asks of a cache."""

    def __init__(self, cache: KernelCache) -> None:
        self._cache, self.cache_path = cache, cache.path

    def read(self, signature: Any, context: Any) -> bytes | None:
        return self._cache.read(_key(signature, context))

    def load_overload(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        if (stored := self.read(signature, context)) is None:
            return None
        try:
            rtsys.initialize(context)
            compiled = CompileResult._rebuild(context, *pickle.loads(stored))
        except Exception:  # whatever is wrong with the file, compiling again mends it
            return None
        return compiled if compiled.signature.args == tuple(signature) else None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        from numba.core.serialize import dumps

        if not compiled.library.has_dynamic_globals:
            self._cache.write(_key(signature, compiled.target_context), dumps(compiled._reduce()))


def _key(signature: Any, context: Any) -> str:
    """What shapes the machine code, besides the kernel's own fingerprint."""
    import llvmlite
    import numba

    processor = context.codegen().magic_tuple()
    settings = [getattr(numba.config, name) for name in ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT")]
    versions = numba.__version__, llvmlite.__version__
    return digest([*map(_described, signature)], processor, settings, versions)


def _described(kind: Any) -> object:
    """A numba type in full: its name leaves out the module and the fields of a named tuple."""
    members = [*map(_described, getattr(kind, "types", ()))]
    module = getattr(getattr(kind, "instance_class", None), "__module__", None)
    return str(kind), members, module, getattr(kind, "fields", None)


def lock_llvm() -> None:
    """Keep every other thread out of LLVM from here on."""
    binding: Any = sys.modules.get("llvmlite.binding.ffi")
    if hasattr(binding, "lib"):
        binding.lib._lock.__enter__()
