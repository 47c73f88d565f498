"""One name for several kernels, of which the type of the first argument picks one."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from degtree_core.jit import numba_api
from degtree_core.jit.cache import digest
from degtree_core.jit.versions import Definition


class ByType(Definition):
    """In compiled code the choice is made while compiling, so a call costs nothing more."""

    def __init__(self, variants: Mapping[type, Any]) -> None:
        self._variants = variants
        self._versions = {}

    def __call__(self, first: Any, *rest: Any) -> Any:
        return self._variants[type(first)](first, *rest)

    @property
    def expected(self) -> float:
        """The most work that is expected of any variant, since it is not yet known which one will
        run."""
        return float(max(variant.expected for variant in self._variants.values()))

    @expected.setter
    def expected(self, seconds: float) -> None:
        for variant in self._variants.values():
            variant.expected = seconds

    def plain(self) -> Any:
        plain = {kind: variant.plain() for kind, variant in self._variants.items()}
        return lambda first, *rest: plain[type(first)](first, *rest)

    def dispatcher(self, checked: bool, inner: bool) -> Any:
        if checked not in self._versions:
            variants = {
                kind: (variant.dispatcher(checked, True), variant.options)
                for kind, variant in self._variants.items()
            }
            self._versions[checked] = numba_api.overloaded(variants, checked)
        return self._versions[checked]

    @cached_property
    def fingerprint(self) -> str:
        return digest(*((kind, variant.fingerprint) for kind, variant in self._variants.items()))


def by_type(variants: Mapping[type, Callable[..., Any]]) -> Callable[..., Any]:
    """A kernel that stands for one of these, each under the named tuple that it takes first."""
    return ByType(variants)
