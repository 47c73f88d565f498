"""What a reader has to tell the user, together with the choices that would change it.

A note's text names no flag and no keyword. Its remedies hold the choices as values, so that Python
can word them as keywords, the command line as flags, and the window as buttons.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple


class Placeholder(str):
    """Stands for a value that only the user can give, such as X,Y for two columns."""


class Remedy(NamedTuple):
    """One way to read differently."""

    effect: str
    """Words that follow the choices in a sentence, such as "skips it". They may be empty."""
    choices: Mapping[str, Any]
    """By keyword of `load`. None takes back a choice that the user made."""


def choosing(effect: str = "", **choices: Any) -> Remedy:
    return Remedy(effect, choices)


Wording = Callable[[Remedy], str]
"""Puts a remedy into the words of one front end. An empty result leaves the remedy out."""


def as_keywords(remedy: Remedy) -> str:
    """Word a remedy for Python.

    >>> as_keywords(choosing("skips it", header=True, columns=("x", 2)))
    'header=True, columns=["x", 2] skips it'
    """
    given = [
        f"{key}={_python(value)}" for key, value in remedy.choices.items() if value is not None
    ]
    dropped = [key for key, value in remedy.choices.items() if value is None]
    return advice(", ".join(given), dropped, remedy.effect)


def advice(given: str, dropped: Sequence[str], effect: str) -> str:
    """Join the choices to make, those to take back, and their effect."""
    without = f"{'without' if given else 'omitting'} {' and '.join(dropped)}" if dropped else ""
    return " ".join(filter(None, [given, without, effect]))


def _python(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_python, value))}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, str) and not isinstance(value, Placeholder):
        return json.dumps(value, ensure_ascii=False)
    return str(value)


@dataclass(frozen=True)
class Note:
    """Something that was assumed, left out or refused. `str` words it for Python."""

    text: str
    """One or more sentences, which make sense without the remedies."""
    remedies: tuple[Remedy, ...] = ()
    line: int | None = None
    """The line or row of the file that the note is about."""
    doubt: bool = False
    """Could the file well mean something else?"""

    def worded(self, wording: Wording) -> str:
        """The text, followed by its remedies in brackets."""
        ways = "; ".join(filter(None, map(wording, self.remedies)))
        return f"{self.text.removesuffix('.')} ({ways})." if ways else self.text

    def __str__(self) -> str:
        return self.worded(as_keywords)
