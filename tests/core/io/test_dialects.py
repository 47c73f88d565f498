"""Other programs' points come back as they were written, and every guess is told."""

import gzip
import io
import random
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

import degtree_core as dt
from degtree_core.io import ReadOptions, read
from tests.dialects import DIALECTS, lines, written
from tests.reading import told

SIX = [[12, 40], [31, 7], [55, 62], [70, 18], [88, 45], [23, 90]]


def random_points(rng, whole):
    """Too far out to be degrees."""
    points = rng.uniform(-999, 999, (rng.integers(11, 40), 2))
    points[3] = 700, 800
    return np.abs(points).astype(int).tolist() if whole else points.round(2).tolist()


@pytest.mark.parametrize("dialect", DIALECTS)
def test_random_points_come_back(dialect):
    rng = np.random.default_rng(0)
    for turn in range(12):
        points = random_points(rng, whole=turn % 2 or dialect == "CRD")
        assert read(written(dialect, points), "x").document.points.tolist() == points


def test_damage_gives_points_or_our_error():
    rng, outcomes = random.Random(0), set()
    seeds = [written(dialect, SIX) for dialect in DIALECTS]
    scraps = [*(bytes([sign]) for sign in b',; \n"()[]{}=-.e0'), b"", b"9" * 30, b"POINT", b"\xff"]
    for _ in range(2000):
        data = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(scraps)
        try:
            outcomes.add(np.isfinite(read(bytes(data), "x").document.points).all())
        except dt.DegtreeError as error:
            outcomes.add("refused" if "\n" not in str(error) else error)
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize(
    ("text", "said", "other", "count"),
    [
        (
            "0,1\n" + lines("{x},{y}", SIX),
            "Line 1.*pandas.*--header yes",
            ReadOptions(header=True),
            6,
        ),
        (
            "6 3\n" + lines("{x} {y}", SIX),
            "Line 1.*count.*--header yes",
            ReadOptions(header=True),
            6,
        ),
        (lines("{i} {x},{y}", SIX), "line 1.*--decimal comma", ReadOptions(decimal=","), 6),
        ("2\n2\n1 5\n7 3\n3\n2 9\n4 4\n8 1\n", "2 instances.*--part 2", ReadOptions(part=2), 3),
    ],
)
def test_a_doubt_names_the_line_and_the_other_choice(text, said, other, count):
    reading = read(text.encode(), "x")
    assert reading.report.doubtful
    assert re.search(said, told(reading))
    chosen = read(text.encode(), "x", other)
    assert len(chosen.document) == count and chosen.document != reading.document


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Alder,NA,NA\nBirch,1,2\nCedar,3,4\n", "line 1.* no coordinates"),
        ("300\n" + lines("{x} {y}", SIX * 40), "declares 300 points but the file holds 240"),
    ],
)
def test_what_would_lose_points_is_refused(text, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        read(text.encode(), "x")


def test_choosing_columns_of_a_stream_says_what_is_left_out():
    found = read(written("CRD", SIX * 5), "x", ReadOptions(columns=(1, 2)))
    assert "--points-in pairs without --columns" in told(found)


def test_notes_are_grammatical():
    text = "a\nb\nc\nd\ne\nx,,y\n1,2,7\n3,4,9\n"
    notes = told(read(text.encode(), "x"))
    assert "Lines 1 to 5 were skipped" in notes and "Column 2 was not used" in notes


def test_frames_and_structured_arrays_are_read_by_name():
    table = pd.DataFrame({"y": [2.0, 4.0], "name": ["a", "b"], "x": [1.0, 3.0], "bound": [1, None]})
    for given in (table, table.to_records(index=False)):
        instance = dt.solve(given, "prim").instance
        assert instance.points.tolist() == [[1, 2], [3, 4]]
        assert (instance.labels, instance.bounds) == (("a", "b"), (1, None))


def test_masked_rows_are_not_used_in_silence():
    with pytest.raises(dt.DegtreeError, match="Point 1 is masked"):
        dt.solve(np.ma.array(SIX, mask=np.equal(SIX, 31)))


def test_the_size_limit_holds_for_what_is_unpacked(monkeypatch):
    monkeypatch.setattr("degtree_core.io.files.MAX_BYTES", 50_000)
    book = io.BytesIO(written("workbook", SIX))
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", " " * 60_000)
    for data in (gzip.compress(b"1,2\n" * 20_000), book.getvalue()):
        with pytest.raises(dt.DegtreeError, match="what it unpacks to"):
            read(data, "x")


@pytest.mark.parametrize("point", ["[1,2]", '{"x":1,"y":2}'])
def test_too_many_json_points_are_refused_unparsed(point, monkeypatch):
    monkeypatch.setattr("json.loads", None)
    with pytest.raises(dt.DegtreeError, match="limit is 1,000,000"):
        read(("[" + ",".join([point] * 1_000_001) + "]").encode(), "x")
