"""Searches generated instances for one on which a chosen event happens."""

from functools import partial

from degtree_app.model.modes.compare import Compare
from degtree_app.model.session import Session
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Instance, generate
from degtree_core.generators.special import USUAL_MIX, StarMix
from degtree_core.worst.finding import Sighting, Wish, find_instance


def _search(wish: Wish, kind: str, n: int, seed: int, mix: StarMix) -> Sighting:
    def make(seed: int) -> Instance:
        return generate(kind, n, seed, **(mix if kind == "special" else USUAL_MIX)._asdict())

    return find_instance(wish, make, seed)


def find_next(session: Session, wish: Wish, kind: str, n: int) -> None:
    """Look from the seed after that of the points on show, and open the run where it happens."""
    playground = session.playground
    made = playground.document.instance.generator or {}
    goes_on = (made.get("kind"), made.get("n")) == (kind, n) and type(made.get("seed")) is int

    def done(found: Sighting) -> None:
        if session.may_discard():
            session.leave()
            playground.open(found.instance, settings=wish.settings, position=found.step)
            if wish.rival:
                panes = wish.settings, wish.settings.for_rival(wish.rival)
                session.enter(partial(Compare, panes=panes))
            playground.messages.report(found.text)
        playground.generating_ended.emit()

    def failed(error: DegtreeError) -> None:
        playground.messages.fail(error)
        playground.generating_ended.emit()

    arguments = wish, kind, n, made["seed"] + 1 if goes_on else 1, session.star_mix
    playground.file(Job("Looking for an instance", _search, arguments, done, failed), here=False)
