"""A scene as a LaTeX document that holds one self-contained tikzpicture."""

import unicodedata
from collections.abc import Iterable, Iterator

from degtree_core.render.scene import Boxes, Discs, Inset, Scene, Shape, Strokes, Symbols

POINT = 0.45
"""TeX points a pixel: a figure then fits the text width of an article."""

_SPECIAL = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}",
    "'": "'{}",
    "-": "-{}",
    "–": "--{}",
    "…": r"\ldots{}",
    "°": r"$^\circ$",
    "−": "$-$",
    "′": "$'$",
    **{
        letter: f"$\\{name}$"
        for letter, name in zip(
            "δΣ×≤≥→·", ("delta", "Sigma", "times", "le", "ge", "to", "cdot"), strict=True
        )
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0308\u030a\u0327\u030c\u0304\u0306\u0307\u030b",
        "`'^~\"rcv=u.H",
        strict=True,
    )
)
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def escape(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(letter: str) -> str:
    if letter in _SPECIAL:
        return _SPECIAL[letter]
    if " " <= letter <= "~" or letter in "ßøØæÆœŒłŁ":
        return letter
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"\\anyglyph{{{letter if letter.isprintable() else ' '}}}{{{ord(letter):04X}}}"


def to_tikz(scene: Scene) -> str:
    body = [line for shape in scene.shapes for line in _commands(shape)]
    colours = {scene.background, *_colours(scene.shapes)}
    paper = f"{scene.width * POINT + 4:.0f}pt,{scene.height * POINT + 4:.0f}pt"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{paper}}},margin=1pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}\noindent",
        "% The picture below needs only the tikz package: copy it into your own document.",
        rf"\begin{{tikzpicture}}[x={POINT}pt, y=-{POINT}pt, line cap=round, "
        r"line join=round, even odd rule, inner sep=0]",
        "% pdfLaTeX cannot set every script, so it prints a code point instead.",
        r"\ifdefined\Umathcode\def\anyglyph#1#2{#1}\else\def\anyglyph#1#2{[U+#2]}\fi",
        *(rf"\definecolor{{c{colour[1:]}}}{{HTML}}{{{colour[1:]}}}" for colour in sorted(colours)),
        rf"\clip (0,0) rectangle ({scene.width:g},{scene.height:g});",
        rf"\fill[c{scene.background[1:]}] (0,0) rectangle ({scene.width:g},{scene.height:g});",
        *body,
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _colours(shapes: Iterable[Shape]) -> Iterator[str]:
    for shape in shapes:
        yield from filter(None, (getattr(shape, name, "") for name in ("colour", "fill", "rim")))
        if isinstance(shape, Inset):
            yield from _colours(shape.shapes)


def _commands(shape: Shape) -> Iterator[str]:
    if isinstance(shape, Strokes):
        width = shape.width * POINT
        look = f"c{shape.colour[1:]}, line width={width:.2f}pt"
        if shape.dash:
            look += (
                f", dash pattern=on {shape.dash[0] * width:.2f}pt off {shape.dash[1] * width:.2f}pt"
            )
        for row in shape.segments.tolist():
            yield rf"\draw[{look}] " + "({:.1f},{:.1f}) -- ({:.1f},{:.1f});".format(*row)
    elif isinstance(shape, Symbols):
        paints = [f"fill=c{shape.fill[1:]}"] if shape.fill else []
        if shape.rim:
            paints.append(f"draw=c{shape.rim[1:]}, line width={shape.rim_width * POINT:.2f}pt")
        for x, y in shape.centres.tolist():
            yield rf"\path[{', '.join(paints)}] {_outline(shape, x, y)};"
    elif isinstance(shape, Discs):
        for (x, y), radius in zip(shape.centres.tolist(), shape.radii.tolist(), strict=True):
            yield (
                rf"\fill[c{shape.fill[1:]}] ({x:.1f},{y:.1f}) "
                rf"circle[radius={radius * POINT:.2f}pt];"
            )
    elif isinstance(shape, Boxes):
        look = f"fill=c{shape.fill[1:]}, draw=c{shape.rim[1:]}"
        look += f", line width={shape.rim_width * POINT:.2f}pt"
        for row in shape.corners():
            yield rf"\path[{look}] " + "({:.1f},{:.1f}) rectangle +({:.1f},{:.1f});".format(*row)
    elif isinstance(shape, Inset):
        left, top, right, bottom = shape.box
        area = f"(0,0) rectangle ({right - left:g},{bottom - top:g})"
        yield rf"\begin{{scope}}[shift={{({left:g},{top:g})}}]"
        yield rf"\clip {area}; \fill[c{shape.fill[1:]}] {area};"
        for inner in shape.shapes:
            yield from _commands(inner)
        yield r"\end{scope}"
    else:
        font = r"\sffamily" + (r"\bfseries" if shape.bold else "")
        font += r"\slshape" if shape.italic else ""
        yield (
            rf"\node[text=c{shape.colour[1:]}, anchor={_ANCHORS[shape.anchor]}, "
            rf"font=\normalsize{font}, scale={shape.size * POINT / 9:.2f}] "
            f"at ({shape.x:.1f},{shape.baseline:.1f}) {{{escape(shape.text)}}};"
        )


def _outline(shape: Symbols, x: float, y: float) -> str:
    if shape.form == "circle":
        return f"({x:.1f},{y:.1f}) circle[radius={shape.size / 2 * POINT:.2f}pt]"
    return " ".join(
        " -- ".join(f"({a:.1f},{b:.1f})" for a, b in ring) + " -- cycle"
        for ring in shape.rings(x, y)
    )
