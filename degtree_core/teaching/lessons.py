"""Lessons and gallery examples. They are TOML data, and opening one never runs code."""

import tomllib
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import degtree_resources
from degtree_core.catalogue import Catalogue
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators import generate
from degtree_core.io.documents import check_version, read_instance
from degtree_core.io.fields import field, typed
from degtree_core.io.files import read_bytes
from degtree_core.io.text import decode
from degtree_core.model.instance import Instance, edited
from degtree_core.running import settle
from degtree_core.settings import Settings, settings_for

ACTIVITIES = ("predict", "why-not", "build", "optimum", "break-it")
_WEIGHING = ("predict", "why-not")
"""Activities in which lengths decide, so that they are shown unless a screen says not."""

NEWEST = 3
_ADDED_IN = {"bounds": 2, "edges": 3, "lengths": 3}
"""The version that a screen's setting needs. Choices with their own explanations need 3 too."""

MOST_GENERATED = 20_000
FEWEST, MOST = 2, 4
"""How many runs can be compared."""

_SCREEN_KEYS = {
    "title",
    "text",
    "points",
    "labels",
    "edges",
    "bounds",
    "generate",
    "example",
    "algorithm",
    "delta",
    "options",
    "step",
    "activity",
    "lengths",
    "compare",
    "question",
}


class Reply(NamedTuple):
    """What a choice is told, and the run that bears it out if that is not the screen's own."""

    text: str
    evidence: "Screen | None" = None


class Question(NamedTuple):
    """`answer` counts from 1. There is a reply for each choice, though its text may be empty."""

    ask: str
    choices: Sequence[str]
    answer: int
    replies: Sequence[Reply]


class Screen(NamedTuple):
    title: str
    text: str
    instance: Instance
    settings: Settings
    step: int | None
    """None is the last."""
    activity: str | None
    compare: Sequence[Settings]
    question: Question | None
    lengths: bool


class Lesson(NamedTuple):
    title: str
    screens: Sequence[Screen]


@cache
def gallery() -> Mapping[str, Screen]:
    table = tomllib.loads(degtree_resources.text("examples/gallery.toml"))
    return {
        name: _screen(entry, entry["title"], None, Catalogue()) for name, entry in table.items()
    }


def opening() -> Screen:
    return gallery()["lock"]


def built_in() -> list[Path]:
    paths = (degtree_resources.ROOT / "lessons").glob("*.toml")
    return sorted(paths, key=lambda path: int(path.name.partition("-")[0]))


def following(lesson: Lesson, catalogue: Catalogue) -> Lesson | None:
    """The built-in lesson after this one."""
    lessons = (read_lesson(path, catalogue) for path in built_in())
    return next((after for one, after in pairwise(lessons) if one.title == lesson.title), None)


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def read_lesson(path: Path, catalogue: Catalogue) -> Lesson:
    data, where = read_bytes(path), ""
    try:
        doubts: list[str] = []
        text = decode(data, doubts)
        if doubts:
            raise DegtreeError("it is not UTF-8: save it as that.")
        table = tomllib.loads(text)
        version = check_version(table, "degtree-lesson", NEWEST)
        title, screens = field(table, "title", str), list[Screen]()
        for entry in field(table, "screen", list):
            where = f"on screen {len(screens) + 1}, "
            _check_needs(typed(entry, dict, "a screen"), version)
            screens.append(_screen(entry, title, screens[-1] if screens else None, catalogue))
        if not screens:
            raise DegtreeError("it has no [[screen]].")
    except RecursionError:
        raise DegtreeError(f"Cannot read the lesson {path}: it is nested too deep.") from None
    except ValueError as error:  # ours, and TOML's
        cause = str(error).rstrip(".")
        raise DegtreeError(
            f"Cannot read the lesson {path}: {where}{cause[0].lower()}{cause[1:]}."
        ) from None
    return Lesson(title, screens)


def _check_needs(entry: dict[str, Any], version: int) -> None:
    """An older release must refuse a lesson for its version, not for what it cannot read in it."""
    for key, needed in _ADDED_IN.items():
        if key in entry and version < needed:
            raise DegtreeError(f'"{key}" need version = {needed}.')
    choices = field(field(entry, "question", dict, {}), "choices", list, [])
    if version < 3 and any(isinstance(choice, dict) for choice in choices):
        raise DegtreeError("choices with their own explanations need version = 3.")


