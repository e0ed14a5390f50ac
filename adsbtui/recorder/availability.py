"""What was recorded when, and why the rest was not: from the event log and the hours on disk.

The work follows the number of events and files, never the length of the time that they span.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from adsbtui.archive.events import Event
from adsbtui.archive.layout import hour_start
from adsbtui.basics.times import DAY, HOUR, SECOND, parse_time

MOST_DAYS = 400
"""How far back each single hour's share is given."""
NO_FILE = "no messages on disk"
PAUSED = "the recorder was paused"

_SHORTEST_GAP = SECOND
_BACKLOG_TOLERANCE = 2 * SECOND
_CLOCK_IS_SET_FROM = parse_time("2000-01-02")
"""A machine that has lost the time starts in 1970, or on the first day of 2000."""
_CONNECTING = "connecting"


class Gap(NamedTuple):
    start: int
    end: int
    cause: str


@dataclass(frozen=True)
class Availability:
    """The gaps are in order, lie between `start` and `end`, and do not overlap."""

    start: int
    end: int
    gaps: list[Gap]

    @cached_property
    def hours(self) -> dict[int, float]:
        """For each hour of the last `MOST_DAYS` days, the share of it that was recorded."""
        first = hour_start(max(self.start, self.end - MOST_DAYS * DAY))
        shares = ((hour, self.share(hour, hour + HOUR)) for hour in range(first, self.end, HOUR))
        return {hour: share for hour, share in shares if share is not None}

    def share(self, since: int = 0, until: int | None = None) -> float | None:
        start = max(since, self.start)
        end = min(until or self.end, self.end)
        if end <= start:
            return None
        return 1 - (self._missing_before(end) - self._missing_before(start)) / (end - start)

    @cached_property
    def _running_totals(self) -> list[int]:
        return list(accumulate(gap.end - gap.start for gap in self.gaps))

    def _missing_before(self, moment: int) -> int:
        last = bisect_left(self.gaps, moment, key=lambda gap: gap.start) - 1
        if last < 0:
            return 0
        return self._running_totals[last] - max(0, self.gaps[last].end - moment)


def _moments(events: list[Event], earliest: int, now: int) -> list[int]:
    """When each event happened. An impossible date is replaced by the next possible one."""
    moments = []
    following = now
    for entry in reversed(events):
        if earliest <= (moment := entry.moment) <= now:
            following = moment
        moments.append(following)
    return moments[::-1]


def _causes(events: list[Event], moments: list[int]) -> Iterator[tuple[int, str | None]]:
    """After each event, why nothing is being recorded; None while something is."""
    stopped: str | None = None
    dropping: str | None = None
    outage, working, clock = _CONNECTING, set[str | None](), 0
    for entry, moment in zip(events, moments, strict=True):
        if entry.event == "start":
            stopped, dropping, outage, working = None, None, _CONNECTING, set()
        elif entry.event in ("stop", "crash"):
            stopped = "the recorder was stopped" if entry.event == "stop" else "the recorder died"
        elif entry.event == "up":
            working.add(entry.receiver)
        elif entry.event == "outage":
            working.discard(entry.receiver)
            outage = f"{entry.receiver}: {entry.cause}"
        elif entry.event in ("disk_dropping", "disk_recovered"):
            dropping = (
                f"disk: {entry.cause or 'too slow'}" if entry.event == "disk_dropping" else None
            )
        else:
            continue
        clock = max(clock, moment)
        yield clock, stopped or dropping or (None if working else outage)


def _logged_gaps(changes: list[tuple[int, str | None]], end: int) -> list[Gap]:
    gaps: list[Gap] = []
    for (start, cause), (stop, _) in pairwise([*changes, (end, None)]):
        stop = min(stop, end)
        if cause is None or stop <= start:
            continue
        last = gaps[-1] if gaps and gaps[-1].end == start else None
        if last and (
            cause in (last.cause, _CONNECTING) or last.end - last.start < 2 * _SHORTEST_GAP
        ):
            gaps[-1] = Gap(last.start, stop, last.cause if cause == _CONNECTING else cause)
        else:
            gaps.append(Gap(start, stop, cause))
    return [gap for gap in gaps if gap.end - gap.start >= _SHORTEST_GAP]


