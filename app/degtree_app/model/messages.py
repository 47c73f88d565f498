"""What the model has to say to the user."""

from typing import NamedTuple

from degtree_app.model.signal import Signal
from degtree_core import DegtreeError


class Notice(NamedTuple):
    text: str
    error: bool


class Messages:
    """A `notice` stays until it is dismissed or outdated. `reported` carries a passing remark."""

    def __init__(self) -> None:
        self.notice: Notice | None = None
        self.changed, self.reported = Signal(), Signal()

    def fail(self, error: DegtreeError) -> None:
        self._show(Notice(str(error), True))

    def tell(self, text: str) -> None:
        self._show(Notice(text, False))

    def report(self, text: str) -> None:
        self.reported.emit(text)

    def dismiss(self) -> None:
        if self.notice:
            self._show(None)

    def _show(self, notice: Notice | None) -> None:
        self.notice = notice
        self.changed.emit()
