"""Rings and lines on the globe."""

import math
from collections.abc import Sequence
from itertools import pairwise

from adsbtui.basics.geo import EARTH_RADIUS_KM, Point

KM_PER_DEG = math.radians(EARTH_RADIUS_KM)
_CIRCLE_STEP_DEG = 4


def wrapped(lon: float) -> float:
    """The same longitude, from -180 to below 180."""
    return (lon + 180) % 360 - 180


def travel(lat: float, lon: float, bearing_deg: float, km: float) -> Point:
    """Where a great circle leads."""
    here = math.radians(lat)
    bearing = math.radians(bearing_deg)
    arc = km / EARTH_RADIUS_KM
    northward = math.sin(arc) * math.cos(bearing)
    up = math.sin(here) * math.cos(arc) + math.cos(here) * northward
    ahead = math.cos(here) * math.cos(arc) - math.sin(here) * northward
    east = math.sin(arc) * math.sin(bearing)
    return Point(
        math.degrees(math.atan2(up, math.hypot(ahead, east))),
        wrapped(lon + math.degrees(math.atan2(east, ahead))),
    )


def circle(middle: Point, radius_km: float) -> list[Point]:
    bearings = range(0, 360, _CIRCLE_STEP_DEG)
    return [travel(middle.lat, middle.lon, bearing, radius_km) for bearing in bearings]


def bendable(corners: Sequence[tuple[float, float]]) -> list[Point]:
    """A ring of (lat, lon), with a point for each degree of its sides.

    An area's sides are straight in degrees, and so are curves on the map. Longitudes are taken as
    they are, so those of a ring across the antimeridian must run on past 180.
    """
    points = []
    for (lat, lon), (next_lat, next_lon) in pairwise([*corners, *corners[:1]]):
        north = next_lat - lat
        east = next_lon - lon
        steps = max(math.ceil(abs(north)), math.ceil(abs(east)), 1)
        for step in range(steps):
            points.append(Point(lat + north * step / steps, wrapped(lon + east * step / steps)))
    return points


def degrees(value: float, axis: str) -> str:
    """A label on the "NS" or the "EW" axis."""
    if abs(value) > 180:
        value = wrapped(value)
    value = round(value, 4)
    if abs(value) in (0, 180):
        return f"{abs(value):g}"
    hemisphere = axis[1] if value < 0 else axis[0]
    return f"{abs(value):g}{hemisphere}"
