"""The messages that flights send, and which of them are heard.

A flight has a slot for each kind of message at a fixed period from its start. The jitter of a slot,
and whether it is heard, come from a hash of the flight and the slot, not from a random generator
with a state. So any way of cutting time into pieces gives the same messages.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from adsbtui.basics.geo import Point
from adsbtui.basics.records import Bools, Floats, Ints, join, select
from adsbtui.basics.times import SECOND
from adsbtui.formats.messages import HAS_SIGNAL, MESSAGE, Messages
from adsbtui.modes.frame import LONG_BYTES
from adsbtui.simulator import squitters
from adsbtui.simulator.schedule import RANGE_KM, Flights, Schedule, lat_and_lon
from adsbtui.simulator.spoofing import Spoofing
from adsbtui.simulator.squitters import Slots, Squitters


class Kind(IntEnum):
    """A kind of message. Its number goes into the hash, so that each kind has its own jitter."""

    POSITION = 0
    VELOCITY = 1
    STATUS = 2
    TARGET_STATE = 3
    IDENTIFICATION = 4
    SQUAWK = 5


REAL_PERIODS = {
    Kind.POSITION: 0.5,
    Kind.VELOCITY: 0.5,
    Kind.STATUS: 2.5,
    Kind.TARGET_STATE: 1.25,
    Kind.IDENTIFICATION: 5,
    Kind.SQUAWK: 5,
}
"""Seconds between an aircraft's messages of each kind."""

_ENCODERS = {
    Kind.POSITION: squitters.position,
    Kind.VELOCITY: squitters.velocity,
    Kind.STATUS: squitters.status,
    Kind.TARGET_STATE: squitters.target_state,
    Kind.IDENTIFICATION: squitters.identification,
    Kind.SQUAWK: squitters.squawk,
}

_MILLISECOND = SECOND // 1000
_JITTER = 0.2
"""A message is late by up to this share of its period."""
_TAXI_SPEED = 0.03
"""As a share of the speed in the air."""
_LOST_WITHIN = 0.85
"""The share of a jammer's radius within which aircraft lose their position altogether."""
_DF17_HEAD = 0x8D << 24
"""Downlink format 17 and capability 5, above the 24 bits of the address."""
# Beast's signal byte: its value at the edge of the range, its rise towards the receiver, its noise.
_WEAKEST_SIGNAL = 12
_SIGNAL_RISE = 170
_SIGNAL_NOISE = 10

_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
"""2**64 over the golden ratio, which spreads neighbouring keys far apart."""
_HASH_FOLD = np.uint64(29)
_FLOAT_BITS = 53


class Jamming(NamedTuple):
    """A circle in which aircraft in the air lose their position, or near its edge its integrity."""

    since: int
    until: int
    east_km: float
    north_km: float
    radius_km: float


def _noise(*keys: Ints | int) -> Floats:
    """Numbers in [0, 1) that look random, but depend only on the keys."""
    mixed = np.zeros(1, np.uint64)
    for key in keys:
        mixed = (mixed ^ np.asarray(key).astype(np.uint64)) * _HASH_FACTOR
        mixed ^= mixed >> _HASH_FOLD
    return (mixed >> np.uint64(64 - _FLOAT_BITS)) / float(1 << _FLOAT_BITS)


