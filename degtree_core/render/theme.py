"""Colours, from the Okabe–Ito palette, and the look of each mark and line.

Colour never stands alone: every mark has its own outline, and every line its own width or dash.
In one picture a colour has one meaning, which `HUES` gives.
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
    "open": Badge("open (frontier)", "circle", SKY, 0.58),
    "full": Badge("full", "square", BLUE, 0.7),
    "odd": Badge("odd degree", "hexagon", SKY, 0.75),
    "end": Badge("free end", "square", BLUE, 0.7),
    "visited": Badge("visited", "circle", SKY, 0.52),
}


GRAPH = "graph"
"""The style of the edges that a graph has to choose from."""

PENALISED = "penalised"
"""The style of an overlay that draws no line, and whose texts stand in place of the costs."""

LIT, PREVIEW, PREVIEW_OUT = "lit", "preview", "preview out"
PICKED, PICKED_OUT = "picked", "picked out"
"""Styles for a viewer's own overlays: what is pointed at, the edges of a swap tried on, and those
of the user's own move."""

FORBIDDEN, FORBIDDEN_OUT = "forbidden", "forbidden out"
"""The styles of the edges that a forbidden swap would add and remove. The first is crossed out."""

HUES = {
    # An edge that enters the tree.
    **dict.fromkeys(("entering", "favourite", PREVIEW), GREEN),
    # An edge that leaves the tree, or is one too many.
    **dict.fromkeys(("leaving", PREVIEW_OUT, "fault", "banned"), VERMILION),
    # Another choice, or where another tree differs.
    **dict.fromkeys(("candidate", "differs", "optimum", "second"), ORANGE),
    # The user's own choice. On a dark page it is drawn in white.
    **dict.fromkeys((PICKED, PICKED_OUT), BLACK),
    # What the step's sentence refers to.
    "accent": PURPLE,
    **dict.fromkeys(("focus", "sketch", "forced", FORBIDDEN, FORBIDDEN_OUT), BLUE),
    **dict.fromkeys(("trail", "halo"), SKY),
    LIT: YELLOW,
}
"""The colour of each style that has one. All others are grey."""


class Pen(NamedTuple):
    """How a line looks; `width` is in widths of a tree edge."""

    colour: str
    width: float
    dash: tuple[float, float] | None = None


def pen(style: str, theme: Theme) -> Pen:
    hue, light = HUES.get(style, theme.edge), theme.paper == WHITE
    match style:
        case "entering" | "preview":
            return Pen(hue, 2.1)
        case "leaving" | "preview out":
            return Pen(hue, 1.4, (2.2, 2.2))
        case "picked":
            return Pen(theme.ink, 3.2)
        case "picked out":
            return Pen(theme.ink, 3.2, (0.7, 1.7))
        case "lit":
            return Pen(theme.wash(hue, 0.85 if light else 0.4), 6.0)
        case "candidate":
            return Pen(hue, 1.3, (0.2, 2.0))
        case "favourite":
            return Pen(hue, 2.0, (0.2, 1.8))
        case "component":
            return Pen(theme.wash(hue, 0.2), 5.5)
        case "halo":
            return Pen(theme.wash(hue, 0.35), 5.5)
        case "differs" | "fault":
            return Pen(theme.wash(hue, 0.55), 4.2)
        case "optimum" | "second":
            return Pen(hue, 1.6, (3.0, 1.8))
        case "guide" | "double":
            return Pen(theme.wash(hue, 0.58), 0.7)
        case "graph":
            return Pen(theme.wash(hue, 0.4), 0.5)
        case "forced":
            return Pen(theme.wash(hue, 0.6), 4.2)
        case "forbidden":
            return Pen(hue if light else mix(hue, WHITE, 0.35), 1.0, (2.4, 2.2))
        case "forbidden out":
            return Pen(theme.wash(hue, 0.35 if light else 0.7), 4.2)
        case "banned":
            return Pen(hue, 1.2, (0.2, 2.2))
        case "penalised":
            return Pen(theme.wash(theme.accent, 0.5), 0.5)
        case "zone":
            return Pen(theme.muted, 0.5, (5.0, 4.0))
        case "accent":
            return Pen(theme.wash(hue, 0.7), 3.8)
        case "trail":
            return Pen(mix(hue, BLUE, 0.3) if light else hue, 1.3)
        case "focus" | "sketch":
            return Pen(hue if light else mix(hue, WHITE, 0.15), 2.0 if style == "focus" else 1.0)
        case "root":
            return Pen(theme.ink, 1.0)
    return Pen(theme.edge, 1.0)
