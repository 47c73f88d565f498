"""What the name of a column says about it, whatever its case, accents or unit."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

Words = frozenset[str]


def word_set(words: str) -> Words:
    return frozenset(_folded(words).split())


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.lower().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


LATITUDE = word_set(
    "lat latitude latitud latitudine breite breitengrad breedte breedtegraad bredde breddegrad "
    "breddgrad szerokość šířka širina szélesség leveys leveysaste laiuskraad platuma platums "
    "enlem широта ширина πλάτος"
)
LONGITUDE = word_set(
    "lon lng long longitude longitud longitudine länge laenge längengrad laengengrad lengte "
    "lengtegraad lengde lengdegrad længde længdegrad längdgrad długość délka dĺžka dužina dolžina "
    "hosszúság pituus pituusaste pikkuskraad ilguma garums boylam долгота довгота дължина μήκος"
)
SKY = word_set("ra raj2000 radeg ascension"), word_set("dec dej2000 decj2000 dedeg declination")
AXES = (
    (word_set("x xcoord xpos posx"), word_set("y ycoord ypos posy")),
    (word_set("easting east"), word_set("northing north")),
    (LONGITUDE, LATITUDE),
    SKY,
)
HEIGHTS = word_set("z zcoord zpos posz x3 height altitude alt elevation elev depth")
NAMES = word_set(
    "label labels name names city place title nom nombre nome naam navn namn nazwa název nimi név"
)
IDS = word_set("id fid index no nr number node vertex point")
EDGE_IDS = IDS | word_set("suid uid osmid key order")
"""Columns of numbers that identify an edge, and so are never its cost."""
SOURCES = word_set("from source src origin tail von de desde origen origem van fra från")
TARGETS = word_set("to target dst dest destination head nach vers hasta destino naar til till")
COSTS = (
    word_set("cost costs weight weights kosten gewicht coût poids coste costo peso"),
    word_set("distance distances dist length len entfernung distanz distancia distanza afstand"),
    word_set("km miles price time duration minutes value w"),
)
"""In order of preference."""
EDGE_LISTS = word_set("edges links arcs")
COST_HOLDERS = EDGE_LISTS.union({"graph", "matrix", "adjacency"}, *COSTS[:2])
"""What a field or an array that holds costs may be called."""
NO_NAME = ("", "Unnamed: 0")
"""What the index of a data frame is called in a file."""
_NUMBERED_END = re.compile(
    r"(node|vertex|end|endpoint|id|point|city|town|site|station|place|knoten) ?([12abijuv])"
)
_MOST_NAMES = 200
_BOUNDS = tuple(map(word_set, ("bound", "bounds", "degree bound", "own bound", "max degree")))
_BOTH = word_set("coordinates coords coordenadas coordonnées koordinaten xy gps")
_JOINED = re.compile(r"\b(lat(?=(?:lon|lng|long)\b)|(?:lon|lng|long)(?=lat\b))")


@lru_cache(maxsize=1024)
def words(name: str, units: bool = False) -> Sequence[str]:
    """'X (m)', 'pos_x' and 'xCoord' all hold the word x. `units` keeps what is in brackets."""
    bare = name[:200] if units else re.sub(r"[(\[].*", "", name[:200])
    spaced = _folded(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", bare))
    return re.findall(r"\w+", _JOINED.sub(r"\1 ", spaced))


def named(header: Sequence[str], wanted: Words) -> list[int]:
    """The columns called by one of these words, or else those that hold one."""
    found = [set(words(name)) for name in header]
    exact = [i for i, held in enumerate(found) if held and held <= wanted]
    return exact or [i for i, held in enumerate(found) if held & wanted]


def axes(
    header: Sequence[str], ways: Sequence[tuple[Words, Words]] = AXES
) -> tuple[list[int], list[int]] | None:
    """The columns named as x and those named as y."""
    plain = [name.lower() for name in header]
    if plain.count("x") == plain.count("y") == 1 and ways is AXES:
        return [plain.index("x")], [plain.index("y")]
    for across, up in ways:
        xs, ys = named(header, across), named(header, up)
        if xs and ys and xs != ys:
            return xs, ys
    return None


def hint_at_swap(header: Sequence[str], first: int, second: int) -> bool:
    """Is the first of two columns named as a y, or the second as an x?"""
    return any(first in named(header, up) or second in named(header, x) for x, up in AXES)


def is_axis(name: str) -> bool:
    return any(word in across | up for word in words(name) for across, up in AXES)


def bound(header: Sequence[str]) -> int | None:
    return next((i for i, name in enumerate(header) if set(words(name)) in _BOUNDS), None)


def holds_both(name: str) -> bool:
    """Is this a name for x and y together, such as 'coordinates' or 'lat/lon'?"""
    held = set(words(name, units=True))
    return bool(held & _BOTH) or any(held & x and held & y for x, y in AXES)


def order(name: str) -> str | None:
    """'lat,lon' or 'lon,lat', if the name tells of both in that order."""
    kinds = [word in LATITUDE for word in words(name, units=True) if word in LATITUDE | LONGITUDE]
    return {(True, False): "lat,lon", (False, True): "lon,lat"}.get(tuple(kinds))  # type: ignore[arg-type]


def ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are called from and to, or node 1 and node 2, or the like."""
    names = ["" if is_axis(name) else name for name in header[:_MOST_NAMES]]
    sources, targets = named(names, SOURCES), named(names, TARGETS)
    if sources and targets and sources[0] != targets[0]:
        return sources[0], targets[0]
    found = [_NUMBERED_END.fullmatch(" ".join(words(name))) for name in names]
    numbered = [(i, end[1], end[2]) for i, end in enumerate(found) if end]
    if len(numbered) != 2:
        return None
    (first, noun, number), (second, other_noun, other_number) = numbered
    return (first, second) if noun == other_noun and number != other_number else None


def cost(header: Sequence[str]) -> int | None:
    """The column that is called cost, distance or the like."""
    return next(chain.from_iterable(named(header, wanted) for wanted in COSTS), None)
