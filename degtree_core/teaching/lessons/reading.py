"""Reading lessons and gallery examples. They are TOML data, and opening one never runs code."""

import tomllib
from collections.abc import Mapping
from copy import copy
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import degtree_resources
from degtree_core.catalogue import Catalogue
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.documents import check_version
from degtree_core.io.fields import field, typed
from degtree_core.io.files import read_bytes
from degtree_core.io.text import decode
from degtree_core.proofs import claim_named, settled
from degtree_core.proofs.claim import Claim
from degtree_core.proofs.stars import STARS
from degtree_core.running import settle
from degtree_core.settings import Settings, settings_for
from degtree_core.teaching.lessons.instances import instance_from, with_bounds
from degtree_core.teaching.lessons.screens import (
    ACTIVITIES,
    FEWEST,
    MOST,
    WEIGHING,
    Lesson,
    Question,
    Reply,
    Screen,
)
from degtree_core.teaching.rich_text import Markdown, unwrapped

FORMAT, NEWEST = "degtree-lesson", 4
MARKDOWN_FROM = 4
_ADDED_IN = {
    "bounds": 2,
    "edges": 3,
    "lengths": 3,
    "metric": 4,
    "places": 4,
    "compare_step": 4,
    "proof": 4,
}
"""The version that a screen's setting needs. Choices with their own explanations need 3 too."""

_SCREEN_KEYS = {
    "title",
    "text",
    "points",
    "labels",
    "edges",
    "metric",
    "places",
    "bounds",
    "generate",
    "example",
    "algorithm",
    "proof",
    "delta",
    "options",
    "step",
    "activity",
    "lengths",
    "compare",
    "compare_step",
    "question",
}


class _Context(NamedTuple):
    """What all the screens of one file share. Their instances are named after its `title`."""

    title: str
    catalogue: Catalogue
    markdown: bool = False

    def paragraphs(self, text: str) -> str:
        if self.markdown:
            return unwrapped(text)
        return "\n\n".join(" ".join(part.split()) for part in text.strip().split("\n\n"))

    def line(self, text: str) -> str:
        return Markdown(text) if self.markdown else text


@cache
def gallery() -> Mapping[str, Screen]:
    table = tomllib.loads(degtree_resources.text("examples/gallery.toml"))
    return {
        name: _screen(entry, _Context(entry["title"], Catalogue()), None)
        for name, entry in table.items()
    }


def opening() -> Screen:
    return gallery()["forbidden"]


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
        version = check_version(table, FORMAT, NEWEST)
        if "version" not in table:  # such a file was plain text in every earlier release
            version = MARKDOWN_FROM - 1
        title, screens = field(table, "title", str), list[Screen]()
        group = field(table, "group", str, "") if version >= 4 else ""
        context = _Context(title, catalogue, version >= MARKDOWN_FROM)
        for entry in field(table, "screen", list):
            where = f"on screen {len(screens) + 1}, "
            _check_needs(typed(entry, dict, "a screen"), version)
            screens.append(_screen(entry, context, screens[-1] if screens else None))
        if not screens:
            raise DegtreeError("it has no [[screen]].")
    except RecursionError:
        raise DegtreeError(f"Cannot read the lesson {path}: it is nested too deep.") from None
    except ValueError as error:  # ours, and TOML's
        cause = str(error).rstrip(".")
        raise DegtreeError(
            f"Cannot read the lesson {path}: {where}{cause[0].lower()}{cause[1:]}."
        ) from None
    return Lesson(title, screens, group)


def _check_needs(entry: dict[str, Any], version: int) -> None:
    """Refuse a screen that uses more than its file's version allows. An older release must be able
    to refuse a lesson by its version alone."""
    for key, needed in _ADDED_IN.items():
        if key in entry and version < needed:
            raise DegtreeError(f'"{key}" need version = {needed}.')
    if version < 4 and entry.get("activity") in ("switch-locks", "raise-the-bound"):
        raise DegtreeError(f'the activity "{entry["activity"]}" needs version = 4.')
    if version < 4 and "edges" in entry and "points" not in entry:
        raise DegtreeError('"edges" without "points" need version = 4.')
    choices = field(field(entry, "question", dict, {}), "choices", list, [])
    if version < 3 and any(isinstance(choice, dict) for choice in choices):
        raise DegtreeError("choices with their own explanations need version = 3.")


def _screen(entry: Any, context: _Context, before: Screen | None, evidence: bool = False) -> Screen:
    """A screen keeps the points, algorithm and δ of the one before, or of its example. The
    `evidence` for an answer keeps its question's proof too."""
    name, catalogue = context.title, context.catalogue
    _check_keys(typed(entry, dict, "a screen"), _SCREEN_KEYS)
    if "example" in entry:
        before = gallery().get(field(entry, "example", str))
        if before is None:
            raise DegtreeError(
                f"there is no example {brief(entry['example'])}; those are {', '.join(gallery())}."
            )
        before = before._replace(instance=copy(before.instance))
        before.instance.name = name
    instance = instance_from(entry, name) or (before.instance if before else None)
    if instance is None or not len(instance):
        raise DegtreeError('it needs "points", "edges", "generate" or "example".')
    if "bounds" in entry:
        instance = with_bounds(instance, entry["bounds"])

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
    if claim := _claim(entry, before, evidence):
        entry = entry | {"algorithm": claim.algorithm}
    chosen = settings(entry)
    if claim:
        settled(claim, len(instance), chosen.delta, chosen.options)
    screen = Screen(
        field(entry, "title", str, ""),
        context.paragraphs(field(entry, "text", str)),
        instance,
        chosen,
        None if entry.get("step") == "end" else field(entry, "step", int, 1),
        activity,
        compare,
        None,
        field(entry, "lengths", bool, activity in WEIGHING),
        field(entry, "compare_step", int, None),
        claim,
    )
    if "question" not in entry:
        return screen
    return screen._replace(question=_question(entry["question"], screen, context))


def _claim(entry: Any, before: Screen | None, evidence: bool) -> Claim | None:
    """The claim whose proof a screen plays, if any.

    Before version 4, a screen named the star generator as its algorithm. So that proof, like an
    algorithm, carries over to the next screen.
    """
    name, others = field(entry, "proof", str, None), {"algorithm", "activity", "compare"} & {*entry}
    if name is not None and others:
        raise DegtreeError(f'a screen with "proof" cannot have "{min(others)}" too.')
    if name is not None:
        return claim_named(name)
    if entry.get("algorithm") == STARS.name:
        return STARS
    kept = before.proof if before and not others else None
    return kept if evidence or kept is STARS else None


def _check_keys(table: dict[str, Any], known: set[str]) -> None:
    if unknown := sorted(set(table) - known):
        raise DegtreeError(
            f"there is no setting {brief(unknown[0])}; those are {', '.join(sorted(known))}."
        )


def _question(entry: Any, screen: Screen, context: _Context) -> Question:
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
            evidence = _screen(run | choice["show"], context, screen, evidence=True)
        choices.append(context.line(field(choice, "text", str)))
        replies.append(Reply(context.paragraphs(explanation), evidence))
    if not 1 <= answer <= len(choices):
        raise DegtreeError(f'"answer" must be from 1 to {len(choices)}.')
    return Question(context.line(field(entry, "ask", str)), choices, answer, replies)
