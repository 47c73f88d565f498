"""The window's look as tables for a page: CSS variables for the colours, and data for the rest."""

from collections.abc import Iterable
from typing import Any

from degtree_core.render.scene import OUTLINES
from degtree_core.render.sheet import DETAILS
from degtree_core.render.tags import FAINT
from degtree_core.render.theme import (
    BADGES,
    DARK,
    FORBIDDEN,
    LIGHT,
    LIT,
    PENALISED,
    VERMILION,
    Badge,
    Theme,
    pen,
)

ASIDE = 2.6
_OFFSETS = {"double": [ASIDE, -ASIDE], "trail": [ASIDE], PENALISED: []}
"""How far to the side of an edge a style draws its lines, in widths of a tree edge."""

_RINGS = {"root": "hexagon", "halo": "disc", "component": "disc"}


def _variable(style: str) -> str:
    return "pen-" + "".join(letter if letter.isalnum() else "-" for letter in style)


def colours(styles: Iterable[str] = ("entering", "leaving"), dark: bool = False) -> str:
    """CSS with the theme's colours and those of these styles. It follows the system's theme,
    unless it is to be `dark` everywhere."""

    def variables(theme: Theme, scheme: str) -> str:
        named = theme._asdict() | {_variable(style): pen(style, theme).colour for style in styles}
        named |= {"lit": pen(LIT, theme).colour, "current": theme.wash(theme.accent, 0.16)}
        listed = " ".join(f"--{name}: {value};" for name, value in named.items())
        return f":root {{ color-scheme: {scheme}; {listed} }}"

    if dark:
        return variables(DARK, "dark")
    night = variables(DARK, "dark")
    return f"{variables(LIGHT, 'light')}\n@media (prefers-color-scheme: dark) {{ {night} }}"


def table(styles: Iterable[str]) -> dict[str, Any]:
    """The shapes and sizes of all that a page draws, with the pens of these styles."""
    badges = BADGES | {"plus": Badge("", "plus", VERMILION, 0.94)}
    return {
        "pens": {style: _pen(style) for style in styles},
        "badges": {
            name: {"form": badge.form, "fill": badge.fill, "share": badge.size}
            for name, badge in badges.items()
        },
        "outlines": {
            form: [[(round(x, 3), round(y, 3)) for x, y in ring] for ring in rings]
            for form, rings in OUTLINES.items()
        },
        "details": [detail._asdict() for detail in DETAILS],
    }


def _pen(style: str) -> dict[str, Any]:
    line = pen(style, LIGHT)
    return {
        "variable": _variable(style),
        "width": line.width,
        "dash": line.dash,
        "offsets": _OFFSETS.get(style, [0]),
        "arrows": style == "trail",
        "crossed": style == FORBIDDEN,
        "ring": _RINGS.get(style, "circle"),
        "faint": style in FAINT,
    }
