"""Where an aircraft is: which positions to believe.

A report gives its position only within a zone of a grid (CPR), and reports alternate between an
even and an odd grid. A decoded position that we believe is a *fix*.

- An aircraft's first fix comes from a pair of an even and an odd report, which settle the zone
  between them. It must be within range of the reference, if there is one.
- Each later report is decoded against the last fix. It is rejected if the aircraft cannot have
  flown that far, and each rejection adds to the aircraft's *doubt*.
- At `MAX_DOUBT` the fix itself is likely to be wrong, and a new pair replaces it.

The legacy method, and input without times, decode each report against the reference instead.
`reference_check` keeps traffic from elsewhere out of that.
"""

import math
from enum import IntEnum

import numpy as np

from adsbtui.basics.geo import EARTH_RADIUS_KM, great_circle_km
from adsbtui.basics.jit import inlined, unsigned, within
from adsbtui.formats.messages import ELSEWHERE, UNTIMED, Message
from adsbtui.modes import me
from adsbtui.modes.cpr import decode_near, decode_pair, wrapped
from adsbtui.tracking.records import (
    CELL_COLUMN_BITS,
    FIX_LIFE,
    NEVER,
    PAIR_WINDOW,
    Aircraft,
    Rules,
    Totals,
)

inlined(great_circle_km)

MAX_KM_PER_MICROSECOND = 0.6e-6
"""About 1,170 knots."""
SLACK_KM = 2.0
"""Allows for times in whole seconds, and for noise in poor positions."""
MAX_DOUBT = 3
"""After this many rejected reports, only a new pair gives a fix."""
REFERENCE_CHECKS = 2000
"""The number of pairs by which the legacy method tests the reference."""

_NO_PARTNER = 0
_NOWHERE = (math.nan, math.nan)
_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
_COSINES = np.cos(np.radians(np.arange(91)))


class Located(IntEnum):
    """What became of a report's position."""

    UNKNOWN = 0
    """It could not be decoded."""
    FIX = 1
    REJECTED = 2


@inlined
def offset_km(lat: float, lon: float, from_lat: float, from_lon: float) -> tuple[float, float]:
    """How far east and north a place is of one nearby, with no trigonometry."""
    degrees = min(abs(lat), 89.999)
    whole = int(degrees)
    below: float = _COSINES[unsigned(whole)]
    above: float = _COSINES[unsigned(whole + 1)]
    scale = below + (above - below) * (degrees - whole)
    return wrapped(lon - from_lon) * scale * _KM_PER_DEGREE, (lat - from_lat) * _KM_PER_DEGREE


@inlined
def flat_km_squared(lat: float, lon: float, other_lat: float, other_lon: float) -> float:
    """The square of a short distance, with no trigonometry. It errs on the long side."""
    scale: float = _COSINES[unsigned(int(min(abs(lat), abs(other_lat), 90.0)))]
    north = lat - other_lat
    east = wrapped(lon - other_lon) * scale
    return (north * north + east * east) * (_KM_PER_DEGREE * _KM_PER_DEGREE)


def set_range_shortcut(rules: Rules) -> None:
    """Prepares a test of the range that needs no trigonometry, and that most fixes pass.

    It measures on a flat map, whose scale errs on the long side everywhere in range.
    """
    degrees = rules["max_range_km"] / _KM_PER_DEGREE
    rules["east_scale"] = math.cos(math.radians(max(0, abs(rules["lat"]) - degrees)))
    rules["surely_in_range"] = degrees**2 if rules["has_reference"] else math.inf


@inlined
def in_range(lat: float, lon: float, rules: Rules) -> bool:
    north = lat - rules["lat"]
    east = (lon - rules["lon"]) * rules["east_scale"]
    if north * north + east * east < rules["surely_in_range"]:
        return True
    return bool(great_circle_km(lat, lon, rules["lat"], rules["lon"]) <= rules["max_range_km"])


@inlined
def has_fix(aircraft: Aircraft, time: int) -> bool:
    return within(time - aircraft["fix_time"], FIX_LIFE - 1)


@inlined
def is_out_of_reach(aircraft: Aircraft, time: int, lat: float, lon: float) -> bool:
    """Whether the aircraft cannot have flown there since its fix."""
    reach = SLACK_KM + MAX_KM_PER_MICROSECOND * abs(time - aircraft["fix_time"])
    return flat_km_squared(lat, lon, aircraft["lat"], aircraft["lon"]) > reach * reach


@inlined
def accept(aircraft: Aircraft, time: int, lat: float, lon: float, rules: Rules) -> None:
    """Makes a position the aircraft's fix."""
    aircraft["lat"] = lat
    aircraft["lon"] = lon
    aircraft["fix_time"] = time
    row = int((lat + 90) * rules["cells_per_degree"])
    column = int((lon + 180) * rules["cells_per_degree"])
    aircraft["cell"] = (row << CELL_COLUMN_BITS) | column


@inlined
def _is_on_surface(field: int) -> bool:
    return me.is_surface(me.bits(field, me.TYPE_CODE))


@inlined
def _remember(aircraft: Aircraft, field: int, time: int) -> None:
    """Keeps a report as the partner of later ones."""
    odd = me.bits(field, me.CPR_ODD)
    aircraft["pair"][odd] = field
    aircraft["pair_time"][odd] = time


