"""Runs the checks on a message, and gives their part of its condition."""

import math

from adsbtui.basics.jit import inlined, within
from adsbtui.basics.times import MINUTE
from adsbtui.formats.messages import ELSEWHERE, Message
from adsbtui.modes import me
from adsbtui.modes.altitude import NO_ALTITUDE, pressure_altitude
from adsbtui.modes.me import placed
from adsbtui.tracking import condition
from adsbtui.tracking.checks import (
    HORIZON,
    JUMP,
    SPEED,
    VELOCITY,
    course,
    horizon,
    jump,
    speed,
    velocity,
)
from adsbtui.tracking.checks.course import Sighting
from adsbtui.tracking.checks.evidence import FAILURES, LONG_AGO, Evidence
from adsbtui.tracking.checks.horizon import Site
from adsbtui.tracking.records import Aircraft, Rules

_FAILURES_WITHIN = MINUTE


@inlined
def count_failure(
    evidence: Evidence, aircraft: Aircraft, time: int, fails: int, enough: int
) -> int:
    """Takes a failing message, and returns the bits of its condition that say so.

    `enough` failures within a minute make the aircraft implausible. It is at most `FAILURES`.
    """
    times = evidence["failure_times"]
    failures = evidence["failures"]
    recent = 1
    recent_fails = fails
    for index in range(FAILURES - 1):
        if within(time - times[index], _FAILURES_WITHIN):
            recent += 1
            recent_fails |= failures[index]
    for index in range(FAILURES - 2, 0, -1):
        times[index] = times[index - 1]
        failures[index] = failures[index - 1]
    times[0] = time
    failures[0] = fails
    packed: int = placed(fails, condition.FAILS)
    if recent >= enough:
        aircraft["implausible_time"] = time
        aircraft["last_fails"] = recent_fails
        packed |= placed(1, condition.IMPLAUSIBLE)
    return packed


@inlined
def _check_motion(evidence: Evidence, seen: Sighting, rules: Rules) -> int:
    """Returns which of `jump` and `velocity` a place fails."""
    if not course.continues(evidence, seen.time, seen.lat, seen.lon):
        evidence["turns"] = 0
        evidence["anchor_time"] = LONG_AGO
        jump.begin_track(evidence, seen.time, seen.lat, seen.lon, rules)
    elif course.take_turn(evidence, seen):
        jump.confirm_track(evidence, seen)
    fails = 0
    if course.is_borne_out(evidence):
        if jump.fails(evidence):
            fails |= JUMP
        if velocity.fails(evidence, seen, rules):
            fails |= VELOCITY
    course.note_place(evidence, seen)
    return fails


@inlined
def check_place(
    evidence: Evidence, message: Message, seen: Sighting, altitude: int, site: Site, rules: Rules
) -> tuple[int, int]:
    """Returns the checks that a place fails, and `HORIZON_CHECKED` as part of a condition."""
    fails = _check_motion(evidence, seen, rules)
    feet = horizon.HIGHEST_AIRFIELD_FT if seen.on_surface else altitude
    checked = 0
    if site["is_known"] and feet != NO_ALTITUDE and message["flags"] & ELSEWHERE == 0:
        if not horizon.is_beyond(site, seen.lat, seen.lon, feet, rules):
            checked = 1
        elif course.is_borne_out(evidence):
            checked = 1
            fails |= HORIZON
    return fails, placed(checked, condition.HORIZON_CHECKED)


@inlined
def _sighting(message: Message, lat: float, lon: float) -> Sighting:
    type_code = me.bits(message["me"], me.TYPE_CODE)
    return Sighting(
        time=message["time"],
        receiver=message["receiver"],
        lat=lat,
        lon=lon,
        odd=me.bits(message["me"], me.CPR_ODD),
        no_integrity=(type_code == 8) | (type_code == 18) | (type_code == 22),
        on_surface=me.is_surface(type_code),
    )


@inlined
def check_position(
    evidence: Evidence,
    aircraft: Aircraft,
    message: Message,
    lat: float,
    lon: float,
    site: Site,
    rules: Rules,
) -> int:
    """Takes a position report and the place that it claims, which is NaN if it is not known."""
    field = message["me"]
    time = message["time"]
    packed = 0
    fails = 0
    altitude = pressure_altitude(field)
    if altitude != NO_ALTITUDE:
        speed.note_altitude(evidence, aircraft, altitude, time, rules)
    if speed.position_fails(evidence, aircraft, time, rules) and me.has_coordinates(field):
        fails |= SPEED
    if not math.isnan(lat):
        seen = _sighting(message, lat, lon)
        place_fails, packed = check_place(evidence, message, seen, altitude, site, rules)
        fails |= place_fails
    if fails != 0:
        packed |= count_failure(evidence, aircraft, time, fails, FAILURES)
    return packed


@inlined
def check_velocity(evidence: Evidence, aircraft: Aircraft, message: Message, rules: Rules) -> int:
    """Takes an airborne velocity message."""
    field = message["me"]
    time = message["time"]
    if not velocity.has_ground_velocity(field):
        # Without GNSS only bad frames have a speed, and two that are minutes apart are no run.
        evidence["bad_speeds"] = 0
        return 0
    speed.note_pause(evidence, time)
    east_kt, north_kt = velocity.ground_velocity(field)
    velocity.note_velocity(evidence, east_kt, north_kt, time)
    if speed.velocity_fails(evidence, aircraft, time, rules):
        return count_failure(evidence, aircraft, time, SPEED, FAILURES)
    return 0
