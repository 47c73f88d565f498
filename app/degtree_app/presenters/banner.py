"""The strip over the picture, in which a mode asks and answers."""

from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

from degtree_app.model import commands
from degtree_app.model.modes.mode import Choice
from degtree_app.model.modes.picking import Picking
from degtree_app.model.modes.proposing import Proposing
from degtree_app.model.session import Session

Tone = Literal["good", "bad", ""]
_TONES: dict[bool | None, Tone] = {True: "good", False: "bad", None: ""}


class BannerView(NamedTuple):
    """The banner's words and buttons. A `verdict` takes the place of the `prompt`. While the user
    is `picking`, vertices can also be typed, and a switch named `lengths_title` is offered."""

    title: str
    prompt: str
    verdict: str
    verdict_tone: Tone
    feedback: str
    feedback_tone: Tone
    choices: Sequence[Choice]
    picking: bool
    typing_hint: str
    lengths_title: str


def banner_view(session: Session, typed: str = "") -> BannerView | None:
    """The banner, or None if the mode has none. `typed` is the text in its box, not entered yet."""
    mode, instance = session.mode, session.playground.document.instance
    if not mode.title:
        return None
    arithmetic = mode.typed_reading(typed) if isinstance(mode, Picking) else ""
    names = map(instance.label, range(min(2, len(instance))))
    choices = [Choice(title, partial(mode.attempt, act)) for title, act in mode.choices()]
    if isinstance(mode, Proposing) and mode.suggests_other_points and not session.lesson:
        clean = partial(mode.attempt, partial(commands.ask_on_clean_points, session))
        choices.append(Choice("New clean exercise", clean))
    return BannerView(
        title=mode.title,
        prompt=mode.prompt,
        verdict=mode.verdict,
        verdict_tone=_TONES[mode.good],
        feedback=arithmetic or mode.answer,
        feedback_tone="" if mode.verdict or arithmetic else _TONES[mode.good],
        choices=choices,
        picking=isinstance(mode, Picking),
        typing_hint=f"or type: {' '.join(names)}",
        lengths_title=f"{instance.costs.noun.title()}s",
    )


def enter_typed(session: Session, typed: str) -> None:
    """Pick the vertices that were typed. With nothing typed, go on from a verdict."""
    mode = session.mode
    if mode.verdict and not typed:
        mode.go_on()
    elif isinstance(mode, Picking):
        mode.attempt(partial(mode.type, typed))
