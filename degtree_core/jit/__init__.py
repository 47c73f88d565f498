"""Kernels: ordinary functions on arrays, which numba compiles when the work is worth it.

Small work runs them as plain Python, and numba is not even imported. See docs/kernels.md.
"""

from degtree_core.jit.background import announcing, is_compiling
from degtree_core.jit.dispatch import by_type
from degtree_core.jit.kernels import (
    Repeated,
    compiler_has_failed,
    expect,
    forced,
    kernel,
    never_wait_for_small_work,
)

__all__ = [
    "Repeated",
    "announcing",
    "by_type",
    "compiler_has_failed",
    "expect",
    "forced",
    "is_compiling",
    "kernel",
    "never_wait_for_small_work",
]
