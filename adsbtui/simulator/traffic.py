"""The messages that flights send. Any way of cutting time into pieces gives the same messages."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from adsbtui.basics.geo import EARTH_RADIUS_KM, KM_PER_NM, Point
from adsbtui.basics.jit import Array
from adsbtui.basics.records import join, select
from adsbtui.basics.times import SECOND
from adsbtui.formats.messages import HAS_SIGNAL, MESSAGE
from adsbtui.modes import cpr, me
from adsbtui.modes.frame import LONG_BYTES, PARITY_TABLES
from adsbtui.modes.me import placed
from adsbtui.simulator.schedule import RANGE_KM, Schedule

REAL_PERIODS = {
    "position": 0.5,
    "velocity": 0.5,
    "status": 2.5,
    "target": 1.25,
    "identification": 5,
    "squawk": 5,
}
"""Seconds between an aircraft's messages of each kind."""

_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
_TAXI_SHARE, _CLIMB_FT_PER_S = 0.03, 40
_LOST_WITHIN, _DEGRADED_TYPE_CODE = 0.85, 18
_PARITY = np.array(PARITY_TABLES, np.uint32)
_EAST_SIGN, _EAST_KNOTS, _NORTH_SIGN, _NORTH_KNOTS = (14, 14), (15, 24), (25, 25), (26, 35)
_MOVEMENT, _TAXIING = (6, 12), 37
_SQUAWK, _SQUAWK_1000 = (12, 24), 0b0100000000000


class Jamming(NamedTuple):
    """Aircraft in the air within this circle lose their position, or near its edge only their integrity."""

    since: int
    until: int
    east_km: float
    north_km: float
    radius_km: float


@dataclass(frozen=True)
class _Moments:
    """One kind's messages to be, each with its flight and its state."""

    flight: Array
    number: Array
    time: Array
    east: Array
    north: Array
    taxiing: Array
    jammed: Array
    lost: Array
    """Jammed so badly that it has no position."""

    def claim(self, name: str) -> Array:
        """What the equipment says of itself, or 0 while it is jammed."""
        values: Array = self.flight["equipment"][name] * ~self.jammed
        return values


