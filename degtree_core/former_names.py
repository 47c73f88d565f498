"""A pickle names classes and functions by their modules. These are the ones that have moved."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

MOVED = {
    "algorithms.adoption": "algorithms.approximations.adoption",
    "algorithms.bcls": "algorithms.swaps.bcls",
    "algorithms.chan": "algorithms.approximations.chan",
    "algorithms.christofides": "algorithms.approximations.christofides",
    "algorithms.cube2": "algorithms.approximations.cube2",
    "algorithms.dnls": "algorithms.swaps.dnls",
    "algorithms.double_tree": "algorithms.approximations.double_tree",
    "algorithms.exact_b": "algorithms.exact.exact_b",
    "algorithms.fls": "algorithms.swaps.fls",
    "algorithms.kry": "algorithms.approximations.kry",
    "algorithms.mhc": "algorithms.growth.mhc",
    "algorithms.mst": "algorithms.mst.kruskal",
    "algorithms.polish_b": "algorithms.polish.polish_b",
    "algorithms.prim": "algorithms.growth.prim",
    "formats.step_json": "io.step_json",
    "machinery.adoptions": "algorithms.approximations.search.adoptions",
    "machinery.grafts": "algorithms.approximations.search.grafts",
    "machinery.growth.alleles": "algorithms.growth.alleles",
    "machinery.growth.referee": "algorithms.growth.referee",
    "machinery.paths.search": "algorithms.lin_kernighan.search",
    "machinery.stars": "algorithms.approximations.search.stars",
    "machinery.swaps.choices": "algorithms.swaps.choices",
    "machinery.swaps.referee": "algorithms.swaps.referee",
    "narration.adoptions": "algorithms.approximations.narration.adoptions",
    "narration.grafts": "algorithms.approximations.narration.grafts",
    "narration.growth": "algorithms.growth.narration",
    "narration.locks": "algorithms.swaps.locks",
    "narration.stars": "algorithms.approximations.narration.stars",
}


def _forward(former: str, present: str) -> None:
    def find(name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(import_module(present), name)

    vars(sys.modules.setdefault(former, ModuleType(former)))["__getattr__"] = find


def install() -> None:
    """Call it once the package is imported, since a former module may be a package now."""
    for former, present in MOVED.items():
        _forward(f"degtree_core.{former}", f"degtree_core.{present}")
