"""`velocity`: an aircraft's places do not move as its own velocities say.

From one place, the *anchor*, the reported velocities are added up, so that turns do no harm. Every
two seconds the sum is compared with the place that is claimed. A single step would be too short:
in half a second, even a frozen position is wrong by less than an error in the times explains.

The anchor is renewed every twelve seconds, and after each failure. So one bad position fails at
most two reports: itself, and the one that is measured from it. Both periods go by the clock, so
that they do not depend on when tracking began.
"""

from adsbtui.basics.geo import KM_PER_NM
from adsbtui.basics.jit import inlined, within
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.modes import me
from adsbtui.tracking.checks.course import Sighting
from adsbtui.tracking.checks.evidence import LONG_AGO, Evidence
from adsbtui.tracking.locate import offset_km
from adsbtui.tracking.records import Rules

_COMPARE_EVERY = 2 * SECOND
_ANCHOR_EVERY = 12 * SECOND
_VELOCITY_LIFE = 5 * SECOND
_ANCHOR_LIFE = 20 * SECOND
_METRES_PER_KM = 1000
_METRES_PER_KNOT_MICROSECOND = KM_PER_NM * _METRES_PER_KM / HOUR
_SUPERSONIC_STEP_KT = 4


@inlined
def has_ground_velocity(field: int) -> bool:
    """The other subtypes give an airspeed, and a component of 0 is unknown."""
    return bool(
        me.bits(field, me.SUBTYPE) <= me.SUPERSONIC_GROUND_VELOCITY
        and me.bits(field, me.EAST_SPEED) != 0
        and me.bits(field, me.NORTH_SPEED) != 0
    )


@inlined
def _knots(field: int, speed: me.Field, reverse: me.Field) -> int:
    knots: int = me.bits(field, speed) - 1
    if me.bits(field, me.SUBTYPE) == me.SUPERSONIC_GROUND_VELOCITY:
        knots *= _SUPERSONIC_STEP_KT
    return -knots if me.bits(field, reverse) else knots


@inlined
def ground_velocity(field: int) -> tuple[int, int]:
    """The knots east and north, of a message that has a ground velocity."""
    return _knots(field, me.EAST_SPEED, me.WESTWARD), _knots(field, me.NORTH_SPEED, me.SOUTHWARD)


@inlined
def note_velocity(evidence: Evidence, east_kt: float, north_kt: float, time: int) -> None:
    elapsed = time - evidence["velocity_time"]
    if within(elapsed, _VELOCITY_LIFE):
        metres_per_knot = elapsed * _METRES_PER_KNOT_MICROSECOND
        evidence["flown_east"] += evidence["east_kt"] * metres_per_knot
        evidence["flown_north"] += evidence["north_kt"] * metres_per_knot
    else:
        evidence["anchor_time"] = LONG_AGO
    evidence["velocity_time"] = time
    evidence["east_kt"] = east_kt
    evidence["north_kt"] = north_kt


@inlined
def _set_anchor(evidence: Evidence, seen: Sighting) -> None:
    time = seen.time
    evidence["anchor_time"] = time
    evidence["anchor_lat"] = seen.lat
    evidence["anchor_lon"] = seen.lon
    evidence["anchor_pause"] = abs(time - evidence["time"])
    evidence["anchor_receiver"] = seen.receiver
    # The sum runs from the last velocity, and what was flown before this place is no part of it.
    metres_per_knot = (evidence["velocity_time"] - time) * _METRES_PER_KNOT_MICROSECOND
    evidence["flown_east"] = evidence["east_kt"] * metres_per_knot
    evidence["flown_north"] = evidence["north_kt"] * metres_per_knot


@inlined
def _is_astray(evidence: Evidence, time: int, lat: float, lon: float, rules: Rules) -> bool:
    east_rate = evidence["east_kt"] * _METRES_PER_KNOT_MICROSECOND
    north_rate = evidence["north_kt"] * _METRES_PER_KNOT_MICROSECOND
    elapsed = time - evidence["velocity_time"]
    east_km, north_km = offset_km(lat, lon, evidence["anchor_lat"], evidence["anchor_lon"])
    east = east_km * _METRES_PER_KM - evidence["flown_east"] - east_rate * elapsed
    north = north_km * _METRES_PER_KM - evidence["flown_north"] - north_rate * elapsed
    if east * east + north * north <= rules["velocity_m_squared"]:
        return False
    rate_squared = east_rate * east_rate + north_rate * north_rate
    if rate_squared == 0:
        return True
    # Wrong times move a place along the track. A report that was held up on its way is stamped
    # late, but by no more than the pause before it.
    ahead = (east * east_rate + north * north_rate) / rate_squared
    most_ahead = rules["timing"] + evidence["anchor_pause"]
    most_behind = rules["timing"] + abs(time - evidence["time"])
    excused = min(max(ahead, -most_behind), most_ahead)
    east -= east_rate * excused
    north -= north_rate * excused
    return east * east + north * north > rules["velocity_m_squared"]


@inlined
def fails(evidence: Evidence, seen: Sighting, rules: Rules) -> bool:
    """Takes each place of a track that is borne out, before it is noted as the last one."""
    time = seen.time
    if time // _COMPARE_EVERY <= evidence["time"] // _COMPARE_EVERY:
        return False
    if seen.on_surface or not within(time - evidence["velocity_time"], _VELOCITY_LIFE):
        return False
    if not within(time - evidence["anchor_time"], _ANCHOR_LIFE):
        _set_anchor(evidence, seen)
        return False
    # Two receivers' stamps can differ by any amount.
    if seen.receiver != evidence["anchor_receiver"]:
        return False
    is_astray = _is_astray(evidence, time, seen.lat, seen.lon, rules)
    if is_astray or time // _ANCHOR_EVERY != evidence["anchor_time"] // _ANCHOR_EVERY:
        _set_anchor(evidence, seen)
    return is_astray
