"""What a user may choose about how a file is read."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, fields

from degtree_core.costs.checking import SYMMETRISE
from degtree_core.costs.metrics import METRICS
from degtree_core.errors import DegtreeError, brief

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "space": " ", "comma": ","}
NO_COLUMN = "none"
"""In `columns`, it says that there are no labels, bounds or costs."""
ALLOWED = {
    "decimal": (".", ","),
    "header": (True, False),
    "separator": tuple(SEPARATORS),
    "points_in": ("rows", "columns", "pairs"),
    "places": ("lat,lon", "lon,lat"),
    "read_as": ("points", "edges", "matrix", "adjacency"),
    "metric": (*METRICS, "file"),
    "symmetrise": tuple(SYMMETRISE),
}
SUBJECTS = {
    "columns": "the columns",
    "decimal": "the decimal mark",
    "header": "whether there is a header",
    "separator": "the separator",
    "points_in": "how the points are arranged",
    "part": "the instance or sheet",
    "places": "latitude and longitude",
    "keep_degrees": "keeping degrees",
    "skip_bad_rows": "leaving out bad rows",
    "dimensions": "the number of coordinates",
    "read_as": "what the file holds",
    "metric": "the metric",
    "no_edge": "the cost that means no edge",
    "symmetrise": "one cost for both directions",
    "component": "the component",
}
"""What each option chooses, in words that follow "the choice of"."""


@dataclass(frozen=True)
class ReadOptions:
    """A user's choices, as `load` describes them. None leaves a choice to the reader."""

    columns: Sequence[str | int] | None = None
    decimal: str | None = None
    header: bool | None = None
    separator: str | None = None
    points_in: str | None = None
    part: str | int | None = None
    places: str | None = None
    keep_degrees: bool = False
    skip_bad_rows: bool = False
    dimensions: int | None = None
    read_as: str | None = None
    metric: str | None = None
    no_edge: float | None = None
    symmetrise: str | None = None
    component: str | int | None = None

    def __post_init__(self) -> None:
        for name, allowed in ALLOWED.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                either = " or ".join(map(repr, allowed)).replace("'", '"')
                raise DegtreeError(f"{name} must be {either}, not {brief(value)}.")
        if self.dimensions not in (None, *range(2, 1001)):
            raise DegtreeError(f"dimensions must be from 2 to 1,000, not {brief(self.dimensions)}.")
        if not isinstance(self.no_edge, numbers.Real | None):
            raise DegtreeError(f"no_edge must be a number, not {brief(self.no_edge)}.")

    @property
    def chosen(self) -> list[str]:
        """The names of the options that the user set."""
        return [one.name for one in fields(self) if getattr(self, one.name) is not one.default]

    @property
    def imply_points(self) -> bool:
        """Has the user made a choice that makes sense only for points?"""
        return bool(self.points_in or self.places or self.dimensions)
