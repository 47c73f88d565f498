"""Colours, from the Okabe–Ito palette, and the look of each mark and line.

Colour never stands alone: every mark has its own outline, and every line its own width or dash.
"""

from typing import NamedTuple

ORANGE, SKY, GREEN = "#E69F00", "#56B4E9", "#009E73"
BLUE, VERMILION, PURPLE = "#0072B2", "#D55E00", "#CC79A7"
YELLOW, BLACK, WHITE = "#F0E442", "#000000", "#FFFFFF"


def mix(colour: str, other: str, share: float) -> str:
    """`share` of `other`, and the rest of `colour`."""
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in channels).hex().upper()


class Theme(NamedTuple):
    paper: str
    panel: str
    rule: str
    ink: str
    muted: str
    edge: str
    accent: str
    on_accent: str
    alert: str

    def wash(self, colour: str, strength: float = 0.3) -> str:
        return mix(self.paper, colour, strength)


LIGHT = Theme(WHITE, "#F4F6F8", "#D3D9E0", "#17202A", "#56616E", "#46525F", BLUE, WHITE, "#A84400")
DARK = Theme(
    "#12161C", "#1C222B", "#39434F", "#EDF1F5", "#A4B0BD", "#B4BFCB", SKY, BLACK, "#FF9A52"
)
THEMES = {"light": LIGHT, "dark": DARK}


class Badge(NamedTuple):
    """How a vertex looks. It carries no number, which would be taken for its name."""

    label: str
    form: str
    fill: str
    size: float = 1.0


OVERLOADED = "overloaded"
BADGES = {
    OVERLOADED: Badge("overloaded", "triangle", VERMILION),
    "locked": Badge("locked", "padlock", BLUE),
    "semi-locked": Badge("semi-locked", "diamond", SKY, 0.95),
    "open": Badge("open (frontier)", "circle", GREEN, 0.58),
    "full": Badge("full", "square", PURPLE, 0.7),
    "odd": Badge("odd degree", "hexagon", ORANGE, 0.75),
    "end": Badge("free end", "square", PURPLE, 0.7),
    "visited": Badge("visited", "circle", SKY, 0.52),
}


LIT, PREVIEW, PREVIEW_OUT = "lit", "preview", "preview out"
"""Styles for a viewer's own overlays: what is pointed at, and the edges of a swap tried on."""


class Pen(NamedTuple):
    """How a line looks; `width` is in widths of a tree edge."""

    colour: str
    width: float
    dash: tuple[float, float] | None = None


def pen(style: str, theme: Theme) -> Pen:
    match style:
        case "entering":
            return Pen(GREEN, 2.1)
        case "leaving":
            return Pen(VERMILION, 1.4, (2.2, 2.2))
        case "preview":
            return Pen(theme.accent, 2.1)
        case "preview out":
            return Pen(theme.accent, 1.2, (2.2, 2.4))
        case "lit":
            return Pen(theme.wash(YELLOW, 0.85 if theme.paper == WHITE else 0.4), 6.0)
        case "candidate":
            return Pen(ORANGE, 1.3, (0.2, 2.0))
        case "favourite":
            return Pen(GREEN, 2.0, (0.2, 1.8))
        case "piece":
            return Pen(theme.wash(SKY), 4.5)
        case "other piece":
            return Pen(theme.wash(ORANGE, 0.26), 4.5)
        case "halo":
            return Pen(theme.wash(ORANGE, 0.28), 1.0)
        case "differs":
            return Pen(theme.wash(ORANGE, 0.6), 4.2)
        case "optimum":
            return Pen(PURPLE, 1.6, (3.0, 1.8))
        case "guide" | "double":
            return Pen(theme.wash(theme.edge, 0.52), 0.6)
        case "zone":
            return Pen(theme.muted, 0.5, (5.0, 4.0))
        case "accent":
            return Pen(theme.wash(PURPLE, 0.7), 3.8)
        case "trail":
            return Pen(ORANGE, 1.3)
        case "focus" | "picked":
            return Pen(theme.accent, 2.0)
        case "root":
            return Pen(theme.ink, 1.0)
        case "sketch":
            return Pen(theme.accent, 1.0)
    return Pen(theme.edge, 1.0)
