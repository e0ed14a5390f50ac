"""The time of each received frame.

A feed may carry the frames of several receivers, each with its own clock. The frames of a read are
first sorted by clock, and each clock then dates its own on this machine's monotonic time. A step
of the machine's clock therefore takes effect at once, and disturbs no mapping. Only GPS time that
is near the machine's is written as it is. docs/time.md gives the limits.
"""

import math

from adsbtui.basics.times import HOUR, MINUTE, SECOND
from adsbtui.feeds.backlog import LATE, Backlog
from adsbtui.feeds.feed_clock import BUFFERED, FeedClock, GpsFinder
from adsbtui.formats.beast import RadarcapeStatus
from adsbtui.formats.clock import Clock, could_be_gps, gps_time_of_day, nearest_with_time_of_day
from adsbtui.modes.frame import Frame

GPS_LIMIT = 10 * MINUTE
"""GPS time that is further than this from the machine's serves only as a counter."""
LONGEST_BACKLOG = HOUR

_CLOSE = 5 * SECOND
"""Until its rate is known, a clock that reads this near to the time of day is taken for GPS."""
_STATUS_LASTS = 5 * SECOND
_MOST_CLOCKS = 32
_FORGET_AFTER = 10 * MINUTE
_IN_USE_FOR = 10 * SECOND


