"""`speed`: a ground speed is too low to stay at its altitude, or too high for a subsonic aircraft.

A speed is too low only after two high altitudes in a row, and position reports fail only after two
bad speeds in a row. So one bad frame of either kind fails at most itself.
"""

from adsbtui.basics.jit import inlined, within
from adsbtui.basics.times import SECOND
from adsbtui.modes import me
from adsbtui.tracking.checks.evidence import Evidence
from adsbtui.tracking.records import FIX_LIFE, VALUE_LIFE, Aircraft, Rules

_IN_A_ROW = 2
_SPEED_LIFE = 5 * SECOND
_SPEEDS_WITHOUT_CATEGORY = 60
"""A balloon is slow before it says what it is. It sends its category once in ten velocities."""
_STEADY_PAUSE = 7 * SECOND
"""That many speeds count only if they come this often, so that they fit into ten minutes."""

# An emitter category is the type code of an identification, and its next three bits.
_CATEGORY = (1, 8)
_SET_A = 4 << 3
_SET_B = 3 << 3
_LIGHT = _SET_A | 1
_SMALL = _SET_A | 2
_HIGH_PERFORMANCE = _SET_A | 6
_ROTORCRAFT = _SET_A | 7
_GLIDER = _SET_B | 1
_SPACE_VEHICLE = _SET_B | 7


@inlined
def note_category(evidence: Evidence, field: int, time: int) -> None:
    """Takes any message. Set B holds gliders, balloons, parachutists, ultralights and drones."""
    category = me.bits(field, _CATEGORY)
    if category == _ROTORCRAFT or _GLIDER <= category <= _SPACE_VEHICLE:
        evidence["slow_kind_time"] = time


@inlined
def note_altitude(
    evidence: Evidence, aircraft: Aircraft, feet: int, time: int, rules: Rules
) -> None:
    category = me.bits(aircraft["identification"], _CATEGORY)
    is_small = (category == _LIGHT) | (category == _SMALL)
    limit = rules["small_slow_above_ft"] if is_small else rules["slow_above_ft"]
    if feet <= limit:
        evidence["high_altitudes"] = 0
        return
    if not within(time - evidence["high_time"], VALUE_LIFE):
        evidence["high_altitudes"] = 0
    evidence["high_altitudes"] = min(evidence["high_altitudes"] + 1, _IN_A_ROW)
    evidence["high_time"] = time


@inlined
def note_pause(evidence: Evidence, time: int) -> None:
    """Takes the time of a ground velocity, before that is noted in the evidence."""
    pause = time - evidence["velocity_time"]
    if not within(pause, VALUE_LIFE):
        evidence["bad_speeds"] = 0
    elif not within(pause, _STEADY_PAUSE):
        evidence["bad_speeds"] = min(evidence["bad_speeds"], 1)


@inlined
def _knots_squared(evidence: Evidence) -> float:
    return evidence["east_kt"] * evidence["east_kt"] + evidence["north_kt"] * evidence["north_kt"]


@inlined
def _is_out_of_bounds(evidence: Evidence, aircraft: Aircraft, time: int, rules: Rules) -> bool:
    squared = _knots_squared(evidence)
    if squared < rules["slow_kt_squared"]:
        return (
            evidence["high_altitudes"] == _IN_A_ROW
            and within(time - aircraft["altitude_time"], VALUE_LIFE)
            and not within(time - evidence["slow_kind_time"], FIX_LIFE - 1)
        )
    if squared > rules["fast_kt_squared"]:
        category = me.bits(aircraft["identification"], _CATEGORY)
        is_fast_kind = (category == _HIGH_PERFORMANCE) | (category == _SPACE_VEHICLE)
        is_supersonic = me.bits(aircraft["velocity"], me.SUBTYPE) == me.SUPERSONIC_GROUND_VELOCITY
        return not (is_supersonic or is_fast_kind)
    return False


@inlined
def _may_yet_be_exempt(evidence: Evidence, aircraft: Aircraft, rules: Rules) -> bool:
    """Whether it is slow, and has not had the time to say what kind of aircraft it is."""
    return (
        aircraft["identification"] == 0
        and evidence["bad_speeds"] < _SPEEDS_WITHOUT_CATEGORY
        and _knots_squared(evidence) < rules["slow_kt_squared"]
    )


@inlined
def velocity_fails(evidence: Evidence, aircraft: Aircraft, time: int, rules: Rules) -> bool:
    """Judges the ground velocity that was just noted in the evidence."""
    if not _is_out_of_bounds(evidence, aircraft, time, rules):
        evidence["bad_speeds"] = 0
        return False
    evidence["bad_speeds"] = min(evidence["bad_speeds"] + 1, _SPEEDS_WITHOUT_CATEGORY)
    return not _may_yet_be_exempt(evidence, aircraft, rules)


@inlined
def position_fails(evidence: Evidence, aircraft: Aircraft, time: int, rules: Rules) -> bool:
    return (
        evidence["bad_speeds"] >= _IN_A_ROW
        and within(time - evidence["velocity_time"], _SPEED_LIFE)
        and _is_out_of_bounds(evidence, aircraft, time, rules)
        and not _may_yet_be_exempt(evidence, aircraft, rules)
    )
