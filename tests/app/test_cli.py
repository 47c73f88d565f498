import csv
import json
import re
import shutil
import subprocess
import sys
import time
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

import degtree_core as dt
from degtree_core.io.tree_tables import guard, unguard

LABELS = [
    "<script>document.title='hacked'</script>",
    "A & B",
    "a_b",
    r"\input{x}",
    "=1+1",
    "Zürich 50% ^~#$ 東",
]


@pytest.fixture(autouse=True)
def labelled(tmp_path):
    star = dt.generate("star5", seed=1)
    dt.save(dt.Instance(star.points, "</title><b>&", LABELS), tmp_path / "labelled.json")


def test_generate_solve_check_explain(cli):
    assert cli("generate special -n 20 --seed 3 -o a.json")[0] == 0
    status, out, err = cli(
        "solve a.json --algorithm rpm --delta 3 --seed 2 --root 4 --trace t.json"
    )
    solution = json.loads(out)
    assert (
        status == 0
        and "× MST" in err
        and (solution["options"]["seed"], solution["options"]["root"]) == (2, 4)
    )
    assert cli("solve t.json")[1] == out  # a stored file supplies the settings
    assert cli("check t.json")[1].startswith("OK")
    assert len(re.findall(r"\[line \d\]", cli("explain t.json")[1])) == len(dt.load("t.json"))
    assert "it is locked" in cli("explain star.json")[1]
    assert [row["name"] for row in json.loads(cli("algorithms --json")[1])] == list(dt.ALGORITHMS)
    assert "reconstruction" in cli("algorithms")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve absent.json", "no such file"),
        ("solve star.json --delta 1", "at least 2"),
        ("solve star.json --delta two", "--delta"),
        ("solve star.json --algorithm magic", "no algorithm 'magic'"),
        ("solve star.json --algorithm chan4 --delta 3", "only δ = 4"),
        ("solve star.json -a prim --root 6", "from 0 to 5"),
        ("solve star.json -a exact --time-limit nan", "time_limit"),
        ("solve star.json -a mhc --option evaluations=lots", "NAME=VALUE"),
        ("solve star.json -o nowhere/x.json", "folder does not exist"),
        ("solve star.json -o x.json --trace x.json", "same file"),
        ("solve . ", "folder"),
        ("generate special -n 3", "at least 11"),
        ("check star.json", "no tree"),
        ("export star.json -o x.bmp", ".svg"),
        ("export star.json --step 99 -o x.svg", "steps 0 to 10"),
        ("experiment --sizes 5 -o out", "at least 11"),
        ("experiment --algorithms cube2 -o out", "only δ = 2"),
        ("experiment --jobs 0 -o out", "--jobs"),
        ("experiment -o star.json", "Cannot save"),
        ("absent.json", "no such file"),
        ("gui --delta 1", "at least 2"),
        ("gui --plugin absent.py", "no such file"),
        ("slove star.json", "did you mean solve"),
    ],
)
def test_bad_input_gets_one_sentence(cli, line, cause):
    status, out, err = cli(line)
    assert status and not out and cause in err and err.count("\n") == 1


def test_check_fails_a_tree_that_breaks_delta(cli):
    assert "ignores δ" in cli("solve star.json -a mst -d 3 -o s.json")[2]
    status, _, err = cli("check s.json")
    assert status == 1 and "degree 5, above δ = 3" in err


def test_the_plain_commands_never_import_qt(tmp_path):
    script = (
        "import sys; from degtree_app.cli import main\n"
        "for line in ('generate star5 -o a', 'solve a -o b', 'explain b', 'check b', "
        "'algorithms', 'export b -o c.svg'):\n"
        "    assert main(line.split()) == 0\n"
        "assert not [name for name in sys.modules if name.startswith(('PySide6', 'pyqtgraph'))]"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True).returncode
        == 0
    )


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_walks_through_dnls_and_still_exports(degtree, tmp_path):
    result = degtree()
    assert (
        result.returncode == 0 and "no display" in result.stderr and "it is locked" in result.stdout
    )
    assert degtree("export", "-", "-o", "x.png", input="0 0\n1 1\n2 0\n").returncode == 0
    assert len(Image.open(tmp_path / "x.png").getcolors(10**6)) > 20


def test_labels_stay_text_in_svg_csv_and_graphml(cli):
    for ending in ("svg", "csv", "graphml"):
        assert cli(f"export labelled.json -o out.{ending}")[0] == 0
    svg = ElementTree.parse("out.svg").getroot()
    assert set(LABELS) <= {node.text for node in svg.iter() if node.tag.endswith("text")}
    solution = dt.solve(dt.load("star.json"))
    tree = nx.read_graphml("out.graphml", node_type=int)
    assert (
        sorted(tree.edges) == solution.edges
        and [tree.nodes[v]["label"] for v in range(6)] == LABELS
    )
    with open("out.csv", encoding="utf-8", newline="") as file:  # noqa: PTH123
        rows = list(csv.reader(file))[1:]
    listed = nx.parse_edgelist(
        [",".join(row[:3]) for row in rows], delimiter=",", nodetype=int, data=[("weight", float)]
    )
    assert listed.size("weight") == pytest.approx(solution.weight)
    assert "'=1+1" in {cell for row in rows for cell in row}
    assert all(unguard(guard(text)) == text for text in ("=1", "'=1", "'a", " -1", "@x", "a"))


def test_a_gif_and_a_handout_hold_the_whole_run(cli, tmp_path):
    cli("solve star.json -o s.json")
    assert cli("export s.json -o run.gif")[0] == cli("export s.json --all-steps -o run.pdf")[0] == 0
    with Image.open("run.gif") as gif:
        assert gif.n_frames > 10
    assert (tmp_path / "run.pdf").read_bytes().count(b"/Type /Page\n") == 10


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex and TikZ")
def test_the_tikz_compiles(cli, tmp_path):
    cli("export labelled.json --step 3 -o out.tex")
    result = subprocess.run(
        ["pdflatex", "-halt-on-error", "-no-shell-escape", "out.tex"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    assert result.returncode == 0 and b"(1 page" in result.stdout


def test_an_experiment_resumes_after_a_kill(degtree, tmp_path, headless):
    line = ["experiment", "--delta=2", "--instances=uniform", "--sizes=20,40", "--count=25"]
    line += ["--algorithms=dnls,bcls,rpm"]
    journal = tmp_path / "killed/runs.csv"
    with subprocess.Popen(
        [sys.executable, "-m", "degtree_app", *line, "-o", "killed"],
        cwd=tmp_path,
        env=headless,
        stderr=subprocess.DEVNULL,
    ) as process:
        while not journal.exists() or journal.read_text().count("\n") < 8:
            assert process.poll() is None
            time.sleep(0.01)
        process.kill()
    early = journal.read_text().split("\n")[:-1]
    assert len(early) < 151
    assert (
        degtree(*line, "-o", "killed").returncode
        == degtree(*line, "--jobs", 1, "-o", "whole").returncode
        == 0
    )
    resumed, whole = (
        (tmp_path / name / "runs.csv").read_text().splitlines() for name in ("killed", "whole")
    )
    assert set(early) <= set(resumed)
    assert [row.rsplit(",", 1)[0] for row in resumed] == [row.rsplit(",", 1)[0] for row in whole]
