"""Lists as languages write them: Python, numpy, R, Julia, C, MATLAB, Mathematica, GeoGebra, Desmos.

One lenient grammar turns them all into nested lists and objects, as JSON would give. Nothing is
ever evaluated, and text with anything unknown in it, such as a sum or a call, is not a literal.
"""

import re
from collections.abc import Iterator
from typing import Any

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import MAX_POINTS
from degtree_core.io.json_limits import MAX_DEPTH
from degtree_core.tables.separators import BRACKETED_LINE
from degtree_core.tables.table import too_many_points

_NUMBER = r"[-+−]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_DECIMAL = r"[-+−]?[0-9]++(?:[.,][0-9]++)?"
_TOKEN = re.compile(
    rf"""[ \t\u00a0]*+(?:
      (?P<pair>[(\[{{]\ *+(?P<x>{_NUMBER})(?:\ *+,\ *+|\ ++)(?P<y>{_NUMBER})\ *+[)\]}}])
    | (?P<european>\(\ *+(?P<u>{_DECIMAL})\ *+[;|]\ *+(?P<v>{_DECIMAL})\ *+\))
    | (?P<comma>,) | (?P<semicolon>;) | (?P<newline>\n)
    | (?P<skip>(?:\#|%|//|import\ |from\ \S+\ import\ ).*|\(\*[^*\n]*+\*\)|\Z
        |(?:(?<=[0-9;])|(?<=[0-9;,]\ ))\.\.\.\n
        |(?:const|let|var)\ |>>>|In\ ?\[[0-9]++\]:=?|Out\[[0-9]++\][:=])
    | (?P<open>[(\[{{]) | (?P<close>[)\]}}])
    | (?P<number>{_NUMBER}(?:`[0-9.]*+)?(?:\*\^-?[0-9]++)?(?:/[0-9]++)?)(?=[\s,;:)\]}}]|->|\Z)
    | (?P<text>"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')
    | (?P<gives>:=|<-|->|=>|[=:])
    | (?P<gap>\.\.\.|…)
    | (?P<word>[^\W\d](?:[\w.'′]|(?<=_)\{{\w++\}})*+)(?P<call>(?=[(\[]))?
    | (?P<other>.))""",
    re.VERBOSE,
)
_LATEX = re.compile(r"\\left|\\right|\\(?=[ {}])|\\operatorname|\$")
_DECLARED = re.compile(r"^[ \t]*(?:int|long|float|double)[\w \[\]]{1,60}=", re.MULTILINE)
_FRACTION = re.compile(r"\\frac\{([0-9.]+)\}\{([0-9]+)\}")
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:(?:as)?array|matrix|tensor|(?:u?int|float)[0-9]*|list|tuple|dict|(?-i:c)|cbind|"
    r"(?:data\.?)?frame|tibble|(?:multi)?point(?:2d)?|punkt|vec(?:tor)?2?|polygon)",
    re.IGNORECASE,
)
"""Calls that only hold what is in their brackets."""

_HEAD = 16_384
_OPTIONS = ("dtype", "device")
_CONSTANTS = {"None": None, "null": None, "NULL": None, "NA": None}
_OPENS_EARLY = re.compile(r"\s*+(?:(?:[#%/]|import |from ).*+\s++)*+[^\n]{0,200}?\s*+[(\[{]")
_SURELY = re.compile(
    r"\s*+(?:\w++ ?(?:=|<-) ?[\w.]*+[(\[{] *+[-0-9(\[{]|(?:[\w.]*+[(\[{]\s*+){2}[-0-9(\[{])"
)

Item = tuple[str | None, Any]
"""A value, with the name that it was given."""


class _NotALiteral(Exception):
    """Carries the reason, where text that starts like a list of points goes wrong."""


class _Unclosed(_NotALiteral):
    """The text ends inside a bracket."""


