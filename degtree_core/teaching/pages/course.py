"""A course: a page for each lesson and an index, in a folder that any web server can hand out."""

import re
import unicodedata
from collections.abc import Mapping
from html import escape
from itertools import count
from pathlib import Path
from string import Template

from degtree_core.cancelling import tracked
from degtree_core.io.files import make_folder, write_atomically
from degtree_core.model.instance import printable
from degtree_core.model.words import counted, listed
from degtree_core.render.page import look
from degtree_core.render.page.document import template
from degtree_core.teaching.lessons import Lesson
from degtree_core.teaching.pages.lesson import lesson_page

INDEX = "index.html"
TITLE = "Degree-bounded spanning trees"


def write_course(lessons: Mapping[Path, Lesson], folder: Path, title: str = TITLE) -> list[str]:
    """Write the site for these lessons, by their files, and return notes for the teacher. Until
    every page has been made, the folder is not touched."""
    named = dict(zip(_stems(list(lessons)), lessons.values(), strict=True))
    groups = {lesson.group: list[str]() for lesson in named.values()}
    for stem, lesson in named.items():
        groups[lesson.group].append(stem)
    order = [stem for stems in groups.values() for stem in stems]
    notes: list[str] = []
    files = {INDEX: _index(title, groups, named)}
    for place, stem in enumerate(tracked(order, len(order), "The course was cancelled.")):
        links = _link(INDEX, "All lessons", "button")
        for following in order[place + 1 : place + 2]:
            links += " " + _link(f"{following}.html", "Next lesson", "button main")
        files[f"{stem}.html"] = lesson_page(named[stem], stem, notes, links)
    make_folder(folder)
    for name, content in files.items():
        write_atomically(folder / name, content)
    if others := sorted(path.name for path in folder.glob("*.html") if path.name not in files):
        notes.append(f"The index does not link to what was there already: {listed(others)}.")
    return notes


def _stems(paths: list[Path]) -> list[str]:
    """A name for each page that is safe in a link, and differs from the others in any case.

    It comes from the lesson's file, so a link keeps working when lessons are added or reordered.
    """
    taken = ["index"]
    for path in paths:
        letters = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode()
        plain = "-".join(re.findall("[a-z0-9]+", letters.lower()))[:60] or "lesson"
        names = (f"{plain}-{number}" if number > 1 else plain for number in count(1))
        taken.append(next(name for name in names if name not in taken))
    return taken[1:]


def _link(target: str, text: str, classes: str = "") -> str:
    return f'<a class="{classes}" href="{target}">{escape(text)}</a>'


def _index(title: str, groups: Mapping[str, list[str]], lessons: Mapping[str, Lesson]) -> str:
    sections, number = [], 1
    for group, stems in groups.items():
        items = "".join(
            f'<li><a href="{stem}.html">{escape(printable(lessons[stem].title))} '
            f"<small>{counted(len(lessons[stem].screens), 'screen')}</small></a></li>\n"
            for stem in stems
        )
        name = group or ("Other lessons" if len(groups) > 1 else "Lessons")
        sections.append(f'<h2>{escape(printable(name))}</h2>\n<ol start="{number}">\n{items}</ol>')
        number += len(stems)
    return Template(template("course.html")).substitute(
        title=escape(printable(title)),
        colours=look.colours(),
        style=template("base.css"),
        sections="\n".join(sections),
    )
