"""Compact Position Reporting (CPR).

A report gives latitude and longitude each as a 17-bit fraction of a zone, and does not say which
zone. Reports alternate between an even grid and an odd one, which has one zone fewer. The zone
follows either from a point known to be near (`decode_near`), or from how far the two grids have
drifted apart in a pair of reports (`decode_pair`).

Towards the poles there are fewer longitude zones. A latitude at which their number drops is a
transition. Divisions and trigonometry are done once, into tables, because this runs for every
position report.
"""

import math

import numpy as np

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined, unsigned
from adsbtui.modes import me

AIRBORNE_SPAN = 360.0
SURFACE_SPAN = 90.0
"""The degrees that the zones divide."""
LATITUDE_ZONES = 60
"""In the even grid; the odd one has one fewer."""
STEPS = 1 << 17

_BINS_PER_DEGREE = 4
_ZONES = np.maximum(np.arange(LATITUDE_ZONES + 1), 1)
_GRIDS = np.array(
    [np.column_stack([_ZONES / span, span / _ZONES]) for span in (AIRBORNE_SPAN, SURFACE_SPAN)]
)
"""By span and number of zones: the zones in a degree, and the degrees in a zone."""


def _transition(zones: int) -> float:
    """The latitude beyond which there are fewer longitude zones than this."""
    ratio = (1 - math.cos(2 * math.pi / LATITUDE_ZONES)) / (1 - math.cos(2 * math.pi / zones))
    return round(math.degrees(math.acos(math.sqrt(ratio))), 10)


TRANSITIONS = np.array([_transition(zones) for zones in range(LATITUDE_ZONES - 1, 1, -1)])
_EDGES = np.array([np.inf, np.inf, *TRANSITIONS[::-1], -1])
"""By number of longitude zones, the highest latitude that has so many."""
# Transitions are further apart than a bin is wide, so a bin of latitudes holds at most one.
_PASSED = np.searchsorted(TRANSITIONS, np.arange(90 * _BINS_PER_DEGREE + 1) / _BINS_PER_DEGREE)
_NEXT_TRANSITION = np.append(TRANSITIONS, np.inf)[_PASSED]


@inlined
def longitude_zones(lat: float) -> int:
    """NL, the number of even longitude zones at a latitude."""
    lat = min(abs(lat), 90.0)
    index = unsigned(int(lat * _BINS_PER_DEGREE))
    zones = int(LATITUDE_ZONES - 1 - _PASSED[index])
    return zones - 1 if lat > _NEXT_TRANSITION[index] else zones


@inlined
def wrapped(lon: float) -> float:
    """A longitude, or a difference of two, in [-180, 180)."""
    if lon >= 180:
        return lon - 360
    if lon < -180:
        return lon + 360
    return lon


@inlined
def _span(field: int) -> float:
    return SURFACE_SPAN if me.is_surface(me.bits(field, me.TYPE_CODE)) else AIRBORNE_SPAN


@inlined
def _nearest(fraction: float, zones: int, span: float, near: float) -> float:
    """The coordinate nearest to `near` that lies this far through its zone."""
    grid = _GRIDS[unsigned(1 if span == SURFACE_SPAN else 0), unsigned(zones)]
    zones_per_degree: float = grid[0]
    degrees_per_zone: float = grid[1]
    zone: float = np.floor(near * zones_per_degree + (0.5 - fraction))
    return (zone + fraction) * degrees_per_zone


@inlined
def decode_near(field: int, near_lat: float, near_lon: float) -> tuple[float, float]:
    """A report's position, given a point within half a zone: 180 NM, or 45 NM on the surface."""
    odd = me.bits(field, me.CPR_ODD)
    span = _span(field)
    lat = _nearest(me.bits(field, me.CPR_LAT) / STEPS, LATITUDE_ZONES - odd, span, near_lat)
    # The point's zones are nearly always the right ones. With them, the processor can work out the
    # longitude without waiting for the latitude.
    zones = longitude_zones(near_lat)
    if not _EDGES[unsigned(zones + 1)] < abs(lat) <= _EDGES[unsigned(zones)]:
        zones = longitude_zones(lat)
    lon = _nearest(me.bits(field, me.CPR_LON) / STEPS, max(zones - odd, 1), span, near_lon)
    return lat, wrapped(lon)


@inlined
def _in_grid(even: float, odd: float, even_zones: int, use_odd: int) -> float:
    """How far through the span a coordinate is, from its fractions of a zone in both grids."""
    zone = math.floor((even_zones - 1) * even - even_zones * odd + 0.5)
    zones = max(even_zones - use_odd, 1)
    return (zone % zones + (odd if use_odd else even)) / zones


@inlined
def decode_pair(newer: int, older: int, near_lat: float, near_lon: float) -> tuple[float, float]:
    """The newer position of an even and an odd report; NaN if they do not fit together.

    On the surface the answer repeats every 90 degrees, and the point given picks one.
    """
    use_odd = me.bits(newer, me.CPR_ODD)
    span = _span(newer)
    even = older if use_odd else newer
    odd = newer if use_odd else older
    if span == AIRBORNE_SPAN:
        near_lat = 0.0
        near_lon = 0.0
    even_y = me.bits(even, me.CPR_LAT) / STEPS
    odd_y = me.bits(odd, me.CPR_LAT) / STEPS
    lat = _nearest(_in_grid(even_y, odd_y, LATITUDE_ZONES, use_odd), 1, span, near_lat)
    older_lat = _nearest(_in_grid(even_y, odd_y, LATITUDE_ZONES, 1 - use_odd), 1, span, lat)
    zones = longitude_zones(lat)
    if abs(lat) > 90 or zones != longitude_zones(older_lat):
        return math.nan, math.nan
    even_x = me.bits(even, me.CPR_LON) / STEPS
    odd_x = me.bits(odd, me.CPR_LON) / STEPS
    return lat, wrapped(_nearest(_in_grid(even_x, odd_x, zones, use_odd), 1, span, near_lon))