def _unknown(token: re.Match[str]) -> _NotALiteral:
    line = token.string.count("\n", 0, token.start()) + 1
    if token.lastgroup == "gap":
        return _NotALiteral(f"on line {line}, '...' shows that points are left out: print all.")
    near = brief(token.string[token.start() : token.start() + 20].strip().partition("\n")[0])
    return _NotALiteral(f"on line {line}, only plain numbers and labels are read, not {near}.")


def is_literal(text: str) -> bool:
    """Does the start of the text follow the grammar, or is it plainly meant to?"""
    head = _plain(text[:_HEAD])
    if not _OPENS_EARLY.match(head) or _is_bracketed_table(head):
        return False
    whole = len(text) <= _HEAD
    try:
        _parsed(head if whole else re.sub(r"[^,\n)\]]{0,200}\Z", "", head))
    except _Unclosed:
        return not whole or bool(_SURELY.match(head))
    except _NotALiteral as fault:
        return bool(fault.args and _SURELY.match(head))
    return True


def parse_literal(text: str) -> Any:
    try:
        return _parsed(_plain(text))
    except _NotALiteral as fault:
        raise DegtreeError(
            *fault.args or ["it starts as a list, but does not go on as one."]
        ) from None


def _plain(text: str) -> str:
    """The text without a declaration such as 'int costs[5][5] =', and without LaTeX."""
    text = _DECLARED.sub("", text[:4096]) + text[4096:]
    if "\\left" in text or "\\frac" in text:
        text = _FRACTION.sub(r"\1/\2", _LATEX.sub("", text))
    return text


def _parsed(text: str) -> Any:
    rows = list(filter(None, _items(_TOKEN.finditer(text), 0)))
    return _adjacency(rows) or _whole([item for row in rows for item in row])


def _adjacency(rows: list[list[Item]]) -> dict[str, Any] | None:
    """Lines such as 'A: (B, 4), (C, 7)', whose pairs name the other lines, are lists by name."""
    lists = {row[0][0]: [value for _, value in row] for row in rows if row[0][0]}
    pairs = [pair for one in lists.values() for pair in one]
    if not 2 < len(rows) == len(lists) < len(pairs) or any(n for row in rows for n, _ in row[1:]):
        return None
    named = (isinstance(pair, list) and len(pair) == 2 and str(pair[0]) in lists for pair in pairs)
    return lists if 2 * sum(named) > len(pairs) else None


def _is_bracketed_table(text: str) -> bool:
    """Is the text a table whose rows each stand in brackets? It is then read as a table, which may
    have a header or decimal commas."""
    lines = text[:4096].split("\n")[:20]
    rows = [line for line in lines if BRACKETED_LINE.fullmatch(line)]
    above = "".join(lines[: lines.index(rows[0])]) if rows else ""
    opened = sum(map(above.count, "([{")) > sum(map(above.count, ")]}"))
    return len(rows) > 1 and not opened and not re.search(r"[/\\]", "".join(rows))


def _whole(items: list[Item]) -> Any:
    """The text's value. Settings such as n = 6 are dropped, and loose numbers are a fault."""
    items = [(name, value) for name, value in items if name is None or _is_group(value)]
    if not items or not all(_is_group(value) and value for _, value in items):
        raise _NotALiteral
    name, value = items[0]
    is_point = isinstance(value, list) and len(value) == 2 and not _is_group(value[0])
    return value if len(items) == 1 and not (name and is_point) else _gathered(items)


def _is_group(value: Any) -> bool:
    return isinstance(value, list | dict)


