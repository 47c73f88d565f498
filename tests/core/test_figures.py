"""The choices of an exported figure, its TikZ, and the table of moves."""

import csv
import re
import shutil
import subprocess

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.trace import state_at
from degtree_core.teaching import lessons

RUN = dt.trace(lessons.opening().instance, "dnls", 3)
KINDS = ["uniform", "mixed", "graph", "random-costs"]


def exported(folder, name, subject=RUN, **choices):
    dt.export(subject, folder / name, **choices)
    return (folder / name).read_text("utf-8")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("algorithm", ["polish", "prim"])
def test_the_moves_add_up_to_the_tree(tmp_path, kind, algorithm):
    trace = dt.trace(dt.generate(kind, 20, 2), algorithm, 4)
    rows = list(csv.DictReader(exported(tmp_path, "moves.csv", trace, moves=True).splitlines()))
    costs = trace.solution.instance.costs
    assert len(rows) == 19 or algorithm != "prim"
    for row in rows:
        before, after = (state_at(trace, int(row["step"]) - back) for back in (1, 0))
        assert float(row["weight"]) == costs.weight(after.edges)
        assert float(row["change"]) == pytest.approx(
            costs.weight(after.edges) - costs.weight(before.edges)
        )
        assert int(row["excess"]) == np.maximum(after.degree - after.bounds, 0).sum()


def test_the_command_writes_a_row_for_each_swap(cli, tmp_path):
    dt.save(dt.Instance(RUN.solution.instance.points, labels=["=1", *"bcdefghijklmnop"]), "in.json")
    assert cli("export in.json --moves -o moves.csv")[0] == 0
    rows = list(csv.DictReader((tmp_path / "moves.csv").read_text("utf-8").splitlines()))
    assert [row["step"] for row in rows] == ["3", "7", "11", "15"]
    assert (rows[0]["remove"], rows[3]["forbidden_by"]) == ("'=1--e", "'=1")


def test_each_choice_shows_in_the_figure(tmp_path):
    plain = exported(tmp_path, "a.svg", step=3)
    for choice, text in (
        ({"lengths": True}, ">13.89<"),
        ({"optimum": True}, ">only in the optimal tree<"),
        ({"before_and_after": True}, ">after<"),
        ({"width": 400}, 'width="400"'),
    ):
        assert text not in plain
        assert text in exported(tmp_path, "a.svg", step=3, **choice)
    assert ">leaves<" not in exported(tmp_path, "a.svg", step=3, legend=False)
    assert ">12<" not in exported(tmp_path, "a.svg", step=3, region=[0, 20, 60, 70])
    colours = re.findall("#([0-9A-F]{6})", exported(tmp_path, "a.svg", step=14, greyscale=True))
    assert {colour[:2] * 3 for colour in colours} == set(colours)


@pytest.mark.parametrize(
    ("name", "choice", "cause"),
    [
        ("a.svg", {"moves": True}, "must end in .csv"),
        ("a.svg", {"width": 10}, "from 300"),
        ("a.svg", {"region": (0, 0, 0, 5)}, "opposite"),
        ("a.svg", {"region": (0, 0, np.nan, 5)}, "opposite"),
        ("a.csv", {"greyscale": True}, "no choice of size"),
        ("a.gif", {"before_and_after": True}, "one move"),
        ("a.svg", {"before_and_after": True, "delta": 5}, "makes no move"),
    ],
)
def test_a_choice_that_cannot_be_met_is_refused(tmp_path, name, choice, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.export(RUN, tmp_path / name, **choice)


def test_tikz_names_its_vertices_and_styles(tmp_path):
    tex = exported(tmp_path, "a.tex", step=14, lengths=True, legend=False)
    drawn = re.findall(r"\\draw\[tree edge\] \(v(\d+)\) -- \(v(\d+)\);", tex)
    assert sorted([int(u), int(v)] for u, v in drawn) == sorted(state_at(RUN, 14).edges.tolist())
    assert r"\pic[semi-locked vertex] at (v0)" in tex
    assert not re.search("c[0-9A-F]{6}", tex)
    body = tex.rpartition(r"\coordinate")[2].splitlines()[1:-2]
    assert all(re.search(r"v\d+", line) for line in body), "moving a vertex moves all that is on it"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex and TikZ")
def test_before_and_after_compiles(tmp_path):
    exported(tmp_path, "a.tex", step=14, before_and_after=True, greyscale=True, lengths=True)
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "(1 page" in result.stdout, result.stdout