@inlined
def _partner(aircraft: Aircraft, field: int, time: int) -> int:
    """The report of the other grid that pairs with this one, or `_NO_PARTNER`."""
    other_grid = 1 - me.bits(field, me.CPR_ODD)
    other: int = aircraft["pair"][other_grid]
    is_recent = within(time - aircraft["pair_time"][other_grid], PAIR_WINDOW)
    if is_recent and _is_on_surface(other) == _is_on_surface(field):
        return other
    return _NO_PARTNER


@inlined
def _follow(aircraft: Aircraft, field: int, time: int, rules: Rules) -> tuple[float, float]:
    """Decodes a report against the aircraft's own fix. Gives `_NOWHERE` if it is rejected."""
    lat, lon = decode_near(field, aircraft["lat"], aircraft["lon"])
    if is_out_of_reach(aircraft, time, lat, lon) or not in_range(lat, lon, rules):
        aircraft["doubt"] += 1
        return _NOWHERE
    # A wrong fix still agrees with reports of its own grid, so only the other grid bears it out.
    changes_grid = me.bits(field, me.CPR_ODD) != aircraft["fix_odd"]
    aircraft["doubt"] = 0 if changes_grid else aircraft["doubt"]
    return lat, lon


@inlined
def _acquire(
    aircraft: Aircraft, field: int, partner: int, time: int, rules: Rules, totals: Totals
) -> tuple[float, float, bool]:
    """A first place, and whether it is out of range.

    A fix from a lone surface report stays in doubt until a pair bears it out.
    """
    surface = _is_on_surface(field)
    near_lat = rules["lat"]
    near_lon = rules["lon"]
    if has_fix(aircraft, time):
        near_lat = aircraft["lat"]
        near_lon = aircraft["lon"]
    elif surface and not rules["has_reference"]:
        return math.nan, math.nan, False
    aircraft["doubt"] = MAX_DOUBT
    if partner == _NO_PARTNER:
        lat, lon = decode_near(field, near_lat, near_lon) if surface else _NOWHERE
        return lat, lon, False
    lat, lon = decode_pair(field, partner, near_lat, near_lon)
    if math.isnan(lat):
        return lat, lon, False
    if in_range(lat, lon, rules):
        aircraft["doubt"] = 0
        return lat, lon, False
    aircraft["fix_time"] = NEVER
    if not surface:
        note_far(lat, lon, totals)
    return lat, lon, True


@inlined
def note_far(lat: float, lon: float, totals: Totals) -> None:
    totals["far_fixes"] += 1
    totals["far_lat"] = lat
    totals["far_lon"] = lon


@inlined
def _check_reference(field: int, partner: int, rules: Rules, totals: Totals) -> None:
    """Decodes a pair, to notice a wrong reference. Decoding against it places any traffic near."""
    if partner != _NO_PARTNER and not _is_on_surface(field):
        lat, lon = decode_pair(field, partner, rules["lat"], rules["lon"])
        if in_range(lat, lon, rules):
            totals["fixes"] += 1
        elif not math.isnan(lat):
            note_far(lat, lon, totals)


@inlined
def locate(
    aircraft: Aircraft, message: Message, rules: Rules, totals: Totals
) -> tuple[int, float, float]:
    """Takes a report that holds a position. Returns a `Located`, and the place that it claims.

    The place is NaN where its zone is a guess: if the report is rejected against the aircraft's
    fix, or is a lone one from the surface.
    """
    field = message["me"]
    time = message["time"]
    timed = message["flags"] & UNTIMED == 0
    near_reference = rules["has_reference"] and message["flags"] & ELSEWHERE == 0
    if (rules["legacy"] and rules["has_reference"]) or (near_reference and not timed):
        lat, lon = decode_near(field, rules["lat"], rules["lon"])
        if timed and totals["fixes"] + totals["far_fixes"] < REFERENCE_CHECKS:
            _remember(aircraft, field, time)
            _check_reference(field, _partner(aircraft, field, time), rules, totals)
    elif not timed:
        return Located.UNKNOWN.value, math.nan, math.nan
    else:
        _remember(aircraft, field, time)
        if has_fix(aircraft, time) and aircraft["doubt"] < MAX_DOUBT:
            lat, lon = _follow(aircraft, field, time, rules)
            if math.isnan(lat):
                return Located.REJECTED.value, lat, lon
        else:
            partner = _partner(aircraft, field, time)
            if partner == _NO_PARTNER and not near_reference and not has_fix(aircraft, time):
                return Located.UNKNOWN.value, math.nan, math.nan
            lat, lon, is_far = _acquire(aircraft, field, partner, time, rules, totals)
            if is_far:
                return Located.REJECTED.value, lat, lon
        if not math.isnan(lat):
            totals["fixes"] += 1
    if math.isnan(lat) or abs(lat) > 90:
        return Located.UNKNOWN.value, math.nan, math.nan
    accept(aircraft, time, lat, lon, rules)
    aircraft["fix_odd"] = me.bits(field, me.CPR_ODD)
    if aircraft["doubt"] >= MAX_DOUBT:
        return Located.FIX.value, math.nan, math.nan
    return Located.FIX.value, lat, lon
