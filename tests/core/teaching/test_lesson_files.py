"""The lesson format: Markdown, graphs with no coordinates, and writing what was read."""

import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import degtree_core as dt
from degtree_core.catalogue import Catalogue
from degtree_core.geometry.globe import Places
from degtree_core.model.instance import edited
from degtree_core.settings import settings_for
from degtree_core.teaching import lessons
from degtree_core.teaching.lessons.writing import lesson_text, save_lesson
from degtree_core.teaching.rich_text import Markdown, as_markdown, to_html, to_plain

STORED = Path(__file__).parents[2] / "stored"
CATALOGUE = Catalogue()
quick = settings(max_examples=150, derandomize=True, deadline=None, database=None)
texts = st.lists(
    st.sampled_from(
        [*"ab1 \n\t*_~^`\\-+.)<>&\"'[]!#eδ\x7f\x1b", "\n\n", "\n- ", "1. ", "word " * 12, '"""']
    ),
    max_size=14,
).map("".join)


def read(path):
    return lessons.read_lesson(path, CATALOGUE)


def read_text(tmp_path, screen, version="version = 4"):
    (path := tmp_path / "one.toml").write_text(
        f'{version}\ntitle = "T"\n[[screen]]\n{screen}', "utf-8"
    )
    return read(path).screens[0]


def saved_and_read(lesson, folder):
    save_lesson(lesson, folder / "saved.toml")
    return read(folder / "saved.toml")


def screen_on(instance, text=""):
    return lessons.Screen(
        "", text, instance, settings_for(None, CATALOGUE), 1, None, [], None, False
    )


def facts(screen):
    """All that a student could tell of a screen."""
    instance, question = screen.instance, screen.question
    asked = question and (
        [to_html(line, inline=True) for line in (question.ask, *question.choices)],
        question.answer,
        [(to_html(text), evidence and facts(evidence)) for text, evidence in question.replies],
    )
    shown = instance.points.tolist(), instance.costs.matrix().tolist(), instance.labels
    kind = instance.bounds, instance.metric, instance.places, instance.generator
    return screen._replace(text=to_html(screen.text), instance=shown + kind, question=asked)


def test_the_stored_lesson_of_version_4_opens_whole():
    lesson = read(STORED / "lesson-v4.toml")
    hub, compared, blocks, places = lesson.screens
    assert lesson.group == "Graphs"
    assert to_html(hub.text) == (
        "<p>The <strong>hub</strong> may keep only <em>two</em> of its edges. Write c<sub>uv</sub> "
        "for a cost, and note that there are n<sup>n−2</sup> trees on a complete graph.</p>"
        "<ul><li>The spokes cost 1 to 4.</li><li>The rim costs more. &lt;b&gt;Tags&lt;/b&gt; and "
        "[links](https://example.org) stay as typed.</li></ul>"
    )
    assert to_html(hub.question.choices[0], inline=True) == "hub–<em>A</em>"
    assert hub.question.replies[0].evidence.step is None
    assert hub.instance.labels == ("hub", "A", "B", "C", "D")
    assert hub.instance.bounds == (2, None, None, None, None)
    assert dt.solve(hub.instance, "exact").weight == 1 + 4 + 6 + 9
    assert len(np.unique(hub.instance.points, axis=0)) == 5
    assert (len(compared.compare), compared.compare_step) == (2, 2)
    assert blocks.instance.costs.length(0, 1) == 7
    assert places.instance.costs.length(0, 1) == pytest.approx(111.2, abs=0.1)


@pytest.mark.parametrize("version", ["version = 1", "version = 3", ""])
def test_the_text_of_an_older_lesson_stays_plain(tmp_path, version):
    screen = read_text(tmp_path, 'text = "- 2*a*b <i>"\npoints = [[0, 0]]', version)
    assert to_html(screen.text) == "<p>- 2*a*b &lt;i&gt;</p>"
    again = saved_and_read(lessons.Lesson("T", [screen]), tmp_path).screens[0]
    assert to_html(again.text) == to_html(screen.text)


@quick
@given(texts)
def test_no_text_makes_any_other_tag_or_attribute(text):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, *dict(attributes)))
    parser.feed(to_html(Markdown(f"{text} <img src=x> ![a](http://x/y.png) <http://x> {text}")))
    allowed = {
        (tag,) for tag in ("p", "ul", "ol", "li", "em", "strong", "code", "sub", "sup", "br")
    }
    assert set(tags) <= allowed | {("ol", "start")}


