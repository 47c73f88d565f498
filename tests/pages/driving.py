"""Working a page as a student does."""

from pathlib import Path

import pytest

PHONE = {"width": 360, "height": 640}
AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"


def pick(page, *vertices):
    for v in vertices:
        page.press(f'[data-vertex="{v}"]', "Enter")


def states_after(page, move):
    """The input to choose for each end of the move's edges: its new state, or else its old one."""
    marks = {int(v): state for v, state in move["marks"].items()}
    found = []
    for v in set(ends_of(move)) if page.locator("#states input").count() else ():
        old = page.get_attribute(f'[data-vertex="{v}"]', "aria-label").split(", ")[3]
        found.append(f"[id='{marks.get(v, old)}-{v}']")
    return found


def ends_of(move):
    return [v for link in (*move["remove"], *move["add"]) for v in link]


def by_mouse(page, move):
    for v in ends_of(move):
        page.locator(f'[data-vertex="{v}"]').click(force=True)
    for state in states_after(page, move):
        page.click(state)
    page.click("#confirm")


def by_keyboard(page, move):
    pick(page, *ends_of(move))
    for state in states_after(page, move):
        page.press(state, "Space")
    page.press("#confirm", "Enter")


def assert_accessible(page):
    if not AXE.exists():
        pytest.skip("needs axe-core, which `npm run lint` installs")
    page.evaluate(AXE.read_text("utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    assert [(one["id"], one["nodes"][0]["html"]) for one in serious] == []
