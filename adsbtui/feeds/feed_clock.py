"""One receiver's clock, mapped onto this machine's monotonic time.

A frame cannot arrive before it was received. So of all the readings seen, the one that arrived
soonest says best when the clock showed what, and the others are dated from it. That lower envelope
is measured afresh every so often, which follows the drift of a crystal.

Times are monotonic microseconds throughout.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats.clock import Clock, could_be_gps, gps_time_of_day

BUFFERED = 3 * SECOND
"""The longest that a receiver holds a frame back when all is well."""

_ENVELOPE_SPAN = 20 * SECOND
_ENVELOPE_READS = 8
_FIRST_PACE_SPAN = 2 * SECOND
_LONGEST_PACE_SPAN = 30 * SECOND
_MOST_STUCK = 4 * SECOND
_COUNTER_PACE_AS_GPS = 0.05
"""Read as GPS time, a counter runs 54 or 89 times too slowly, so its pace is below this."""


class Dating(NamedTuple):
    """When the frames of one read were received."""

    moments: list[int]
    is_behind: bool = False
    """Whether even the newest of them is older than a receiver's buffer explains."""


@dataclass
class _Lag:
    """Tells a backlog, which shrinks, from a clock that lost time, which stays behind."""

    delay: float
    stuck: float = 0

    def is_shrinking(self, delay: float, silence: float) -> bool:
        if delay < self.delay - SECOND:
            self.delay = delay
            self.stuck = 0
            return True
        # A second hold-up adds to the backlog, and counts for little against it.
        if delay > self.delay + BUFFERED:
            self.delay = delay
        self.stuck += min(silence, SECOND)
        return self.stuck < _MOST_STUCK


