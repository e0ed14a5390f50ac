"""From the tracker's record of an aircraft to the `Plane` that the operator reads."""

from functools import partial

from adsbtui.basics.geo import KM_PER_NM, Point, distance_km
from adsbtui.basics.times import SECOND
from adsbtui.live.plane import Implausibility, Motion, Plane, Reading
from adsbtui.modes import decoded, me
from adsbtui.modes.frame import dbfs
from adsbtui.quality.indicators import exists, level_key
from adsbtui.tracking import current
from adsbtui.tracking.checks import names_of
from adsbtui.tracking.claims import is_fresh
from adsbtui.tracking.locate import has_fix
from adsbtui.tracking.records import HEARD_AT, NEVER, Aircraft, address_text

_ABSENT = Reading("absent")
_UNHEARD = Reading("unheard")


def _reading(value: int, heard: int, now: int) -> Reading:
    return Reading("fresh" if is_fresh(heard, now) else "stale", value)


def _readings(aircraft: Aircraft, now: int) -> dict[str, Reading]:
    """The indicators that come in other messages than position reports."""
    version = current.version_of(aircraft)
    # Until the version is confirmed, the aircraft may yet turn out to have any indicator.
    not_in_version = _ABSENT if current.is_confirmed(aircraft) else _UNHEARD
    readings = {}
    for key in HEARD_AT:
        if not exists(key, version):
            readings[key] = not_in_version
        elif latest := current.last_heard(aircraft, key):
            value, heard = latest
            readings[key] = _reading(value, heard, now)
        else:
            readings[key] = _UNHEARD
    return readings


def _motion(aircraft: Aircraft, fix: Point | None, reference: Point | None) -> Motion:
    range_nm = None
    if fix and reference:
        range_nm = distance_km(fix, reference) / KM_PER_NM
    report = aircraft["position"]
    return Motion(
        on_surface=me.is_surface(me.bits(report, me.TYPE_CODE)),
        altitude_ft=decoded.altitude(report),
        speed_kt=decoded.speed(report, aircraft["velocity"]),
        squawk=decoded.squawk(aircraft["emergency"]),
        range_nm=range_nm,
    )


def _implausibility(aircraft: Aircraft, now: int) -> Implausibility | None:
    if aircraft["implausible_time"] == NEVER:
        return None
    age_s = max(now - aircraft["implausible_time"], 0) / SECOND
    return Implausibility(tuple(names_of(aircraft["last_fails"])), age_s)


def plane_of(
    aircraft: Aircraft, now: int, reference: Point | None, rate: float, receiver: str
) -> Plane:
    """An aircraft as it is shown at `now`. `rate` is in messages a second."""
    claims = current.claims_at(aircraft, now)
    integrity = claims.integrity
    level = _UNHEARD
    if integrity is not None:
        level = _reading(integrity.level, aircraft["position_time"], now)
    if level.state == "stale":
        # An old report is still shown, but no verdict rests on it.
        claims = claims._replace(integrity=None)
    fix = Point(aircraft["lat"], aircraft["lon"]) if has_fix(aircraft, now) else None
    reports_no_position = me.bits(aircraft["position"], me.TYPE_CODE) == 0
    return Plane(
        address=address_text(aircraft["address"]),
        callsign=decoded.callsign(aircraft["identification"]),
        version=claims.version,
        confirmed=current.is_confirmed(aircraft),
        claims=claims,
        integrity=integrity,
        readings=_readings(aircraft, now) | {level_key(claims.version): level},
        position=fix if is_fresh(aircraft["fix_time"], now) else None,
        lost_at=fix if reports_no_position else None,
        decode_motion=partial(_motion, aircraft, fix, reference),
        signal_dbfs=dbfs(aircraft["signal"]) if aircraft["signal"] > 0 else None,
        rate=rate,
        receiver=receiver,
        age_s=max(now - aircraft["heard"], 0) / SECOND,
        implausibility=_implausibility(aircraft, now),
    )
