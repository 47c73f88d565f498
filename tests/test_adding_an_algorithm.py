"""Follow the manual's steps on a copy of the project, then run the tests of every algorithm."""

import re
import shutil
import subprocess
import sys
import textwrap

from tests.test_docs import BLOCK, ROOT

OVER_EVERY_ALGORITHM = re.compile(r"\bdt\.ALGORITHMS(?![\[.])|dt\.ALGORITHMS\.items")


def follow_the_steps(copy):
    manual = (ROOT / "docs/architecture.md").read_text("utf-8")
    steps = manual.partition("## Adding an algorithm")[2].partition("\n## ")[0]
    new, registry, page = re.findall(r"`((?:degtree_core|docs)/[\w/.]+)`", steps)[:3]
    name, family, entry = re.search(r"import `(\w+)`.* of `(\w+)`.*\s+`(.+)` to", steps).groups()
    (copy / new).write_text(textwrap.dedent(BLOCK.search(steps)[2]), "utf-8")
    text = (copy / registry).read_text("utf-8")
    text = text.replace(f".{family} import ", f".{family} import {name}, ")
    text = text.replace("_REGISTERED = (\n", f"_REGISTERED = (\n    {entry},\n")
    (copy / registry).write_text(text, "utf-8")
    with (copy / page).open("a", encoding="utf-8") as file:
        file.write(f"\n`{name}` is new.\n")
    return name, new


def test_the_steps_work_to_the_letter(tmp_path, headless):
    for part in ("degtree_core", "tests", "docs"):
        shutil.copytree(ROOT / part, tmp_path / part)
    for part in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / part, tmp_path)
    name, new = follow_the_steps(tmp_path)

    def run(*arguments):
        result = subprocess.run(
            [sys.executable, "-m", *arguments],
            cwd=tmp_path,
            env=headless,
            capture_output=True,
            encoding="utf-8",
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    if sys.platform != "win32":  # the Python that Wine runs has no ruff
        run("ruff", "check", new)
        run("ruff", "format", "--check", new)
    suites = [
        str(path.relative_to(tmp_path))
        for path in (tmp_path / "tests").rglob("test_*.py")
        if OVER_EVERY_ALGORITHM.search(path.read_text("utf-8")) and "app" not in path.parts[-2]
    ]
    chosen = f"{name} or every_algorithm_is_described or every_option or generators_stay"
    report = run("pytest", "-v", "-k", chosen, *suites, "tests/test_released_interface.py")
    assert f"test_docstring_examples[degtree_core.algorithms.growth.{name}] PASSED" in report
