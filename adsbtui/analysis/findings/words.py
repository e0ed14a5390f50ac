"""The phrases that findings share: lists, times and places."""

from collections.abc import Sequence
from datetime import datetime

from adsbtui.basics.geo import Point, bearing_deg, distance_km, octant
from adsbtui.basics.times import duration
from adsbtui.results.schema import Result

_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)
_OVERHEAD_KM = 5
"""Nearer than this, a direction from the receiver means nothing."""


def listed(items: Sequence[str], most: int | None = None, last: str = "and") -> str:
    """'a', 'a and b', 'a, b and c', or with `most`, 'a, b and 5 more'."""
    named = list(items[:most])
    if len(items) > len(named):
        named.append(f"{len(items) - len(named):,} more")
    if len(named) == 1:
        return named[0]
    return f"{', '.join(named[:-1])} {last} {named[-1]}"


def _is_one_day(result: Result) -> bool:
    coverage = result["coverage"]
    times = [result["input"]["first"], result["input"]["last"]]
    if coverage:
        times += [coverage["start"], coverage["end"]]
    moments = [datetime.fromisoformat(time) for time in times if time]
    if not moments:
        return False
    # A window that ends at midnight has nothing of the next day in it.
    midnight = min(moments).replace(hour=0, minute=0, second=0, microsecond=0)
    return (max(moments) - midnight).total_seconds() <= 24 * 3600


def dated_period(result: Result, start: str, end: str) -> str:
    """'from 07:05 to 08:40 UTC', with the date wherever the result covers more than one."""
    first = datetime.fromisoformat(start)
    last = datetime.fromisoformat(end)
    clock = "%H:%M:%S" if (last - first).total_seconds() < 60 else "%H:%M"
    if _is_one_day(result):
        until = f"{last:{clock}}" if last.date() == first.date() else "24:00"
        return f"from {first:{clock}} to {until} UTC"
    if first.date() == last.date():
        return f"on {first:%Y-%m-%d} from {first:{clock}} to {last:{clock}} UTC"
    return f"from {first:%Y-%m-%d} {first:{clock}} to {last:%Y-%m-%d} {last:{clock}} UTC"


def period(result: Result, start: str | None, end: str | None, start_s: float, end_s: float) -> str:
    """Input without dates has only the time since its first message."""
    if start and end:
        return dated_period(result, start, end)
    return f"from {duration(start_s)} to {duration(end_s)} into the recording"


def from_receiver(distance: float, bearing: float) -> str:
    """'60 km south-west of the receiver'."""
    if distance < _OVERHEAD_KM:
        return f"within {_OVERHEAD_KM} km of the receiver"
    direction = _COMPASS[octant(bearing)]
    return f"{distance:,.0f} km {direction} of the receiver"


def whereabouts(result: Result, place: Point) -> str:
    """As seen from the reference, or without one 'at 59.98 N 24.06 E'."""
    reference = result["query"]["reference"]
    if reference is None:
        return f"at {place}"
    receiver = Point(reference["lat"], reference["lon"])
    return from_receiver(distance_km(receiver, place), bearing_deg(receiver, place))
