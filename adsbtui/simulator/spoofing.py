"""Spells in which some aircraft send positions and velocities that are not their own."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

import numpy as np

from adsbtui.basics.geo import KM_PER_NM
from adsbtui.basics.records import Floats, Ints, select
from adsbtui.basics.times import SECOND
from adsbtui.simulator.schedule import Flights, Schedule

_CIRCLE_RADIUS_KM = 1.5
_CIRCLE_KM_PER_S = 50 * KM_PER_NM / 3600
_TYPE_CODE_BY_NIC = {8: 11, 0: 18}


class Pattern(Enum):
    """What a spoofed aircraft claims. Its pressure altitude stays true, as GNSS plays no part."""

    CIRCLE = "circle"
    """It circles the false place at 50 kt."""
    FROZEN = "frozen"
    """It stays where it was as the spell began, but still reports its true velocity."""
    JUMP = "jump"
    """Its track is shifted by the way from the spoofer to the false place."""
    TRACK = "track"
    """It flies on from the false place, at its true velocity."""


class Offset(NamedTuple):
    """A place, in km from the receiver."""

    east_km: float
    north_km: float


class Claimed(NamedTuple):
    """Places in km from the receiver, and velocities in km/s."""

    east: Floats
    north: Floats
    east_speed: Floats
    north_speed: Floats


def _place_at(flights: Flights, time: Ints | int) -> tuple[Floats, Floats]:
    """Where flights in the air truly are."""
    flown_s = (time - flights["takeoff"]) / SECOND
    east = flights["east"] + flights["east_speed"] * flown_s
    north = flights["north"] + flights["north_speed"] * flown_s
    return east, north


@dataclass(frozen=True)
class Spoofing:
    """A spoofer that captures the aircraft nearest to it, and holds them for the whole spell."""

    since: int
    until: int
    pattern: Pattern
    spoofer: Offset
    false_place: Offset
    nic: Literal[0, 8] = 8
    """What the captured aircraft claim. Version 0 sends the same type code, as NUCp 0 or 7."""
    aircraft: int = 4
    """How many it captures, of those that are in the air and in range throughout."""

    def victims(self, schedule: Schedule) -> Flights:
        flights = schedule.flights(self.since, self.until)
        throughout = (flights["takeoff"] <= self.since) & (flights["end"] >= self.until)
        flights = select(flights, throughout)
        east, north = _place_at(flights, self.since)
        distances = np.hypot(east - self.spoofer.east_km, north - self.spoofer.north_km)
        return select(flights, np.argsort(distances)[: self.aircraft])

    @property
    def type_code(self) -> int:
        return _TYPE_CODE_BY_NIC[self.nic]

    def claimed(self, flights: Flights, time: Ints) -> Claimed:
        """What each of these captured flights claims at its moment in `time`."""
        elapsed_s = (time - self.since) / SECOND
        match self.pattern:
            case Pattern.CIRCLE:
                return self._circling(elapsed_s)
            case Pattern.FROZEN:
                east, north = _place_at(flights, self.since)
            case Pattern.JUMP:
                east, north = _place_at(flights, time)
                east += self.false_place.east_km - self.spoofer.east_km
                north += self.false_place.north_km - self.spoofer.north_km
            case Pattern.TRACK:
                east = self.false_place.east_km + flights["east_speed"] * elapsed_s
                north = self.false_place.north_km + flights["north_speed"] * elapsed_s
        return Claimed(east, north, flights["east_speed"], flights["north_speed"])

    def _circling(self, elapsed_s: Floats) -> Claimed:
        """All are at the same point of the circle, since they all follow the same signal."""
        bearing = elapsed_s * _CIRCLE_KM_PER_S / _CIRCLE_RADIUS_KM
        return Claimed(
            east=self.false_place.east_km + _CIRCLE_RADIUS_KM * np.sin(bearing),
            north=self.false_place.north_km + _CIRCLE_RADIUS_KM * np.cos(bearing),
            east_speed=_CIRCLE_KM_PER_S * np.cos(bearing),
            north_speed=-_CIRCLE_KM_PER_S * np.sin(bearing),
        )
