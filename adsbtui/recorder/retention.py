"""Which hours `keep_days` and `keep_gb` give up, even if the clock is wrong.

A clock that is 400 days ahead looks just like a recorder that was stopped for 400 days: either
leaves a long hole after the last hour. Deleting cannot be undone, so a long hole adds nothing to
the age of the hours before it. They grow older only as recording goes on, whatever the date is
said to be. That needs no stored state, so it also holds at start-up and across restarts.
"""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from adsbtui.archive.layout import hour_start
from adsbtui.basics.times import DAY, HOUR

_LONGEST_HOLE = 2 * DAY
"""A stretch without files counts as age up to this length, which is a weekend's."""
_LARGEST_HOLE_SHARE = 2 / 3
"""Of `keep_days`, so that one hole cannot use up even a short limit."""
_STEP_DOUBTED_FOR = HOUR


class _Reading(NamedTuple):
    monotonic: int
    time: int


class WaryClock:
    """The machine's clock, but it follows a step forward only once that has lasted an hour."""

    def __init__(self) -> None:
        self._readings: deque[_Reading] = deque()

    def read(self, now: int, monotonic: int) -> int:
        # The last reading from before that hour stays, as the step may have come just after it.
        self._readings.append(_Reading(monotonic, now))
        an_hour_ago = monotonic - _STEP_DOUBTED_FOR
        while len(self._readings) > 1 and self._readings[1].monotonic <= an_hour_ago:
            self._readings.popleft()
        # Each reading, carried forward, says what time it is now. The earliest answer is safest.
        return min(past.time + monotonic - past.monotonic for past in self._readings)


def expired(hours: Iterable[int], now: int, keep_days: float) -> set[int]:
    """The hours that ended at least `keep_days` ago, not counting long holes in the archive."""
    limit = keep_days * DAY
    longest_hole = max(HOUR, min(_LONGEST_HOLE, limit * _LARGEST_HOLE_SHARE))
    found = set()
    age = 0
    reached = now
    for hour in sorted({hour for hour in hours if hour < now}, reverse=True):
        end = min(hour + HOUR, now)
        if reached - end <= longest_hole:
            age += reached - end
        if age >= limit:
            found.add(hour)
        age += end - hour
        reached = hour
    return found


class RecordingOrder:
    """Puts hours in the order in which they were recorded, as far as that can be told.

    An hour that is dated in the future was recorded before it was first seen. By its date it would
    always be the newest, and `keep_gb` would delete every true hour to make room for it.
    """

    def __init__(self) -> None:
        self._seen_at: dict[int, int] = {}

    def oldest_first(self, hours: Iterable[int], now: int) -> list[int]:
        distinct = set(hours)
        just_before = hour_start(now) - 1
        future = [hour for hour in distinct if hour > now]
        self._seen_at = {hour: self._seen_at.get(hour, just_before) for hour in future}
        return sorted(distinct, key=lambda hour: (self._seen_at.get(hour, hour), hour))
