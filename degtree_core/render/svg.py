"""A scene as SVG."""

from collections.abc import Iterator
from html import escape

from degtree_core.render.scene import Boxes, Discs, Inset, Scene, Shape, Strokes, Symbols

STYLE = (
    'font-family="DejaVu Sans, Verdana, sans-serif" stroke-linecap="round" '
    'stroke-linejoin="round" fill-rule="evenodd"'
)


def to_svg(scene: Scene, title: str = "", bitmap: str = "") -> str:
    """`bitmap` is the URL of an image to lie under the shapes."""
    parts = [element for shape in scene.shapes for element in elements(shape)]
    under = [f'<image width="100%" height="100%" href="{bitmap}"/>'] if bitmap else []
    body = "\n".join(under + parts)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{scene.width:g}" '
        f'height="{scene.height:g}" '
        f'viewBox="0 0 {scene.width:g} {scene.height:g}" role="img" {STYLE}>\n'
        f"<title>{escape(title)}</title>\n"
        f'<rect width="100%" height="100%" fill="{scene.background}"/>\n{body}\n</svg>\n'
    )


def elements(shape: Shape) -> Iterator[str]:
    if isinstance(shape, Strokes):
        look = f'fill="none" stroke="{shape.colour}" stroke-width="{shape.width:.2f}"'
        if shape.dash:
            look += (
                f' stroke-dasharray="{shape.dash[0] * shape.width:.2f} '
                f'{shape.dash[1] * shape.width:.2f}"'
            )
        if run := shape.segments.round(2).tolist():
            yield f'<path {look} d="{"".join("M{} {}L{} {}".format(*row) for row in run)}"/>'
    elif isinstance(shape, Symbols):
        look = f'fill="{shape.fill or "none"}"'
        if shape.rim:
            look += f' stroke="{shape.rim}" stroke-width="{shape.rim_width:.2f}"'
        if run := shape.centres.round(2).tolist():
            yield f"<g {look}>{''.join(_symbol(shape, x, y) for x, y in run)}</g>"
    elif isinstance(shape, Discs):
        for (x, y), radius in zip(shape.centres.tolist(), shape.radii.tolist(), strict=True):
            yield f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" fill="{shape.fill}"/>'
    elif isinstance(shape, Boxes):
        look = f'fill="{shape.fill}" stroke="{shape.rim}" stroke-width="{shape.rim_width:.2f}"'
        for x, y, width, height in shape.corners():
            size = f'width="{width:.1f}" height="{height:.1f}"'
            yield f'<rect x="{x:.1f}" y="{y:.1f}" {size} {look}/>'
    elif isinstance(shape, Inset):
        left, top, right, bottom = shape.box
        size = f'width="{right - left:g}" height="{bottom - top:g}"'
        yield f'<svg x="{left:g}" y="{top:g}" {size} overflow="hidden">'
        yield f'<rect {size} fill="{shape.fill}"/>'
        for inner in shape.shapes:
            yield from elements(inner)
        yield "</svg>"
    else:
        weight = ' font-weight="bold"' if shape.bold else ""
        slant = ' font-style="italic"' if shape.italic else ""
        yield (
            f'<text x="{shape.x:.1f}" y="{shape.baseline:.1f}" '
            f'font-size="{shape.size:.1f}" '
            f'fill="{shape.colour}" '
            f'text-anchor="{shape.anchor}"{weight}{slant}>{escape(shape.text)}</text>'
        )


def _symbol(shape: Symbols, x: float, y: float) -> str:
    if shape.form == "circle":
        return f'<circle cx="{x}" cy="{y}" r="{shape.size / 2:g}"/>'
    rings = (
        "M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in ring) + "Z" for ring in shape.rings(x, y)
    )
    return f'<path d="{"".join(rings)}"/>'
