"""Studies of files and plugins, in which a run may end with no tree."""

import csv
import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import degtree_core as dt
from degtree_core.experiments import FileSeries, Series, Study, isolation, run_study
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.known import read_known
from degtree_core.experiments.standings import Standings

STORED = Path(__file__).parents[1] / "stored"
PATH = "def solve(problem):\n    return [(v - 1, v) for v in range(1, problem.n)]\n"
STAR = "[(0, v) for v in range(1, problem.n)]"
PLUGINS = {
    "ada/mine": (PATH, "solved"),
    "bob/mine": (f"def solve(problem):\n    print('x')\n    return {STAR}\n", "invalid"),
    "=loops<b>": ("def solve(problem):\n    while True: pass\n", "timed-out"),
    "deaf": ("def solve(problem):\n    return sum(range(10**13))\n", "timed-out"),
    "exits": ("import os\ndef solve(problem):\n    os._exit(0)\n", "failed"),
    "typo": ("def solve(problem)\n", "failed"),
    "gives_up": (
        "import degtree_core as dt\ndef solve(problem):\n    raise dt.NoTreeFits('so I say')\n",
        "stuck",
    ),
    "cheats": (
        "from degtree_core import running\n"
        "def solve(problem):\n"
        "    problem.delta, problem.bounds[:] = 99, 99\n"
        "    running.shape_faults = lambda *_: []\n"
        f"    return {STAR}\n",
        "invalid",
    ),
}
if sys.platform == "win32":  # which allows no < in a file's name
    PLUGINS["=loops"] = PLUGINS.pop("=loops<b>")


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """The folder and the runs of a class's hand-ins on one file."""
    folder = tmp_path_factory.mktemp("class")
    for name, (source, _) in PLUGINS.items():
        (path := folder / "in" / f"{name}.py").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source)
    (folder / "line.csv").write_text("x,y\n0,0\n1,0\n3,0\n2,0\n")
    (folder / "known.csv").write_text("instance,delta,weight,proved\nline,2,3,yes\nline,3,1,no\n")
    series = FileSeries(2, folder / "line.csv", ["dnls"])
    study = Study([series], plugins=folder / "in", known=folder / "known.csv", time_limit=1)
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(3) as pool:
        patch.setattr(isolation, "GRACE", 1.5)
        notes = []
        runs = run_study(study, folder / "out", pool, note=notes.append)
    return folder / "out", runs, notes


def test_each_plugin_spoils_only_its_own_runs(marked):
    folder, runs, notes = marked
    expected = {name: status for name, (_, status) in PLUGINS.items()} | {"dnls": "solved"}
    for who in ("ada", "bob"):
        expected[f"mine ({who}/mine.py)"] = expected.pop(f"{who}/mine")
    assert {run.algorithm: run.status for run in runs} == expected
    weights = {row["algorithm"]: row["weight"] for row in rows(folder / "runs.csv")}
    assert {name: text for name, text in weights.items() if text} == {
        "dnls": "3.0",
        "mine (ada/mine.py)": "4.0",
    }
    assert not [name for name in weights if name.startswith("=")]
    assert {run.instance for run in runs} == {"line.csv"}
    assert json.loads((folder / "study.json").read_text())["version"] == 2
    assert ["typo.py, line 1" in note for note in notes] == [True]


