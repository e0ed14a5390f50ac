"""Which part of the world the live map shows.

The view is a circle around the receivers, or around the traffic if their position is not known. It
only ever widens, in a few large steps, so that it stays still while aircraft come and go.
"""

from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from adsbtui.basics.geo import KM_PER_NM, Point, centre, distance_km
from adsbtui.basics.times import SECOND

_RADII_NM = (25, 50, 75, 100, 150, 200, 250, 350, 500, 1000, 2000, 4000)
_ROOM_TO_FLY = 1.05
_PATIENCE = 5 * SECOND
"""A false position has failed a check by then, and so no longer asks for room."""
_WITNESSES = 2
"""It takes this many aircraft beyond the edge to move it, as one may have a false position."""


class Extent(NamedTuple):
    """A circle that the map must hold."""

    middle: Point
    radius_km: float


def _median(places: Sequence[Point]) -> Point:
    """Unlike a mean, it is not moved by a place far away."""
    origin = places[0].lon
    by_longitude = sorted(places, key=lambda place: (place.lon - origin + 180) % 360)
    lon = by_longitude[(len(places) - 1) // 2].lon
    return Point(median_low(place.lat for place in places), lon)


class Framing:
    """Follows the traffic. `extent` is None until there is a receiver's or an aircraft's place."""

    def __init__(self, receivers: Sequence[Point]) -> None:
        self.extent: Extent | None = None
        self._receivers = receivers
        self._has_seen_traffic = False
        self._too_small_since: int | None = None

    def follow(self, places: Sequence[Point], now: int) -> None:
        """Takes the positions that are believed at this moment."""
        if self.extent is None or not self._has_seen_traffic:
            # A lone aircraft does not move the view along with it.
            if self.extent is None or len(places) >= _WITNESSES:
                self.fit(places)
        elif self._reach_km(self.extent.middle, places) <= self.extent.radius_km:
            self._too_small_since = None
        elif self._too_small_since is None:
            self._too_small_since = now
        elif abs(now - self._too_small_since) >= _PATIENCE:
            self.fit(places)

    def fit(self, places: Sequence[Point]) -> None:
        """Chooses the extent anew, which may also narrow it."""
        if not (self._receivers or places):
            return
        middle = centre(self._receivers) if self._receivers else _median(places)
        needed_nm = self._reach_km(middle, places) * _ROOM_TO_FLY / KM_PER_NM
        radius_nm = next((step for step in _RADII_NM if step >= needed_nm), _RADII_NM[-1])
        self.extent = Extent(middle, radius_nm * KM_PER_NM)
        self._has_seen_traffic = len(places) >= _WITNESSES
        self._too_small_since = None

    def _reach_km(self, middle: Point, places: Sequence[Point]) -> float:
        """The distance that holds every receiver, and every aircraft but the farthest."""
        distances = sorted(distance_km(middle, place) for place in places)
        needed = [distance_km(middle, receiver) for receiver in self._receivers]
        if len(distances) >= _WITNESSES:
            needed.append(distances[-_WITNESSES])
        return max(needed, default=0)