class Stamper:
    """Dates one connection's frames. `opened` and each `arrival` are monotonic microseconds."""

    def __init__(self, opened: int) -> None:
        self.offset_s: float | None = None
        """The receiver's GPS time less this machine's; None if it has none."""
        self.backlog = Backlog()
        self._clocks: list[FeedClock] = []
        self._finder = GpsFinder()
        self._status: RadarcapeStatus | None = None
        self._status_came = opened
        self._caught_up = opened
        """The last read that was no backlog. Nothing still to come is much older than it."""

    def times(
        self,
        frames: list[Frame],
        status: RadarcapeStatus | None,
        now: int,
        arrival: int,
    ) -> list[int]:
        """Takes one read's frames, and the last status so far. `now` is the machine's clock."""
        if status is not self._status:
            self._status = status
            self._status_came = arrival
        stamps = [now] * len(frames)
        earliest = max(self._caught_up - BUFFERED, arrival - LONGEST_BACKLOG)
        groups = self._by_clock(frames, now, arrival, earliest)
        behind = 0
        unexplained: list[int] = []
        for clock, indexes in groups.items():
            readings = [frames[index].clock for index in indexes]
            moments, is_behind = clock.date(readings, arrival, earliest)
            self.backlog.add(moments, arrival)
            if is_behind:
                behind += len(indexes)
            if self._uses_gps(clock, now, arrival):
                lead = self._lead()
                for index, reading, moment in zip(indexes, readings, moments, strict=True):
                    by_machine = moment + now - arrival
                    by_gps = nearest_with_time_of_day(gps_time_of_day(reading) - lead, now)
                    stamps[index] = by_gps if abs(by_gps - by_machine) <= GPS_LIMIT else by_machine
            else:
                shift = now - arrival
                for index, moment in zip(indexes, moments, strict=True):
                    stamps[index] = moment + shift
            if clock.kind is not Clock.GPS and not clock.keeps_pace:
                unexplained += readings
        # A majority decides, so that a few wild readings neither begin nor end a backlog.
        if frames and 2 * behind <= sum(map(len, groups.values())):
            self._caught_up = arrival
        if unexplained and self._finder.is_gps(unexplained, arrival):
            self._adopt_gps(next(f for f in frames if f.clock == unexplained[-1]), arrival)
        if groups:
            self._review(now, arrival)
        return stamps

    def nothing_waits(self, arrival: int) -> None:
        """A keep-alive came alone, so the silence before it was no backlog."""
        self._caught_up = arrival

    def _by_clock(
        self,
        frames: list[Frame],
        now: int,
        arrival: int,
        earliest: int,
    ) -> dict[FeedClock, list[int]]:
        """Where each clock's frames are in the read. Frames with no reading are left out."""
        groups: dict[FeedClock, list[int]] = {}
        indexes: list[int] = []
        clock = None
        previous = 0
        near = 0
        source = 0
        for index, frame in enumerate(frames):
            reading = frame.clock
            if not reading:
                continue
            # Nearly every frame follows on from the one before it, and that case must be cheap.
            if not -near < reading - previous < near or frame.source != source:
                reached = float(arrival)
                if clock:
                    clock.cursor = previous
                    reached = clock.moment_of(previous)
                clock = self._find(frame, reached, arrival, earliest)
                if clock is None:
                    clock = self._add(frame, self._kind_of(reading, now, arrival), arrival)
                indexes = groups.setdefault(clock, [])
                near = BUFFERED * clock.kind
                source = frame.source
            previous = reading
            indexes.append(index)
        if clock:
            clock.cursor = previous
        return groups

    def _find(self, frame: Frame, reached: float, arrival: int, earliest: int) -> FeedClock | None:
        """The known clock that explains a reading best. `reached` is the previous frame's time."""
        reading = frame.clock
        best = None
        least_doubt = math.inf
        for clock in self._clocks:
            if clock.source != frame.source:
                continue
            step = clock.between(clock.cursor, reading)
            if reading == clock.cursor:
                return clock
            if not -BUFFERED < step < LONGEST_BACKLOG + _FORGET_AFTER:
                continue
            moment = clock.moment_of(reading)
            # A clock that has not been dated yet is not mapped, and may seem to be anywhere.
            if (clock.frames and moment < earliest - BUFFERED) or not clock.can_show(reading):
                continue
            if step < BUFFERED:
                doubt = abs(step)
            elif moment < arrival + BUFFERED and (clock.keeps_pace or arrival - moment < LATE):
                # After a silence, a frame is either live or as late as its neighbour.
                doubt = BUFFERED + min(abs(arrival - moment), abs(reached - moment))
            else:
                continue
            if doubt < least_doubt:
                best = clock
                least_doubt = doubt
        return best

    def _kind_of(self, reading: int, now: int, arrival: int) -> Clock:
        """A first guess, which the clock's rate then confirms or corrects."""
        if not could_be_gps(reading):
            return Clock.MHZ_12
        if abs(nearest_with_time_of_day(gps_time_of_day(reading), now) - now) <= _CLOSE:
            return Clock.GPS
        status = self._status
        if not status or not status.gps_time or arrival - self._status_came > _STATUS_LASTS:
            return Clock.MHZ_12
        # In a merged feed, a status speaks only for the receiver whose clock it carries.
        if not status.clock:
            return Clock.MHZ_12 if self._clocks else Clock.GPS
        is_its_own = abs(reading - status.clock) < _STATUS_LASTS * Clock.GPS
        return Clock.GPS if is_its_own else Clock.MHZ_12

    def _add(self, frame: Frame, kind: Clock, arrival: int) -> FeedClock:
        if len(self._clocks) >= _MOST_CLOCKS:
            # Garbage makes a clock for each frame, which must not push out the ones in use.
            lately = self._caught_up - _IN_USE_FOR
            idle = (clock for clock in self._clocks if clock.frames < 2 or clock.heard < lately)
            self._clocks.remove(next(idle, self._clocks[-1]))
        clock = FeedClock(kind, frame.source, frame.clock, arrival)
        self._clocks.append(clock)
        return clock

    def _adopt_gps(self, frame: Frame, arrival: int) -> None:
        # Read as a counter, GPS time has made a new clock at each gap between frames.
        self._clocks = [clock for clock in self._clocks if clock.keeps_pace]
        self._add(frame, Clock.GPS, arrival).keeps_pace = True

    def _lead(self) -> int:
        """How far the receiver says that its GPS stamps are ahead of UTC."""
        status = self._status
        return SECOND if status and status.gps_time and status.second_ahead else 0

    def _offset(self, clock: FeedClock, now: int, arrival: int) -> int | None:
        """A clock's GPS time less the machine's, unless it has none or its receiver disowns it."""
        if clock.kind is not Clock.GPS or (self._status and self._status.gps_is_bad):
            return None
        by_machine = int(clock.moment_of(clock.cursor)) + now - arrival
        time_of_day = gps_time_of_day(clock.cursor) - self._lead()
        return nearest_with_time_of_day(time_of_day, by_machine) - by_machine

    def _uses_gps(self, clock: FeedClock, now: int, arrival: int) -> bool:
        offset = self._offset(clock, now, arrival)
        return offset is not None and abs(offset) <= GPS_LIMIT

    def _review(self, now: int, arrival: int) -> None:
        """Forgets clocks that fell silent, and reports the GPS clock that disagrees most."""
        self._clocks = [c for c in self._clocks if c.heard > self._caught_up - _FORGET_AFTER]
        gps = [clock for clock in self._clocks if clock.kind is Clock.GPS]
        latest = max((clock.heard for clock in gps), default=0)
        offsets = [self._offset(c, now, arrival) for c in gps if c.heard > latest - _IN_USE_FOR]
        seconds = [offset / SECOND for offset in offsets if offset is not None]
        self.offset_s = max(seconds, key=abs, default=None)