@quick
@given(texts)
def test_escaped_text_reads_as_it_did(text):
    assert to_plain(as_markdown(text)).split() == text.split()


@quick
@given(texts)
def test_any_text_survives_saving(tmp_path_factory, text):
    question = lessons.Question(Markdown(text), [Markdown(text)], 1, [lessons.Reply("")])
    screen = screen_on(dt.Instance([(0, 0)]), Markdown(text.strip()))._replace(question=question)
    again = saved_and_read(lessons.Lesson(text, [screen]), tmp_path_factory.getbasetemp())
    assert again.title == text
    assert facts(again.screens[0]) == facts(screen)


@pytest.mark.parametrize(
    "path", [*lessons.built_in(), *sorted(STORED.glob("lesson-*.toml"))], ids=lambda path: path.stem
)
def test_a_lesson_is_written_as_it_was_read(path, tmp_path):
    lesson = read(path)
    again = saved_and_read(lesson, tmp_path)
    assert again._replace(screens=()) == lesson._replace(screens=())
    assert list(map(facts, again.screens)) == list(map(facts, lesson.screens))


def test_every_kind_of_instance_is_written_whole(tmp_path):
    places = Places([(8.5, 47.4), (2.35, 48.9), (12.5, 41.9)])
    stars, path = dt.generate("special", 20, 1), [(0, 1), (1, 2)]
    instances = [
        dt.Instance([(0.1, 1 / 3), (1e-9, 2), (1e20, 5)], labels=['a "b"', "", "δ"]),
        stars,
        edited(stars, stars.points, None, [2] * 20),
        edited(stars, stars.points, None, None),
        stars,
        dt.generate("hubs", 12, 2),
        dt.generate("graph", 9, 2),
        dt.Instance(places.projected(), places=places),
        dt.Instance(places.projected(), places=places, metric="great-circle"),
        dt.Instance([(0, 0, 1), (1, 2, 3)]),
        dt.Instance.from_costs([[0, 0, -1.5], [0, 0, 2], [-1.5, 2, 0]], bounds=[1, None, 2]),
        dt.Instance.from_edges(4, path, [1, 2]),
        dt.Instance.from_edges(4, path, [1, 2], labels="cbaz"),
        dt.Instance.from_edges(3, path, [1, 2], labels="aab", bounds=[None, 2, None]),
        dt.Instance.from_edges(3, path, [1, 2], labels="210", points=[(0, 0), (5, 5), (9, 0)]),
        dt.Instance.from_edges(1, [], [], labels="a"),
    ]
    lesson = lessons.Lesson("Kinds", [screen_on(instance) for instance in instances])
    again = saved_and_read(lesson, tmp_path)
    assert list(map(facts, again.screens)) == list(map(facts, lesson.screens))


def test_a_graph_is_written_once_by_name_and_with_no_coordinates():
    graph = dt.Instance.from_edges(3, [(0, 1), (1, 2)], [4, 2.5], labels="ABC")
    text = lesson_text(lessons.Lesson("T", [screen_on(graph)] * 2))
    assert re.findall("^(?:edges|points|labels).*", text, re.MULTILINE) == [
        'edges = [["A", "B", 4], ["B", "C", 2.5]]'
    ]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('edges = [["A", 1, 2]]', "mix names with 1"),
        ('edges = [["A", "B"]]', "two ends and a cost"),
        ('edges = [["A", "B", 1]]\nlabels = ["A", "C"]', "a vertex 'B'"),
        ('edges = [["A", "B", 1]]\nlabels = ["A", "A", "B"]', "repeat a name"),
        ('edges = [["A", "B", "x"]]', "must be 3 numbers"),
        ("edges = [[0, 999999999, 1]]", 'needs "points"'),
        ("edges = []", "it needs"),
        ('edges = [[0, 1, 1]]\nmetric = "manhattan"', 'no "metric"'),
        ('example = "lock"\nmetric = "manhattan"', 'goes with "points"'),
    ],
)
def test_a_fault_in_a_graph_is_named(tmp_path, keys, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        read_text(tmp_path, f'text = ""\n{keys}')


def test_what_version_4_added_needs_it(tmp_path):
    for keys in ("edges = [[0, 1, 1]]", 'points = [[0, 0]]\nmetric = "rounded"'):
        with pytest.raises(dt.DegtreeError, match="need version = 4"):
            read_text(tmp_path, f'text = ""\n{keys}', "version = 3")
