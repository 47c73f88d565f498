import csv
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.experiments import Series, Study, paper_study, run_study
from degtree_core.experiments.plan import quick_algorithms
from degtree_core.experiments.summary import Summary, paper_figure, ratio_of_means

STORED = Path(__file__).parents[1] / "stored"
STUDY = Study([Series(3, "special", [11, 20], 3, ["dnls", "rpm", "exact"])], seed=2)


def untimed(runs):
    return [run[:-1] for run in runs]


def test_results_do_not_depend_on_the_executor(tmp_path):
    with ThreadPoolExecutor(3) as pool:
        spread = run_study(STUDY, tmp_path / "pool", pool)
    assert len(spread) == 18 and untimed(spread) == untimed(run_study(STUDY, tmp_path / "plain"))
    for run in spread:
        again = dt.solve(
            dt.generate(run.instances, run.n, run.seed), run.algorithm, run.delta, seed=run.seed
        )
        assert again.weight == run.weight


def test_the_files_hold_the_means_and_the_plots(tmp_path):
    runs = run_study(STUDY, tmp_path)
    means = list(csv.DictReader((tmp_path / "means.csv").read_text().splitlines()))
    assert list(means[0]) == ["delta", "instances", "algorithm", "n", "measure", "mean"]
    [mean] = [
        row["mean"]
        for row in means
        if (row["algorithm"], row["n"], row["measure"]) == ("rpm", "20", "weight")
    ]
    assert float(mean) == pytest.approx(
        np.mean([run.weight for run in runs if (run.algorithm, run.n) == ("rpm", 20)])
    )
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert report.count("<svg") == 1 + 12
    assert "Andersen" in report
    assert Summary(runs).estimate((3, "special", "exact", 20), "weight", "optimum").value == 1


def test_a_cancelled_study_resumes_with_no_run_lost_or_repeated(tmp_path):
    seen = []
    with pytest.raises(dt.DegtreeError, match="Cancelled after 6 of 18"):
        run_study(STUDY, tmp_path, None, lambda new, *_: seen.extend(new), lambda: len(seen) >= 6)
    with (tmp_path / "runs.csv").open("a") as file:
        file.write("3,special,dnls,11,1,123,45")  # torn by a kill
    batches = []
    runs = run_study(STUDY, tmp_path, None, lambda new, *_: batches.append(new))
    assert sorted(batches[0]) == sorted(seen) and set(seen) < set(runs)
    assert sum(map(len, batches)) == len(runs) == 18
    with pytest.raises(dt.DegtreeError, match="another experiment"):
        run_study(Study(STUDY.series, seed=3), tmp_path)


def test_a_stored_study_of_version_1_resumes(tmp_path):
    folder = shutil.copytree(STORED / "study-v1", tmp_path / "study")
    before = (folder / "runs.csv").read_text()
    assert len(run_study(Study([Series(3, "special", [11], 2, ["dnls", "prim"])]), folder)) == 4
    assert (folder / "runs.csv").read_text().startswith(before)


def test_the_paper_study_has_its_four_series():
    series = paper_study().series
    assert [
        (one.delta, one.instances, one.sizes[0], one.sizes[-1], one.count) for one in series
    ] == [
        (2, "uniform", 10, 100, 30),
        (3, "uniform", 10, 100, 30),
        (3, "special", 11, 100, 30),
        (4, "special", 11, 100, 30),
    ]
    filtered = [case for case in paper_study(count=3, sizes=[10]).cases() if case.series.overloaded]
    assert len(filtered) == 3
    assert all(np.bincount(case.instance().mst.ravel()).max() >= 4 for case in filtered)
    assert paper_figure((2, "uniform", "dnls", 100), "weight") == pytest.approx(1.250, abs=5e-4)


def test_the_interval_covers_the_true_ratio_95_times_in_100():
    rng, hits = np.random.default_rng(0), 0
    for _ in range(1000):
        bottoms = rng.uniform(50, 150, 30)
        value, margin = ratio_of_means(1.2 * bottoms + rng.normal(0, 9, 30), bottoms)
        hits += abs(value - 1.2) <= margin
    assert 925 <= hits <= 975


