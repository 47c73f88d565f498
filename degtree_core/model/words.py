"""Narration. A step keeps a template and its facts; the sentence is made when it is read."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from string import Formatter
from typing import Any

import numpy as np

from degtree_core.geometry.points import Edge
from degtree_core.model.instance import Instance

DIGITS = 4
"""The median edge of the MST is written with this many."""

MEASURED_UP_TO = 5000
"""The decimals of a larger instance are not worth finding its MST for."""


def number(value: float, sign: str = "") -> str:
    """About five significant digits, with no exponent at everyday sizes."""
    size = abs(value)
    if size == 0:
        return "0"
    if 1e-3 <= size < 1e9:
        text = f"{value:{sign},.{min(4 + (size < 0.1), max(0, 4 - int(math.log10(size))))}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        text = f"{value:{sign}.4g}"
    return text.replace("-", "−", 1) if value < 0 else text


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def vertices_of(instance: Instance) -> str:
    """'12 points', or for a graph '12 vertices'."""
    return counted(len(instance), *(["point"] if instance.metric else ["vertex", "vertices"]))


def listed(items: Iterable[Any], most: int = 6, name: Callable[[Any], str] = str) -> str:
    """'a, b and c', cut short after `most`."""
    things = list(items)
    words = [name(thing) for thing in things[:most]]
    if len(things) > most:
        words[-1] = f"{len(things) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


class Once:
    """Gives a sentence the first time, and after that nothing."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def __call__(self, sentence: str) -> str:
        new = sentence not in self._said
        self._said.add(sentence)
        return sentence if new else ""


class Words(Formatter):
    """Fills templates with an instance's labels and lengths.

    Format specs: `v` a vertex, `vs` several, `path` a walk, `e` an edge, `es` several, `len`
    an edge's length, `n` a number, `+n` a signed one, `f` and `+f` the same with the
    instance's shared decimals, `#word` a count of that word,
    `bound` the bound of a (vertex, δ), and `bounds` that of any vertex, given δ.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def __call__(self, template: str, **facts: Any) -> str:
        return self.vformat(template, (), facts)

    @cached_property
    def decimals(self) -> int | None:
        """How many decimals this instance's lengths share; None if no count would suit."""
        instance = self.instance
        if instance.costs.whole:
            return 0
        sizes = abs(instance.costs.of(instance.mst if len(instance) <= MEASURED_UP_TO else []))
        typical = float(np.median(sizes[sizes > 0])) if sizes.any() else 0.0
        if not 1e-4 <= typical < 1e9:
            return None
        decimals = max(0, DIGITS - 1 - math.floor(math.log10(typical)))
        if instance.metric is None and instance.costs.edge_count <= 10 * MEASURED_UP_TO:
            given = instance.costs.of(instance.costs.edges())  # typed costs are shown as typed
            return next(
                (k for k in range(decimals + 3) if (given.round(k) == given).all()), decimals
            )
        return decimals

    def figure(self, value: float, sign: str = "") -> str:
        """A length, or a sum or difference of lengths, as the picture writes it."""
        if self.decimals is None or not abs(value) < 1e12:
            return number(value, sign)
        return f"{value:{sign}z,.{self.decimals}f}".replace("-", "−")

    def length(self, link: Edge) -> str:
        return self.figure(self.instance.costs.of([link]).item())

    def format_field(self, value: Any, format_spec: str) -> str:
        label, name = self.instance.label, partial(self.format_field, format_spec="v")
        match format_spec:
            case "v":
                return label(value)
            case "vs":
                return listed(value, name=name)
            case "path":
                if len(value) <= 7:
                    return " → ".join(map(name, value))
                return " → ".join([*map(name, value[:3]), "…", *map(name, value[-3:])])
            case "e":
                return f"{label(value[0])}–{label(value[1])}"
            case "es":
                return listed(value, 4, partial(self.format_field, format_spec="e"))
            case "bound":
                own = self.instance.bounds[value[0]] if self.instance.bounds else None
                return f"its bound of {own}" if own else f"δ = {value[1]}"
            case "bounds":
                return "its bound" if self.instance.bounds else f"δ = {value}"
            case "len":
                return number(float(self.instance.costs.of(value).sum()))
            case "n" | "+n":
                return number(value, format_spec[:-1])
            case "f" | "+f":
                return self.figure(value, format_spec[:-1])
        if format_spec.startswith("#"):
            return counted(value, *format_spec[1:].split("/"))
        return format(value, format_spec)


Saying = Callable[[Words], str]


def say(template: str, **facts: Any) -> Saying:
    """A sentence to be made later. Users' text goes in `facts`, never in the template."""
    return partial(_fill, template, facts)


def _fill(template: str, facts: dict[str, Any], words: Words) -> str:
    return words.vformat(template, (), facts)
