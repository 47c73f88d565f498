"""A lesson's text, which is Markdown or plain, as HTML that is safe to put in a widget or a page.

The Markdown has emphasis, lists, `code`, sub~scripts~ and super^scripts^, and nothing else. Raw
HTML, links and images are not markup here: they are shown as they were typed.
"""

import html
import re
import textwrap
from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_RULES = ("list", "emphasis", "backticks", "escape", "newline")
_INLINE_MARKS = re.compile(r"[\\*_`~^]")
_LIST_MARKS = re.compile(r"^( *\d*)((?<!\d)[-+]|(?<=\d)[.)])(?=\s|$)", re.MULTILINE)
_SCRIPTS = {
    "sub": ("_", "0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎"),
    "sup": ("^", "0123456789+-−=()n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ"),
}
_ITEM_START = re.compile(r"(?:\s*(?:[-+*]|\d+[.)])\s)*\s*")


class Markdown(str):
    """Text that is marked up. Any other string is plain, and none of its characters is markup."""

    __slots__ = ()


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # slow to import, and the first screen has no need of it
    from mdit_py_plugins.subscript import sub_plugin
    from mdit_py_plugins.superscript import superscript_plugin

    return MarkdownIt("zero").enable(_RULES).use(sub_plugin).use(superscript_plugin)


def _tokens(text: Markdown, inline: bool) -> Iterator["Token"]:
    for block in _parser().parseInline(text) if inline else _parser().parse(text):
        yield from (block.children or ()) if block.type == "inline" else [block]


def to_html(text: str, inline: bool = False, write: Callable[[str], str] = html.escape) -> str:
    """Text as HTML. Its only tags are p, ul, ol, li, em, strong, code, sub, sup and br.

    With `inline`, as for a question or a choice, there are no paragraphs and no lists. `write`
    turns each stretch of words between the tags into HTML, and must escape it.
    """
    if not isinstance(text, Markdown):
        paragraphs = (f"<p>{write(part)}</p>" for part in text.split("\n\n") if part)
        return write(text) if inline else "".join(paragraphs)
    parts = []
    for token in _tokens(text, inline):
        if token.type == "softbreak":
            parts.append(write(" "))
        elif token.type == "hardbreak":
            parts.append("<br>")
        elif token.type == "code_inline":
            parts.append(f"<code>{write(token.content)}</code>")
        elif not token.nesting:
            parts.append(write(token.content))
        elif not token.hidden:  # the paragraphs of a tight list are hidden
            start = f' start="{int(token.attrs["start"])}"' if "start" in token.attrs else ""
            parts.append(f"<{token.tag}{start}>" if token.nesting > 0 else f"</{token.tag}>")
    return "".join(parts)


def to_plain(text: str, inline: bool = False) -> str:
    """Text without its markup, as for a screen reader. Blank lines part paragraphs and items."""
    if not isinstance(text, Markdown):
        return text
    gaps = {"softbreak": " ", "hardbreak": "\n", "paragraph_close": "\n\n"}
    return "".join(gaps.get(token.type, token.content) for token in _tokens(text, inline)).strip()


def to_lines(text: str, inline: bool = False) -> list[tuple[str, str]]:
    """Each paragraph as plain text, after its bullet or number if it is an item of a list.

    Emphasis is lost. Subscripts and superscripts use Unicode's where it has them, and are
    otherwise written as x_(e) and x^(e).
    """
    if not isinstance(text, Markdown):
        return [("", part) for part in text.split("\n\n") if part]
    lines, label, stretches = [], "", [""]
    for token in _tokens(text, inline):
        if token.type == "list_item_open":
            label = f"{token.info}." if token.info else "•"
        elif token.tag in _SCRIPTS and token.nesting > 0:
            stretches.append("")
        elif token.tag in _SCRIPTS:
            script = _scripted(stretches.pop(), token.tag)
            stretches[-1] += script
        elif token.type in ("paragraph_close", "hardbreak"):
            lines.append((label, stretches[-1]))
            label, stretches[-1] = "", ""
        else:
            stretches[-1] += " " if token.type == "softbreak" else token.content
    return [*lines, ("", stretches[0])] if stretches[0] else lines


def _scripted(text: str, tag: str) -> str:
    mark, plain, small = _SCRIPTS[tag]
    return (
        text.translate(str.maketrans(plain, small))
        if set(text) <= set(plain)
        else f"{mark}({text})"
    )


def as_markdown(text: str) -> Markdown:
    """Markdown that reads as this text does. In plain text, all that could be markup is escaped."""
    if isinstance(text, Markdown):
        return text
    return Markdown(_LIST_MARKS.sub(r"\1\\\2", _INLINE_MARKS.sub(r"\\\g<0>", text)))


def unwrapped(source: str) -> Markdown:
    """Markdown with each paragraph on one line, however its lines were broken in a file."""
    text = Markdown(re.sub(r"\r\n?", "\n", source).strip())
    lines = text.split("\n")
    spans = [token.map for token in _parser().parse(text) if token.type == "inline" and token.map]
    for first, end in reversed(spans):
        for k in reversed(range(first, end - 1)):
            if not lines[k].endswith(("  ", "\\")):  # those ask for a line break
                lines[k : k + 2] = [f"{lines[k].rstrip()} {lines[k + 1].lstrip()}"]
    return _if_same(Markdown("\n".join(lines)), text)


def wrapped(text: Markdown, width: int) -> Markdown:
    """Markdown with its long lines broken for a file."""
    lines = []
    for line in text.split("\n"):
        start = _ITEM_START.match(line)
        indent = " " * (start.end() if start else 0)
        broken = textwrap.wrap(
            line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        lines += broken if len(broken) > 1 else [line]
    return _if_same(Markdown("\n".join(lines)), text)


def _if_same(changed: Markdown, original: Markdown) -> Markdown:
    """Moving a line break can change the meaning, as when a line then starts with "- "."""
    return changed if to_html(changed) == to_html(original) else original
