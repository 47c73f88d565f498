"""Where things are in a page's picture. The script scales these places to the screen."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.geometry.points import Floats, as_edges
from degtree_core.model.instance import Instance
from degtree_core.model.steps import Overlay
from degtree_core.render.drawing import BENEATH, Drawing
from degtree_core.render.labels import shortened
from degtree_core.render.moment import bare, graph_of
from degtree_core.render.page.document import Page
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import LIGHT
from degtree_core.render.viewport import Viewport

SIDE = 1000
"""The longer side of the plan, in its own units."""

LONGEST_NAME = 12


class Plan:
    """An instance laid out with y downwards, to span `corners`. Its vertices are at `positions`.
    Unless `with_graph` is false, a small graph's edges are always drawn."""

    def __init__(
        self,
        page: Page,
        instance: Instance,
        positions: Floats,
        corners: Floats,
        with_graph: bool = True,
    ) -> None:
        self._page, self._instance = page, instance
        span = np.ptp(corners, axis=0) if len(corners) else np.zeros(2)
        width, height = np.maximum(SIDE * span / (span.max() or 1) + 2, 12).tolist()
        self.sheet = Sheet(positions, Viewport.fit(corners, width, height, margin=1))
        self._drawing = Drawing(bare(instance), self.sheet, LIGHT)
        self._layers: dict[int, tuple[Overlay, bool, int]] = {}
        spans = np.hypot(*np.diff(self.sheet.pixels[instance.mst], axis=1).reshape(-1, 2).T)
        self.index = page.share(
            {
                "size": [round(width, 2), round(height, 2)],
                "places": self.sheet.pixels.round(3).tolist(),
                "shortest": round(float(spans.min(initial=SIDE)), 3),
                "names": short_names(instance) if instance.labels else None,
                "own_bounds": instance.degree_bounds(0).tolist() if instance.bounds else None,
                "graph": [
                    link for one in graph_of(instance) if with_graph for link in pairs(one.edges)
                ],
                "is_graph": instance.is_graph,
                "to_scale": instance.to_scale,
            }
        )

    def layer(self, overlay: Overlay, lasting: bool = False) -> int:
        """Share an overlay with the page. One that is `lasting` always lies under the tree."""
        known = self._layers.get(id(overlay))
        if not (known and known[1] == lasting):  # a backdrop comes again at every step
            known = overlay, lasting, self._page.share(self._described(overlay, lasting))
            self._layers[id(overlay)] = known
        return known[2]

    def _described(self, overlay: Overlay, lasting: bool) -> dict[str, Any]:
        self._page.styles.add(overlay.style)
        angles = np.reshape(overlay.angles, (-1, 4))
        radii = self._drawing.disc_radii(overlay.radii) if len(overlay.radii) else np.empty(0)
        parts = {
            "edges": pairs(overlay.edges),
            "vertices": list(map(int, overlay.vertices)),
            "radii": np.round(radii, 2).tolist(),
            "segments": self._places(overlay.segments).reshape(-1, 4).tolist(),
            "spots": self._places(overlay.spots).tolist(),
            "angles": np.hstack([self._places(angles[:, :2]), angles[:, 2:].round(2)]).tolist(),
            "texts": list(map(shortened, overlay.texts)),
            "notes": list(map(shortened, overlay.notes)),
            "over": not lasting and overlay.style not in BENEATH,
        }
        return {"style": overlay.style} | {name: part for name, part in parts.items() if part}

    def _places(self, coordinates: ArrayLike) -> Floats:
        return self.sheet.viewport.to_pixels(np.reshape(coordinates, (-1, 2))).round(3)


def pairs(edges: Any) -> list[list[int]]:
    listed: list[list[int]] = as_edges(edges).tolist()
    return listed


def short_names(instance: Instance) -> list[str]:
    """The labels, cut short if that leaves no two alike."""
    labels = [instance.label(v) for v in range(len(instance))]
    short = [
        name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…" for name in labels
    ]
    return short if len(set(short)) == len(set(labels)) else labels
