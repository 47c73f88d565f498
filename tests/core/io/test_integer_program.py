"""The exported program, as solvers read it, has the optimum that brute force finds."""

import re
import shutil
import subprocess

import highspy
import pytest

import degtree_core as dt
from degtree_app.cli import main
from tests.reference import lightest_tree
from tests.samples import every_kind, graph_with_a_gap


def by_highs(path):
    solver = highspy.Highs()
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0)):
        solver.setOptionValue(option, value)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue() if solved else None


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("kind", every_kind(0))
def test_the_optimum_is_that_of_brute_force(kind, ending, tmp_path):
    for seed, delta in ((0, 2), (1, 3)):
        instance = every_kind(seed, 6)[kind]
        dt.export(instance, path := tmp_path / f"program.{ending}", delta=delta)
        assert by_highs(path) == pytest.approx(
            lightest_tree(instance, instance.degree_bounds(delta))
        )


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs GLPK")
@pytest.mark.parametrize(("ending", "flag"), [("lp", "--lp"), ("mps", "--freemps")])
def test_a_second_solver_reads_it_whatever_the_names(ending, flag, tmp_path):
    gap = graph_with_a_gap()
    edges, names = gap.costs.edges(), ["End\nMinimize", "Zürich", "a + b", "*", "\\", "x" * 900]
    graph = dt.Instance.from_edges(6, edges, gap.costs.of(edges) - 8, names, name="ROWS\n")
    dt.save(graph, file := tmp_path / "graph.json")
    program, report = tmp_path / f"program.{ending}", tmp_path / "report.txt"
    assert main(["export", str(file), "--delta", "2", "-o", str(program)]) == 0
    subprocess.run(["glpsol", flag, program, "-o", report], check=True, capture_output=True)
    assert re.search(r"weight = (\S+)", report.read_text())[1] == str(51 - 5 * 8)


def test_a_stored_solution_gives_its_delta(tmp_path):
    dt.export(dt.solve(graph_with_a_gap(), "exact", 2), tmp_path / "program.lp")
    assert by_highs(tmp_path / "program.lp") == pytest.approx(51)


@pytest.mark.parametrize(
    ("n", "options", "cause"),
    [(1, {}, "at least two"), (633, {}, "200,000 edges"), (5, {"step": 1}, "no steps")],
)
def test_what_cannot_be_written_is_refused(n, options, cause, tmp_path):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.export(dt.generate("uniform", n), tmp_path / "program.lp", **options)