def _screen(entry: Any, name: str, before: Screen | None, catalogue: Catalogue) -> Screen:
    """A screen keeps the points, algorithm and δ of the one before, or of its example."""
    _check_keys(typed(entry, dict, "a screen"), _SCREEN_KEYS)
    if "example" in entry:
        before = gallery().get(field(entry, "example", str))
        if before is None:
            raise DegtreeError(
                f"there is no example {brief(entry['example'])}; those are {', '.join(gallery())}."
            )
        before = before._replace(instance=copy(before.instance))
        before.instance.name = name
    instance = _instance(entry, name) or (before.instance if before else None)
    if instance is None or not len(instance):
        raise DegtreeError('it needs "points", "generate" or "example".')
    if "bounds" in entry:
        instance = _with_bounds(instance, entry["bounds"])

    def settings(owner: Any) -> Settings:
        algorithm = field(
            owner, "algorithm", str, before.settings.algorithm.name if before else None
        )
        delta = field(owner, "delta", int, field(entry, "delta", int, None))
        if delta is None and before and catalogue[algorithm].serves(before.settings.delta):
            delta = before.settings.delta
        chosen = settings_for(None, catalogue, algorithm, delta, field(owner, "options", dict, {}))
        settle(chosen.algorithm, len(instance), chosen.options)
        return chosen

    activity, compare = (
        field(entry, "activity", str, None),
        list(map(settings, field(entry, "compare", list, []))),
    )
    if activity not in (None, *ACTIVITIES):
        raise DegtreeError(
            f"there is no activity {brief(activity)}; those are {', '.join(ACTIVITIES)}."
        )
    if compare and not FEWEST <= len(compare) <= MOST:
        raise DegtreeError(f'"compare" takes {FEWEST} to {MOST} entries.')
    screen = Screen(
        field(entry, "title", str, ""),
        _paragraphs(field(entry, "text", str)),
        instance,
        settings(entry),
        None if entry.get("step") == "end" else field(entry, "step", int, 1),
        activity,
        compare,
        None,
        field(entry, "lengths", bool, activity in _WEIGHING),
    )
    if "question" not in entry:
        return screen
    return screen._replace(question=_question(entry["question"], screen, name, catalogue))


def _check_keys(table: dict[str, Any], known: set[str]) -> None:
    if unknown := sorted(set(table) - known):
        raise DegtreeError(
            f"there is no setting {brief(unknown[0])}; those are {', '.join(sorted(known))}."
        )


def _paragraphs(text: str) -> str:
    return "\n\n".join(" ".join(part.split()) for part in text.strip().split("\n\n"))


def _instance(entry: dict[str, Any], name: str) -> Instance | None:
    if "edges" in entry:
        if "points" not in entry:
            raise DegtreeError('"edges" need "points", which say where the vertices are drawn.')
        graph = {key: entry.get(key) for key in ("points", "labels")} | {"costs": entry["edges"]}
        return read_instance({"name": name, **graph})
    if "points" in entry:
        return read_instance(
            {"name": name, "points": entry["points"], "labels": entry.get("labels")}
        )
    if "generate" in entry:
        recipe = entry["generate"]
        n = field(recipe, "n", int, 30)
        if n > MOST_GENERATED:
            raise DegtreeError(f"a lesson generates at most {MOST_GENERATED:,} points.")
        return generate(field(recipe, "kind", str), n, field(recipe, "seed", int, 0))
    return None


def _with_bounds(instance: Instance, given: Any) -> Instance:
    """TOML has no null, so the bounds are a table by vertex name, or a list with 0 for δ."""
    if isinstance(given, dict):
        vertices = {instance.label(v): v for v in reversed(range(len(instance)))}
        bounds: list[Any] = [None] * len(instance)
        for name, bound in given.items():
            if name not in vertices:
                raise DegtreeError(f'"bounds" names a vertex {brief(name)}, and there is none.')
            bounds[vertices[name]] = typed(bound, int, "a bound")
    else:
        bounds = [typed(one, int, "a bound") or None for one in typed(given, list, '"bounds"')]
    return edited(instance, instance.points, instance.labels, bounds)


def _question(entry: Any, screen: Screen, name: str, catalogue: Catalogue) -> Question:
    choices, replies, answer = [], [], field(entry, "answer", int)
    for number, choice in enumerate(field(entry, "choices", list), 1):
        if not isinstance(choice, dict):
            choice = {"text": typed(choice, str, "a choice")}
        _check_keys(choice, {"text", "explain", "show"})
        explanation = field(entry, "explain", str, "") if number == answer else ""
        explanation, evidence = field(choice, "explain", str, explanation), None
        if "show" in choice:
            _check_keys(field(choice, "show", dict), _SCREEN_KEYS - {"title", "text", "question"})
            run = {"text": "", "step": "end" if screen.step is None else screen.step}
            evidence = _screen(run | choice["show"], name, screen, catalogue)
        choices.append(field(choice, "text", str))
        replies.append(Reply(_paragraphs(explanation), evidence))
    if not 1 <= answer <= len(choices):
        raise DegtreeError(f'"answer" must be from 1 to {len(choices)}.')
    return Question(field(entry, "ask", str), choices, answer, replies)
