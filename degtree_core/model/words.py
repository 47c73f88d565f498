"""Narration. A step keeps a template and its facts; the sentence is made when it is read."""

import math
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property, partial
from string import Formatter
from typing import Any

import numpy as np

from degtree_core.geometry.points import Edge, Floats
from degtree_core.model.instance import Instance

DIGITS = 4
"""Costs get as many decimals as write the MST's median edge with this many digits."""

MEASURED_UP_TO = 5000
"""Above this many vertices, the MST is not computed just to choose the number of decimals."""

EXACT_UP_TO = 50_000
"""Up to this many edges, all are looked at to see whether fewer decimals hold their costs."""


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
    return counted(len(instance), *(["vertex", "vertices"] if instance.is_graph else ["point"]))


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


def _decimals_for(costs: Floats) -> int | None:
    typical = float(np.median(abs(costs[costs != 0]))) if costs.any() else 0.0
    if not 1e-4 <= typical < 1e9:
        return None
    return max(0, DIGITS - 1 - math.floor(math.log10(typical)))


def _holds(decimals: int, costs: Floats) -> bool:
    return bool((abs(costs.round(decimals) - costs) <= 1e-12 * abs(costs)).all())


def among(shown: int, total: int | None) -> str:
    """How much of a list is on show, for its title. A `total` of None is more, but uncounted."""
    if total is None:
        return f"the first {shown}; there are more"
    return f"the first {shown} of {total:,}" if shown < total else f"{total} in all"


class Words(Formatter):
    """Fills templates with an instance's labels and lengths.

    Format specs: `v` a vertex, `vs` several, `vertices` the same after that word, `path` a walk,
    `e` an edge, `es` several, `len` their cost, `change` that in weight by an (entering, leaving)
    pair, `n` a number, `+n` a signed one, `f` and `+f` the same with the instance's shared
    decimals, `#word` a count of that word, `bound` the bound of a (vertex, δ), and `bounds` that
    of any vertex, given δ.

    A name can be a number, so a sentence puts "vertex" before it, or it would read as a count.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def __call__(self, template: str, **facts: Any) -> str:
        return self.vformat(template, (), facts)

    @cached_property
    def decimals(self) -> int | None:
        """How many decimals this instance's costs share; None if no count would suit."""
        return self._suited if self._exact_at is None else self._exact_at

    @property
    def exact(self) -> bool:
        """Are the costs written as they are, with no rounding?"""
        return self._exact_at is not None

    @cached_property
    def _typical(self) -> Floats:
        instance = self.instance
        return instance.costs.of(instance.mst if len(instance) <= MEASURED_UP_TO else [])

    @cached_property
    def _suited(self) -> int | None:
        return _decimals_for(self._typical)

    @cached_property
    def _exact_at(self) -> int | None:
        """The fewest decimals that hold every cost, such as 1 for 2.5 and 7, if a few do."""
        costs = self.instance.costs
        if costs.whole or self._suited is None or costs.edge_count > EXACT_UP_TO:
            return 0 if costs.whole else None
        for count in range(self._suited + 3):
            if _holds(count, self._typical) and _holds(count, costs.of(costs.edges())):
                return count
        return None

    def for_list(self, edges: Sequence[Edge]) -> "Words":
        """Words whose decimals suit a list about these edges: the instance's, if those do."""
        own = _decimals_for(self.instance.costs.of(edges))
        if self.exact or own is None or (self.decimals is not None and own <= self.decimals + 2):
            return self
        words = copy(self)
        words.decimals = own
        return words

    def figure(self, value: float, sign: str = "") -> str:
        """A cost, or a sum or difference of costs, as the picture writes it."""
        if self.decimals is None or not abs(value) < 1e12:
            return number(value, sign)
        if self.exact and not math.isclose(value, round(value, self.decimals), abs_tol=1e-9):
            return number(value, sign)  # not a sum of costs, but for instance an LP's value of 53.5
        return f"{value:{sign}z,.{self.decimals}f}".replace("-", "−")

    def _is_tiny(self, value: float) -> bool:
        """Would the shared decimals leave fewer than two digits of it?"""
        return not self.exact and 0 < abs(value) < 10.0 ** (1 - (self.decimals or 0))

    def written(self, edges: Iterable[Edge]) -> float:
        """The sum of these edges' costs as each is written, so that arithmetic on show adds up."""
        costs = [self.instance.costs.length(u, v) for u, v in edges]
        return sum(cost if self.decimals is None else round(cost, self.decimals) for cost in costs)

    def change(self, add: Sequence[Edge], remove: Sequence[Edge]) -> str:
        """The change in weight, with its sign."""
        return self.figure(self.written(add) - self.written(remove), "+")

    def gap(self, heavier: Sequence[Edge], lighter: Sequence[Edge]) -> str:
        """By how much some edges outweigh others, as written: "2.04", or else "a trifle"."""
        difference = self.figure(self.written(heavier) - self.written(lighter))
        return "a trifle" if difference[0] == "−" or not difference.strip("0.") else difference

    def arithmetic(self, add: Sequence[Edge], remove: Sequence[Edge]) -> str:
        """The change with its working: "14.56 − 14.42 = +0.14"."""
        if not (add and remove):
            return self.change(add, remove)
        new, old = self.figure(self.written(add)), self.figure(self.written(remove))
        return f"{new} − {f'({old})' if old[0] == '−' else old} = {self.change(add, remove)}"

    def length(self, link: Edge) -> str:
        return self.figure(self.instance.costs.of([link]).item())

    def format_field(self, value: Any, format_spec: str) -> str:
        label, name = self.instance.label, partial(self.format_field, format_spec="v")
        match format_spec:
            case "v":
                return label(value)
            case "vs":
                return listed(value, name=name)
            case "vertices":
                return f"{'vertex' if len(value) == 1 else 'vertices'} {listed(value, name=name)}"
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
                return self.format_field(float(self.instance.costs.of(value).sum()), "f")
            case "change":
                new, old = self.instance.costs.of(value).tolist()
                tiny = self._is_tiny(new) or self._is_tiny(old)
                return number(new - old, "+") if tiny else self.change(value[:1], value[1:])
            case "n" | "+n":
                return number(value, format_spec[:-1])
            case "f" | "+f":
                write = number if self._is_tiny(value) else self.figure
                return write(value, format_spec[:-1])
        if format_spec.startswith("#"):
            return counted(value, *format_spec[1:].split("/"))
        return format(value, format_spec)


Saying = Callable[[Words], str]


def say(template: str, **facts: Any) -> Saying:
    """A sentence to be made later. Users' text goes in `facts`, never in the template."""
    return partial(_fill, template, facts)


def _fill(template: str, facts: dict[str, Any], words: Words) -> str:
    return words.vformat(template, (), facts)
