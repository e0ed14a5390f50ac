"""Receivers' 48-bit clocks: a free-running counter, or GPS time of day.

A capture does not say which it has, so it is judged by how far apart an aircraft's position reports
are. A merged feed mixes several clocks. Its frames are dealt into runs of rising readings, about
one for each clock, and the main run is judged.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from adsbtui.basics.times import DAY, SECOND
from adsbtui.modes import me
from adsbtui.modes.frame import ADDRESS_PART, ME_PART, Frame, is_mlat, is_squitter

# GPS time of day is 18 bits of seconds, and then 30 bits of nanoseconds.
GPS_NANOSECOND_BITS = 30
_GPS_NANOSECOND_MASK = (1 << GPS_NANOSECOND_BITS) - 1


class Clock(IntEnum):
    """How a receiver's clock reads. A counter's value is its ticks in a microsecond."""

    NONE = 0
    MICROSECONDS = 1
    MHZ_12 = 12
    MHZ_20 = 20
    GPS = 1074
    """Not a counter, but its reading grows by 2**30 in a second."""
    TIME_OF_DAY = -1
    """Not a counter either: it reads microseconds since UTC midnight. See `days`."""


@dataclass(frozen=True)
class ClockHints:
    """What a file's head says of its clock, beyond its kind."""

    main_reading: int = 0
    """The first reading of the file's main clock, if it begins with frames of another; else 0."""
    gps_lead: int | None = 0
    """How far GPS time is ahead of UTC; None if the receiver says that it is not from GPS."""


NO_HINTS = ClockHints()

_DISORDER_TICKS = Clock.MHZ_12 * SECOND // 2
"""One receiver's readings may step back by this much."""
_POSITION_PACE_S = (0.39, 0.61)
_PACE_AT_20_MHZ_S = (0.65, 0.85)
"""Read at 12 MHz, a 20 MHz clock gives no interval under 0.66 s, and many in this range."""
_TOO_SOON_S = 0.3
"""No aircraft sends two position reports within this time."""
_FEWEST_STEPS_OF_NOISE = 20
_TOO_MANY_FOR_CHANCE = 50
"""A counter's reading passes for GPS time 93 times in 100, and so many of them seldom do."""
_OPENING_FRAMES = 200
_LONGEST_IN_USUAL_STEPS = 30
"""A step this many times a clock's usual one is a jump."""
_STALE_FRAMES = 2
"""Up to so many frames before a jump, with busy traffic after it, are not followed by a pause."""
_BUSY_OPENING = 20 * SECOND
_LONGEST_PLAIN_STEP = 30 * Clock.MHZ_12 * SECOND


def gps_time_of_day(clock: int) -> int:
    """Microseconds since midnight."""
    seconds = clock >> GPS_NANOSECOND_BITS
    nanoseconds = clock & _GPS_NANOSECOND_MASK
    return seconds * SECOND + nanoseconds // 1000


def could_be_gps(clock: int) -> bool:
    seconds = clock >> GPS_NANOSECOND_BITS
    nanoseconds = clock & _GPS_NANOSECOND_MASK
    return seconds <= DAY // SECOND and nanoseconds < 10**9