def _items(tokens: Iterator[re.Match[str]], depth: int) -> list[list[Item]]:
    """What stands before the closing bracket, in the rows that semicolons and line ends make."""
    if depth > MAX_DEPTH:
        raise _NotALiteral
    rows: list[list[Item]] = [[]]
    name, previous, count = None, "comma", 0
    last: Item = (None, [])
    between = set[str]()
    for token in tokens:
        kind = "word" if token.lastgroup == "call" else token.lastgroup or ""
        if kind == "close" and depth:
            return rows
        if kind == "skip" or (kind == "newline" and previous in ("comma", "gives")):
            continue
        if kind in ("semicolon", "newline"):
            rows += [[]] if rows[-1] else []
        elif kind == "gives":
            if not rows[-1] or _is_group(rows[-1][-1][1]):
                raise _NotALiteral
            name = str(rows[-1].pop()[1]).removesuffix(".0")
        elif kind != "comma":
            if "word" in (kind, previous) and "number" in (kind, previous) and depth:
                raise _unknown(token)  # a product, such as 2 Pi
            if kind == "number" and depth and rows[-1] and not (name or isinstance(last[1], str)):
                between.add(previous)
                if between >= {"comma", "number"}:
                    raise _NotALiteral  # (6,1 4,2) has decimal commas
            value = _value(token, kind, tokens, depth)
            if token.lastgroup == "call" and not _WRAPPER.fullmatch(token["word"]):
                name = token["word"]  # A(1, 2)
            elif not depth and _is_group(value) and previous in ("word", "text") and not name:
                name = str(rows[-1].pop()[1])  # A (1, 2)
            elif not depth and last[0] is None and not _is_group(last[1]) and not name:
                raise _NotALiteral  # loose cells: a table
            rows[-1].append(last := (name, value))
            name, count = None, count + 1
            kind = "pair" if _is_group(value) else kind
            if count > 2 * MAX_POINTS or (count > MAX_POINTS and kind == "pair"):
                raise too_many_points()
        previous = kind
    if depth:
        raise _Unclosed("its brackets do not match: it may be cut short.")
    return rows


def _value(token: re.Match[str], kind: str, tokens: Iterator[re.Match[str]], depth: int) -> Any:
    if kind in ("pair", "european"):
        return [_number(token[half].replace(",", ".")) for half in ("xy" if token["x"] else "uv")]
    if kind == "number":
        return _number(token[kind])
    if kind == "text":
        return token[kind][1:-1]
    if kind == "open":
        return _group(_items(tokens, depth + 1))
    if kind != "word":
        raise _unknown(token)
    if token.lastgroup != "call":
        return _CONSTANTS.get(token[kind], token[kind])
    bracket = next(tokens)
    inner = _value(bracket, bracket.lastgroup or "", tokens, depth)
    if _WRAPPER.fullmatch(token[kind]):
        return inner[0] if isinstance(inner, list) and len(inner) == 1 else inner
    if token[kind][0].isupper() and isinstance(inner, list) and len(inner) == 2 and depth < 2:
        return inner
    raise _unknown(token)


def _number(text: str) -> float | int:
    text = text.replace("−", "-")
    if text.isdigit() and len(text) < 16:
        return int(text)
    if "`" in text or "*" in text:  # Mathematica's precision and exponent
        text = re.sub(r"`[0-9.]*", "", text).replace("*^", "e")
    above, _, below = text.partition("/")
    try:
        return float(above) / float(below) if below else float(above)
    except (ValueError, ZeroDivisionError):
        raise _NotALiteral from None


def _group(rows: list[list[Item]]) -> Any:
    rows = [[item for item in row if item[0] not in _OPTIONS] for row in rows if row]
    items = [item for row in rows for item in row]
    plain = not any(name or _is_group(value) for name, value in items)
    # MATLAB's rows. A long row that numpy has wrapped ends in a shorter line, or is nested.
    if plain and len(rows) > 1 and any(len(row) > 1 for row in rows):
        return _Matrix([value for _, value in row] for row in rows)
    if len(items) > 1 and all(isinstance(value, _Matrix) for _, value in items):
        items = [(name, [cell for row in value for cell in row]) for name, value in items]
    return _gathered(items)


class _Matrix(list[Any]):
    """Rows that line ends or semicolons made, rather than brackets."""


def _gathered(items: list[Item]) -> Any:
    """An object if every item has a name of its own, and a list if none has."""
    names = [name for name, _ in items]
    if not any(names):
        return [value for _, value in items]
    if None not in names and len(set(names)) == len(names):
        return dict(items)
    if not all(isinstance(value, list) and len(value) == 2 for _, value in items):
        raise _NotALiteral
    return [[name or "", *value] for name, value in items]
