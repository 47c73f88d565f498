"""Each thing that we take from numba's private API. Run these before raising its upper bound."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import degtree_core
from degtree_core.cancelling import in_thread
from degtree_core.jit import numba_api
from degtree_core.jit.cache import KernelCache
from degtree_core.processes import Child

NUMBERS = np.arange(3.0)


class Pair(NamedTuple):
    first: float
    second: float


def element(values, index):
    return values[index]


def very_first(pairs):
    return pairs[0].first


def machine_code(function, allocates=True, checked=False):
    options = numba_api.options(allocates, inline=False)
    dispatcher = numba_api.dispatcher(function, options, checked, inner=False)
    return numba_api.MachineCode(dispatcher, KernelCache(function.__name__, "test"))


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DEGTREE_CACHE", str(tmp_path))


def test_a_call_never_compiles_and_stored_code_is_loaded_without_compiling():
    code = machine_code(element, checked=True)
    with pytest.raises(numba_api.NotCompiled):
        code.call(NUMBERS, 1)
    assert not code.load((NUMBERS, 1)) and code.entry_point((NUMBERS, 1)) is None
    code.compile(NUMBERS, 1)

    again = machine_code(element, checked=True)
    assert again.load((NUMBERS, 1)) and not again.load((np.arange(3), 1))
    assert again.count() == 1 and not again.call.stats.cache_misses
    assert again.call(NUMBERS, 1) == 1.0 and again.entry_point((NUMBERS, 2))(NUMBERS, 2) == 2.0
    with pytest.raises(IndexError):
        again.call(NUMBERS, 3)


def test_a_kernel_that_does_not_allocate_counts_no_references():
    code = machine_code(element, allocates=False)
    code.compile(NUMBERS, 1)
    [llvm] = code.call.inspect_llvm().values()
    assert code.call(NUMBERS, 2) == 2.0 and not re.search(r"call void @NRT_incref", llvm)
    with pytest.raises(Exception, match="NRT"):
        machine_code(lambda: np.zeros(1)[0], allocates=False).compile()


def test_named_tuples_that_differ_only_in_their_fields_have_different_files():
    swapped = NamedTuple("Pair", [("second", float), ("first", float)])  # noqa: UP014
    code = machine_code(very_first)
    code.compile((Pair(1.0, 2.0),))
    assert code.load(((Pair(3.0, 4.0),),)) and not code.load(((swapped(1.0, 2.0),),))


def llvm_is_locked_for_other_threads():
    from llvmlite import binding

    numba_api.lock_llvm()
    with pytest.raises(TimeoutError):
        in_thread(binding.get_process_triple).result(0.2)
    return True


def test_llvm_can_be_locked():
    with Child() as child:
        assert child.call(f"{__name__}:llvm_is_locked_for_other_threads")


def test_no_other_file_imports_numba():
    sources = Path(degtree_core.__file__).parent.rglob("*.py")
    importing = re.compile(r"^\s*(from|import) (numba|llvmlite)\b", re.MULTILINE)
    users = [file.name for file in sources if importing.search(file.read_text("utf-8"))]
    assert users == ["numba_api.py"]


def test_numba_leaves_the_standard_streams_alone():
    from numba.core import errors

    assert type(errors.termcolor()).__name__ == "NOPColorScheme"
