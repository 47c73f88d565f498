"""Where a file may be saved: through links, and to devices, pipes and open streams."""

import os
import sys

import pytest

from degtree_core import DegtreeError
from degtree_core.io.files import check_writable, same_file, write_atomically

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links or /dev")


def test_text_is_saved_as_utf8_with_its_own_newlines(tmp_path):
    write_atomically(tmp_path / "a", "δ\n")
    assert (tmp_path / "a").read_bytes() == b"\xce\xb4\n"


def test_the_null_device_takes_anything_and_is_never_the_same_file():
    check_writable(os.devnull)
    write_atomically(os.devnull, "x")
    assert not same_file(os.devnull, os.devnull)


def test_two_names_of_one_file_are_the_same(tmp_path):
    assert same_file(tmp_path / "a", f"{tmp_path}/./a")
    assert not same_file(tmp_path / "a", tmp_path / "b")


@posix
def test_a_link_is_written_through_and_stays_a_link(tmp_path):
    (link := tmp_path / "link").symlink_to("real")
    for text in ("new", "newer"):
        write_atomically(link, text)
        assert link.is_symlink() and (tmp_path / "real").read_text("utf-8") == text
    assert same_file(link, tmp_path / "real")


@posix
def test_a_link_into_a_missing_folder_fails_before_the_work(tmp_path):
    (tmp_path / "link").symlink_to("absent/real")
    with pytest.raises(DegtreeError, match="folder does not exist"):
        check_writable(tmp_path / "link")


@posix
def test_an_open_stream_is_written_at_its_place_and_left_open(tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as stream:
        stream.write(b"a")
        write_atomically(f"/dev/fd/{stream.fileno()}", "b")
        stream.write(b"c")
    assert (tmp_path / "log").read_bytes() == b"abc"


@posix
def test_a_stream_that_is_closed_or_for_reading_is_refused(tmp_path):
    (tmp_path / "input").write_bytes(b"kept")
    with (tmp_path / "input").open("rb") as stream, pytest.raises(DegtreeError, match="not open"):
        write_atomically(f"/dev/fd/{stream.fileno()}", "x")
    assert (tmp_path / "input").read_bytes() == b"kept"
    with pytest.raises(DegtreeError, match="not open"):
        check_writable("/dev/fd/987654")
