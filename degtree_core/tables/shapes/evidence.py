"""What a shape says after looking at a table."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from degtree_core.model.instance import Instance
from degtree_core.notes import Remedy
from degtree_core.tables.report import Report


class Strength(IntEnum):
    """How much speaks for a shape."""

    IF_ASKED = 0
    """Nothing, but the table could be read so if the user asks."""
    POSSIBLE = 1
    """Too little to choose the shape, but enough to mention it."""
    DEFAULT = 2
    """That of points, which any table is taken for unless more speaks for another shape."""
    LIKELY = 3
    """The cells fit, but may do so by chance."""
    CLEAR = 4
    """The cells fit too well for chance."""
    DECLARED = 5
    """The file says so, in its headings or in counts that agree with it."""
    COMPLETE = 6
    """The file's counts account for every number in it."""


class Evidence(NamedTuple):
    kind: str
    """A value of the option `read_as`."""
    strength: Strength
    build: Callable[[Report], Instance]
    what: str
    """The shape in words that follow "the table was read as"."""
    line: int
    """Where the data begin."""
    remedies: tuple[Remedy, ...] = ()
    """How the user can choose this shape. Without any, it is never offered as an alternative."""