class FeedClock:
    """A mapping from one clock's readings to moments.

    The clock showed `_reading` at `_moment`, which is never later than that reading arrived.
    """

    def __init__(self, kind: Clock, source: int, reading: int, arrival: int) -> None:
        self.kind = kind
        self.source = source
        self.cursor = reading
        """The last reading that was found to be this clock's, dated or not."""
        self.heard = arrival
        self.frames = 0
        self.keeps_pace = False
        """Whether it has been seen to run at the rate of its kind."""
        self._reading = reading
        self._moment = float(arrival)
        self._lag: _Lag | None = None
        self._least_delay = math.inf
        self._envelope_began = arrival
        self._envelope_reads = 0
        self._pace_from = (reading, arrival)
        self._pace_span = _FIRST_PACE_SPAN
        self._seemed: Clock | None = None

    def between(self, earlier: int, later: int) -> float:
        """The time from one reading to another."""
        if self.kind is not Clock.GPS:
            return (later - earlier) / self.kind
        return _shortest_way(gps_time_of_day(later) - gps_time_of_day(earlier))

    def moment_of(self, reading: int) -> float:
        return self._moment + self.between(self._reading, reading)

    def can_show(self, reading: int) -> bool:
        return self.kind is not Clock.GPS or could_be_gps(reading)

    def date(self, readings: list[int], arrival: int, earliest: int) -> Dating:
        """Takes the readings of one read. No moment is before `earliest` or after `arrival`."""
        # Ticks rise evenly with time, which GPS readings do not. `scale` is microseconds a tick.
        if self.kind is Clock.GPS:
            ticks = [int(self.between(self._reading, reading)) for reading in readings]
            scale = 1.0
        else:
            ticks = readings
            scale = 1 / self.kind
        top = max(ticks)
        newest = readings[ticks.index(top)]
        span = (top - min(ticks)) * scale
        is_new = not self.frames
        silence = arrival - self.heard
        self.frames += len(readings)
        self.heard = arrival

        if is_new:
            self._reading = newest
            self._moment = arrival
            self._pace_from = (newest, arrival)
        elif newest == self._reading and not span:
            # A clock that stands still says nothing about the time.
            if self.kind is Clock.GPS and arrival - self._moment > BUFFERED:
                self.kind = Clock.MHZ_12
            return Dating([arrival] * len(readings))
        else:
            # A feed that comes faster than real time must not land among its own earlier frames.
            dated_up_to = min(self._moment, self.moment_of(newest) - span)
            earliest = max(earliest, int(min(dated_up_to, arrival)))
            if self._advance(newest, arrival, silence):
                earliest = max(earliest, arrival - silence - BUFFERED)

        end = max(int(self._moment), earliest)
        if span > end - earliest + 1:
            # The frames do not fit in the time that is left, so they are moved closer together.
            scale *= (end - earliest) / span
        moments = [end - int((top - tick) * scale) for tick in ticks]
        return Dating(moments, self._lag is not None)

    def _advance(self, newest: int, arrival: int, silence: int) -> bool:
        """Moves the mapping on to a read's newest reading. Returns whether it was begun afresh."""
        self._moment = min(self.moment_of(newest), arrival)
        self._reading = newest
        delay = arrival - self._moment
        if delay <= BUFFERED:
            self._lag = None
            self._follow_drift(delay, arrival)
            self._measure_pace(arrival)
            return False
        # A backlog begins with a silence. A delay that crept up is a clock that runs slow.
        if self._lag is None and silence > SECOND:
            self._lag = _Lag(delay)
        if self._lag and self._lag.is_shrinking(delay, silence):
            return False
        if self.kind is Clock.GPS and not self.keeps_pace:
            self.kind = Clock.MHZ_12
        self._lag = None
        self._begin_afresh(arrival)
        return True

    def _begin_afresh(self, arrival: int) -> None:
        self._moment = arrival
        self._least_delay = 0

    def _follow_drift(self, delay: float, arrival: int) -> None:
        self._least_delay = min(self._least_delay, delay)
        self._envelope_reads += 1
        is_due = arrival - self._envelope_began >= _ENVELOPE_SPAN
        if is_due and self._envelope_reads >= _ENVELOPE_READS:
            self._moment += self._least_delay
            self._least_delay = math.inf
            self._envelope_began = arrival
            self._envelope_reads = 0

    def _measure_pace(self, arrival: int) -> None:
        reading, began = self._pace_from
        if arrival - began < self._pace_span:
            return
        pace = self.between(reading, self._reading) / (arrival - began)
        self._pace_from = (self._reading, arrival)
        self._pace_span = min(self._pace_span * 3 // 2, _LONGEST_PACE_SPAN)
        if self.kind is Clock.GPS:
            if 0 <= pace < _COUNTER_PACE_AS_GPS:
                self.kind = Clock.MHZ_12
                self.keeps_pace = False
                self._begin_afresh(arrival)
            elif _is_real_time(pace):
                self.keeps_pace = True
            return
        seems = _counter_with_rate(pace * self.kind)
        self.keeps_pace = self.keeps_pace or seems is not None
        # Buffering can fake the other rate once, but not twice running.
        if seems is not None and seems is self._seemed and seems is not self.kind:
            self.kind = seems
            self._begin_afresh(arrival)
        self._seemed = seems


def _shortest_way(difference: int) -> int:
    """A difference between times of day, taken across midnight if that is shorter."""
    return (difference + DAY // 2) % DAY - DAY // 2


def _is_real_time(pace: float) -> bool:
    """`pace` is a clock's seconds in one of ours. Buffering makes it a rough measure."""
    return 0.5 < pace < 2


def _counter_with_rate(megahertz: float) -> Clock | None:
    """The bands are wide, because buffering makes the measured rate a rough one."""
    if 8 < megahertz < 15:
        return Clock.MHZ_12
    if 17.5 < megahertz < 24:
        return Clock.MHZ_20
    return None


class GpsFinder:
    """Recognises GPS time that is far from this machine's, and has no status, by its rate."""

    _STEPS = 3
    """Two counters can lie so far apart that going from one to the other looks like one step."""

    def __init__(self) -> None:
        self._last: tuple[int, int] | None = None
        self._steps = 0

    def is_gps(self, readings: list[int], arrival: int) -> bool:
        """Takes the readings of a read that belong to no clock of a known rate."""
        if not all(map(could_be_gps, readings)):
            self._last = None
            self._steps = 0
            return False
        time_of_day = gps_time_of_day(readings[-1])
        if self._last:
            elapsed = arrival - self._last[1]
            if elapsed < SECOND:
                return False
            pace = (time_of_day - self._last[0]) % DAY / elapsed
            self._steps = self._steps + 1 if _is_real_time(pace) else 0
        self._last = (time_of_day, arrival)
        if self._steps < self._STEPS:
            return False
        self._steps = 0
        return True
