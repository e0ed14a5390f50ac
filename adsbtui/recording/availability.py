"""What was recorded when, and why the rest was not: from the event log and the hours on disk."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from adsbtui.basics.times import HOUR, SECOND
from adsbtui.formats.archive import hour_start
from adsbtui.recording.events import Event

_SHORTEST_GAP = SECOND
_CONNECTING = "connecting"
NO_FILE = "no messages on disk"


class Gap(NamedTuple):
    start: int
    end: int
    cause: str


@dataclass(frozen=True)
class Availability:
    start: int
    end: int
    gaps: list[Gap]
    hours: dict[int, float]
    """For each hour from `start` to `end`, the share of it that was recorded."""

    def share(self, since: int = 0, until: int | None = None) -> float | None:
        start, end = max(since, self.start), min(until or self.end, self.end)
        missing = sum(max(0, min(gap.end, end) - max(gap.start, start)) for gap in self.gaps)
        return 1 - missing / (end - start) if end > start else None


def _causes(events: list[Event]) -> Iterator[tuple[int, str | None]]:
    """After each event, why nothing is being recorded; None while something is."""
    stopped: str | None = None
    dropping: str | None = None
    outage, working, clock = _CONNECTING, set[str | None](), 0
    for entry in events:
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
            dropping = f"disk: {entry.cause or 'too slow'}" if entry.event == "disk_dropping" else None
        else:
            continue
        clock = max(clock, entry.moment)
        yield clock, stopped or dropping or (None if working else outage)


def _logged_gaps(changes: list[tuple[int, str | None]], end: int) -> list[Gap]:
    gaps: list[Gap] = []
    for (start, cause), (stop, _) in pairwise([*changes, (end, None)]):
        stop = min(stop, end)
        if cause is None or stop <= start:
            continue
        last = gaps[-1] if gaps and gaps[-1].end == start else None
        if last and (cause in (last.cause, _CONNECTING) or last.end - last.start < 2 * _SHORTEST_GAP):
            gaps[-1] = Gap(last.start, stop, last.cause if cause == _CONNECTING else cause)
        else:
            gaps.append(Gap(start, stop, cause))
    return [gap for gap in gaps if gap.end - gap.start >= _SHORTEST_GAP]


def availability(
    events: list[Event], hours_on_disk: set[int], now: int, silent_since: int | None = None
) -> Availability:
    """`silent_since` is the last sign of life of a recorder that is not running or not answering."""
    changes = list(_causes(events))
    if silent_since is not None and (not changes or not (changes[-1][1] or "").startswith("the recorder")):
        changes.append((max(silent_since, changes[-1][0] if changes else 0), "the recorder died or hung"))
    beginnings = [moment for moment, _ in changes[:1]]
    beginnings += [hour for hour in hours_on_disk if not changes or hour < hour_start(changes[0][0])]
    start = min([*beginnings, now])
    logged = _logged_gaps(changes, now)
    gaps = list(logged)
    # An hour with no file was not recorded, whatever the log says. The present one may be about to get its file.
    for hour in range(hour_start(start), hour_start(now), HOUR):
        if hour not in hours_on_disk:
            gaps += _uncovered(max(hour, start), hour + HOUR, logged)
    gaps = _joined(sorted(gaps))
    missing: Counter[int] = Counter()
    for gap in gaps:
        for hour in range(hour_start(gap.start), gap.end, HOUR):
            missing[hour] += min(gap.end, hour + HOUR) - max(gap.start, hour)
    lengths = {hour: min(now, hour + HOUR) - max(start, hour) for hour in range(hour_start(start), now, HOUR)}
    return Availability(
        start, now, gaps, {hour: 1 - missing[hour] / length for hour, length in lengths.items() if length}
    )


def _uncovered(start: int, end: int, gaps: list[Gap]) -> list[Gap]:
    """The parts of a stretch that none of these gaps, which are in order, explains."""
    inside = gaps[
        bisect_right(gaps, start, key=lambda gap: gap.end) : bisect_left(gaps, end, key=lambda gap: gap.start)
    ]
    edges = pairwise([(start, start), *(gap[:2] for gap in inside), (end, end)])
    return [Gap(before[1], after[0], NO_FILE) for before, after in edges if after[0] > before[1]]


def _joined(gaps: list[Gap]) -> list[Gap]:
    joined: list[Gap] = []
    for gap in gaps:
        if joined and (joined[-1].end, joined[-1].cause) == (gap.start, gap.cause):
            gap = gap._replace(start=joined.pop().start)
        joined.append(gap)
    return joined
