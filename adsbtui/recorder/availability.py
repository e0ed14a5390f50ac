"""What was recorded when, and why the rest was not: from the event log and the hours on disk.

Gaps come from three sources. Where they overlap, the earlier in this list gives the cause, because
a pause also makes links stall, and any gap may leave an hour with no file:

1. Pauses of the recorder, less what a backlog of frames made up for afterwards.
2. The rest of the log, replayed: the recorder was not running, was dropping, or had no link.
3. Hours that have no file.

The work follows the number of events and files, never the length of the time that they span.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from adsbtui.archive.events import Event, EventKind
from adsbtui.archive.layout import hour_start
from adsbtui.basics.times import DAY, HOUR, SECOND, parse_time
from adsbtui.recorder.gaps import Gap, GapKind, Reason, in_order, joined, uncovered

MOST_DAYS = 400
"""How far back each single hour's share is given."""

_SHORTEST_GAP = SECOND
_BRIEF_GAP = 2 * SECOND
"""A shorter gap takes the cause of the one that follows it at once."""
_BACKLOG_TOLERANCE = 2 * SECOND
_CLOCK_IS_SET_FROM = parse_time("2000-01-02")
"""A machine that has lost the time starts in 1970, or on the first day of 2000."""
_NOT_RUNNING = {GapKind.STOPPED, GapKind.DIED}
_CONNECTING = Reason(GapKind.CONNECTING)


class _Change(NamedTuple):
    moment: int
    reason: Reason | None
    """Why nothing is recorded from then on; None if something is."""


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
        """The part of that time that was recorded; None if nothing is known about it."""
        start = max(since, self.start)
        end = self.end if until is None else min(until, self.end)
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


@dataclass
class _Run:
    """What the log has said of one run of the recorder so far."""

    ended: Reason | None = None
    dropping: Reason | None = None
    last_outage: Reason = _CONNECTING
    working: set[str | None] = field(default_factory=set)
    """The receivers whose links are up."""

    @property
    def reason(self) -> Reason | None:
        if self.ended:
            return self.ended
        if self.dropping:
            return self.dropping
        return None if self.working else self.last_outage


def _changes(events: list[Event], moments: list[int]) -> Iterator[_Change]:
    """Replays the log. The changes are in order, even where the clock stepped back."""
    run = _Run()
    latest = 0
    for entry, moment in zip(events, moments, strict=True):
        match entry.kind:
            case EventKind.START:
                run = _Run()
            case EventKind.STOP:
                run.ended = Reason(GapKind.STOPPED)
            case EventKind.CRASH:
                run.ended = Reason(GapKind.DIED)
            case EventKind.UP:
                run.working.add(entry.receiver)
            case EventKind.OUTAGE:
                run.working.discard(entry.receiver)
                run.last_outage = Reason(GapKind.OUTAGE, entry.cause, entry.receiver)
            case EventKind.DISK_DROPPING:
                run.dropping = Reason(GapKind.DISK, entry.cause or "too slow")
            case EventKind.DISK_RECOVERED:
                run.dropping = None
            case _:
                continue
        latest = max(latest, moment)
        yield _Change(latest, run.reason)


def _log_tells_of_end(changes: list[_Change]) -> bool:
    reason = changes[-1].reason if changes else None
    return reason is not None and reason.kind in _NOT_RUNNING


def _logged_gaps(changes: list[_Change], end: int) -> list[Gap]:
    gaps: list[Gap] = []
    for change, following in pairwise([*changes, _Change(end, None)]):
        reason = change.reason
        stop = min(following.moment, end)
        if reason is None or stop <= change.moment:
            continue
        last = gaps[-1] if gaps else None
        if last is None or last.end != change.moment:
            gaps.append(Gap(change.moment, stop, reason))
        elif reason.kind is GapKind.CONNECTING:
            # Connecting after a restart is the tail of whatever made the restart necessary.
            gaps[-1] = Gap(last.start, stop, last.reason)
        elif reason == last.reason or last.end - last.start < _BRIEF_GAP:
            gaps[-1] = Gap(last.start, stop, reason)
        else:
            gaps.append(Gap(change.moment, stop, reason))
    return [gap for gap in gaps if gap.end - gap.start >= _SHORTEST_GAP]


def _stretches(events: list[Event], kind: EventKind, start: int, now: int) -> list[Gap]:
    """The time that the events of this kind cover between them, in order."""
    found = []
    for entry in events:
        if entry.kind is kind and entry.seconds and entry.moment >= start - HOUR:
            end = int(min(entry.moment + max(entry.seconds, 0) * SECOND, now))
            found.append(Gap(max(entry.moment, start), end, Reason(GapKind.PAUSED)))
    return joined(in_order([gap for gap in found if gap.end > gap.start]))


def _pauses(events: list[Event], start: int, now: int) -> list[Gap]:
    """When the recorder did not run, less what any receiver's waiting frames made up for."""
    backlogs = _stretches(events, EventKind.BACKLOG, start, now)
    gaps = []
    for pause in _stretches(events, EventKind.PAUSE, start, now):
        for part in uncovered(pause, backlogs):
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
            yield Gap(reached, hour, Reason(GapKind.NO_FILE))
        reached = max(reached, hour + HOUR)


def _beginning(changes: list[_Change], hours: set[int], now: int) -> int:
    """Where the log begins, unless there are files from earlier hours than that."""
    if not changes:
        return min([now, *hours])
    log_begins = changes[0].moment
    earlier = [hour for hour in hours if hour < hour_start(log_begins)]
    return min([now, log_begins, *earlier])


def availability(
    events: list[Event], hours_on_disk: set[int], now: int, silent_since: int | None = None
) -> Availability:
    """`silent_since` is the last sign of life of a recorder that no longer answers."""
    earliest = _CLOCK_IS_SET_FROM if now > _CLOCK_IS_SET_FROM else 0
    hours = {hour for hour in hours_on_disk if hour >= earliest}
    changes = list(_changes(events, _moments(events, earliest, now)))
    if silent_since is not None and not _log_tells_of_end(changes):
        last_change = changes[-1].moment if changes else earliest
        changes.append(_Change(max(silent_since, last_change), Reason(GapKind.SILENT)))
    start = _beginning(changes, hours, now)
    gaps = _pauses(events, start, now)
    for others in (_logged_gaps(changes, now), _without_files(hours, start, now)):
        added = [part for gap in others for part in uncovered(gap, gaps)]
        gaps = in_order(gaps + added)
    return Availability(start, now, joined(gaps))
