"""The errors that degtree raises on purpose."""


class DegtreeError(ValueError):
    """Bad input. The message is one sentence, fit to show to a user."""


class Stopped(DegtreeError):
    """A run was cancelled, or ran out of time, before it had a tree."""


class NotConnected(DegtreeError):
    """The graph has no spanning tree at all."""


class NoTreeFits(DegtreeError):
    """It is proved that every spanning tree breaks a degree bound."""


class Stuck(DegtreeError):
    """A heuristic can go no further, though a tree within the bounds may exist."""


def brief(value: object, limit: int = 40) -> str:
    """Quote a user's value in a message without letting it flood the line."""
    try:
        text = repr(value)
    except ValueError:  # an integer too long to print
        return "a huge number"
    return text if len(text) <= limit else text[: limit - 1] + "…"
