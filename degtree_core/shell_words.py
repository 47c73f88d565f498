"""Commands of degtree, written so that a user can paste them into a terminal."""

import shlex
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

_FLAGS = {"read_as": "--as"}
_VALUES: dict[str, dict[Any, str]] = {
    "decimal": {".": "point", ",": "comma"},
    "header": {True: "yes", False: "no"},
}


def command_line(*words: str) -> str:
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return join(["degtree", *words])


def flags_for(keywords: Mapping[str, Any]) -> list[str]:
    """The flags that stand for these keywords of `load` or `solve`."""
    words = []
    for name, given in keywords.items():
        value = _VALUES[name].get(given) if name in _VALUES else given
        flag = _FLAGS.get(name, "--" + name.replace("_", "-"))
        if isinstance(value, list | tuple):
            words.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            words.append(flag if value is True else f"{flag}={value}")
    return words
