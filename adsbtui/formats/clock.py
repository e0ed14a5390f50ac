"""Receivers' 48-bit clocks: a free-running counter, or GPS time of day."""

from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise

from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats import me
from adsbtui.formats.frame import Frame, is_mlat, is_squitter

GPS_NANOSECOND_BITS = 30


class Clock(IntEnum):
    """How a receiver's clock reads. A counter's value is its ticks in a microsecond."""

    NONE = 0
    MICROSECONDS = 1
    MHZ_12 = 12
    MHZ_20 = 20
    GPS = 1074


def gps_time_of_day(clock: int) -> int:
    """Microseconds since midnight, from 18 bits of seconds and 30 of nanoseconds."""
    return (clock >> GPS_NANOSECOND_BITS) * SECOND + (clock & ((1 << GPS_NANOSECOND_BITS) - 1)) // 1000


def could_be_gps(clock: int) -> bool:
    return clock >> GPS_NANOSECOND_BITS <= DAY // SECOND and clock % (1 << GPS_NANOSECOND_BITS) < 10**9


def nearest_with_time_of_day(time_of_day: int, near: int) -> int:
    """The moment within twelve hours of `near` that has this time of day."""
    return near + (time_of_day - near + DAY // 2) % DAY - DAY // 2


def guess_clock(frames: Sequence[Frame], says_gps: bool | None = None) -> Clock:
    """The clock of a capture with no other time in it.

    The yardstick is that an aircraft in the air reports its position every 0.4 to 0.6 s.
    """
    stamped = [f for f in frames if f.clock and not is_mlat(f.clock)]
    clocks = [frame.clock for frame in stamped]
    steps = [later - earlier for earlier, later in pairwise(clocks)]
    backwards = sum(step < -Clock.GPS * SECOND for step in steps)
    if not clocks or (len(steps) >= 20 and (not any(steps) or backwards > len(steps) / 5)):
        return Clock.NONE
    intervals = _position_intervals(stamped)
    if says_gps is None:
        says_gps = bool(intervals) and intervals[len(intervals) // 4] >= 0.3 * Clock.GPS * SECOND
    if says_gps and sum(map(could_be_gps, clocks)) >= 0.99 * len(clocks):
        return Clock.GPS
    # Read at 12 MHz, a 20 MHz clock gives no interval under 0.66 s, and many between 0.66 and 0.8 s.
    seconds = [interval / (Clock.MHZ_12 * SECOND) for interval in intervals]
    usual, stretched = sum(0.39 < s < 0.61 for s in seconds), sum(0.65 < s < 0.85 for s in seconds)
    return Clock.MHZ_20 if stretched >= 5 + 10 * usual else Clock.MHZ_12


def _position_intervals(frames: Sequence[Frame]) -> list[int]:
    last: dict[bytes, int] = {}
    intervals = []
    for frame in frames:
        if is_squitter(frame.data) and me.is_position(frame.data[4] >> 3):
            address = frame.data[1:4]
            if frame.clock > last.get(address, frame.clock):
                intervals.append(frame.clock - last[address])
            last[address] = frame.clock
    return sorted(intervals)
