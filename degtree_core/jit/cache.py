"""Compiled kernels on disk, each in a file named after all that went into it.

numba's own cache goes stale when a called function in another file changes, and keeps an index
that two processes can overwrite. A file named by its content has neither fault.
"""

import contextlib
import hashlib
import os
import pickle
import sys
import uuid
from pathlib import Path
from typing import Any


def folder() -> Path | None:
    """The user's cache folder, which may not exist or be writable."""
    if chosen := os.environ.get("DEGTREE_CACHE"):
        return Path(chosen)
    try:
        if sys.platform == "win32":
            base = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
        elif sys.platform == "darwin":
            base = Path.home() / "Library" / "Caches"
        else:
            base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    except RuntimeError:  # a user with no home
        return None
    return base / "degtree" / "kernels"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


class KernelCache:
    """The files of one kernel. The methods are those that a numba dispatcher asks of a cache."""

    def __init__(self, name: str, fingerprint: str) -> None:
        base = folder()
        self.cache_path = base / f"{name}-{fingerprint}" if base else None

    def exists(self) -> bool:
        """Has this kernel been compiled before? Answered without importing numba."""
        return self.cache_path is not None and os.path.isdir(self.cache_path)  # noqa: PTH112

    def _file(self, signature: Any, context: Any) -> Path:
        import numba

        if self.cache_path is None:
            raise FileNotFoundError
        processor = context.codegen().magic_tuple()
        types = [_described(kind) for kind in signature]
        return self.cache_path / digest(types, processor, numba.__version__)

    def holds(self, signature: Any, context: Any) -> bool:
        try:
            return self._file(signature, context).is_file()
        except OSError:
            return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        try:
            stored = self._file(signature, context).read_bytes()
            checksum, body = stored[:32], stored[32:]
            if checksum != hashlib.sha256(body).digest():
                return None
            rtsys.initialize(context)
            compiled = CompileResult._rebuild(context, *pickle.loads(body))
            return compiled if compiled.signature.args == tuple(signature) else None
        except Exception:  # whatever is wrong with the file, compiling again mends it
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        from numba.core.serialize import dumps

        if compiled.library.has_dynamic_globals:
            return
        body = dumps(compiled._reduce())
        with contextlib.suppress(OSError):
            file = self._file(signature, compiled.target_context)
            file.parent.mkdir(parents=True, exist_ok=True)
            draft = file.with_suffix(f".{uuid.uuid4().hex[:8]}")
            try:
                draft.write_bytes(hashlib.sha256(body).digest() + body)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)


def _described(kind: Any) -> object:
    """A numba type in full: its name leaves out the module and the fields of a named tuple."""
    if not hasattr(kind, "fields") or not hasattr(kind, "instance_class"):
        return str(kind)
    return kind.instance_class.__module__, str(kind), kind.fields, [*map(_described, kind.types)]
