"""Whether to believe the position in a decoded report.

The station has settled the zone, so a first position needs no partner. As with frames, a position
is rejected if it is out of the reference's range, or if the aircraft cannot have flown that far.
The range is not applied to a recording that was made somewhere else, since its positions are right
whatever the reference is.
"""

from adsbtui.basics.jit import inlined
from adsbtui.formats.messages import ELSEWHERE, Message
from adsbtui.tracking.locate import (
    MAX_DOUBT,
    accept,
    has_fix,
    in_range,
    is_out_of_reach,
    note_far,
)
from adsbtui.tracking.records import NEVER, Aircraft, Rules, Totals
from adsbtui.tracking.spans import is_timed

_DOUBT_PER_REPORT = 2
"""Reports are seconds apart, so two that are rejected are enough to give up the fix."""


@inlined
def takes_as_fix(
    aircraft: Aircraft, report: Message, lat: float, lon: float, rules: Rules, totals: Totals
) -> bool:
    """Makes the position its aircraft's fix, unless it is rejected."""
    time = report["time"]
    is_far = report["flags"] & ELSEWHERE == 0 and not in_range(lat, lon, rules)
    if is_timed(report) and has_fix(aircraft, time) and aircraft["doubt"] < MAX_DOUBT:
        if is_far or is_out_of_reach(aircraft, time, lat, lon):
            aircraft["doubt"] += _DOUBT_PER_REPORT
            return False
    elif is_far:
        aircraft["fix_time"] = NEVER
        note_far(lat, lon, totals)
        return False
    aircraft["doubt"] = 0
    totals["fixes"] += 1
    accept(aircraft, time, lat, lon, rules)
    return True
