"""`jump`: a new track begins where the aircraft cannot have flown from its old one.

A jump is one event, yet it is no glitch once the new track is borne out. So the first reports from
then on fail, just enough of them to make the aircraft implausible.
"""

from adsbtui.basics.geo import great_circle_km
from adsbtui.basics.jit import inlined, within
from adsbtui.tracking.checks.course import Sighting
from adsbtui.tracking.checks.evidence import FAILURES, Evidence
from adsbtui.tracking.records import FIX_LIFE, Rules


@inlined
def begin_track(evidence: Evidence, time: int, lat: float, lon: float, rules: Rules) -> None:
    """Takes the first place of a new track."""
    evidence["jump_reports"] = 0
    evidence["has_leapt"] = False
    pause = time - evidence["sure_time"]
    if within(pause, FIX_LIFE - 1):
        reach = rules["jump_km"] + rules["jump_km_per_microsecond"] * abs(pause)
        distance = great_circle_km(lat, lon, evidence["sure_lat"], evidence["sure_lon"])
        evidence["has_leapt"] = distance > reach


@inlined
def confirm_track(evidence: Evidence, seen: Sighting) -> None:
    """Takes the report that bears the new track out."""
    # An aircraft drifts while it has no GNSS, and is right to correct itself afterwards.
    regained_gnss = evidence["sure_no_integrity"] and not seen.no_integrity
    if evidence["has_leapt"] and not regained_gnss:
        evidence["jump_reports"] = FAILURES


@inlined
def fails(evidence: Evidence) -> bool:
    """Takes each report of a track that is borne out."""
    if evidence["jump_reports"] == 0:
        return False
    evidence["jump_reports"] -= 1
    return True
