"""Makes areas of polygons and circles, and gives their outlines."""

import math
from array import array
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import (
    EARTH_RADIUS_KM,
    KM_PER_NM,
    Area,
    Circle,
    Point,
    Polygon,
    distance_km,
)
from adsbtui.basics.limits import NO_LIMITS, Limits
from adsbtui.basics.rings import Ring, Vertex, check_crossings, flat_ring

MAX_VERTICES = 100_000
MAX_LAYERS = 60
"""The most different pairs of limits in one area. The tracker keeps a bit for each."""
MAX_OUTLINE_POINTS = 2000
_LEAST_RING_POINTS = 4
_CIRCLE_STEP_DEG = 3


class Drawn(NamedTuple):
    """A polygon as it was given, not yet checked. Its first ring is the border, the rest holes."""

    rings: Sequence[Sequence[Vertex]]
    limits: Limits = NO_LIMITS


def _wrapped(lon: float) -> float:
    return lon if abs(lon) <= 180 else (lon + 180) % 360 - 180


def _bounds(ring: Sequence[Vertex]) -> tuple[float, float, float, float]:
    lons, lats = zip(*ring, strict=True)
    return min(lons), min(lats), max(lons), max(lats)


def _turns_to(lon: float, west: float) -> int:
    """The whole turns that bring a longitude to `west`, or to less than a turn east of it."""
    # Without the rounding, a longitude that is whole turns from `west` could be a turn out.
    return math.ceil(round((west - lon) / 360, 12))


def _moved_east_of(ring: Ring, west: float) -> Ring:
    turns = _turns_to(_bounds(ring)[0], west)
    return [(lon + 360 * turns, lat) for lon, lat in ring]


def _checked_rings(drawn: Drawn) -> list[Ring]:
    border, *holes = map(flat_ring, drawn.rings)
    west, south, east, north = _bounds(border)
    rings = [border, *(_moved_east_of(hole, west) for hole in holes)]
    check_crossings(rings)
    for hole in rings[1:]:
        _, hole_south, hole_east, hole_north = _bounds(hole)
        if hole_south < south or hole_east > east or hole_north > north:
            raise InputError("a hole lies outside its polygon")
    return rings


def _western_edge(borders: Sequence[Ring]) -> float:
    """Where the widest stretch of longitude that no polygon covers ends."""
    stretches = []
    for border in borders:
        west, _, east, _ = _bounds(_moved_east_of(border, -180))
        stretches.append((west, east))
    reached = max(east for _, east in stretches) - 360
    gaps = []
    for west, east in sorted(stretches):
        gaps.append((west - reached, west))
        reached = max(reached, east)
    width, edge = max(gaps)
    if width < 0:
        raise InputError("the polygons go all round the globe: cut them at longitude 180")
    return edge


def _packed(ring: Ring) -> bytes:
    return array("d", chain.from_iterable(ring)).tobytes()


def _unpacked(packed: bytes) -> Ring:
    numbers = array("d", packed)
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def polygon_area(drawn: Sequence[Drawn]) -> Area:
    """The area that any of the polygons covers."""
    # A ring's last point may repeat its first.
    vertices = sum(len(ring) - 1 for polygon in drawn for ring in polygon.rings)
    if vertices > MAX_VERTICES:
        raise InputError(
            f"{vertices:,} vertices are over the limit of {MAX_VERTICES:,}: simplify the border"
        )
    if len({polygon.limits for polygon in drawn}) > MAX_LAYERS:
        raise InputError(f"an area may have at most {MAX_LAYERS} different pairs of limits")
    checked = list(map(_checked_rings, drawn))
    west = _western_edge([rings[0] for rings in checked])
    placed = [[_moved_east_of(ring, west) for ring in rings] for rings in checked]
    _, south, east, north = _bounds([vertex for rings in placed for vertex in rings[0]])
    polygons = tuple(
        Polygon(tuple(map(_packed, rings)), polygon.limits)
        for rings, polygon in zip(placed, drawn, strict=True)
    )
    if east - west >= 360 and west != -180:
        raise InputError("the polygons go all round the globe: cut them at longitude 180")
    return Area(west, south, _wrapped(east), north, polygons=polygons)


def _radius_rad(circle: Circle) -> float:
    return circle.radius_nm * KM_PER_NM / EARTH_RADIUS_KM


def circle_area(circle: Circle) -> Area:
    radius = _radius_rad(circle)
    south = circle.lat - math.degrees(radius)
    north = circle.lat + math.degrees(radius)
    if south <= -90 or north >= 90:
        return Area(-180, max(south, -90), 180, min(north, 90), circle=circle)
    reach = math.degrees(math.asin(min(1, math.sin(radius) / math.cos(math.radians(circle.lat)))))
    west = _wrapped(circle.lon - reach)
    return Area(west, south, _wrapped(circle.lon + reach), north, circle=circle)


def _circle_ring(circle: Circle) -> Ring:
    radius = _radius_rad(circle)
    sine = math.sin(math.radians(circle.lat))
    cosine = math.cos(math.radians(circle.lat))
    ring = []
    for bearing in map(math.radians, range(0, 360, _CIRCLE_STEP_DEG)):
        northward = math.sin(radius) * math.cos(bearing)
        height = sine * math.cos(radius) + cosine * northward
        east = math.atan2(
            math.sin(radius) * math.sin(bearing), cosine * math.cos(radius) - sine * northward
        )
        lat = math.asin(max(-1, min(1, height)))
        ring.append((circle.lon + math.degrees(east), math.degrees(lat)))
    return ring


def _thinned(rings: list[Ring]) -> list[Ring]:
    """Every few vertices of the longest rings, with room left to close each."""
    if sum(len(ring) + 1 for ring in rings) <= MAX_OUTLINE_POINTS:
        return rings
    points_each = _LEAST_RING_POINTS + 1
    longest = sorted(rings, key=len, reverse=True)[: MAX_OUTLINE_POINTS // (2 * points_each)]
    spare = MAX_OUTLINE_POINTS - points_each * len(longest)
    vertices = sum(map(len, longest))
    thinned = []
    for ring in longest:
        count = min(len(ring), _LEAST_RING_POINTS + spare * len(ring) // vertices)
        thinned.append([ring[number * len(ring) // count] for number in range(count)])
    return thinned


def outline(area: Area | None) -> list[list[list[float]]] | None:
    """Closed rings of [lat, lon], fit to draw but not to count by. A box has none."""
    if area is None or area.is_box:
        return None
    rings = [_unpacked(ring) for polygon in area.polygons for ring in polygon.rings]
    if area.circle:
        rings.append(_circle_ring(area.circle))
    return [
        [[round(lat, 5), round(_wrapped(lon), 5)] for lon, lat in [*ring, ring[0]]]
        for ring in _thinned(rings)
    ]


def km_from_box(area: Area, place: Point) -> float:
    lat = min(max(place.lat, area.south), area.north)
    lons = [area.west, area.east]
    if (
        area.east - area.west == 360
        or (place.lon - area.west) % 360 <= (area.east - area.west) % 360
    ):
        lons.append(place.lon)
    return min(distance_km(place, Point(lat, lon)) for lon in lons)


def seems_swapped(area: Area, place: Point, range_nm: float) -> bool:
    """Whether an area is out of range of a place, and would be in range with its axes swapped."""
    range_km = range_nm * KM_PER_NM
    if abs(place.lon) > 90 or km_from_box(area, place) <= range_km:
        return False
    return km_from_box(area, Point(place.lon, place.lat)) <= range_km
