"""Follows the places that an aircraft claims, whether or not they are in the reference's range.

A pair with one bad frame in it, or a pair across a jump, decodes to nonsense. That nonsense agrees
with further reports of one grid, but not of both. So a track is *borne out* only once even and odd
reports have taken turns on it a few times, and no place fails a check before that.
"""

from adsbtui.basics.jit import inlined, within
from adsbtui.basics.times import SECOND
from adsbtui.modes import me
from adsbtui.tracking.checks.evidence import Evidence
from adsbtui.tracking.locate import MAX_KM_PER_MICROSECOND, SLACK_KM, flat_km_squared

TURNS = 3
_LONGEST_PAUSE = 30 * SECOND
"""After a longer one, so much is within reach that a place proves little by being so."""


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
def lacks_integrity(field: int) -> bool:
    """Whether a report has one of the type codes of NIC 0."""
    type_code = me.bits(field, me.TYPE_CODE)
    return bool((type_code == 8) | (type_code == 18) | (type_code == 22))


@inlined
def take_turn(evidence: Evidence, field: int) -> bool:
    """Takes a report that continues the track, and returns whether it has just borne it out."""
    if me.bits(field, me.CPR_ODD) == evidence["odd"]:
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
def note_place(evidence: Evidence, field: int, time: int, lat: float, lon: float) -> None:
    evidence["time"] = time
    evidence["lat"] = lat
    evidence["lon"] = lon
    evidence["odd"] = me.bits(field, me.CPR_ODD)
    evidence["no_integrity"] = lacks_integrity(field)