def nearest_with_time_of_day(time_of_day: int, near: int) -> int:
    """The moment within twelve hours of `near` that has this time of day."""
    return near + (time_of_day - near + DAY // 2) % DAY - DAY // 2


def guess_clock(frames: Sequence[Frame], says_gps: bool | None = None) -> Clock:
    """The clock of a capture with no other time in it; of a merged feed, its main clock.

    The yardstick is that an aircraft in the air reports its position every 0.4 to 0.6 s. What a
    Radarcape's status says counts only where that does not tell, for noise can look like one.
    """
    stamped = _stamped(frames)
    if not stamped or _is_noise(stamped):
        return Clock.NONE
    if is_merged(stamped):
        stamped = _main_run(stamped)
    intervals = _position_intervals(stamped)
    if _is_gps([frame.clock for frame in stamped], intervals, bool(says_gps)):
        return Clock.GPS
    usual = _count_within(intervals, Clock.MHZ_12, _POSITION_PACE_S)
    stretched = _count_within(intervals, Clock.MHZ_12, _PACE_AT_20_MHZ_S)
    return Clock.MHZ_20 if stretched >= 5 + 10 * usual else Clock.MHZ_12


def is_merged(frames: Sequence[Frame]) -> bool:
    """Whether readings jump back and forth, as when clocks alternate. Restarts only go back."""
    steps = _steps(_stamped(frames))
    farthest = 2 * max(steps, default=0)
    return sum(-farthest < step < -_DISORDER_TICKS for step in steps) >= 2


def main_reading(frames: Sequence[Frame], clock: Clock) -> int:
    """The first reading of the clock that `guess_clock` judged, or 0 if it is the first of all."""
    stamped = _stamped(frames)
    opening = stamped[:_OPENING_FRAMES]
    first = _beginning(_main_run(opening), opening)
    if first == 0:
        return 0
    length = opening[-1].clock - opening[first].clock
    is_busy = len(opening) == _OPENING_FRAMES and 0 < length < _BUSY_OPENING * clock
    if (is_busy and first <= _STALE_FRAMES) or is_merged(stamped[first:]):
        return opening[first].clock
    return 0


def head_readings(frames: Sequence[Frame], hints: ClockHints) -> tuple[int, int]:
    """The main clock's first reading, and the last to which it rises without a long jump."""
    clocks = [frame.clock for frame in _stamped(frames)]
    first = hints.main_reading or clocks[0]
    last = first
    for clock in clocks:
        if 0 < clock - last < _LONGEST_PLAIN_STEP:
            last = clock
    return first, last


def _stamped(frames: Sequence[Frame]) -> list[Frame]:
    return [frame for frame in frames if frame.clock and not is_mlat(frame.clock)]


def _steps(frames: Sequence[Frame]) -> list[int]:
    return [later.clock - earlier.clock for earlier, later in pairwise(frames)]


def _runs(frames: Sequence[Frame]) -> list[list[Frame]]:
    """The frames dealt into the fewest runs of rising readings: about one for each clock."""
    runs: list[list[Frame]] = []
    for frame in frames:
        below = bisect_right(runs, frame.clock + _DISORDER_TICKS, key=lambda run: run[-1].clock)
        if below:
            runs[below - 1].append(frame)
        else:
            runs.insert(0, [frame])
    return runs


def _main_run(frames: Sequence[Frame]) -> list[Frame]:
    """Of the clocks with a good share of the opening frames, the one that is heard first."""
    opening = frames[:_OPENING_FRAMES]
    runs = _runs(opening)
    longest = max(map(len, runs))
    large = [run for run in runs if len(run) >= longest / 4]
    main = min(large, key=lambda run: _beginning(run, opening))
    return next(run for run in _runs(frames) if run[0] is main[0])


def _beginning(run: Sequence[Frame], frames: Sequence[Frame]) -> int:
    """Where among the frames a run's clock is first heard.

    A run may begin with frames of other clocks, so the clock is traced back from the run's middle.
    """
    middle = len(run) // 2
    steps = sorted(_steps(run[middle:]))
    reach = 2 * Clock.MHZ_12 * SECOND
    if steps:
        reach = max(reach, _LONGEST_IN_USUAL_STEPS * steps[len(steps) // 2])
    first = frames.index(run[middle])
    for place in reversed(range(first)):
        if -_DISORDER_TICKS <= frames[first].clock - frames[place].clock <= reach:
            first = place
    return first


def _is_noise(frames: Sequence[Frame]) -> bool:
    """Whether the readings stand still, or follow no clocks at all."""
    steps = _steps(frames)
    if len(steps) < _FEWEST_STEPS_OF_NOISE:
        return False
    if not any(steps):
        return True
    if sum(step < -Clock.GPS * SECOND for step in steps) <= len(steps) / 5:
        return False
    runs = _runs(frames)
    short_steps = sum(step < Clock.MHZ_12 * SECOND for run in runs for step in _steps(run))
    # Random numbers fall into about twice the square root of their count of runs.
    return len(runs) > 1 + 0.75 * math.sqrt(len(frames)) and short_steps < len(steps) / 2


def _is_gps(clocks: Sequence[int], intervals: Sequence[int], says_gps: bool) -> bool:
    if sum(map(could_be_gps, clocks)) < 0.99 * len(clocks):
        return False
    if not intervals:
        return says_gps
    if intervals[len(intervals) // 4] < _TOO_SOON_S * Clock.GPS * SECOND:
        return False
    # Long intervals alone prove nothing: a counter gives them for an aircraft that is seldom heard.
    keeps_pace = _count_within(intervals, Clock.GPS, _POSITION_PACE_S) >= len(intervals) / 2
    return keeps_pace or says_gps or len(clocks) >= _TOO_MANY_FOR_CHANCE


def _count_within(intervals: Sequence[int], clock: Clock, seconds: tuple[float, float]) -> int:
    shortest, longest = seconds
    return sum(shortest < interval / (clock * SECOND) < longest for interval in intervals)


def _position_intervals(frames: Sequence[Frame]) -> list[int]:
    """The ticks between one aircraft's successive position reports, shortest first."""
    last: dict[bytes, Frame] = {}
    intervals = []
    for frame in frames:
        type_code = me.bits(int.from_bytes(frame.data[ME_PART]), me.TYPE_CODE)
        if is_squitter(frame.data) and me.is_position(type_code):
            address = frame.data[ADDRESS_PART]
            previous = last.get(address, frame)
            interval = frame.clock - previous.clock
            is_copy = frame.data == previous.data and interval < _TOO_SOON_S * Clock.MHZ_12 * SECOND
            if interval > 0 and not is_copy:
                intervals.append(interval)
            last[address] = frame
    return sorted(intervals)
