"""From the tracker's records to what the operator reads."""

from functools import partial
from typing import Any

from adsbtui.basics.geo import KM_PER_NM, Point, distance_km
from adsbtui.basics.times import SECOND
from adsbtui.live.plane import Motion, Plane, Reading
from adsbtui.modes import decoded, me
from adsbtui.modes.frame import dbfs
from adsbtui.quality.tables import CONFIRMING_REPORTS
from adsbtui.quality.words import exists
from adsbtui.tracking import condition
from adsbtui.tracking.claims import position_claims
from adsbtui.tracking.records import (
    FIX_LIFE,
    NEVER,
    NOT_HEARD,
    UNANNOUNCED,
    VALUE_LIFE,
    address_text,
)

# Each indicator, and the field that says when it was last heard.
_HEARD_AT = {
    "nac_p": "nac_p_time",
    "sil": "nac_p_time",
    "nic_baro": "nac_p_time",
    "sda": "sda_time",
    "nac_v": "nac_v_time",
    "gva": "status_time",
}
_ABSENT, _UNHEARD = Reading("absent"), Reading("unheard")
# What is said of a frame, by pyModeS's names.
_WORDS = {
    "callsign": "{}",
    "altitude": "{} ft",
    "groundspeed": "{:.0f} kt",
    "airspeed": "{:.0f} kt airspeed",
    "track": "track {:.0f}",
    "vertical_rate": "{:+} ft/min",
    "selected_altitude": "to {} ft",
    "squawk": "squawk {}",
    "version": "version {}",
    "nac_p": "NACp {}",
    "nac_v": "NACv {}",
    "sil": "SIL {}",
}
_KINDS = {
    0: "no position",
    me.VELOCITY: "velocity",
    me.EMERGENCY: "emergency state",
    me.TARGET_STATE: "target state",
    me.STATUS: "status",
}


def _reading(value: int, age: int) -> Reading:
    return (
        _UNHEARD
        if value == NOT_HEARD
        else Reading("fresh" if age <= VALUE_LIFE else "stale", value)
    )


def _motion(aircraft: dict[str, Any], now: int, reference: Point | None) -> Motion:
    position = aircraft["position"]
    point = (
        Point(aircraft["lat"], aircraft["lon"]) if now - aircraft["fix_time"] < FIX_LIFE else None
    )
    return Motion(
        on_surface=me.is_surface(me.bits(position, me.TYPE_CODE)),
        altitude_ft=decoded.altitude(position),
        speed_kt=decoded.speed(position, aircraft["velocity"]),
        squawk=decoded.squawk(aircraft["emergency"]),
        position=point if now - aircraft["fix_time"] <= VALUE_LIFE else None,
        range_nm=distance_km(point, reference) / KM_PER_NM if point and reference else None,
    )


def plane_of(
    aircraft: dict[str, Any], now: int, reference: Point | None, rate: float, receiver: str
) -> Plane:
    announced = aircraft["version"] != UNANNOUNCED
    version, confirmed = (
        aircraft["version"] * announced,
        announced or aircraft["reports"] >= CONFIRMING_REPORTS,
    )
    position, position_age = aircraft["position"], now - aircraft["position_time"]
    packed = position_claims(aircraft, position, now) | me.placed(version, condition.VERSION)
    claims = condition.unpack(packed, "standard").claims
    integrity = None if aircraft["position_time"] == NEVER else claims.integrity
    readings = {
        name: _reading(aircraft[name], now - aircraft[heard])
        if exists(name, version)
        else _ABSENT
        if confirmed
        else _UNHEARD
        for name, heard in _HEARD_AT.items()
    }
    readings["nic" if version else "nuc_p"] = _reading(
        integrity.level if integrity else NOT_HEARD, position_age
    )
    return Plane(
        address=address_text(aircraft["address"]),
        callsign=decoded.callsign(aircraft["identification"]),
        version=version,
        confirmed=confirmed,
        claims=claims if position_age <= VALUE_LIFE else claims._replace(integrity=None),
        integrity=integrity,
        readings=readings,
        decode_motion=partial(_motion, aircraft, now, reference),
        signal_dbfs=dbfs(aircraft["signal"]) if aircraft["signal"] > 0 else None,
        rate=rate,
        receiver=receiver,
        age_s=max(now - aircraft["heard"], 0) / SECOND,
    )


def frame_words(data: bytes) -> str:
    type_code = data[4] >> 3
    kind = (
        "surface position"
        if me.is_surface(type_code)
        else "identification"
        if type_code <= 4
        else "position"
    )
    values = decoded.decode_frame(data)
    fields = [
        words.format(values[name]) for name, words in _WORDS.items() if values.get(name) is not None
    ]
    fields += [("even", "odd")[values["cpr_format"]]] if "cpr_format" in values else []
    return f"TC{type_code} {_KINDS.get(type_code, kind)}: {', '.join(fields)}".removesuffix(": ")
