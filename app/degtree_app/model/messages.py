"""What the model has to say to the user."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from degtree_app.model.signal import Signal
from degtree_core import DegtreeError
from degtree_core.errors import note_of

Offer = tuple[str, Callable[[], object]]
"""The title of a button beside a notice, and what pressing it does."""


class Notice(NamedTuple):
    text: str
    error: bool
    offers: Sequence[Offer] = ()


class Messages:
    """Errors, notes and remarks for the user. A `notice` stays on show until it is dismissed or
    outdated, and `reported` fires with a passing remark for the status bar."""

    def __init__(self) -> None:
        self.notice: Notice | None = None
        self.changed, self.reported = Signal(), Signal()

    def fail(self, error: DegtreeError, *offers: Offer) -> None:
        self._show(Notice(note_of(error).text, True, offers))

    def tell(self, text: str, *offers: Offer) -> None:
        self._show(Notice(text, False, offers))

    def report(self, text: str) -> None:
        self.reported.emit(text)

    def dismiss(self) -> None:
        if self.notice:
            self._show(None)

    def _show(self, notice: Notice | None) -> None:
        self.notice = notice
        self.changed.emit()
