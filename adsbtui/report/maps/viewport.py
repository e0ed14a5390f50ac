"""The part of the globe that a map shows, and where each place falls on it.

A view is an azimuthal equidistant projection around its own middle. So proportions are true, and
neither the antimeridian nor a pole is a special case. A view of most of the world would be badly
bent in that way, and is *flat* instead: degrees of latitude and longitude are plain coordinates.

Lengths on the map are in square *dots*: those of Braille in a terminal, and pixels in SVG.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

from adsbtui.basics.geo import EARTH_RADIUS_KM, KM_PER_NM, Point
from adsbtui.report.maps.sphere import KM_PER_DEG, travel, wrapped

Dot = tuple[float, float]
"""From the left and from the top."""

_FLAT_FROM_KM = 7000
"""From the middle to a corner."""
_LEAST_KM_ACROSS = 10


class Box(NamedTuple):
    """In degrees. `west` is less than `east`, so either may lie beyond the antimeridian."""

    west: float
    south: float
    east: float
    north: float


@dataclass(frozen=True)
class Viewport:
    """A middle, a scale and a size in dots. North is up in the middle."""

    lat: float
    lon: float
    km_per_dot: float
    width: int
    height: int

    @classmethod
    def world(cls, width: int, height: int) -> Self:
        return cls(0, 0, max(360 / width, 180 / height) * KM_PER_DEG, width, height)

    @cached_property
    def _corner_km(self) -> float:
        return math.hypot(self.width, self.height) / 2 * self.km_per_dot

    @cached_property
    def closest_flat_scale(self) -> float:
        return _FLAT_FROM_KM / (math.hypot(self.width, self.height) / 2)

    @cached_property
    def is_flat(self) -> bool:
        return self.km_per_dot >= self.closest_flat_scale

    def dots(self, places: Iterable[tuple[float, float]]) -> list[Dot]:
        """Where some (lat, lon) fall. A flat view does not wrap longitudes; see `dot`."""
        middle_x = self.width / 2
        middle_y = self.height / 2
        if self.is_flat:
            scale = KM_PER_DEG / self.km_per_dot
            return [
                (middle_x + (lon - self.lon) * scale, middle_y - (lat - self.lat) * scale)
                for lat, lon in places
            ]
        sin_middle = math.sin(math.radians(self.lat))
        cos_middle = math.cos(math.radians(self.lat))
        radius = EARTH_RADIUS_KM / self.km_per_dot
        dots = []
        for lat, lon in places:
            sin_lat = math.sin(math.radians(lat))
            cos_lat = math.cos(math.radians(lat))
            apart = math.radians(lon - self.lon)
            ahead = cos_lat * math.cos(apart)
            east = cos_lat * math.sin(apart)
            north = cos_middle * sin_lat - sin_middle * ahead
            aside = math.hypot(east, north)
            arc = math.atan2(aside, sin_middle * sin_lat + cos_middle * ahead)
            scale = radius * arc / aside if aside else 0
            dots.append((middle_x + east * scale, middle_y - north * scale))
        return dots

    def dot(self, point: Point) -> Dot:
        return self.dots([(point.lat, self.lon + wrapped(point.lon - self.lon))])[0]

    def lines(self, points: Sequence[Point]) -> list[list[Dot]]:
        """A line in one piece. A flat view has a copy on each side, as it may cross its edges."""
        places = []
        lon = self.lon
        for point in points:
            lon += wrapped(point.lon - lon)
            places.append((point.lat, lon))
        turns = (-360, 0, 360) if self.is_flat else (0,)
        return [self.dots((lat, lon + turn) for lat, lon in places) for turn in turns]

    def place(self, x: float, y: float) -> Point | None:
        """What lies at a dot. A flat view has nothing beyond the poles."""
        east_km = (x - self.width / 2) * self.km_per_dot
        north_km = (self.height / 2 - y) * self.km_per_dot
        if self.is_flat:
            lat = self.lat + north_km / KM_PER_DEG
            return Point(lat, wrapped(self.lon + east_km / KM_PER_DEG)) if abs(lat) <= 90 else None
        bearing = math.degrees(math.atan2(east_km, north_km))
        return travel(self.lat, self.lon, bearing, math.hypot(east_km, north_km))

    def holds(self, dot: Dot) -> bool:
        return 0 <= dot[0] < self.width and 0 <= dot[1] < self.height

    @cached_property
    def box(self) -> Box:
        """It holds all that is in view, and often more."""
        if self.is_flat:
            half_across = self.width / 2 * self.km_per_dot / KM_PER_DEG
            half_down = self.height / 2 * self.km_per_dot / KM_PER_DEG
        else:
            half_down = self._corner_km / KM_PER_DEG
            half_across = 180
            if abs(self.lat) + half_down < 90:
                sine = math.sin(math.radians(half_down)) / math.cos(math.radians(self.lat))
                half_across = math.degrees(math.asin(sine))
        south = max(self.lat - half_down, -90)
        north = min(self.lat + half_down, 90)
        return Box(self.lon - half_across, south, self.lon + half_across, north)

    def scale_bar(self, most_dots: float) -> tuple[float, str]:
        """The length in dots of a round distance, and its label."""
        most_nm = most_dots * self.km_per_dot / KM_PER_NM
        power = 10.0 ** math.floor(math.log10(most_nm))
        nm = next(factor * power for factor in (5, 2, 1) if factor * power <= most_nm)
        return nm * KM_PER_NM / self.km_per_dot, f"{nm:,g} NM"

    def panned(self, right: float, down: float) -> Self:
        """The view with its middle moved by some dots."""
        middle = self.place(self.width / 2 + right, self.height / 2 + down)
        if middle is None:
            return self
        return replace(self, lat=middle.lat, lon=middle.lon).within_poles()

    def zoomed(self, factor: float, around: Dot | None = None) -> Self:
        """A factor above 1 zooms in. What lies at `around` stays about where it is."""
        widest = self.world(self.width, self.height).km_per_dot
        closest = _LEAST_KM_ACROSS / max(self.width, self.height)
        km_per_dot = min(max(self.km_per_dot / factor, closest), widest)
        view = self
        if around is not None:
            part = 1 - km_per_dot / self.km_per_dot
            right = (around[0] - self.width / 2) * part
            view = self.panned(right, (around[1] - self.height / 2) * part)
        return replace(view, km_per_dot=km_per_dot).within_poles()

    def within_poles(self) -> Self:
        """A flat view wastes no room beyond a pole."""
        if not self.is_flat:
            return self
        limit = max(90 - self.height / 2 * self.km_per_dot / KM_PER_DEG, 0)
        return replace(self, lat=min(max(self.lat, -limit), limit))
