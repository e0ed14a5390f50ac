"""Gaps in a recording: their reasons, and how lists of them are cut and joined."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple


class GapKind(Enum):
    """Why nothing was recorded. Each value says so in words."""

    STOPPED = "the recorder was stopped"
    DIED = "the recorder died"
    SILENT = "the recorder died or hung"
    PAUSED = "the recorder was paused"
    CONNECTING = "connecting"
    OUTAGE = "{receiver}: {detail}"
    DISK = "disk: {detail}"
    NO_FILE = "no messages on disk"


class Reason(NamedTuple):
    kind: GapKind
    detail: str | None = None
    """The cause that the log gives for an outage or for the disk's trouble."""
    receiver: str | None = None


class Gap(NamedTuple):
    """A time in which nothing was recorded, in microseconds since 1970."""

    start: int
    end: int
    reason: Reason

    @property
    def cause(self) -> str:
        """The reason in words."""
        reason = self.reason
        return reason.kind.value.format(receiver=reason.receiver, detail=reason.detail)


def in_order(gaps: list[Gap]) -> list[Gap]:
    return sorted(gaps, key=lambda gap: gap.start)


def uncovered(whole: Gap, gaps: list[Gap]) -> Iterator[Gap]:
    """The parts of `whole` that lie in none of these gaps, which are in order."""
    first = bisect_right(gaps, whole.start, key=lambda gap: gap.end)
    last = bisect_left(gaps, whole.end, key=lambda gap: gap.start)
    reached = whole.start
    for gap in gaps[first:last]:
        if gap.start > reached:
            yield Gap(reached, gap.start, whole.reason)
        reached = gap.end
    if reached < whole.end:
        yield Gap(reached, whole.end, whole.reason)


def joined(gaps: list[Gap]) -> list[Gap]:
    """Makes one of neighbours that have the same cause, and touch or overlap."""
    merged: list[Gap] = []
    for gap in gaps:
        if merged and merged[-1].end >= gap.start and merged[-1].reason == gap.reason:
            merged[-1] = merged[-1]._replace(end=max(merged[-1].end, gap.end))
        else:
            merged.append(gap)
    return merged