def _stretches(events: list[Event], kind: str, start: int, now: int) -> list[Gap]:
    """The time that the events of this kind cover between them, in order."""
    found = []
    for entry in events:
        if entry.event == kind and entry.seconds and entry.moment >= start - HOUR:
            end = int(min(entry.moment + max(entry.seconds, 0) * SECOND, now))
            found.append(Gap(max(entry.moment, start), end, PAUSED))
    return _joined(sorted(gap for gap in found if gap.end > gap.start))


def _pauses(events: list[Event], start: int, now: int) -> list[Gap]:
    """When the recorder did not run, less what any receiver's waiting frames made up for."""
    backlogs = _stretches(events, "backlog", start, now)
    gaps = []
    for pause in _stretches(events, "pause", start, now):
        for part in _uncovered(pause, backlogs):
            # A backlog runs from frame to frame, so its ends never quite meet the pause's.
            if part == pause or part.end - part.start > _BACKLOG_TOLERANCE:
                gaps.append(part)
    return gaps


def _without_files(hours: set[int], start: int, now: int) -> Iterator[Gap]:
    """The present hour is never among them, as it may be about to get its file."""
    present = hour_start(now)
    reached = start
    for hour in [*sorted(hour for hour in hours if hour < present), present]:
        if hour > reached:
            yield Gap(reached, hour, NO_FILE)
        reached = max(reached, hour + HOUR)


def availability(
    events: list[Event], hours_on_disk: set[int], now: int, silent_since: int | None = None
) -> Availability:
    """`silent_since` is the last sign of life of a recorder that is not running or not answering."""
    earliest = _CLOCK_IS_SET_FROM if now > _CLOCK_IS_SET_FROM else 0
    hours = {hour for hour in hours_on_disk if hour >= earliest}
    changes = list(_causes(events, _moments(events, earliest, now)))
    if silent_since is not None and (
        not changes or not (changes[-1][1] or "").startswith("the recorder")
    ):
        last_change = changes[-1][0] if changes else earliest
        changes.append((max(silent_since, last_change), "the recorder died or hung"))
    beginnings = [moment for moment, _ in changes[:1]]
    first_logged_hour = hour_start(min([*beginnings, now + HOUR]))
    beginnings += [hour for hour in hours if hour < first_logged_hour]
    start = min([*beginnings, now])
    # The deepest cause wins: a pause also makes links stall, and leaves hours with no file.
    gaps = _pauses(events, start, now)
    for others in (_logged_gaps(changes, now), _without_files(hours, start, now)):
        gaps = sorted(gaps + [part for gap in others for part in _uncovered(gap, gaps)])
    return Availability(start, now, _joined(gaps))


def _uncovered(whole: Gap, gaps: list[Gap]) -> Iterator[Gap]:
    """The parts of `whole` that lie in none of these gaps, which are in order."""
    first = bisect_right(gaps, whole.start, key=lambda gap: gap.end)
    last = bisect_left(gaps, whole.end, key=lambda gap: gap.start)
    reached = whole.start
    for gap in gaps[first:last]:
        if gap.start > reached:
            yield Gap(reached, gap.start, whole.cause)
        reached = gap.end
    if reached < whole.end:
        yield Gap(reached, whole.end, whole.cause)


def _joined(gaps: list[Gap]) -> list[Gap]:
    """Makes one of neighbours that have the same cause, and touch or overlap."""
    joined: list[Gap] = []
    for gap in gaps:
        if joined and joined[-1].end >= gap.start and joined[-1].cause == gap.cause:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, gap.end))
        else:
            joined.append(gap)
    return joined