def test_the_table_compiles_in_latex(marked):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdfLaTeX")
    folder = marked[0]
    text = r"\documentclass{article}\begin{document}\input{tables}\end{document}"
    (folder / "paper.tex").write_text(text)
    assert r"33.33\%" in (folder / "tables.tex").read_text("utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def test_the_report_leads_from_wins_to_instances_and_from_a_run_to_its_command(marked, page):
    page.goto((marked[0] / "report.html").as_uri())
    assert page.locator("td b, th b").count() == 0
    page.click('.wins button[title^="Where dnls beats mine (ada/mine.py)"]')
    assert page.inner_text(".filter span").endswith(": 1 of 1.")
    page.click(".runs button.stuck")
    assert "so I say" in page.inner_text("dialog p")
    assert "-a gives_up -d 2 --time-limit=1.0" in page.inner_text("dialog code")


def test_resuming_runs_only_what_an_edit_touches(tmp_path):
    (tmp_path / "set").mkdir()
    for seed in (1, 2):
        dt.save(dt.generate("uniform", 6, seed), tmp_path / f"set/{seed}.json")
    (tmp_path / "set/notes.txt").write_text("About this set.")
    (plugin := tmp_path / "path.py").write_text(PATH)
    study = Study([FileSeries(2, tmp_path / "set", ["prim"])], plugins=[plugin])

    def made():
        batches, notes = [], []
        folder = tmp_path / "set/out"
        run_study(study, folder, None, lambda new, *_: batches.append(new), note=notes.append)
        assert notes[0].startswith("notes.txt is left out")
        return sorted((run.algorithm, run.instance) for new in batches[1:] for run in new)

    assert len(made()) == 4
    dt.save(dt.generate("uniform", 7), tmp_path / "set/2.json")
    assert made() == [("path", "2.json"), ("prim", "2.json")]
    plugin.write_text(PATH + "# edited\n")
    (tmp_path / "set/2.json").unlink()
    assert made() == [("path", "1.json")]
    assert len(rows(tmp_path / "set/out/runs.csv")) == 2
    assert len(rows(tmp_path / "set/out/earlier-runs.csv")) == 5


def test_the_stored_study_of_version_2_resumes(tmp_path):
    folder = shutil.copytree(STORED / "study-v2", tmp_path / "study")
    before = (folder / "runs.csv").read_text("utf-8")
    files = FileSeries(3, [STORED / "instance-costs-v3.json"], ["prim", "kry"])
    study = Study([files, Series(2, "graph", [30], 1, ["prim", "polish"])])
    runs = run_study(study, folder, note=pytest.fail)
    assert [run.status for run in runs] == ["solved", "stuck", "failed", "stuck"]
    assert (folder / "runs.csv").read_text("utf-8") == before


def test_a_study_of_version_1_becomes_version_2_when_a_run_gets_stuck(tmp_path):
    study = Study([Series(3, "mixed", [9], 2, ["prim", "singh-lau"])])
    assert "stuck" in {run.status for run in run_study(study, tmp_path)}
    assert len(run_study(study, tmp_path, note=pytest.fail)) == 4
    assert "singh-lau (only" in (tmp_path / "tables.md").read_text("utf-8")


def standings(known, **weights):
    runs = [
        CheckedRun(3, "files", name, 9, 0, 0, weight, 1, 1, 1, 1, 0, 1.0, instance, status)
        for name, row in weights.items()
        for instance, weight in zip("abc", row, strict=True)
        for status in ["stuck" if weight is None else "solved"]
    ]
    return Standings(runs, known)


def test_an_algorithm_gains_no_rank_by_failing_the_hard_instances():
    found = standings(
        {("a", 3): 10.0},
        picky=(11.0, None, None),
        good=(12.0, 20.0, 30.0),
        poor=(12.0, 30.0, 30.0),
        mst=(1.0, 1.0, 1.0),
    )
    headings, *table = found.table()
    assert headings[4:6] == ["mean gap, own set", "mean gap, common 1"]
    assert [row[:7] for row in table] == [
        ["1", "good", "3 of 3 (100%)", "2", "6.67%", "20.00%", "20.00%"],
        ["2", "poor", "3 of 3 (100%)", "1", "23.33%", "20.00%", "50.00%"],
        ["3", "picky", "1 of 3 (33%)", "0", "10.00%", "10.00%", "10.00%"],
    ]
    assert "solved different instances" in found.remarks()[1]
    assert (found.wins("good", "picky"), found.wins("picky", "good")) == (["b", "c"], ["a"])
    assert found.profile("poor", [0, 20, 49, 50]) == [1 / 3, 2 / 3, 2 / 3, 1]


def test_gaps_make_sense_at_zero_and_below():
    found = standings({("c", 3): 9.0}, one=(-10.0, 0.0, 8.0), other=(-5.0, 1.0, 9.0))
    assert [found.cell(instance, "other") for instance in "abc"] == ["−5 (+50.00%)", "1", "9"]
    assert found.cell("c", "one") == "8 (−11.11%)"
    assert "beaten on c" in found.remarks()[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,value\na,1\n", "needs a row of headings"),
        ("instance,delta,weight\na,3,12\nb,3,many\n", "line 3"),
        ("instance,delta,weight\na,3,12\na,3,13\n", "second weight"),
    ],
)
def test_a_bad_table_of_known_weights_is_refused(tmp_path, text, cause):
    (tmp_path / "known.csv").write_text(text)
    with pytest.raises(dt.DegtreeError, match=cause):
        read_known(tmp_path / "known.csv", print)


def test_known_weights_are_read_as_a_spreadsheet_saves_them(tmp_path):
    text = "Best values\r\n\r\nDelta;Instance;Weight\r\n3;a;1.234,5\r\n2;b;\r\n;;\r\n"
    (tmp_path / "known.csv").write_bytes(text.encode("utf-16"))
    assert read_known(tmp_path / "known.csv", print) == {("a", 3): 1234.5}
