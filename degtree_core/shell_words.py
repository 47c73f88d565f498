"""Commands of degtree, written so that a user can paste them into a terminal."""

import re
import shlex
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

from degtree_core.notes import Remedy, advice

_FLAGS = {"read_as": "--as"}
FLAG_VALUES: dict[str, dict[Any, str]] = {
    "decimal": {".": "point", ",": "comma"},
    "header": {True: "yes", False: "no"},
}
"""How the command line spells the values of these keywords."""


def command_line(*words: str) -> str:
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return join(["degtree", *words])


def _flag(keyword: str) -> str:
    return _FLAGS.get(keyword, "--" + keyword.replace("_", "-"))


def flags_for(keywords: Mapping[str, Any]) -> list[str]:
    """The flags that stand for these keywords of `load` or `solve`."""
    words = []
    for name, given in keywords.items():
        value = FLAG_VALUES[name].get(given) if name in FLAG_VALUES else given
        flag = _flag(name)
        if isinstance(value, list | tuple):
            words.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            words.append(flag if value is True else f"{flag}={value}")
    return words


def as_flags(remedy: Remedy) -> str:
    """Word a remedy for the command line, such as "--header yes skips it"."""
    given = []
    for word in flags_for(remedy.choices):
        flag, _, value = word.partition("=")
        value = value.removesuffix(".0") if flag == "--no-edge" else value
        given += [flag, value if re.fullmatch(r"[\w,.+-]*", value) else f'"{value}"']
    dropped = [_flag(name) for name, value in remedy.choices.items() if value is None]
    return advice(" ".join(filter(None, given)), dropped, remedy.effect)
