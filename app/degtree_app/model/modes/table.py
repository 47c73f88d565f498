"""The activities: the modes that the Learn menu offers, by their names in a lesson."""

from collections.abc import Callable
from typing import NamedTuple

from degtree_app.model.modes.break_it import BreakIt
from degtree_app.model.modes.build import Build
from degtree_app.model.modes.mode import Mode
from degtree_app.model.modes.predict import Predict
from degtree_app.model.modes.raise_bound import RaiseBound
from degtree_app.model.modes.switch_locks import SwitchLocks
from degtree_app.model.modes.why_not import WhyNot
from degtree_app.model.playground import Playground


class Activity(NamedTuple):
    title: str
    key: str
    make: Callable[[Playground], Mode]


ACTIVITIES = {
    "why-not": Activity("Why not this move?", "W", WhyNot),
    "predict": Activity("Predict", "P", Predict),
    "build": Activity("Build your own", "B", Build),
    "break-it": Activity("Break it", "Shift+K", BreakIt),
    "raise-the-bound": Activity("Raise the bound", "Shift+R", RaiseBound),
    "switch-locks": Activity("Turn DNLS's locks off", "", SwitchLocks),
}
