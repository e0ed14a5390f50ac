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
from adsbtui.tracking.checks.evidence import FAILURES, LONG_AGO, Evidence
from adsbtui.tracking.checks.horizon import Site
from adsbtui.tracking.records import Aircraft, Rules

_FAILURES_WITHIN = MINUTE


@inlined
def _count_failure(evidence: Evidence, aircraft: Aircraft, time: int, fails: int) -> int:
    """Takes a failing message, and returns the bits of its condition that say so."""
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
    if recent == FAILURES:
        aircraft["implausible_time"] = time
        aircraft["last_fails"] = recent_fails
        packed |= placed(1, condition.IMPLAUSIBLE)
    return packed


@inlined
def _check_motion(
    evidence: Evidence, message: Message, lat: float, lon: float, rules: Rules
) -> int:
    """Takes a place, and returns which of `jump` and `velocity` it fails."""
    field = message["me"]
    time = message["time"]
    if not course.continues(evidence, time, lat, lon):
        evidence["turns"] = 0
        evidence["anchor_time"] = LONG_AGO
        jump.begin_track(evidence, time, lat, lon, rules)
    elif course.take_turn(evidence, field):
        jump.confirm_track(evidence, field)
    fails = 0
    if course.is_borne_out(evidence):
        if jump.fails(evidence):
            fails |= JUMP
        if velocity.fails(evidence, message, lat, lon, rules):
            fails |= VELOCITY
    course.note_place(evidence, field, time, lat, lon)
    return fails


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
        fails |= _check_motion(evidence, message, lat, lon, rules)
        feet = horizon.highest_feet(field)
        if site["is_known"] and feet != NO_ALTITUDE and message["flags"] & ELSEWHERE == 0:
            if not horizon.is_beyond(site, lat, lon, feet, rules):
                packed = placed(1, condition.HORIZON_CHECKED)
            elif course.is_borne_out(evidence):
                packed = placed(1, condition.HORIZON_CHECKED)
                fails |= HORIZON
    if fails != 0:
        packed |= _count_failure(evidence, aircraft, time, fails)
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
    velocity.note_velocity(evidence, field, time)
    if speed.velocity_fails(evidence, aircraft, time, rules):
        return _count_failure(evidence, aircraft, time, SPEED)
    return 0
