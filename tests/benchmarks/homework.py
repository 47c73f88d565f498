"""Setting and grading a class of 300, over a class of 30."""

import tempfile
from pathlib import Path
from unittest.mock import patch

from degtree_app import homework
from degtree_core.teaching.homework import variants
from degtree_core.teaching.homework.assignment import read_homework
from degtree_core.teaching.homework.class_list import numbered
from tests.benchmarks.measure import report, timed
from tests.homework import handin, moves_of


def one_class(algorithm, size):
    """The seconds to set it, and to grade it."""
    with tempfile.TemporaryDirectory() as place:
        folder, handins = Path(place, "set"), Path(place, "handins")
        exercise = variants.exercise(algorithm, 3)
        setting = timed(homework.make, exercise, numbered(size), False, folder)[0]
        handins.mkdir()
        made = read_homework(folder)
        for place_in_class, student in enumerate(made.instances):
            text = handin(student, moves_of(made.run(student)))
            (handins / f"{place_in_class}.json").write_text(text)
        grading, graded = timed(homework.grade, folder, [handins], None)
        full = f"{exercise.decisions} of {exercise.decisions}"
        assert [mark.score for mark in graded.marks] == [full] * size
    return setting, grading


def run():
    one_class("dnls", 3)
    with patch.object(variants, "quick_trial", variants.full_trial):
        unrehearsed = one_class("dnls", 30)[0]
    work = "setting `dnls` for 30, over doing so with a real run for every candidate"
    report(work, one_class("dnls", 30)[0] / unrehearsed, "{:.2f}×")
    for algorithm in ("dnls", "prim"):
        small, large = one_class(algorithm, 30), one_class(algorithm, 300)
        report(f"`{algorithm}`, δ = 3, a class of 30: to set / to grade", list(small), "{:.1f} s")
        ratios = [many / few for many, few in zip(large, small, strict=True)]
        report("a class of 300, over that", ratios, "{:.1f}×")
