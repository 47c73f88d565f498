"""The choices for generating: what to look for, and the stars of a special instance."""

from typing import Any, NamedTuple

from degtree_app.model.session import Session
from degtree_core import ALGORITHMS, Algorithm
from degtree_core.settings import Settings
from degtree_core.worst.finding import Wish, can_show

EVENT_TITLES = {
    "lock": "A lock changes a decision",
    "overload": "A swap overloads a vertex",
    "win": "One algorithm beats another",
}
USUAL_KIND, USUAL_SIZE, USUAL_WINNER, USUAL_LOSER = "special", 12, "prim", "dnls"
FIND_HELP = "It tries one seed after another, and opens the first run in which that happens."
STARS_HELP = "A centre brings its leaves, so the defaults put 80% of the points into stars."


class StarField(NamedTuple):
    """A field of `StarMix`, which is shown as a percentage."""

    name: str
    title: str


STAR_FIELDS = (
    StarField("four_stars", "Centres with 4 leaves"),
    StarField("five_stars", "Centres with 5 leaves"),
    StarField("star_size", "Size of the stars"),
)


def wish_for(session: Session, event: Any, delta: int, winner: str, loser: str) -> Wish:
    """A lock or an overload is sought for the algorithm on show if it has locks, else for DNLS."""
    catalogue, shown = session.playground.catalogue, session.playground.runner.settings
    if event == "win":
        return Wish(event, Settings(catalogue[winner], delta, {}), catalogue[loser])
    algorithm: Algorithm = shown.algorithm
    if not can_show(event, algorithm) or (algorithm.name in ALGORITHMS and not _locks(algorithm)):
        algorithm = ALGORITHMS["dnls"]
    return Wish(event, Settings(algorithm, delta, {}))


def _locks(algorithm: Algorithm) -> bool:
    """Does the algorithm lock vertices? Only such a search often overloads a neighbour too."""
    return can_show("lock", algorithm)
