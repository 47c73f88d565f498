"""The legend. It lists what one moment shows, in room that is kept for the whole run."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.costs.metrics import EUCLIDEAN
from degtree_core.geometry.points import as_edges
from degtree_core.model.instance import Instance
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import Trace, timeline
from degtree_core.render import gauges, tags
from degtree_core.render.drawing import crosses
from degtree_core.render.moment import Moment, forbidden_overlays, graph_of
from degtree_core.render.scene import Measure, Shape, Strokes, Symbols, Text, text_width
from degtree_core.render.sheet import CROWD, Sheet
from degtree_core.render.theme import BADGES, FORBIDDEN, LIT, OVERLOADED, PENALISED, Theme, pen
from degtree_core.render.vertices import LOOKS, excess_of, looks_of, own_bounds
from degtree_core.render.viewport import crossing, outcodes


class Entry(NamedTuple):
    """`look` is a badge's name or a pen's style; `ring` marks a style drawn round vertices."""

    look: str
    label: str
    ring: bool = False


PORTS = Entry("ports", "own bound (filled: in use)")
BOUNDED = Entry("bounded", "own bound")
LEAVES, ENTERS = Entry("leaving", "leaves"), Entry("entering", "enters")
OVER, *_MARKED = (Entry(name, badge.label) for name, badge in BADGES.items())
COMPONENT = Entry("component", "smaller component")
CANDIDATE, BEST = Entry("candidate", "candidate"), Entry("favourite", "best")


def entry_of(overlay: Overlay) -> Entry:
    return Entry(overlay.style, overlay.label, len(overlay.vertices) > 0)


def _plus(instance: Instance) -> Entry:
    return Entry("plus", f"one edge over {'its bound' if instance.bounds else 'δ'}")


def _tag(instance: Instance) -> Entry:
    return Entry("tag", instance.costs.noun)


def scale_note(instance: Instance) -> str:
    """How the costs differ from the lengths that are drawn; nothing if they do not."""
    if instance.to_scale or not len(instance):
        return ""
    count, metric = instance.points.shape[1], instance.metric
    if metric is None:
        return "not to scale"
    reasons = [] if metric == EUCLIDEAN else [f"{metric} lengths"]
    reasons += [f"2 of {count} coordinates drawn"] if count > 2 else []
    return f"not to scale: {', '.join(reasons)}"


def _notes(instance: Instance) -> list[Entry]:
    note = scale_note(instance)
    if instance.is_graph and instance.costs.edge_count and not graph_of(instance):
        note += ", and unused edges are not drawn"
    return [Entry("note", note)] if note else []


def entries_of(trace: Trace) -> list[Entry]:
    """All that the steps of a run may show."""
    index, instance = timeline(trace), trace.solution.instance
    over = bool(index.excess.any())
    entries = [*_notes(instance), *map(entry_of, graph_of(instance))]
    entries += [_tag(instance)] if instance.is_graph else []
    entries += ([PORTS] if instance.bounds else []) + ([OVER, _plus(instance)] if over else [])
    entries += [entry for entry in _MARKED if entry.look in index.marks_used]
    entries += [Entry(*key) for key in index.overlays[:12]]
    entries += [
        entry_of(one) for _, swap in index.forbidden[:1] for one in forbidden_overlays(swap)
    ]
    entries += [LEAVES] if len(index.of_kind("swap", "exchange", "remove")) else []
    entries += [ENTERS] if len(index.of_kind("swap", "exchange", "add")) else []
    entries += [COMPONENT] if len(index.of_kind("swap")) and len(instance) <= CROWD else []
    return entries + ([CANDIDATE, BEST] if index.weighs else [])


def entries_on(moment: Moment, *sheets: Sheet) -> list[Entry]:
    """What a moment shows on these sheets. What lasts longest comes first, so that it stays put."""
    found = [_shown(moment, sheet) for sheet in sheets]
    entries = list(dict.fromkeys(entry for shown in found for entry in shown if shown[entry]))
    return [entry for entry in entries if entry != BOUNDED or PORTS not in entries]


def _shown(moment: Moment, sheet: Sheet) -> dict[Entry, object]:
    state, visible = moment.state, sheet.visible
    codes = outcodes(sheet.pixels, sheet.viewport.box)

    def in_view(edges: object) -> bool:
        return len(crossing(as_edges(edges), codes)) > 0

    looks = np.bincount(looks_of(state, visible), minlength=len(LOOKS))
    best, others = moment.offers()
    costed = any(not tag.own for tag in tags.tags_of(moment, sheet))
    bounded = state.instance.bounds and own_bounds(state)[visible].any()
    shown: dict[Entry, object] = {
        **dict.fromkeys(_notes(state.instance), True),
        **{entry_of(one): in_view(one.edges) for one in graph_of(state.instance)},
        **dict.fromkeys([_tag(state.instance)] if costed else [], True),
        PORTS: bounded and sheet.detail.cell,
        BOUNDED: bounded,
        OVER: looks[LOOKS.index(OVERLOADED)],
        _plus(state.instance): sheet.detail.cell and excess_of(state, visible).any(),
        **{entry: looks[LOOKS.index(entry.look)] for entry in _MARKED},
    }
    for overlay in moment.overlays:
        if overlay.label and overlay.style != LIT and not shown.get(entry_of(overlay)):
            shown[entry_of(overlay)] = (
                len(overlay.segments)
                or in_view(overlay.edges)
                or not codes[np.array(overlay.vertices, dtype=np.intp)].all()
            )
    return shown | {
        LEAVES: in_view(moment.leaving),
        ENTERS: in_view(moment.entering),
        COMPONENT: moment.parts_tree and in_view(state.edges),
        CANDIDATE: in_view(others),
        BEST: in_view(best),
    }


def lay_out(
    entries: Iterable[Entry],
    width: float,
    theme: Theme,
    zoom: float = 1.0,
    measure: Measure = text_width,
    room_for: Iterable[Entry] = (),
    top: float = 0,
) -> tuple[list[Shape], float]:
    """The shapes of a legend that wraps within `width`, and its height.

    The height also holds `room_for`: given a run's entries, it is the same at every step.
    """
    size, pitch, margin = 12 * zoom, 24 * zoom, 14 * zoom
    shapes: list[Shape] = []
    x, y = margin, top + 4 * zoom + pitch / 2
    for entry in dict.fromkeys(entries):
        line = not (entry.ring or entry.look in (*BADGES, "plus", "bounded"))
        sample = (30 if entry == PORTS else 22 if line else 16) * zoom
        sample = -6 * zoom if entry.look == "note" else sample
        needed = sample + 6 * zoom + measure(entry.label, size)
        if x > margin and x + needed > width - margin:
            x, y = margin, y + pitch
        note = entry.look == "note"
        shapes += () if note else _sample(entry, x, y, sample, theme, zoom)
        shapes.append(
            Text(
                x + sample + 6 * zoom,
                y,
                entry.label,
                size,
                theme.ink,
                "start",
                italic=note,
                role="legend text",
            )
        )
        x += needed + 14 * zoom
    kept = lay_out(room_for, width, theme, zoom, measure)[1] if room_for else 0
    return shapes, max(kept, y - top + pitch / 2 + 4 * zoom)


def _sample(
    entry: Entry, x: float, y: float, width: float, theme: Theme, zoom: float
) -> Iterator[Shape]:
    centre = np.array([[x + width / 2, y]])
    colour, thickness, dash = pen(entry.look, theme)
    if entry.look in BADGES:
        badge = BADGES[entry.look]
        drop = np.array([0, 2 * zoom if badge.form in ("padlock", "triangle") else 0])
        yield Symbols(
            centre + drop,
            badge.form,
            15 * zoom * max(badge.size, 0.8),
            badge.fill,
            role=f"{entry.look} vertex",
        )
    elif entry == PORTS:
        ports, used, excess = np.array([[3], [2], [0]])
        yield from gauges.Gauges(ports, used, excess, np.array([width / 3])).shapes(centre, theme)
    elif entry == BOUNDED:
        yield Symbols(centre, "square", 8 * zoom, theme.ink)
    elif entry.look == "plus":
        yield from gauges.plus_signs(centre, 13 * zoom, theme)
    elif entry.look in ("tag", PENALISED):
        box = np.c_[centre, width / 2, 7 * zoom]
        yield tags.plate(box, colour, theme, zoom, filled=entry.look == PENALISED)
        yield Text(x + width / 2, y, "#", tags.SIZE * zoom, theme.ink, italic=True)
    elif entry.look == "halo" and entry.ring:
        yield Symbols(centre, "circle", 16 * zoom, colour)
    elif entry.ring:
        form = "hexagon" if entry.look == "root" else "circle"
        yield Symbols(centre, form, 14 * zoom, None, colour, 2 * zoom, f"{entry.look} ring")
    else:
        heights = (y - 3 * zoom, y + 3 * zoom) if entry.look == "double" else (y,)
        segments = np.array([[x + 2, at, x + width - 2, at] for at in heights])
        yield Strokes(segments, colour, 2 * zoom * min(thickness, 4.2), dash, f"{entry.look} edge")
        if entry.look == FORBIDDEN:
            yield from crosses(centre, 5 * zoom, theme)
