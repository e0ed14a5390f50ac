"""The clocks of one capture, and which of them a reading belongs to."""

from typing import Literal, TypeAlias, TypedDict

from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bool, Int64, Records, RecordType
from adsbtui.basics.times import SECOND
from adsbtui.formats import scanning  # noqa: F401  (makes clock.py compilable)
from adsbtui.formats.clock import Clock, gps_time_of_day, nearest_with_time_of_day


class KnownClock(TypedDict):
    """A receiver's clock that has been heard in this capture. Times are in microseconds."""

    kind: Int64
    """A `Clock`."""
    offset: Int64
    """Added to a reading in microseconds, it gives the time."""
    doubt: Int64
    """By how much the offset may be too small."""
    heard: Int64
    """The time of its last frame."""
    frames: Int64
    """How many frames it has had."""
    receiver: Int64
    """Whose it is, in a feed with receiver ids; else 0."""
    aligned: Bool
    """Whether its offset was inferred from where its first frame lay among those of others."""


ClockField: TypeAlias = Literal["kind", "offset", "doubt", "heard", "frames", "receiver", "aligned"]
Clocks: TypeAlias = Records[KnownClock, ClockField]
KNOWN_CLOCK = RecordType[KnownClock, ClockField](KnownClock, align=True)

NEAR = 2 * SECOND
"""A clock that steps by no more than this, either way, is simply running."""
LATE = 7 * SECOND // 2
"""In a merged feed, one receiver's frames may come this long after another's."""
NO_CLOCK = -1
ANY_RECEIVER = -1


@inlined
def reading(kind: int, ticks: int, near: int) -> int:
    """A reading in microseconds. GPS time starts again each day, so `near` picks the day."""
    if kind == Clock.GPS.value:
        return nearest_with_time_of_day(gps_time_of_day(ticks), near)
    return ticks // kind  # The kind of a counter is its ticks in a microsecond.


@inlined
def time_on(clock: KnownClock, ticks: int, now: int) -> int:
    """A frame's time, if it is of this clock."""
    offset = clock["offset"]
    return reading(clock["kind"], ticks, now - offset) + offset


@inlined
def belongs(clock: KnownClock, receiver: int) -> bool:
    """Whether a frame from this receiver can be of this clock."""
    return receiver in (ANY_RECEIVER, clock["receiver"])


@inlined
def running_clock(clocks: Clocks, ticks: int, receiver: int, now: int, late: int) -> int:
    """The clock on which this reading is about now, or `NO_CLOCK`."""
    best = NO_CLOCK
    least_distance = 0
    for number in range(len(clocks)):
        clock = clocks[number]
        if not belongs(clock, receiver):
            continue
        time = time_on(clock, ticks, now)
        if -late - clock["doubt"] <= time - now <= NEAR:
            # A receiver that buffers lags behind the others, but goes on where it left off.
            distance = min(abs(time - now), abs(time - clock["heard"]))
            if best == NO_CLOCK or distance < least_distance:
                best = number
                least_distance = distance
    return best
