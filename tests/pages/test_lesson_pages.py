"""Lessons and the course, in real browsers at a phone's size."""

import shutil
from pathlib import Path

import pytest

from degtree_app.cli import main
from degtree_core.catalogue import Catalogue
from degtree_core.teaching import lessons, marking, staging
from tests.pages.driving import PHONE, assert_accessible, by_keyboard, pick

SURVEY = Path(__file__).with_name("survey.js").read_text("utf-8")
STORED = Path(__file__).parents[1] / "stored"
HOSTILE = """
format = "degtree-lesson"
version = 4
title = "</title><i>Mine $heading"

[[screen]]
title = "<i>One</i>"
text = "*Slanted* x~1~ <i>raw</i> </script> ![x](http://localhost/x.png)"
labels = ["<i>", "{edge}", "$&", "D"]
points = [[0, 0], [9, 0], [0, 11], [-13, 0]]
delta = 2
activity = "predict"

[[screen]]
text = "Make it bad."
activity = "break-it"
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert not main(["course", "-o", str(folder)])
    return folder


def locks_lesson(site):
    [path] = [path for path in lessons.built_in() if "dnls-locks" in path.stem]
    screens = lessons.read_lesson(path, Catalogue()).screens
    return (site / f"{path.stem}.html").as_uri(), screens


def test_every_shipped_lesson_is_small_and_fits_a_phone(site, page):
    page.set_viewport_size(PHONE)
    page.goto((site / "index.html").as_uri())
    links = page.locator("main a").evaluate_all("links => links.map(link => link.href)")
    assert len(links) == len(lessons.built_in())
    assert max(path.stat().st_size for path in site.iterdir()) < 500_000
    page.click("main a")
    for link in links:
        page.wait_for_url(link)
        assert page.evaluate(SURVEY) == [], link
        page.locator("#ending a").last.click()
    page.wait_for_url("**/index.html")


def test_predict_gives_the_reason_and_the_place_outlives_a_reload(site, page):
    address, screens = locks_lesson(site)
    place = next(k for k, screen in enumerate(screens) if screen.activity == "predict")
    run = staging.stage(screens[place]).panes[0].trace
    referee = marking.referee_of(run)
    first = marking.decisions(run, referee)[0]
    page.goto(f"{address}#{place + 1}")
    wrong = {"remove": [(1, 2)], "add": [(0, 2)]}
    by_keyboard(page, wrong | {"marks": {}})
    assert referee.judge(first.before, (0, 2), (1, 2)).text in page.text_content("#message")
    assert page.text_content("#prompt").startswith("Try again. Pick the tree edge that leaves")
    by_keyboard(page, vars(first.move))
    page.reload()
    assert page.text_content("#heading") == screens[place].title
    assert page.text_content("#number") == "Move 2."


def test_an_answer_shows_its_run_and_is_kept(site, page):
    address, screens = locks_lesson(site)
    question = screens[-1].question
    page.goto(f"{address}#{len(screens)}")
    page.locator("#choices button").first.press("Enter")
    page.reload()
    assert page.inner_text("#reply").startswith("Not quite.")
    assert page.input_value("#scrub") == str(question.replies[0].evidence.step)
    page.click("#return")
    assert page.input_value("#scrub") == page.get_attribute("#scrub", "max")
    page.locator("#choices button").nth(question.answer - 1).click()
    assert page.inner_text("#reply").startswith("Right.")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault(site, page, scheme):
    address, screens = locks_lesson(site)
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme=scheme)
    page.goto((site / "index.html").as_uri())
    assert_accessible(page)
    page.goto(f"{address}#{len(screens)}")
    paper = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert (paper == "rgb(255, 255, 255)") == (scheme == "light")
    page.locator("#choices button").first.click()
    page.keyboard.press("ArrowLeft")
    assert_accessible(page)
    page.goto(f"{address}#{1 + [one.activity for one in screens].index('predict')}")
    pick(page, 1, 2, 0, 2)
    assert_accessible(page)


def test_a_teachers_text_stays_text_and_a_live_screen_offers_its_file(cli, page, tmp_path):
    (tmp_path / "mine.toml").write_text(HOSTILE, "utf-8")
    assert cli("export mine.toml -o mine.html")[0] == 0
    page.goto((tmp_path / "mine.html").as_uri())
    assert page.text_content("h1") == "</title><i>Mine $heading"
    assert page.locator("#text em, #text sub").all_text_contents() == ["Slanted", "1"]
    pick(page, 0, 1)
    assert page.text_content("#prompt").startswith("Edge <i>–{edge} (9")
    assert not page.locator("i, img").count()
    assert not page.is_visible("#live")
    page.click("#following")
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "again.toml")
    assert (
        lessons.read_lesson(tmp_path / "again.toml", Catalogue()).screens[1].activity == "break-it"
    )


def test_a_course_of_stored_lessons_names_each_page_apart(cli, tmp_path):
    (tmp_path / "other").mkdir()
    for name, version in (("index", 1), ("Week 1", 2), ("other/week-1", 3)):
        shutil.copy(STORED / f"lesson-v{version}.toml", tmp_path / f"{name}.toml")
    names = ["index.toml", "Week 1.toml", "other/week-1.toml"]
    assert not main(["course", *names, "-o", "site"])
    pages = {path.stem for path in (tmp_path / "site").iterdir()}
    assert pages == {"index", "index-2", "week-1", "week-1-2"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("export a.toml -o a.svg", "must end in .html"),
        ("export a.toml -d 2 -o a.html", "names its own runs"),
        ("course star.json -o site", "Cannot read the lesson"),
        ("course a.toml -o a.toml", "not a folder"),
    ],
)
def test_what_cannot_be_exported_is_refused_by_name(cli, tmp_path, line, cause):
    shutil.copy(STORED / "lesson-v1.toml", tmp_path / "a.toml")
    status, _, said = cli(line)
    assert status
    assert cause in said


def test_firefox_plays_a_lesson(site, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.skip("needs Firefox")
    from marionette_driver.marionette import Marionette

    # Its window cannot be as narrow as a phone, so the page goes in a frame of that size.
    frame = f'<iframe src="{locks_lesson(site)[0]}" width=360 height=640></iframe>'
    (tmp_path / "phone.html").write_text(frame, "utf-8")
    firefox = Marionette(
        bin=program, headless=True, port=0, workspace=str(tmp_path), gecko_log=str(tmp_path / "log")
    )
    try:
        firefox.start_session()
        firefox.navigate((tmp_path / "phone.html").as_uri())
        firefox.switch_to_frame(0)
        assert firefox.execute_script(f"return (\n{SURVEY})()", sandbox=None) == []
    finally:
        firefox.cleanup()
