"""The stretch of time covered by frames that came late and were dated by their clock."""

from typing import NamedTuple

from adsbtui.basics.times import SECOND

LATE = 5 * SECOND
"""A frame that arrives this long after it was received belongs to a backlog."""
_OVER_AFTER = 2 * SECOND


class Stretch(NamedTuple):
    """In monotonic microseconds."""

    first: int
    last: int


class Backlog:
    """Joins the many reads of one backlog into one stretch."""

    def __init__(self) -> None:
        self._stretch: Stretch | None = None
        self._last_late_read = 0

    def add(self, moments: list[int], arrival: int) -> None:
        """Takes the moments of one clock's frames in one read."""
        if self._stretch is None and arrival - min(moments) <= LATE:
            return
        first = self._stretch.first if self._stretch else min(moments)
        last = self._stretch.last if self._stretch else min(moments)
        for moment in sorted(moments):
            if arrival - moment > LATE:
                self._last_late_read = arrival
            elif moment > self._last_late_read or moment - last > LATE:
                # The last seconds of a backlog are less late, and still part of it. Live frames
                # after a hole are not: the receiver dropped what lay between.
                break
            first = min(first, moment)
            last = max(last, moment)
        self._stretch = Stretch(first, last)

    def is_over(self, moment: int) -> bool:
        return moment - self._last_late_read > _OVER_AFTER

    def take(self) -> Stretch | None:
        stretch = self._stretch
        self._stretch = None
        return stretch
