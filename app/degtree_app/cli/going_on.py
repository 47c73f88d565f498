"""The command with which to go on after a heuristic has got stuck."""

import re
from collections.abc import Sequence

from degtree_core import Stuck
from degtree_core.running import way_on
from degtree_core.shell_words import command_line

_OF_THE_ALGORITHM = re.compile(r"(?:-a|--(?:alg|opt|plu)[a-z]*)")
"""The flags that choose an algorithm, or suit only that one. A long one may be cut short."""


def going_on(words: Sequence[str], stuck: Stuck) -> str:
    """A line with the same command for another algorithm. Empty if the stuck one is unknown."""
    if not stuck._algorithm:
        return ""
    kept, rest, other = [], iter(words), way_on(stuck._algorithm)
    for word in rest:
        if _OF_THE_ALGORITHM.fullmatch(word):
            next(rest, None)  # its value
        elif not _OF_THE_ALGORITHM.match(word):
            kept.append(word)
    return f"To go on with {other}: {command_line(kept[0], '-a', other, *kept[1:])}"
