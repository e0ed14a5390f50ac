"""Where an aircraft is: which fixes to believe, and whether the last one is inside the area."""

import math

import numpy as np

from adsbtui.basics.geo import EARTH_RADIUS_KM, great_circle_km
from adsbtui.basics.jit import Record, inlined, unsigned, within
from adsbtui.modes import me
from adsbtui.modes.cpr import decode_near, decode_pair, wrapped
from adsbtui.tracking.records import FIX_LIFE, NEVER, PAIR_WINDOW, Place

inlined(great_circle_km)

MAX_KM_PER_MICROSECOND = 0.6e-6
"""About 1,170 knots."""
SLACK_KM = 2.0
"""Allows for times in whole seconds, and for noise in poor positions."""
MAX_DOUBT = 3
"""After this many rejected reports the fix itself is in doubt, and only a new pair replaces it."""
REFERENCE_CHECKS = 2000

_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
_COSINES = np.cos(np.radians(np.arange(91)))


@inlined
def _flat_km_squared(lat: float, lon: float, other_lat: float, other_lon: float) -> float:
    """The square of a short distance, with no trigonometry. It errs on the long side."""
    scale: float = _COSINES[unsigned(int(min(abs(lat), abs(other_lat), 90.0)))]
    north, east = lat - other_lat, wrapped(lon - other_lon) * scale
    return (north * north + east * east) * (_KM_PER_DEGREE * _KM_PER_DEGREE)


def set_range_shortcut(rules: Record) -> None:
    """Lets most fixes be found in range on a flat map, whose scale errs on the long side everywhere in range."""
    degrees = rules["max_range_km"] / _KM_PER_DEGREE
    rules["east_scale"] = math.cos(math.radians(max(0, abs(rules["lat"]) - degrees)))
    rules["surely_in_range"] = degrees**2 if rules["has_reference"] else math.inf


@inlined
def _in_range(lat: float, lon: float, rules: Record) -> bool:
    north, east = lat - rules["lat"], (lon - rules["lon"]) * rules["east_scale"]
    if north * north + east * east < rules["surely_in_range"]:
        return True
    return bool(great_circle_km(lat, lon, rules["lat"], rules["lon"]) <= rules["max_range_km"])


@inlined
def _in_area(lat: float, lon: float, rules: Record) -> bool:
    past_west, before_east = lon >= rules["west"], lon <= rules["east"]
    between = past_west & before_east if rules["west"] <= rules["east"] else past_west | before_east
    return bool(between & (lat >= rules["south"]) & (lat <= rules["north"]))


@inlined
def has_fix(aircraft: Record, time: int) -> bool:
    return within(time - aircraft["fix_time"], FIX_LIFE - 1)


@inlined
def _accept(aircraft: Record, field: int, time: int, lat: float, lon: float, rules: Record) -> None:
    aircraft["lat"], aircraft["lon"], aircraft["fix_time"] = lat, lon, time
    aircraft["fix_odd"], aircraft["inside"] = me.bits(field, me.CPR_ODD), _in_area(lat, lon, rules)
    row, column = (
        int((lat + 90) * rules["cells_per_degree"]),
        int((lon + 180) * rules["cells_per_degree"]),
    )
    aircraft["cell"] = row << 16 | column


@inlined
def _remember(aircraft: Record, field: int, time: int) -> None:
    odd = me.bits(field, me.CPR_ODD)
    aircraft["pair"][odd], aircraft["pair_time"][odd] = field, time


@inlined
def _partner(aircraft: Record, field: int, time: int) -> int:
    """The report of the other grid that pairs with this one, or 0."""
    odd = me.bits(field, me.CPR_ODD)
    other, other_time = aircraft["pair"][1 - odd], aircraft["pair_time"][1 - odd]
    alike = me.is_surface(me.bits(other, me.TYPE_CODE)) == me.is_surface(
        me.bits(field, me.TYPE_CODE)
    )
    return int(other * (alike & within(time - other_time, PAIR_WINDOW)))


