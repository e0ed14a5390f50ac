"""Points and areas on the globe, and how people type them."""

import math
import re
from collections.abc import Iterable

from msgspec import Struct

from adsbtui.basics.errors import InputError
from adsbtui.basics.limits import NO_LIMITS, Limits
from adsbtui.basics.text import parse_number, quoted

EARTH_RADIUS_KM = 6371.0
KM_PER_NM = 1.852
LATITUDES = ("lat", "south", "north")
LONGITUDES = ("lon", "west", "east")
BORDERS = ("west", "south", "east", "north")
MAX_RADIUS_NM = 3000


def _check(name: str, degrees: float) -> float:
    limit = 90 if name in LATITUDES else 180
    if not -limit <= degrees <= limit:
        raise InputError(f"{name} must be between -{limit} and {limit}, not {degrees:g}")
    return degrees


class Point(Struct, frozen=True):
    """A place in degrees north and east, which are always within range."""

    lat: float
    lon: float

    def __post_init__(self) -> None:
        _check("lat", self.lat)
        _check("lon", self.lon)

    def __str__(self) -> str:
        north_or_south = "N" if self.lat >= 0 else "S"
        east_or_west = "E" if self.lon >= 0 else "W"
        return f"{abs(self.lat):.2f} {north_or_south} {abs(self.lon):.2f} {east_or_west}"


class Circle(Struct, frozen=True):
    """All places within a distance of a point, along the great circle."""

    lat: float
    lon: float
    radius_nm: float

    def __post_init__(self) -> None:
        _check("lat", self.lat)
        _check("lon", self.lon)
        if not 0 < self.radius_nm <= MAX_RADIUS_NM:
            raise InputError(
                f"the radius must be above 0 and at most {MAX_RADIUS_NM} NM, not {self.radius_nm:g}"
            )

    def __str__(self) -> str:
        return f"{self.radius_nm:g} NM around {Point(self.lat, self.lon)}"


class Polygon(Struct, frozen=True):
    """A border and its holes, as `shapes.polygon_area` checks and packs them."""

    rings: tuple[bytes, ...]
    """Longitudes and latitudes in turn, as doubles. Bytes are quick to compare, hash and send."""
    limits: Limits = NO_LIMITS


class Area(Struct, frozen=True):
    """A box with its borders included. West greater than east crosses the antimeridian.

    With polygons or a circle, the area is what they cover, and the box is their bounding box.
    """

    west: float
    south: float
    east: float
    north: float
    polygons: tuple[Polygon, ...] = ()
    circle: Circle | None = None
    limits: Limits = NO_LIMITS
    """These hold for the whole area, besides each polygon's own."""

    def __post_init__(self) -> None:
        for name in BORDERS:
            _check(name, getattr(self, name))
        if self.south >= self.north:
            raise InputError(f"south ({self.south:g}) must be less than north ({self.north:g})")
        if self.west == self.east:
            raise InputError(f"west and east are both {self.west:g}, so the area is empty")

    @property
    def is_box(self) -> bool:
        return not self.polygons and self.circle is None

    @property
    def has_limits(self) -> bool:
        return bool(self.limits) or any(polygon.limits for polygon in self.polygons)


def parse_degrees(name: str, text: str) -> float:
    """The coordinate called `name` (lat, lon or a border), such as `50.1`, `50,1` or `82.6 W`."""
    hemispheres = ("N", "S") if name in LATITUDES else ("E", "W")
    cleaned = text.strip().upper()
    if cleaned.endswith(hemispheres) and not cleaned.startswith("-"):
        sign = "-" if cleaned.endswith(("S", "W")) else ""
        cleaned = sign + cleaned[:-1]
    try:
        degrees = parse_number(cleaned.rstrip("° "))
    except InputError:
        raise InputError(f"{name} must be a number of degrees, not {quoted(text)}") from None
    return _check(name, degrees)


def _parse_part(name: str, text: str) -> float:
    return parse_number(text) if name == "nm" else parse_degrees(name, text)


def _coordinates(text: str, names: tuple[str, ...]) -> list[float]:
    # A comma separates only where nothing else does; otherwise it is a decimal comma.
    for separator in (r"\s*;\s*", r",?\s+", r"\s*,\s*"):
        parts = re.split(separator, text.strip())
        if len(parts) == len(names):
            return [_parse_part(name, part) for name, part in zip(names, parts, strict=True)]
    # In 50,1,14,26 every number has a decimal comma, so there is only one way to read it.
    if re.fullmatch(",".join([r"\s*-?\d+,\d+"] * len(names)), text.strip()):
        return _coordinates(re.sub(r"(\d+),(\d+)", r"\1.\2", text), names)
    raise InputError(
        f"{quoted(text)} is not {','.join(names).upper()} "
        "(with decimal commas, put ; between the numbers)"
    )


def parse_point(text: str) -> Point:
    return Point(*_coordinates(text, Point.__struct_fields__))


def parse_area(text: str) -> Area:
    west, south, east, north = _coordinates(text, BORDERS)
    return Area(west, south, east, north)


def parse_circle(text: str) -> Circle:
    return Circle(*_coordinates(text, ("lat", "lon", "nm")))


def great_circle_km(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    """The haversine distance. It uses only `math`, so that Numba can compile it too."""
    north = math.radians(lat2 - lat1)
    east = math.radians(lon2 - lon1)
    scale = math.cos(math.radians(lat1)) * math.cos(math.radians(lat2))
    haversine = math.sin(north / 2) ** 2 + scale * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1.0, haversine)))


def distance_km(a: Point, b: Point) -> float:
    return great_circle_km(a.lat, a.lon, b.lat, b.lon)


def bearing_deg(origin: Point, target: Point) -> float:
    """The direction in which the great circle sets out, clockwise from true north."""
    here = math.radians(origin.lat)
    there = math.radians(target.lat)
    apart = math.radians(target.lon - origin.lon)
    east = math.sin(apart) * math.cos(there)
    north = math.cos(here) * math.sin(there) - math.sin(here) * math.cos(there) * math.cos(apart)
    return math.degrees(math.atan2(east, north)) % 360


def octant(bearing: float) -> int:
    """The nearest of the eight points of the compass, clockwise from 0 for north."""
    return round(bearing / 45) % 8


def centre(points: Iterable[Point]) -> Point:
    """The middle of one or more points, also across the antimeridian."""
    places = list(points)
    lats = [place.lat for place in places]
    lons = [math.radians(place.lon) for place in places]
    lon = math.atan2(sum(map(math.sin, lons)), sum(map(math.cos, lons)))
    return Point(sum(lats) / len(lats), math.degrees(lon))
