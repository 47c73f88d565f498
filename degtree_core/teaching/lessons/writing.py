"""Writing a lesson as TOML that a person can read and go on editing."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Array, InlineTable, Table

from degtree_core.io.files import write_atomically
from degtree_core.model.plain import as_plain
from degtree_core.settings import Settings
from degtree_core.teaching.lessons.instances import instance_keys
from degtree_core.teaching.lessons.reading import FORMAT, NEWEST
from degtree_core.teaching.lessons.screens import WEIGHING, Lesson, Question, Screen
from degtree_core.teaching.rich_text import Markdown, as_markdown, wrapped

WIDTH = 100


def save_lesson(lesson: Lesson, path: Path) -> None:
    write_atomically(path, lesson_text(lesson))


def lesson_text(lesson: Lesson) -> str:
    """A lesson in the newest version of the format. Plain text is escaped, so it reads the same."""
    document, screens, before = tomlkit.document(), tomlkit.aot(), None
    head = {"format": FORMAT, "version": NEWEST, "title": lesson.title}
    document.update(head | ({"group": lesson.group} if lesson.group else {}))
    for screen in lesson.screens:
        words = {"title": screen.title} if screen.title else {}
        words["text"] = as_markdown(screen.text)
        table = _table(words | _run_keys(screen, before))
        if screen.question:
            table["question"] = _question(screen.question, screen)
        screens.append(table)
        before = screen
    document["screen"] = screens
    # A clipboard can put half of a surrogate pair in a text, and no file can hold one.
    return tomlkit.dumps(document).encode(errors="replace").decode()


def _run_keys(screen: Screen, before: Screen | None) -> dict[str, Any]:
    """The keys that say what a screen shows. The instance is left out if it is the one before."""
    keys = instance_keys(screen.instance, before.instance if before else None)
    keys |= _settings(screen.settings) | {"step": "end" if screen.step is None else screen.step}
    if screen.proof:
        keys = {"proof" if key == "algorithm" else key: value for key, value in keys.items()}
        keys["proof"] = screen.proof.name
    if screen.activity:
        keys["activity"] = screen.activity
    if screen.lengths != (screen.activity in WEIGHING):
        keys["lengths"] = screen.lengths
    if screen.compare:
        keys["compare"] = [_settings(pane) for pane in screen.compare]
    if screen.compare_step is not None:
        keys["compare_step"] = screen.compare_step
    return keys


def _settings(settings: Settings) -> dict[str, Any]:
    options = as_plain({name: one for name, one in settings.options.items() if one is not None})
    keys = {"algorithm": settings.algorithm.name, "delta": settings.delta}
    return keys | ({"options": options} if options else {})


def _question(question: Question, screen: Screen) -> Table:
    table, choices = tomlkit.table(), tomlkit.aot()
    table.update({"ask": str(as_markdown(question.ask)), "answer": question.answer})
    for text, reply in zip(question.choices, question.replies, strict=True):
        choice = _table({"text": str(as_markdown(text))})
        if reply.text:
            choice["explain"] = _value(as_markdown(reply.text))
        if reply.evidence:
            choice["show"] = _table(_run_keys(reply.evidence, screen))
        choices.append(choice)
    table["choices"] = choices
    return table


def _table(keys: Mapping[str, Any]) -> Table:
    table = tomlkit.table()
    table.update({key: _value(value) for key, value in keys.items()})
    return table


def _value(value: Any) -> Any:
    """Long texts and lists are broken into lines, and a table within a screen is written inline."""
    if isinstance(value, Markdown):
        if len(value) < WIDTH - 12 and "\n" not in value:
            return str(value)
        quoted = tomlkit.string(f"{wrapped(value, WIDTH).strip()}\n", multiline=True).as_string()
        return tomlkit.value(quoted.replace('"""', '"""\n', 1))  # TOML skips that line break
    if isinstance(value, Mapping):
        return _inline(value)
    return _array(value) if isinstance(value, list | tuple) else value


def _inline(keys: Mapping[str, Any]) -> InlineTable:
    table = tomlkit.inline_table()
    table.update({key: _value(value) for key, value in keys.items()})
    return table


def _array(values: list[Any] | tuple[Any, ...]) -> Array:
    items = [_inline(one) if isinstance(one, Mapping) else tomlkit.item(one) for one in values]
    lines: list[list[Any]] = [[]]
    used, array = 4, tomlkit.array()
    for item in items:
        width = len(item.as_string()) + 2
        if lines[-1] and used + width > WIDTH:
            lines.append([])
            used = 4
        lines[-1].append(item)
        used += width
    if len(lines) == 1:
        array.extend(items)
        return array
    for line in lines:
        array.add_line(*line)
    array.add_line(indent="")
    return array
