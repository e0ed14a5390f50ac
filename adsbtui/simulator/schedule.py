"""Who flies when and where. The same seed gives the same flights for the same hours."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.geo import EARTH_RADIUS_KM, Point
from adsbtui.basics.records import Float64, Floats, Int64, Ints, Records, RecordType, join
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND
from adsbtui.simulator.equipment import EQUIPMENT, Equipment, Installations, equip


class Flight(TypedDict):
    """A straight flight, which either departs from the receiver's airport or passes over."""

    address: Int64
    callsign: Int64
    """Eight characters of six bits, as they are sent."""
    start: Int64
    """The moment at which it is first heard."""
    takeoff: Int64
    """The moment until which it taxis. It is `start` for a flight that passes over."""
    end: Int64
    """The moment at which it leaves the receiver's range."""
    altitude_ft: Int64
    """Its cruising altitude."""
    east: Float64
    """Where it is at `takeoff`, in km east of the receiver."""
    north: Float64
    """Where it is at `takeoff`, in km north of the receiver."""
    east_speed: Float64
    """In the air, in km/s."""
    north_speed: Float64
    """In the air, in km/s."""
    equipment: Annotated[Equipment, EQUIPMENT.dtype]


FlightField: TypeAlias = Literal[
    "address",
    "callsign",
    "start",
    "takeoff",
    "end",
    "altitude_ft",
    "east",
    "north",
    "east_speed",
    "north_speed",
    "equipment",
]
Flights: TypeAlias = Records[Flight, FlightField]
FLIGHT = RecordType[Flight, FlightField](Flight)

_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)

RANGE_KM = 260.0
_WIDEST_PASS = 0.8
"""How far to the side of the receiver a flight may pass, as a share of the range."""
_DEPARTING_SHARE = 0.15
_TAXI = 5 * MINUTE
_SPEEDS_KM_PER_S = (0.19, 0.25)
_ALTITUDES_KFT = (24, 41)
_FLIGHT_NUMBERS = (100, 9999)
_QUIETEST_HOUR = 2

_FIRST_ADDRESS = 0xF00000
"""This block is allotted to no state, so no real aircraft is blamed for simulated faults."""
_ADDRESS_BLOCK = 0x8000
_ADDRESS_STEP = 0x9E37
"""It is odd, so stepping by it visits each address of a block once, in a scattered order."""

_CALLSIGN_LENGTH = 8
_CHARACTER_BITS = 6


def lat_and_lon(receiver: Point, east: Floats, north: Floats) -> tuple[Floats, Floats]:
    """The places that lie so many km from the receiver, taking the earth to be flat around it."""
    lat = receiver.lat + north / _KM_PER_DEGREE
    lon = receiver.lon + east / (_KM_PER_DEGREE * math.cos(math.radians(receiver.lat)))
    return lat, (lon + 180) % 360 - 180


def encode_callsign(text: str) -> int:
    """Each character is sent as the low six bits of its ASCII code."""
    encoded = 0
    for character in text.ljust(_CALLSIGN_LENGTH):
        encoded = (encoded << _CHARACTER_BITS) | ord(character) % 2**_CHARACTER_BITS
    return encoded


def _addresses(airframes: Ints) -> Ints:
    blocks = airframes // _ADDRESS_BLOCK
    return _FIRST_ADDRESS + blocks * _ADDRESS_BLOCK + airframes * _ADDRESS_STEP % _ADDRESS_BLOCK


def _share_flown(hour: int) -> float:
    """How busy an hour is: from a half at night to 1 in the afternoon."""
    since_quietest = (hour - _QUIETEST_HOUR) * HOUR % DAY
    return 0.75 - 0.25 * math.cos(2 * math.pi * since_quietest / DAY)


@dataclass(frozen=True)
class Schedule:
    """The flights around a receiver. Those of an hour depend on no other hour."""

    seed: int
    receiver: Point
    flights_per_hour: int
    """At the busiest time of day; nights have half as many. Each lasts about half an hour."""
    airframes: int
    """At least twice `flights_per_hour`, so that none flies twice at once."""

    @cached_property
    def _equipment(self) -> Installations:
        return equip(self.airframes, self.seed)

    def flights(self, since: int, until: int) -> Flights:
        """The flights that are under way at some time between these moments."""
        hours = range(since // HOUR - 1, until // HOUR + 1)
        flights = join([self._starting_in(hour) for hour in hours])
        return flights[(flights["end"] > since) & (flights["start"] < until)]

    def _starting_in(self, hour: int) -> Flights:
        """`hour` counts from the epoch. The order of the random draws decides what a seed gives."""
        random = np.random.default_rng([self.seed, hour])
        count = self.flights_per_hour
        flights = FLIGHT.zeros(count)
        airframes = (hour * count + np.arange(count)) % self.airframes
        flights["address"] = _addresses(airframes)
        flights["equipment"] = self._equipment[airframes]
        numbers = random.integers(*_FLIGHT_NUMBERS, count)
        flights["callsign"] = [encode_callsign(f"SIM{number}") for number in numbers]

        # A track is a chord of the circle of reception. A departure flies only its second half.
        departs = random.random(count) < _DEPARTING_SHARE
        heading = random.uniform(0, 2 * math.pi, count)
        aside = np.where(departs, 0, random.uniform(-_WIDEST_PASS, _WIDEST_PASS, count) * RANGE_KM)
        half_chord = np.sqrt(RANGE_KM**2 - aside**2)
        behind = np.where(departs, 0, half_chord)
        speed = random.uniform(*_SPEEDS_KM_PER_S, count)
        flights["east"] = aside * np.cos(heading) - behind * np.sin(heading)
        flights["north"] = -aside * np.sin(heading) - behind * np.cos(heading)
        flights["east_speed"] = speed * np.sin(heading)
        flights["north_speed"] = speed * np.cos(heading)

        flights["start"] = hour * HOUR + random.integers(0, HOUR, count)
        flights["takeoff"] = flights["start"] + np.where(departs, _TAXI, 0)
        in_the_air = (behind + half_chord) / speed * SECOND
        flights["end"] = flights["takeoff"] + in_the_air.astype(np.int64)
        flights["altitude_ft"] = random.integers(*_ALTITUDES_KFT, count) * 1000
        return flights[random.random(count) < _share_flown(hour)]