@inlined
def _follow(aircraft: Record, field: int, time: int, rules: Record) -> tuple[float, float]:
    """Decodes against the aircraft's own fix. A wrong fix shows in that the two grids disagree about it."""
    lat, lon = decode_near(field, aircraft["lat"], aircraft["lon"])
    reach = SLACK_KM + MAX_KM_PER_MICROSECOND * abs(time - aircraft["fix_time"])
    moved = _flat_km_squared(lat, lon, aircraft["lat"], aircraft["lon"])
    if moved > reach * reach or not _in_range(lat, lon, rules):
        aircraft["doubt"] += 1
        return math.nan, math.nan
    aircraft["doubt"] *= me.bits(field, me.CPR_ODD) == aircraft["fix_odd"]
    return lat, lon


@inlined
def _acquire(
    aircraft: Record, field: int, partner: int, time: int, rules: Record, totals: Record
) -> tuple[float, float]:
    """A first fix. One from a lone surface report stays in doubt until a pair bears it out."""
    surface = me.is_surface(me.bits(field, me.TYPE_CODE))
    near_lat, near_lon = rules["lat"], rules["lon"]
    if has_fix(aircraft, time):
        near_lat, near_lon = aircraft["lat"], aircraft["lon"]
    elif surface and not rules["has_reference"]:
        return math.nan, math.nan
    aircraft["doubt"] = MAX_DOUBT
    if not partner:
        return decode_near(field, near_lat, near_lon) if surface else (math.nan, math.nan)
    lat, lon = decode_pair(field, partner, near_lat, near_lon)
    if math.isnan(lat):
        return lat, lon
    if _in_range(lat, lon, rules):
        aircraft["doubt"] = 0
        return lat, lon
    aircraft["fix_time"] = NEVER
    if not surface:
        _note_far(lat, lon, totals)
    return math.nan, math.nan


@inlined
def _note_far(lat: float, lon: float, totals: Record) -> None:
    totals["far_fixes"] += 1
    totals["far_lat"], totals["far_lon"] = lat, lon


@inlined
def _check_reference(field: int, partner: int, rules: Record, totals: Record) -> None:
    """The legacy method would place any traffic near the reference, so the first pairs test that it is."""
    if partner and not me.is_surface(me.bits(field, me.TYPE_CODE)):
        lat, lon = decode_pair(field, partner, rules["lat"], rules["lon"])
        if _in_range(lat, lon, rules):
            totals["fixes"] += 1
        elif not math.isnan(lat):
            _note_far(lat, lon, totals)


@inlined
def locate(
    aircraft: Record, field: int, time: int, timed: bool, rules: Record, totals: Record
) -> bool:
    """Takes a report that holds a position, and returns whether it became the aircraft's fix."""
    if rules["has_reference"] and (rules["legacy"] or not timed):
        lat, lon = decode_near(field, rules["lat"], rules["lon"])
        if timed and totals["fixes"] + totals["far_fixes"] < REFERENCE_CHECKS:
            _remember(aircraft, field, time)
            _check_reference(field, _partner(aircraft, field, time), rules, totals)
    elif not timed:
        return False
    else:
        _remember(aircraft, field, time)
        if has_fix(aircraft, time) and aircraft["doubt"] < MAX_DOUBT:
            lat, lon = _follow(aircraft, field, time, rules)
        else:
            lat, lon = _acquire(
                aircraft, field, _partner(aircraft, field, time), time, rules, totals
            )
        totals["fixes"] += not math.isnan(lat)
    if not abs(lat) <= 90:
        return False
    _accept(aircraft, field, time, lat, lon, rules)
    return True


@inlined
def place_of(aircraft: Record, time: int, rules: Record) -> int:
    if not rules["has_area"]:
        return Place.INSIDE.value
    if not rules["legacy"] and not has_fix(aircraft, time):
        return Place.UNLOCATED.value
    return int(Place.OUTSIDE.value * (1 - aircraft["inside"]))
