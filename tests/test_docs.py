"""Every command and example in the manual is run."""

import importlib
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import degtree_core as dt
import degtree_resources
from degtree_core.catalogue import Catalogue
from degtree_core.teaching.lessons import read_lesson
from tests.benchmarks.__main__ import GROUPS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(\w+)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
# Too long to run as written, so each is run in small.
IN_SMALL = {
    "--paper": "--paper --count 1 --sizes 10",
    "python3 run.py test": "python -m pytest --version",
    "python3 run.py lowest": "python -m pytest --version",
    "python3 run.py benchmark": "python -c 'import tests.benchmarks.__main__'",
    "python3 run.py": f"python {ROOT / 'run.py'}",
}


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))],
    ids=lambda page: page.stem,
)
def test_the_examples_run(page, tmp_path, headless):
    shutil.copy(degtree_resources.ROOT / "examples/my_algorithm.py", tmp_path)
    environment = headless | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{headless['PATH']}",
        "PYTHONPATH": str(ROOT),
    }
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if language == "pycon":  # tests/test_reference.py runs those
            continue
        if language == "toml":
            (tmp_path / "lesson.toml").write_text(code, "utf-8")
            assert read_lesson(tmp_path / "lesson.toml", Catalogue()).screens
            continue
        code = textwrap.dedent(code)
        for long, short in IN_SMALL.items():
            code = code.replace(long, short)
        command = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}[language]
        result = subprocess.run(
            [*command, code], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / (name or page.name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings
            ]


def test_every_algorithm_is_described():
    text = (ROOT / "docs/algorithms.md").read_text("utf-8")
    assert [name for name in dt.ALGORITHMS if f"`{name}`" not in text] == []


def test_the_architecture_accounts_for_every_module():
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    names = [
        f"{path.name}/" if path.is_dir() else path.name
        for folder in ("degtree_core", "app/degtree_app")
        for path in (ROOT / folder).glob("[a-z]*")
        if path.name != "py.typed"
    ]
    families = [f"{path.parent.name}/" for path in ROOT.glob("degtree_core/algorithms/*/*.py")]
    assert [name for name in names + families if f"`{name}`" not in text] == []


def test_the_pictures_can_be_made_again(tmp_path, headless):
    subprocess.run(
        [sys.executable, ROOT / "docs/make_pictures.py", tmp_path],
        env=headless,
        check=True,
        timeout=300,
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "dnls.gif",
        "graph.png",
        "window.png",
    ]


def test_the_benchmarks_import():
    assert all(
        callable(importlib.import_module(f"tests.benchmarks.{group}").run) for group in GROUPS
    )
