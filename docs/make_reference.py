"""Write the API reference from the docstrings: python docs/make_reference.py"""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import degtree_core
from degtree_core import experiments

PAGE = Path(__file__).with_name("reference.md")
MODULES = degtree_core, experiments
INTRODUCTION = """# API reference

Every public name, from its docstring. The examples assume `import degtree_core as dt`, and the
tests run them. `docs/make_reference.py` writes this page.
"""


def public() -> Iterator[tuple[int, str, Any]]:
    """The level of each heading, the name, and what it names."""
    for module in MODULES:
        yield 2, module.__name__, module
        for name in module.__all__:
            if callable(thing := getattr(module, name)):
                yield 3, name, thing
                for member in vars(thing) if inspect.isclass(thing) else ():
                    value = getattr(thing, member, None)
                    has_doc = isinstance(value, property | cached_property)
                    if not member.startswith("_") and (has_doc or inspect.isfunction(value)):
                        yield 4, f"{name}.{member}", value


def parameters(thing: Any) -> list[inspect.Parameter]:
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    return [
        one.replace(annotation=one.empty)
        for one in inspect.signature(thing).parameters.values()
        if one.name != "self" and not one.name.startswith("_")
    ]


def _call(thing: Any) -> str:
    text = str(inspect.Signature(parameters(thing)))
    return re.sub(r"<[^=]*>", "…", text)


def _markdown(paragraph: str) -> str:
    if paragraph.startswith(">>>"):
        return f"```pycon\n{paragraph}\n```"
    if paragraph.startswith("Args:"):
        rows = re.split(r"\n {4}(?=\S)", paragraph)[1:]
        return "\n".join(re.sub(r"^(\S+):", r"- `\1`:", " ".join(row.split())) for row in rows)
    return paragraph


def reference() -> str:
    parts = [INTRODUCTION.strip()]
    for level, name, thing in public():
        paragraphs = list(map(_markdown, (inspect.getdoc(thing) or "").split("\n\n")))
        if not (callable(thing) or inspect.ismodule(thing)):
            parts += [f"`{name}`: {paragraphs[0]}", *paragraphs[1:]]
            continue
        call = [f"`{name}{_call(thing)}`"] if parameters(thing) else []
        parts += [f"{'#' * level} {name}", *call, *paragraphs]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8")
