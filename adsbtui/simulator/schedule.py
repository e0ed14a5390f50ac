"""Who flies when, and with what equipment. The same seed gives the same flights for the same hours."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from adsbtui.basics.geo import Point
from adsbtui.basics.jit import Array
from adsbtui.basics.times import DAY, HOUR, MINUTE, SECOND

EQUIPMENT = np.dtype(
    [(name, "i8") for name in ("version", "type_code", "nic_a", "nac_p", "sil", "sda", "nac_v")]
)
FLIGHT = np.dtype(
    [
        *(
            (name, "i8")
            for name in ("address", "callsign", "start", "takeoff", "end", "altitude_ft")
        ),
        # Where it starts, in km east and north of the receiver, and its velocity in the air in km/s.
        *((name, "f8") for name in ("east", "north", "east_speed", "north_speed")),
        ("equipment", EQUIPMENT),
    ]
)
"""A straight flight. It taxis from `start` to `takeoff`, which are the same for one that passes over."""

# The share of the fleet, then the fields of EQUIPMENT. The last four are poor installations.
_FLEET_MIX = (
    (0.42, (2, 11, 0, 9, 3, 2, 2)),
    (0.16, (2, 11, 0, 10, 3, 2, 1)),
    (0.07, (2, 11, 1, 10, 3, 3, 2)),
    (0.04, (3, 10, 0, 11, 3, 2, 3)),
    (0.07, (1, 11, 1, 9, 2, 0, 2)),
    (0.11, (0, 11, 0, 0, 0, 0, 1)),
    (0.03, (0, 12, 0, 0, 0, 0, 0)),
    (0.03, (0, 18, 0, 0, 0, 0, 0)),
    (0.03, (2, 11, 0, 8, 1, 1, 1)),
    (0.02, (2, 14, 0, 5, 3, 2, 0)),
    (0.02, (1, 12, 0, 0, 2, 0, 1)),
)
RANGE_KM = 260.0
_DEPARTURES = 0.15
_TAXI = 5 * MINUTE
_FIRST_ADDRESS = 0xF00000
"""This block is allotted to no state, so no real aircraft is blamed for what a simulated one sends."""


def encode_callsign(text: str) -> int:
    return sum(
        (ord(character) & 0x3F) << 6 * (7 - place) for place, character in enumerate(text.ljust(8))
    )


@dataclass(frozen=True)
class Schedule:
    seed: int
    receiver: Point
    flights_per_hour: int
    """At the busiest time of day; nights have half as many. Each lasts about half an hour."""
    airframes: int
    """At least twice `flights_per_hour`, so that none flies twice at once."""

    @cached_property
    def _equipment(self) -> Array:
        shares, kinds = zip(*_FLEET_MIX, strict=True)
        chosen = np.random.default_rng(self.seed).choice(len(kinds), self.airframes, p=shares)
        equipment: Array = np.array(list(kinds), EQUIPMENT)[chosen]
        return equipment

    def flights(self, since: int, until: int) -> Array:
        flights = np.concatenate(
            [self._hour(hour) for hour in range(since // HOUR - 1, until // HOUR + 1)]
        )
        under_way: Array = flights[(flights["end"] > since) & (flights["start"] < until)]
        return under_way

    def _hour(self, hour: int) -> Array:
        random, count = np.random.default_rng([self.seed, hour]), self.flights_per_hour
        flights, numbers = np.zeros(count, FLIGHT), hour * count + np.arange(count)
        airframes = numbers % self.airframes
        flights["address"] = (
            _FIRST_ADDRESS + airframes * 0x9E37 % 0x8000 + airframes // 0x8000 * 0x8000
        )
        flights["equipment"] = self._equipment[airframes]
        flights["callsign"] = [
            encode_callsign(f"SIM{number}") for number in random.integers(100, 9999, count)
        ]
        departs, heading = random.random(count) < _DEPARTURES, random.uniform(0, 2 * math.pi, count)
        aside = np.where(departs, 0, random.uniform(-0.8, 0.8, count) * RANGE_KM)
        half = np.sqrt(RANGE_KM**2 - aside**2)
        behind, speed = np.where(departs, 0, half), random.uniform(0.19, 0.25, count)
        flights["east"] = aside * np.cos(heading) - behind * np.sin(heading)
        flights["north"] = -aside * np.sin(heading) - behind * np.cos(heading)
        flights["east_speed"], flights["north_speed"] = (
            speed * np.sin(heading),
            speed * np.cos(heading),
        )
        flights["start"] = hour * HOUR + random.integers(0, HOUR, count)
        flights["takeoff"] = flights["start"] + departs * _TAXI
        flights["end"] = flights["takeoff"] + ((behind + half) / speed * SECOND).astype(np.int64)
        flights["altitude_ft"] = random.integers(24, 41, count) * 1000
        busy = 0.75 - 0.25 * math.cos(2 * math.pi * ((hour - 2) * HOUR % DAY) / DAY)
        flown: Array = flights[random.random(count) < busy]
        return flown