def test_numpy_values_make_the_same_study(tmp_path):
    whole = np.int64
    series = Series(
        whole(3),
        np.str_("special"),
        np.array([11]),
        whole(2),
        np.array(["dnls", "prim"]),
        np.False_,
    )
    folder = shutil.copytree(STORED / "study-v1", tmp_path / "study")
    runs = run_study(Study(np.array([series]), np.uint8(0)), folder)
    assert len(runs) == 4 and "np." not in (folder / "runs.csv").read_text("utf-8")
    assert paper_study(whole(1), whole(2), np.arange(10, 21, 10), np.array(["fls", "kry"])) == (
        paper_study(1, 2, iter([10, 20]), ["fls", "kry"])
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sizes": 20}, "sizes must be a list"),
        ({"sizes": np.array([20.5])}, "not 20.5"),
        ({"sizes": np.array([], int)}, "needs a size"),
        ({"count": 1.5}, "count must be a whole number"),
        ({"algorithms": "dnls"}, "algorithms must be a list"),
        ({"algorithms": [dt.Algorithm("mine", "Mine", print, [])]}, "built-in"),
        ({"instances": "mixed", "algorithms": ["kry"]}, "cannot obey"),
    ],
)
def test_a_bad_series_is_refused_before_anything_runs(change, cause):
    good = {"delta": 3, "instances": "uniform", "sizes": [20], "count": 1, "algorithms": ["dnls"]}
    with pytest.raises(dt.DegtreeError, match=cause):
        Series(**good | change)


def test_a_study_resumes_after_its_files_got_windows_line_endings(tmp_path):
    study = Study([Series(3, "special", [11], 2, ["prim"])])
    runs = run_study(study, tmp_path)
    for path in (tmp_path / "study.json", tmp_path / "runs.csv"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert run_study(study, tmp_path) == runs


@pytest.mark.parametrize("kind", ["mixed", "hubs"])
def test_a_study_obeys_the_own_bounds_of_its_instances(tmp_path, kind):
    names = quick_algorithms(3, kind)
    runs = run_study(Study([Series(3, kind, [12], 2, names, overloaded=True)]), tmp_path)
    assert len(runs) == 2 * len(names) > 2
    for run in runs:
        again = dt.solve(dt.generate(kind, 12, run.seed), run.algorithm, 3, seed=run.seed)
        assert again.weight == run.weight
        assert bool(dt.check(again)) == (run.algorithm == "mst")


def test_a_default_process_pool_works_after_an_exact_run(tmp_path):
    """Linux forks its workers, and the solver's threads do not survive a fork."""
    script = """if __name__ == "__main__":
    from concurrent.futures import ProcessPoolExecutor
    import degtree_core as dt, highspy
    from degtree_core.experiments import Series, Study, run_study

    solver = highspy.Highs()
    solver.setOptionValue("threads", 4)
    solver.run()
    assert dt.solve(dt.generate("uniform", 30, 1), "exact", 2).optimal
    with ProcessPoolExecutor(2) as pool:
        runs = run_study(Study([Series(2, "uniform", [25], 3, ["exact"])]), "study", pool)
    assert all(run.optimal for run in runs)
    """
    (tmp_path / "script.py").write_text(script, "utf-8")
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True, timeout=600)


def test_rows_that_measured_a_graphs_drawing_are_run_again_with_a_note(tmp_path):
    folder = shutil.copytree(STORED / "study-of-graphs-v1", tmp_path / "study")
    right_row = (folder / "runs.csv").read_text().splitlines()[1]
    graphs = Series(3, "random-costs", [12], 2, ["mst", "dnls", "exact"])
    study = Study([graphs, Series(3, "mixed", [12], 1, ["prim"])])
    with pytest.warns(UserWarning, match="6 stored runs measured a graph's drawing"):
        runs = run_study(study, folder)
    for run in runs:
        instance = dt.generate(run.instances, 12, run.seed)
        assert run.weight == dt.solve(instance, run.algorithm, 3).weight
    assert right_row in (folder / "runs.csv").read_text()
    assert run_study(study, folder, note=pytest.fail) == runs


def test_a_study_too_large_for_memory_is_refused():
    with pytest.raises(dt.DegtreeError, match="1,000,000,000 runs, and the limit is 5,000,000"):
        Study([Series(3, "uniform", [10], 10**9, ["dnls"])])