def _slots_near(flights: Flights, since: int, until: int, period: int) -> tuple[Ints, Ints]:
    """For each slot that jitter could put between these moments, its flight's index and number."""
    first = np.maximum((since - flights["start"]) // period - 1, 0)
    last = (np.minimum(until, flights["end"]) - flights["start"]) // period
    counts = np.maximum(last + 1 - first, 0)
    owners = np.repeat(np.arange(len(flights)), counts)
    slots_of_earlier_flights = np.cumsum(counts) - counts
    numbers = np.arange(len(owners)) + np.repeat(first - slots_of_earlier_flights, counts)
    return owners, numbers


@dataclass(frozen=True)
class Traffic:
    """What a receiver hears of a schedule's flights."""

    schedule: Schedule
    jamming: tuple[Jamming, ...] = ()
    reception: float = 0.9
    """The share of messages that is heard."""
    spoofing: tuple[Spoofing, ...] = ()

    def point(self, east_km: float, north_km: float) -> Point:
        """The place that lies so far from the receiver."""
        lat, lon = lat_and_lon(self.schedule.receiver, np.array(east_km), np.array(north_km))
        return Point(float(lat), float(lon))

    def messages(
        self, since: int, until: int, periods: Mapping[Kind, float] = REAL_PERIODS
    ) -> Messages:
        """The kinds that `periods` has, in time order, with times in whole milliseconds."""
        flights = self.schedule.flights(since - SECOND, until + SECOND)
        parts = []
        for kind in sorted(periods):
            slots = self.heard_slots(flights, since, until, kind, int(periods[kind] * SECOND))
            parts.append(_as_messages(slots, _ENCODERS[kind](slots)))
        messages = join(parts)
        return select(messages, np.argsort(messages["time"], kind="stable"))

    def heard_slots(
        self, flights: Flights, since: int, until: int, kind: Kind, period: int
    ) -> Slots:
        """The slots of these flights in which a message is heard, flight by flight."""
        owners, number = _slots_near(flights, since, until, period)
        start = flights["start"][owners]
        exact_time = start + (number + _JITTER * _noise(start, number, kind)) * period
        time = exact_time.astype(np.int64) // _MILLISECOND * _MILLISECOND
        heard = (time >= since) & (time < until) & (_noise(number, kind, start) < self.reception)
        flight = select(flights, owners[heard])
        time = time[heard]

        taxiing = time < flight["takeoff"]
        flown_s = (time - flight["takeoff"]) / SECOND * np.where(taxiing, _TAXI_SPEED, 1)
        east = flight["east"] + flight["east_speed"] * flown_s
        north = flight["north"] + flight["north_speed"] * flown_s

        jammed: Bools = np.zeros(len(time), bool)
        lost: Bools = np.zeros(len(time), bool)
        for jam in self.jamming:
            if jam.since < until and jam.until > since:
                radii = np.hypot(east - jam.east_km, north - jam.north_km) / jam.radius_km
                exposed = ~taxiing & (time >= jam.since) & (time < jam.until)
                jammed |= exposed & (radii < 1)
                lost |= exposed & (radii < _LOST_WITHIN)
        slots = Slots(
            receiver=self.schedule.receiver,
            flight=flight,
            number=number[heard],
            time=time,
            east=east,
            north=north,
            true_range_km=np.hypot(east, north),
            taxiing=taxiing,
            jammed=jammed,
            lost=lost,
        )
        for spell in self.spoofing:
            if spell.since < until and spell.until > since:
                _falsify(slots, spell, spell.victims(self.schedule))
        return slots


def _falsify(slots: Slots, spell: Spoofing, victims: Flights) -> None:
    """Overwrites the victims' slots during the spell with what they are made to claim."""
    flight = slots.flight
    captured = np.isin(flight["address"], victims["address"])
    captured &= (slots.time >= spell.since) & (slots.time < spell.until)
    claimed = spell.claimed(select(flight, captured), slots.time[captured])
    slots.east[captured] = claimed.east
    slots.north[captured] = claimed.north
    flight["east_speed"][captured] = claimed.east_speed
    flight["north_speed"][captured] = claimed.north_speed
    slots.equipment("type_code")[captured] = spell.type_code
    slots.equipment("nic_a")[captured] = 0
    # A receiver that follows the spoofer's signal has a position, whatever a jammer does.
    slots.jammed[captured] = False
    slots.lost[captured] = False


def _as_messages(slots: Slots, encoded: Squitters) -> Messages:
    sent = encoded.sent
    fields = encoded.fields[sent]
    heads = _DF17_HEAD | slots.flight["address"][sent]
    messages = MESSAGE.zeros(len(fields))
    messages["time"] = slots.time[sent]
    messages["head"] = heads
    messages["me"] = fields
    messages["parity"] = squitters.parity(heads, fields)
    messages["size"] = LONG_BYTES
    messages["flags"] = HAS_SIGNAL
    nearness = 1 - slots.true_range_km[sent] / RANGE_KM
    noise = _SIGNAL_NOISE * _noise(messages["time"])
    messages["signal"] = _WEAKEST_SIGNAL + _SIGNAL_RISE * nearness**2 + noise
    return messages