def _noise(*keys: Array | int) -> Array:
    """A number in [0, 1) that depends only on the keys."""
    mixed = np.zeros(1, np.uint64)
    for key in keys:
        mixed = (mixed ^ np.asarray(key).astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    return (mixed >> np.uint64(11)) / float(1 << 53)


def encode_position(lat: Array, lon: Array, odd: Array, surface: Array) -> Array:
    """The CPR bits of an ME field."""
    span = np.where(surface, cpr.SURFACE_SPAN, cpr.AIRBORNE_SPAN)
    height = span / (cpr.LATITUDE_ZONES - odd)
    steps = np.floor(lat / height * cpr.STEPS + 0.5)
    zones = (
        cpr.LATITUDE_ZONES
        - 1
        - np.searchsorted(cpr.TRANSITIONS, np.abs(steps / cpr.STEPS * height))
    )
    across = np.floor(lon / (span / np.maximum(zones - odd, 1)) * cpr.STEPS + 0.5)
    field: Array = placed(odd, me.CPR_ODD) | placed(steps.astype(np.int64) % cpr.STEPS, me.CPR_LAT)
    field |= placed(across.astype(np.int64) % cpr.STEPS, me.CPR_LON)
    return field


@dataclass(frozen=True)
class Traffic:
    schedule: Schedule
    jamming: tuple[Jamming, ...] = ()
    reception: float = 0.9
    """The share of messages that is heard."""

    def point(self, east_km: float, north_km: float) -> Point:
        lat, lon = self._degrees(np.array(east_km), np.array(north_km))
        return Point(float(lat), float(lon))

    def _degrees(self, east: Array, north: Array) -> tuple[Array, Array]:
        receiver = self.schedule.receiver
        lon = receiver.lon + east / (_KM_PER_DEGREE * math.cos(math.radians(receiver.lat)))
        return receiver.lat + north / _KM_PER_DEGREE, (lon + 180) % 360 - 180

    def messages(
        self, since: int, until: int, periods: Mapping[str, float] = REAL_PERIODS
    ) -> Array:
        """In time order, with times in whole milliseconds."""
        flights = self.schedule.flights(since - SECOND, until + SECOND)
        makers: dict[str, Callable[[_Moments], tuple[Array, Array]]] = {
            "position": self._position,
            "velocity": _velocity,
            "status": _status,
            "target": _target,
            "identification": lambda at: (
                placed(4, me.TYPE_CODE) | at.flight["callsign"],
                at.time > 0,
            ),
            "squawk": _squawk,
        }
        parts = []
        for salt, (kind, make) in enumerate(makers.items()):
            if kind in periods:
                at = self._moments(flights, since, until, int(periods[kind] * SECOND), salt)
                parts.append(_framed(at, *make(at)))
        messages = join(parts)
        return select(messages, np.argsort(messages["time"], kind="stable"))

    def _moments(self, flights: Array, since: int, until: int, period: int, salt: int) -> _Moments:
        first = np.maximum((since - flights["start"]) // period - 1, 0)
        counts = np.maximum(
            (np.minimum(until, flights["end"]) - flights["start"]) // period + 1 - first, 0
        )
        owners = np.repeat(np.arange(len(flights)), counts)
        number = np.arange(len(owners)) + np.repeat(first - np.cumsum(counts) + counts, counts)
        start = flights["start"][owners]
        time = (
            (start + (number + 0.2 * _noise(start, number, salt)) * period).astype(np.int64)
            // 1000
            * 1000
        )
        heard = (time >= since) & (time < until) & (_noise(number, salt, start) < self.reception)
        flight, number, time = select(flights, owners[heard]), number[heard], time[heard]
        taxiing = time < flight["takeoff"]
        flown_s = (time - flight["takeoff"]) / SECOND * np.where(taxiing, _TAXI_SHARE, 1)
        east, north = (
            flight["east"] + flight["east_speed"] * flown_s,
            flight["north"] + flight["north_speed"] * flown_s,
        )
        jammed, lost = np.zeros((2, len(time)), bool)
        for jam in self.jamming:
            if jam.since < until and jam.until > since:
                reach = np.hypot(east - jam.east_km, north - jam.north_km) / jam.radius_km
                exposed = ~taxiing & (time >= jam.since) & (time < jam.until)
                jammed, lost = (
                    jammed | (exposed & (reach < 1)),
                    lost | (exposed & (reach < _LOST_WITHIN)),
                )
        return _Moments(flight, number, time, east, north, taxiing, jammed, lost)

    def _position(self, at: _Moments) -> tuple[Array, Array]:
        flight, equipment = at.flight, at.flight["equipment"]
        climbed = 1200 + (at.time - flight["takeoff"]) * _CLIMB_FT_PER_S // SECOND
        feet = np.where(
            flight["takeoff"] > flight["start"],
            np.minimum(climbed, flight["altitude_ft"]),
            flight["altitude_ft"],
        )
        steps = (feet + 1000) // 25
        type_code = np.where(at.jammed, _DEGRADED_TYPE_CODE * ~at.lost, equipment["type_code"])
        airborne = placed(type_code, me.TYPE_CODE) | placed(
            equipment["nic_a"] * (equipment["version"] >= 2), me.NIC_B
        )
        airborne |= placed(steps >> 4 << 5 | 0x10 | steps & 0xF, me.ALTITUDE)
        surface = placed(np.where(equipment["type_code"] <= 11, 7, 8), me.TYPE_CODE) | placed(
            _TAXIING, _MOVEMENT
        )
        position = encode_position(*self._degrees(at.east, at.north), at.number % 2, at.taxiing)
        return np.where(at.taxiing, surface, airborne) | position * ~at.lost, at.time > 0


def _velocity(at: _Moments) -> tuple[Array, Array]:
    field = (
        placed(me.VELOCITY, me.TYPE_CODE)
        | placed(1, me.SUBTYPE)
        | placed(at.claim("nac_v"), me.VELOCITY_NAC_V)
    )
    for name, sign, knots in (
        ("east_speed", _EAST_SIGN, _EAST_KNOTS),
        ("north_speed", _NORTH_SIGN, _NORTH_KNOTS),
    ):
        speed = (at.flight[name] * 3600 / KM_PER_NM).astype(np.int64)
        field |= (
            placed((speed < 0).astype(np.int64), sign) | placed(np.abs(speed) + 1, knots)
        ) * ~at.jammed
    return field, ~at.taxiing


def _status(at: _Moments) -> tuple[Array, Array]:
    equipment, later = at.flight["equipment"], at.flight["equipment"]["version"] >= 2
    field = placed(me.STATUS, me.TYPE_CODE) | placed(at.taxiing.astype(np.int64), me.SUBTYPE)
    field |= placed(equipment["version"], me.VERSION) | placed(equipment["nic_a"], me.NIC_A)
    field |= (
        placed(at.claim("nac_p"), me.NAC_P)
        | placed(at.claim("sil"), me.SIL)
        | placed(equipment["sda"] * later, me.SDA)
    )
    airborne = placed(2 * (later & ~at.jammed), me.GVA) | placed(1, me.NIC_BARO)
    return field | np.where(
        at.taxiing, placed(equipment["nac_v"] * later, me.SURFACE_NAC_V), airborne
    ), equipment["version"] > 0


def _target(at: _Moments) -> tuple[Array, Array]:
    field = (
        placed(me.TARGET_STATE, me.TYPE_CODE)
        | placed(1, me.TARGET_SUBTYPE)
        | placed(1, me.TARGET_NIC_BARO)
    )
    field |= placed(at.claim("nac_p"), me.TARGET_NAC_P) | placed(at.claim("sil"), me.TARGET_SIL)
    return field, (at.flight["equipment"]["version"] >= 2) & ~at.taxiing


def _squawk(at: _Moments) -> tuple[Array, Array]:
    field = (
        placed(me.EMERGENCY, me.TYPE_CODE) | placed(1, me.SUBTYPE) | placed(_SQUAWK_1000, _SQUAWK)
    )
    return np.full(len(at.time), field), at.flight["equipment"]["version"] >= 2


def _framed(at: _Moments, field: Array, sent: Array) -> Array:
    messages, field, head = (
        MESSAGE.zeros(int(sent.sum())),
        field[sent],
        0x8D << 24 | at.flight["address"][sent],
    )
    parity = np.zeros(len(messages), np.uint32)
    for place in range(11):
        parity ^= _PARITY[place][
            (head >> 8 * (3 - place) if place < 4 else field >> 8 * (10 - place)) & 0xFF
        ]
    messages["time"], messages["head"], messages["me"], messages["parity"] = (
        at.time[sent],
        head,
        field,
        parity,
    )
    messages["size"], messages["flags"] = LONG_BYTES, HAS_SIGNAL
    nearness = 1 - np.hypot(at.east, at.north)[sent] / RANGE_KM
    messages["signal"] = 12 + 170 * nearness**2 + 10 * _noise(messages["time"])
    return messages
