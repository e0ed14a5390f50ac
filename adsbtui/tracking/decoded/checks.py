"""Runs the plausibility checks on a decoded report."""

import math

from adsbtui.basics.jit import inlined
from adsbtui.formats import reports
from adsbtui.formats.messages import Message
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.me import bits
from adsbtui.tracking.checks import SPEED, speed, velocity
from adsbtui.tracking.checks.course import Sighting
from adsbtui.tracking.checks.evidence import Evidence
from adsbtui.tracking.checks.horizon import Site
from adsbtui.tracking.checks.run import check_place, count_failure
from adsbtui.tracking.records import Aircraft, Rules

_FAILURES = 3
"""Fewer than for frames, since reports are seconds apart. One bad report makes at most two fail."""


@inlined
def _sighting(evidence: Evidence, report: Message) -> Sighting:
    quality = int(report["parity"])
    lat, lon = reports.position_of(report)
    return Sighting(
        time=report["time"],
        receiver=report["receiver"],
        lat=lat,
        lon=lon,
        # There are no grids here, so every report that continues a track helps to bear it out.
        odd=1 - evidence["odd"],
        no_integrity=bits(quality, reports.LEVEL) == 0,
        on_surface=reports.is_on_ground(report),
    )


@inlined
def _speed_fails(evidence: Evidence, aircraft: Aircraft, details: Message, rules: Rules) -> bool:
    time = details["time"]
    knots, track = reports.vector_of(details)
    east_kt = knots * math.sin(math.radians(track))
    north_kt = knots * math.cos(math.radians(track))
    speed.note_pause(evidence, time)
    velocity.note_velocity(evidence, east_kt, north_kt, time)
    return speed.velocity_fails(evidence, aircraft, time, rules)


@inlined
def check_report(
    evidence: Evidence,
    aircraft: Aircraft,
    report: Message,
    details: Message,
    site: Site,
    rules: Rules,
) -> int:
    """Returns the checks' part of the report's condition."""
    time = report["time"]
    is_airborne = not reports.is_on_ground(report)
    altitude = reports.altitude_of(report)
    if is_airborne and altitude != NO_ALTITUDE:
        speed.note_altitude(evidence, aircraft, altitude, time, rules)
    if not reports.has_position(report):
        # Without GNSS only bad frames have a speed, and a station may repeat one for many reports.
        evidence["bad_speeds"] = 0
        return 0
    fails = 0
    has_vector = bits(int(details["parity"]), reports.HAS_VECTOR) != 0
    if is_airborne and has_vector and _speed_fails(evidence, aircraft, details, rules):
        fails = SPEED
    seen = _sighting(evidence, report)
    place_fails, packed = check_place(evidence, report, seen, altitude, site, rules)
    fails |= place_fails
    if fails != 0:
        packed |= count_failure(evidence, aircraft, time, fails, _FAILURES)
    return packed
