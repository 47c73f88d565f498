"""When kernels are compiled, and what is kept of that."""

import subprocess
import sys

import pytest

from degtree_core import jit
from degtree_core.jit.kernels import Kernel
from degtree_core.processes import SlowRun

SMALL = """
import sys, degtree_core as dt
for name, algorithm in dt.ALGORITHMS.items():
    dt.trace(dt.generate("special", 30), name, (algorithm.deltas or [3])[0])
assert "numba" not in sys.modules
"""
LARGE = "generate uniform -n 30000 -o many.json", "solve many.json -a mst -o tree.json"


@pytest.fixture
def cache(tmp_path, headless):
    headless["DEGTREE_CACHE"] = str(tmp_path / "cache")
    return tmp_path / "cache"


def test_small_runs_never_import_the_compiler(cache, headless):
    subprocess.run([sys.executable, "-c", SMALL], env=headless, check=True)
    assert not cache.exists()


def test_a_large_run_says_that_it_compiles_and_only_once(cache, degtree):
    degtree(*LARGE[0].split())
    said = [degtree(*LARGE[1].split()) for _ in range(2)]
    assert ["ompiling" in one.stderr for one in said] == [True, False]
    assert "They are kept" in said[0].stderr
    for file in cache.glob("*/*"):
        file.write_bytes(file.read_bytes()[:100])
    assert degtree(*LARGE[1].split()).stderr.endswith(said[1].stderr)


def test_a_cache_that_cannot_be_written_only_costs_time(cache, degtree):
    cache.write_text("a file in the folder's place")
    degtree(*LARGE[0].split())
    result = degtree(*LARGE[1].split())
    assert result.returncode == 0 and "They are not kept" in result.stderr


def test_without_numba_a_study_goes_on_after_one_note(tmp_path, headless, degtree):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/numba.py").write_text("raise ImportError('Needs an older NumPy')", "utf-8")
    headless |= {"PYTHONPATH": str(tmp_path / "broken"), "DEGTREE_KERNELS": "compiled"}
    line = "experiment --sizes=11 --count=4 --algorithms=prim,dnls --jobs=2 -o study"
    result = degtree(*line.split())
    assert result.returncode == 0 and result.stderr.count("Needs an older NumPy") == 1


@pytest.mark.parametrize(
    ("disabled", "function", "cause"),
    [(1, lambda x: 2 * x, "NUMBA_DISABLE_JIT"), (0, lambda x: eval("2") * x, "nopython")],
)
def test_what_numba_cannot_compile_runs_plain(monkeypatch, disabled, function, cause):
    monkeypatch.setattr("numba.config.DISABLE_JIT", disabled)
    monkeypatch.setattr(Kernel, "first_failure", "")
    double = jit.kernel(function)
    with jit.forced("compiled"), pytest.warns(SlowRun, match=cause) as notes:
        assert [double(2), double(3), jit.Repeated(double)(4)] == [4, 6, 8]
    assert len(notes) == 1 and jit.compiler_has_failed()
