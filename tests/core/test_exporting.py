"""`export` and `show` from Python."""

import shutil
import subprocess
import sys

import pytest
from PIL import Image

import degtree_core as dt
from degtree_core import desktop
from degtree_core.exporting.request import FORMATS
from tests.xserver import xvfb

STAR = dt.generate("star5")


def test_a_script_exports_every_format_without_importing_qt(tmp_path, headless):
    (tmp_path / "pickle.py").write_text("raise SystemExit('not the standard module')")
    script = f"""
import sys
import degtree_core as dt
trace = dt.trace(dt.generate("star4"))
for ending in {FORMATS}:
    dt.export(trace, "run." + ending)
assert not [name for name in sys.modules if name.startswith(("PySide6", "degtree_app"))]
"""
    subprocess.run([sys.executable, "-P", "-c", script], cwd=tmp_path, env=headless, check=True)
    assert all((tmp_path / f"run.{ending}").stat().st_size for ending in FORMATS)
    assert (tmp_path / "run.pdf").read_bytes().startswith(b"%PDF")
    with Image.open(tmp_path / "run.gif") as gif, Image.open(tmp_path / "run.png") as png:
        assert gif.n_frames > len(dt.trace(dt.generate("star4"))) and png.width == 2 * gif.width


@pytest.mark.parametrize(
    ("name", "flags", "given"),
    [
        ("a.svg", "--step 2 --theme dark", {"step": 2, "theme": "dark"}),
        ("a.csv", "-a prim --root 2", {"algorithm": "prim", "root": 2}),
        ("a.html", "", {}),
        ("a.html", "--practice", {"practice": True}),
    ],
)
def test_python_writes_what_the_command_writes(name, flags, given, tmp_path, degtree):
    solution = dt.solve(STAR, "dnls", 2)
    dt.save(solution, tmp_path / "tree.json")
    assert degtree("export", "tree.json", *flags.split(), "-o", name).returncode == 0
    dt.export(solution, tmp_path / f"ours-{name}", **given)
    assert (tmp_path / f"ours-{name}").read_bytes() == (tmp_path / name).read_bytes()


def test_points_give_a_picture_of_themselves_unless_a_tree_is_needed(tmp_path):
    dt.export(STAR.points.tolist(), tmp_path / "points.svg")
    assert "untitled: 6 points" in (tmp_path / "points.svg").read_text("utf-8")
    dt.export(STAR, tmp_path / "tree.csv")
    assert len((tmp_path / "tree.csv").read_text("utf-8").splitlines()) == 6


def test_a_tree_that_no_run_leads_to_is_shown_with_a_warning(tmp_path):
    def path(problem):
        yield dt.Step("add", 1, "In order.", add=[(v, v + 1) for v in range(problem.n - 1)])

    row = dt.Algorithm("mine", "Mine", path, ["join them in order"])
    with pytest.warns(UserWarning, match="Only the stored tree"):
        dt.export(dt.solve(STAR, row), tmp_path / "a.html")
    dt.export(STAR, tmp_path / "b.html", row)
    assert "In order." in (tmp_path / "b.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("a.jpg", {}, "must end in .svg"),
        ("a.svg", {"step": 99}, "no step 99"),
        ("a.svg", {"step": 1.5}, "whole number"),
        ("a.svg", {"theme": "pink"}, "light or dark"),
        ("a.svg", {"all_steps": True}, "holds one step"),
        ("a.svg", {"practice": True}, "must end in .html"),
        ("a.html", {"practice": True, "step": 1}, "leave out the step"),
        ("a.svg", {"colour": "red"}, "no option 'colour'"),
        ("a.svg", {"algorithm": "kry", "delta": 2}, "serves only"),
        ("no/a.svg", {}, "folder does not exist"),
    ],
)
def test_a_bad_export_names_its_cause_and_writes_nothing(name, given, cause, tmp_path):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.export(STAR, tmp_path / name, **given)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["points.csv"], "degtree_core.load"), ([STAR, "dnsl"], "dnls"), ([STAR, "kry", 2], "serves")],
)
def test_a_bad_call_of_show_fails_before_any_window(arguments, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.show(*arguments)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_show_says_that_there_is_no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(dt.DegtreeError, match="no display"):
        dt.show(STAR)


@pytest.mark.skipif(not all(map(shutil.which, ["Xvfb", "xdotool"])), reason="needs Xvfb, xdotool")
def test_show_returns_with_the_window_open_on_its_points(monkeypatch):
    with xvfb() as display:
        monkeypatch.setenv("DISPLAY", display)
        monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
        window = desktop.open_window(dt.Instance(STAR.points, "my towns"), "prim", 2, 3, {})
        try:
            search = ["xdotool", "search", "--sync", "--name", "my towns"]
            subprocess.run(search, check=True, timeout=60, capture_output=True)
            assert window.poll() is None
        finally:
            window.kill()
            window.wait()
