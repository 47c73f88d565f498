"""Stored machine code is used only if it is up to date, and only if nobody else could write it."""

import os
import sys
from types import ModuleType
from typing import NamedTuple

import numpy as np
import pytest

from degtree_core import jit
from degtree_core.jit import cache

posix = pytest.mark.skipif(sys.platform == "win32", reason="sets owners and modes")


def fingerprint(body, **scope):
    exec(f"def function(x):\n    return {body}", scope)
    return jit.kernel(scope["function"]).fingerprint


def called(value):
    return jit.kernel(eval(f"lambda x: {value}"))


def module_with(value):
    module = ModuleType("layout")
    module.SIZE = value
    return module


def with_default(value):
    class Pair(NamedTuple):
        first: int = value

    return Pair


@pytest.mark.parametrize(
    ("body", "made_of"),
    [
        ("x + read", lambda value: value),
        ("read(x)", called),
        ("read(x)", lambda value: jit.by_type({tuple: called(value)})),
        ("read.SIZE", module_with),
        ("read().first", with_default),
        ("read[0][x]", lambda value: (np.insert(np.zeros(2000), 1000, value),)),
        ("read.shape", lambda value: np.zeros((0, value))),
    ],
)
def test_the_fingerprint_follows_all_that_a_kernel_reads(body, made_of):
    first, same, other = (fingerprint(body, read=made_of(value)) for value in (1, 1, 2))
    assert first == same != other


def test_the_fingerprint_follows_the_code():
    bodies = "x + 1", "x + 1.0", "x - 1", "[y + 1 for y in x]", "[y + 2 for y in x]"
    assert len(set(map(fingerprint, bodies))) == len(bodies)


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.setenv("DEGTREE_CACHE", str(tmp_path / "above/kernels"))
    files = cache.KernelCache("name", "fingerprint")
    files.write("key", b"code")
    assert files.exists() and files.read("key") == b"code" and not cache.obstacle()
    return files


@posix
@pytest.mark.parametrize("level", range(4))
def test_nothing_is_loaded_that_all_users_could_have_written(stored, level):
    file = stored.path / "key"
    [file, *file.parents][level].chmod(0o777)
    assert stored.read("key") is None


@posix
def test_a_sticky_folder_may_hold_the_cache_but_not_be_it(stored):
    stored.path.parent.chmod(0o1777)
    stored.write("other", b"code")
    assert not stored.exists() and "other users" in cache.obstacle()
    assert [file.name for file in stored.path.iterdir()] == ["key"]


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid() != 0, reason="gives files away")
@pytest.mark.parametrize("owners", [(4321, -1), (-1, 4321)])
def test_nothing_is_loaded_from_the_folder_of_another_user_or_group(stored, owners):
    stored.path.parent.chmod(0o770)
    assert stored.read("key") == b"code"
    os.chown(stored.path.parent, *owners)
    assert stored.read("key") is None


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere the modes decide")
def test_on_windows_only_the_users_profile_is_trusted(stored, monkeypatch, tmp_path):
    for name in ("USERPROFILE", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "elsewhere"))
    assert stored.read("key") is None and "other users" in cache.obstacle()
