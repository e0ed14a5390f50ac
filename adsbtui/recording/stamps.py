"""The time of each received frame: the receiver's GPS time where it has it, else this machine's."""

from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats.clock import could_be_gps, gps_time_of_day, nearest_with_time_of_day
from adsbtui.formats.frame import Frame

_MEASURE_S = 2.0
_CLOSE = 10 * SECOND
"""Until its rate is known, a clock that reads this near to the time of day is taken for GPS."""


class Stamper:
    """One connection's. A Radarcape says whether it has GPS time; of any other clock, its rate tells."""

    def __init__(self) -> None:
        self.offset_s: float | None = None
        """The receiver's GPS time less this machine's; None if it has none."""
        self._anchor: tuple[int, float] | None = None
        self._keeps_pace: bool | None = None

    def times(self, frames: list[Frame], says_gps: bool | None, now: int, monotonic: float) -> list[int]:
        latest = next((frame.clock for frame in reversed(frames) if frame.clock), 0)
        if not latest:
            return [now] * len(frames)
        time_of_day = gps_time_of_day(latest)
        offset = nearest_with_time_of_day(time_of_day, now) - now
        self._measure(time_of_day, monotonic)
        is_gps = next(known for known in (says_gps, self._keeps_pace, abs(offset) <= _CLOSE) if known is not None)
        self.offset_s = offset / SECOND if is_gps and could_be_gps(latest) else None
        if not is_gps:
            return [now] * len(frames)
        return [
            nearest_with_time_of_day(gps_time_of_day(f.clock), now) if f.clock and could_be_gps(f.clock) else now
            for f in frames
        ]

    def _measure(self, time_of_day: int, monotonic: float) -> None:
        if self._anchor and monotonic - self._anchor[1] < _MEASURE_S:
            return
        if self._anchor:
            # Read as GPS time, a 12 MHz counter runs 89 times too slowly. A backlog can make GPS time seem to
            # run fast or slow for a moment, so only a rate near one or the other decides.
            pace = (time_of_day - self._anchor[0]) % DAY / SECOND / (monotonic - self._anchor[1])
            if 0.5 < pace < 2:
                self._keeps_pace = True
            elif pace < 0.05 or not self._keeps_pace:
                self._keeps_pace = False
        self._anchor = time_of_day, monotonic
