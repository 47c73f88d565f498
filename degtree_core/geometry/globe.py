"""Places on the globe, and their projection to a plane in kilometres.

The projection is the azimuthal equidistant one of a sphere (J. P. Snyder, Map Projections: A
Working Manual, 1987): each place keeps its true distance and bearing from the centre. It works on
unit vectors, so the date line and the poles are no special cases.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Flags, Floats

EARTH_RADIUS = 6371.0088
"""The mean radius, in kilometres."""


def are_degrees(pairs: Floats) -> Flags:
    """Which pairs can be a longitude and a latitude? Some sources count longitude up to 360."""
    longitude, latitude = pairs.T
    possible: Flags = (longitude >= -180) & (longitude <= 360) & (np.abs(latitude) <= 90)
    return possible


class Places:
    """Where points lie on the globe.

    `degrees` has a row (longitude, latitude) for each point, and `centre` is the place at the
    plane's origin. By default it is the places' centre of mass. In the `sky` they are right
    ascension and declination, and lengths are degrees of arc, not kilometres.

    >>> Places([(179.5, 0), (-179.5, 0)]).projected().round(1).tolist()[1]
    [55.6, 0.0]
    """

    def __init__(
        self, degrees: ArrayLike, centre: Sequence[float] | None = None, sky: bool = False
    ) -> None:
        self.degrees, self.sky = _checked(degrees), sky
        self.radius = math.degrees(1) if sky else EARTH_RADIUS
        if centre is None:
            centre = _degrees(_vectors(self.degrees).sum(axis=0, keepdims=True))[0].tolist()
        longitude, latitude = _checked([centre])[0].tolist()
        self.centre = (longitude, latitude)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Places):
            return NotImplemented
        alike = (self.centre, self.sky) == (other.centre, other.sky)
        return alike and np.array_equal(self.degrees, other.degrees)

    def __reduce__(self) -> tuple[type["Places"], tuple[Floats, tuple[float, float], bool]]:
        """A copy is made anew, so that its degrees are read-only too."""
        return Places, (self.degrees, self.centre, self.sky)

    def projected(self) -> Floats:
        """The places in the plane, in kilometres east and north of the centre."""
        # Not a matrix product, which may round equal rows differently.
        vectors = _vectors(self.degrees)
        east, north, up = ((vectors * axis).sum(axis=1) for axis in self._axes())
        reach = self.radius * np.arctan2(np.hypot(east, north), up)
        bearing = np.arctan2(north, east)
        return np.column_stack([reach * np.cos(bearing), reach * np.sin(bearing)])

    def unprojected(self, points: Floats) -> Floats:
        """The longitude and latitude of any points of the plane."""
        angle = np.hypot(*points.T) / self.radius
        bearing = np.arctan2(points[:, 1], points[:, 0])
        local = [np.sin(angle) * np.cos(bearing), np.sin(angle) * np.sin(bearing), np.cos(angle)]
        return _degrees(np.column_stack(local) @ self._axes())

    def after_edit(self, old: Floats, new: Floats) -> "Places":
        """The places of `new` points. Those that an edit left alone keep their exact degrees."""
        degrees = np.full(new.shape, np.nan)
        shared = min(len(old), len(new))
        # Points before an added or removed one line up from the front, the others from the back.
        for part in (slice(-shared, None), slice(shared)) if shared else ():
            same = (old[part] == new[part]).all(axis=1)
            degrees[part][same] = self.degrees[part][same]
        moved = np.isnan(degrees[:, 0])
        degrees[moved] = self.unprojected(new[moved])
        return Places(degrees, self.centre, self.sky)

    def _axes(self) -> Floats:
        """The unit vectors that point east, north and up at the centre."""
        longitude, latitude = self.centre
        return _vectors(np.array([(longitude + 90, 0), (longitude, latitude + 90), self.centre]))


def angles(a: Floats, b: Floats) -> Floats:
    """From each place of a to each of b along a great circle, in radians.

    The chord and the sum of two unit vectors give the angle well, however near or far they are.
    """
    pairs = [(x[:, None], y) for x, y in zip(_vectors(a).T, _vectors(b).T, strict=True)]
    chord, across = sum((x - y) ** 2 for x, y in pairs), sum((x + y) ** 2 for x, y in pairs)
    angle: Floats = 2 * np.arctan2(np.sqrt(chord), np.sqrt(across))
    return angle


def distortion(projected: Floats) -> float:
    """The largest share by which the projection stretches a length at any of these points.

    At an angle c from the centre, lengths across the radius grow by c / sin c.
    """
    angle = float(np.hypot(*projected.T).max(initial=0)) / EARTH_RADIUS
    return angle / max(math.sin(angle), 1e-12) - 1 if angle > 1e-6 else 0.0


def _checked(degrees: ArrayLike) -> Floats:
    try:
        pairs = np.array(degrees, dtype=np.float64).reshape(len(degrees), 2)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise DegtreeError("Places must be pairs of numbers, [longitude, latitude].") from None
    wrong = pairs[~are_degrees(pairs)]
    if len(wrong):
        raise DegtreeError(f"The place {wrong[0].tolist()} is not a longitude and a latitude.")
    pairs.setflags(write=False)
    return pairs


def _vectors(degrees: Floats) -> Floats:
    longitude, latitude = np.radians(degrees).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _degrees(vectors: Floats) -> Floats:
    x, y, z = vectors.T
    degrees: Floats = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).T
    return degrees
