"""A sentence cut into pieces, so that a viewer can tie its words to the picture and to terms."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from degtree_core.algorithms.glossary import GLOSSARY
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.instance import Instance
from degtree_core.model.steps import Step, told
from degtree_core.model.words import Words

MOST_LABELS = 2000
"""Plain text is searched for the labels of an instance up to this size."""

_MEANINGS = list(GLOSSARY.values())
_TERM = re.compile(
    r"(?<![\w-])(?:" + "|".join(f"({forms})" for forms in GLOSSARY) + r")(?![\w-])", re.IGNORECASE
)
# Labels hold no control characters, so these cannot come from a user's text.
_FENCED = re.compile("\x01([0-9 ]+)\x02([^\x03]*)\x03")


class Piece(NamedTuple):
    """A stretch of text that names vertices or edges, or is a term with a meaning, or neither."""

    text: str
    vertices: Sequence[int] = ()
    edges: Sequence[Edge] = ()
    meaning: str = ""


def terms(text: str) -> list[Piece]:
    """Any text, with its terms picked out."""
    found, done = [], 0
    for match in _TERM.finditer(text):
        assert match.lastindex
        found += [Piece(text[done : match.start()])]
        found += [Piece(match[0], meaning=_MEANINGS[match.lastindex - 1])]
        done = match.end()
    return [piece for piece in (*found, Piece(text[done:])) if piece.text]


def pieces(step: Step, instance: Instance) -> list[Piece]:
    """A step's sentence, with its vertices, edges and terms picked out."""
    text, names = _sentence(step, _FencingWords(instance))
    found, done = [], 0
    for start, stop, piece in names:
        found += [*terms(text[done:start]), piece]
        done = stop
    return found + terms(text[done:])


def named_vertices(step: Step, instance: Instance) -> set[int]:
    """Those that a step's sentence names, alone or as the ends of an edge."""
    names = _sentence(step, _NamingWords(instance))[1]
    return {v for *_, name in names for ends in (name.vertices, *name.edges) for v in ends}


Named = Iterator[tuple[int, int, Piece]]
"""Where a name starts and stops in a text, and what it names."""


def _sentence(step: Step, words: "_FencingWords") -> tuple[str, Named]:
    text = told(step, words)
    if isinstance(step.says, str):  # from a file or a plugin
        return text, _recognised(text, words.instance)
    return text, _fenced(text)


class _FencingWords(Words):
    """Writes each vertex and edge between fences that say which it is."""

    def format_field(self, value: Any, format_spec: str) -> str:
        text = super().format_field(value, format_spec)
        if format_spec not in ("v", "e"):
            return text
        numbers = str(value) if format_spec == "v" else f"{value[0]} {value[1]}"
        return f"\x01{numbers}\x02{text}\x03"


class _NamingWords(_FencingWords):
    """Words that fill in names only, and skip the shared decimals. Those need the MST, which would
    have to be found again at each move of a drag."""

    decimals = None
    exact = False


def _fenced(text: str) -> Named:
    for match in _FENCED.finditer(text):
        yield *match.span(), _naming(match[2], [int(v) for v in match[1].split()])


def _naming(text: str, ends: list[int]) -> Piece:
    return Piece(text, ends) if len(ends) == 1 else Piece(text, edges=[edge(*ends)])


def _recognised(text: str, instance: Instance) -> Named:
    """Find the vertices and edges that plain text names. Only "a–b" and what follows "vertex" or
    "vertices" count, since any other number may be a cost or a count."""
    name, numbers = _names(instance.labels if len(instance) <= MOST_LABELS else None)
    listing = rf"(?<=[Vv]ertex ){name}|(?<=[Vv]ertices ){name}(?:(?:, | and ){name})*"
    whole = rf"(?<![\w.,])(?:({name})–({name})|{listing})(?!\w|[.,]\d)"
    for match in re.finditer(whole, text):
        is_edge = match[1] is not None
        parts = [match] if is_edge else re.compile(rf"\b{name}\b").finditer(text, *match.span())
        for part in parts:
            words = match.groups() if is_edge else [part[0]]
            ends = [numbers[word] if numbers else int(word) for word in words]
            if max(ends) < len(instance) and tuple(map(instance.label, ends)) == tuple(words):
                yield *part.span(), _naming(part[0], ends)


@lru_cache(maxsize=4)
def _names(labels: tuple[str, ...] | None) -> tuple[str, dict[str, int]]:
    """A pattern for any vertex's name, and the vertex of each label."""
    if not labels:
        return "[0-9]{1,7}", {}
    numbers = {label or str(v): v for v, label in enumerate(labels)}
    return f"(?:{'|'.join(map(re.escape, sorted(numbers, key=len, reverse=True)))})", numbers
