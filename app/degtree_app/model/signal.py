"""The model's way of telling its views that something changed."""

from collections.abc import Callable


class Signal:
    def __init__(self) -> None:
        self._listeners: list[Callable[..., object]] = []

    def connect(self, listener: Callable[..., object]) -> None:
        self._listeners.append(listener)

    def disconnect(self, listener: Callable[..., object]) -> None:
        self._listeners = [other for other in self._listeners if other != listener]

    def emit(self, *arguments: object) -> None:
        for listener in self._listeners:
            listener(*arguments)
