"""Joins the hours' pieces into flights, and settles each flight's version.

A flight is an aircraft's messages with no pause of 30 minutes. A message has the latest version
and supplements that were announced in its flight. The tracker knows those only if they came in the
message's hour or its lead-in. Otherwise the message gets the first of these that exists:

1. the last announcement in the flight's earlier hours;
2. the flight's first announcement;
3. version 0, if the flight has enough position reports to show that it sends no status;
4. the announcement of the aircraft's nearest other flight;
5. version 0, unconfirmed.
"""

from enum import IntEnum
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.analysis.hours.summary import Pieces
from adsbtui.basics.records import Bools, Int8, Int32, Int64, Ints, Records, RecordType, select
from adsbtui.quality.tables import CONFIRMING_REPORTS
from adsbtui.tracking.records import FLIGHT_GAP, NOT_HEARD, UNANNOUNCED

_NONE = -1


class Basis(IntEnum):
    """Why we believe a version, from the weakest reason to the strongest."""

    UNCONFIRMED = 0
    PRESUMED = 1
    ANNOUNCED = 2


class Member(TypedDict):
    """One aircraft, over the whole input."""

    identification: Int64
    """The last ME field with its callsign; 0 if none came."""
    first_seen: Int64
    last_seen: Int64
    """With `first_seen`, as in `Aircraft`."""
    address: Int32
    version: Int8
    """That of its last flight."""
    basis: Int8
    """A `Basis`."""


MemberField: TypeAlias = Literal[
    "identification", "first_seen", "last_seen", "address", "version", "basis"
]
Roster: TypeAlias = Records[Member, MemberField]
MEMBER = RecordType[Member, MemberField](Member)


class Placement(TypedDict):
    """Where a piece belongs, and what to assume where the tracker knew no version or supplement."""

    aircraft: Int32
    """An index into the roster."""
    flight: Int32
    """Flights are numbered by address, and then by time."""
    version: Int8
    nic_a: Int8
    nic_c: Int8


PlacementField: TypeAlias = Literal["aircraft", "flight", "version", "nic_a", "nic_c"]
Placements: TypeAlias = Records[Placement, PlacementField]
PLACEMENT = RecordType[Placement, PlacementField](Placement)


def roster_of(pieces: Pieces, has_flights: bool) -> tuple[Roster, Placements]:
    """The aircraft in order of address, and a placement for each piece, in the pieces' order."""
    if not len(pieces):
        return MEMBER.zeros(0), PLACEMENT.zeros(0)
    order = np.lexsort((pieces["heard"], pieces["address"]))
    pieces = select(pieces, order)
    begins_aircraft = starts_of_runs(pieces["address"])
    begins_flight = begins_aircraft.copy()
    if has_flights:
        begins_flight[1:] |= pieces["first_heard"][1:] - pieces["heard"][:-1] >= FLIGHT_GAP

    placements = PLACEMENT.zeros(len(pieces))
    placements["aircraft"] = np.cumsum(begins_aircraft) - 1
    placements["flight"] = np.cumsum(begins_flight) - 1
    bases = _assume_versions(pieces, placements, begins_flight)
    had_c = _before(pieces["nic_c"] != NOT_HEARD, placements["flight"])
    placements["nic_c"] = np.where(had_c == _NONE, 0, pieces["nic_c"][had_c])

    roster = _members(pieces, placements, bases, np.flatnonzero(begins_aircraft))
    return roster, select(placements, np.argsort(order))


def _at_or_before(chosen: Bools, groups: Ints) -> Ints:
    """For each item, the index of the last chosen one of its group up to it; else `_NONE`."""
    found = np.maximum.accumulate(np.where(chosen, np.arange(len(chosen)), _NONE))
    return np.where((found != _NONE) & (groups[found] == groups), found, _NONE)


def _before(chosen: Bools, groups: Ints) -> Ints:
    """As `_at_or_before`, without the item itself."""
    found = np.roll(_at_or_before(chosen, groups), 1)
    return np.where(starts_of_runs(groups), _NONE, found)


def _at_or_after(chosen: Bools, groups: Ints) -> Ints:
    found = _at_or_before(chosen[::-1], groups[::-1])[::-1]
    return np.where(found == _NONE, _NONE, len(chosen) - 1 - found)


def _assume_versions(pieces: Pieces, placements: Placements, begins_flight: Bools) -> Ints:
    """Fills in the placements' version and supplement A, and returns each one's `Basis`."""
    flights = placements["flight"]
    announces = pieces["version"] != UNANNOUNCED
    earlier = _before(announces, flights)
    later = _at_or_after(announces, flights)
    is_silent = (earlier == _NONE) & (later == _NONE)
    is_long = np.bincount(flights, pieces["reports"])[flights] >= CONFIRMING_REPORTS

    # A short flight without a status borrows from the nearer of its neighbours that had one.
    firsts = np.flatnonzero(begins_flight)
    flight_start = pieces["first_heard"][firsts][flights]
    flight_end = np.maximum.reduceat(pieces["heard"], firsts)[flights]
    previous = _at_or_before(announces, placements["aircraft"])
    following = _at_or_after(announces, placements["aircraft"])
    since_previous = flight_start - flight_end[previous]
    until_following = flight_start[following] - flight_end
    previous_is_nearer = (previous != _NONE) & (
        (following == _NONE) | (since_previous <= until_following)
    )
    borrows = is_silent & ~is_long
    earlier = np.where(borrows & previous_is_nearer, previous, earlier)
    later = np.where(borrows, following, later)

    choices = [earlier != _NONE, later != _NONE]
    placements["version"] = np.select(
        choices, [pieces["version"][earlier], pieces["first_version"][later]]
    )
    placements["nic_a"] = np.select(
        choices, [pieces["nic_a"][earlier], pieces["first_nic_a"][later]]
    )
    return np.select(
        [choices[0] | choices[1], is_long],
        [Basis.ANNOUNCED.value, Basis.PRESUMED.value],
        Basis.UNCONFIRMED.value,
    )


def _members(pieces: Pieces, placements: Placements, bases: Ints, firsts: Ints) -> Roster:
    """`firsts` has the index of each aircraft's first piece."""
    lasts = np.append(firsts[1:], len(pieces)) - 1
    roster = MEMBER.zeros(len(firsts))
    roster["address"] = pieces["address"][firsts]
    roster["first_seen"] = np.minimum.reduceat(pieces["first_seen"], firsts)
    roster["last_seen"] = np.maximum.reduceat(pieces["last_seen"], firsts)
    named = _at_or_before(pieces["identification"] != 0, placements["aircraft"])[lasts]
    roster["identification"] = np.where(named == _NONE, 0, pieces["identification"][named])
    announced = pieces["version"][lasts]
    roster["version"] = np.where(announced == UNANNOUNCED, placements["version"][lasts], announced)
    # Version 0 that an earlier, longer flight has shown is not unconfirmed by a short one.
    unconfirmed = bases[lasts] == Basis.UNCONFIRMED
    roster["basis"] = np.where(unconfirmed, np.maximum.reduceat(bases, firsts), bases[lasts])
    return roster
