"""The named colours, styles and signs at the head of a TikZ picture."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from degtree_core.render import theme
from degtree_core.render.scene import Ring

Look = dict[str, str]
"""TikZ options, each with its value."""

_HUES = ("ORANGE", "SKY", "GREEN", "BLUE", "VERMILION", "PURPLE", "YELLOW")
_UNSET = {"draw": "none", "fill": "none", "dash pattern": "", "inner sep": "0"}


class Styles:
    """It collects what a picture uses. The first look of a role becomes that role's style."""

    def __init__(self, background: str) -> None:
        used = theme.DARK if sum(bytes.fromhex(background[1:])) < 384 else theme.LIGHT
        self._palette = {
            **{
                f"dt{name.title()}": getattr(used, name)
                for name in ("paper", "ink", "edge", "muted")
            },
            **{f"dt{name.title()}": getattr(theme, name) for name in _HUES},
        }
        self._colours: dict[str, str] = {}
        self._defined: dict[str, str] = {}
        self._styles: dict[str, Look] = {}
        self._pics: dict[str, str] = {}

    def colour(self, colour: str) -> str:
        """A colour of the palette by name, or a mixture of two such as "dtSky!35!dtPaper"."""
        if colour not in self._colours:
            self._colours[colour] = self._mixture(colour) or self._own_name(colour)
            for name in self._colours[colour].split("!"):
                if name in self._palette:
                    self._defined[name] = self._palette[name]
        return self._colours[colour]

    def _mixture(self, colour: str) -> str:
        named = [name for name, one in self._palette.items() if one == colour]
        wanted = _channels(colour)
        if named or np.ptp(wanted) == 0:
            return named[0] if named else f"black!{round(100 - wanted[0] / 2.55)}"
        shares = np.arange(1, 100)[:, None] / 100
        for ground in self._palette:
            for name, one in self._palette.items():
                mixed = shares * _channels(one) + (1 - shares) * _channels(self._palette[ground])
                if len(close := np.flatnonzero(abs(mixed - wanted).max(axis=1) <= 0.51)):
                    return f"{name}!{close[0] + 1}!{ground}"
        return ""

    def _own_name(self, colour: str) -> str:
        name = f"dtOther{sum(name.startswith('dtOther') for name in self._defined) + 1}"
        self._defined[name] = colour
        return name

    def use(self, role: str, look: Look, exact: bool = False) -> str:
        """The options that give a look: the role's style, and whatever differs from it. With
        `exact`, each look gets a numbered style of its own instead."""
        name = role = " ".join(re.findall("[A-Za-z0-9-]+", role))
        number = 1
        while exact and self._styles.get(name, look) != look:
            number += 1
            name = f"{role} {number}"
        style = self._styles.setdefault(name, look)
        wanted = {key: _UNSET[key] for key in style if key in _UNSET} | look
        differences = {key: value for key, value in wanted.items() if style.get(key) != value}
        if "scale" in differences and "scale" in style:  # two scales multiply
            differences["scale"] = f"{float(look['scale']) / float(style['scale']):.2f}"
        return ", ".join([name, *_options(differences)])

    def add_pic(self, form: str, rings: Sequence[Ring]) -> None:
        corners = (" -- ".join(f"({x:z.2f},{-y:z.2f})" for x, y in ring) for ring in rings)
        self._pics[form] = " ".join(f"{ring} -- cycle" for ring in corners)

    def definitions(self) -> Iterator[str]:
        for name, colour in self._defined.items():
            yield rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:]}}}"
        yield r"\tikzset{"
        for name, look in self._styles.items():
            yield f"  {name}/.style={{{', '.join(_options(look))}}},"
        for form, outline in self._pics.items():
            yield rf"  {form} sign/.pic={{\path[pic actions] {outline};}},"
        yield "}"


def _options(look: Look) -> list[str]:
    return [f"{key}={value}" for key, value in look.items()]


def _channels(colour: str) -> np.typing.NDArray[np.float64]:
    return np.array(list(bytes.fromhex(colour[1:])), dtype=float)
