"""Follows the places that an aircraft claims, whether or not they are in the reference's range.

A pair with one bad frame in it, or a pair across a jump, decodes to nonsense. That nonsense agrees
with further reports of one grid, but not of both. So a track is *borne out* only once even and odd
reports have taken turns on it a few times, and no place fails a check before that.
"""

from typing import NamedTuple

from adsbtui.basics.jit import inlined, within
from adsbtui.basics.times import SECOND
from adsbtui.tracking.checks.evidence import Evidence
from adsbtui.tracking.locate import MAX_KM_PER_MICROSECOND, SLACK_KM, flat_km_squared

TURNS = 3
_LONGEST_PAUSE = 30 * SECOND
"""After a longer one, so much is within reach that a place proves little by being so."""


class Sighting(NamedTuple):
    """The place that a report claims, with what else the checks need to know of that report."""

    time: int
    receiver: int
    lat: float
    lon: float
    odd: int
    """1 if it is a report of the odd grid."""
    no_integrity: bool
    """Whether it has NIC 0."""
    on_surface: bool


@inlined
def continues(evidence: Evidence, time: int, lat: float, lon: float) -> bool:
    """Whether a place is on the same track as the last one."""
    pause = time - evidence["time"]
    if not within(pause, _LONGEST_PAUSE):
        return False
    reach = SLACK_KM + MAX_KM_PER_MICROSECOND * abs(pause)
    return flat_km_squared(lat, lon, evidence["lat"], evidence["lon"]) <= reach * reach


@inlined
def is_borne_out(evidence: Evidence) -> bool:
    return evidence["turns"] == TURNS


@inlined
def take_turn(evidence: Evidence, seen: Sighting) -> bool:
    """Takes a report that continues the track, and returns whether it has just borne it out."""
    if seen.odd == evidence["odd"]:
        return False
    if not is_borne_out(evidence):
        evidence["turns"] += 1
        return is_borne_out(evidence)
    # The newest place could still be a bad frame, but the one before it now has a successor.
    evidence["sure_time"] = evidence["time"]
    evidence["sure_lat"] = evidence["lat"]
    evidence["sure_lon"] = evidence["lon"]
    evidence["sure_no_integrity"] = evidence["no_integrity"]
    return False


@inlined
def note_place(evidence: Evidence, seen: Sighting) -> None:
    evidence["time"] = seen.time
    evidence["lat"] = seen.lat
    evidence["lon"] = seen.lon
    evidence["odd"] = seen.odd
    evidence["no_integrity"] = seen.no_integrity
