"""When kernels are compiled, and what is kept of that."""

import subprocess
import sys

import pytest

SMALL = """
import sys, degtree_core as dt
for name, row in dt.ALGORITHMS.items():
    dt.trace(dt.generate("special", 30), name, (row.deltas or [3])[0])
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
    for file in cache.glob("*/*"):
        file.write_bytes(file.read_bytes()[:100])
    assert degtree(*LARGE[1].split()).stderr.endswith(said[1].stderr)


def test_a_cache_that_cannot_be_written_only_costs_time(cache, degtree):
    cache.write_text("a file in the folder's place")
    degtree(*LARGE[0].split())
    assert degtree(*LARGE[1].split()).returncode == 0
