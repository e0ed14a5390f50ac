"""When there was a recording, and when there was none."""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from adsbtui.analysis.values import has_date, seconds
from adsbtui.basics.records import Floats, Ints
from adsbtui.basics.times import SECOND, iso, now
from adsbtui.reading.input_files import InputFiles
from adsbtui.results.schema import Coverage
from adsbtui.tracking.records import SILENCE

MOST_GAPS = 200
"""A result lists this many of the longest gaps, and only counts the others."""
_SHORTEST_PAUSE = 5 * SECOND
"""Thin traffic leaves this much between two files even if the recording never stopped."""


class Period(NamedTuple):
    """The time between two moments."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    def union(self, other: "Period") -> "Period":
        return Period(min(self.start, other.start), max(self.end, other.end))


def pauses_between_captures(files: InputFiles) -> list[Period]:
    """The times between one capture file and the next, when the program that wrote them was off."""
    extents = []
    for source in files.sources:
        facts = files.problems.facts.get(source.name)
        if facts and facts.earliest is not None and facts.latest is not None:
            extents.append((facts.earliest, facts.latest, source.anchor is not None))
    pauses = []
    reached = None
    for earliest, latest, is_capture in sorted(extents):
        if is_capture and reached is not None and earliest - reached > _SHORTEST_PAUSE:
            pauses.append(Period(reached, earliest))
        reached = latest if reached is None else max(reached, latest)
    return pauses


class RecordedTime:
    """The periods in which messages kept coming. After `finish` they are in order and apart."""

    def __init__(self) -> None:
        self._dated: list[Period] = []
        # Input without dates has no place on the calendar, so only its extent is kept.
        self._undated: Period | None = None

    def add(self, stretches: list[tuple[int, int]]) -> None:
        for period in map(Period._make, stretches):
            if has_date(period.start):
                self._dated.append(period)
            elif self._undated is None:
                self._undated = period
            else:
                self._undated = self._undated.union(period)

    def finish(self, pauses: list[Period]) -> None:
        """Joins the periods that have no gap between them. All the methods below rely on it.

        `pauses`, in order, are gaps however short they are: it is known that nothing was recorded.
        """
        joined: list[Period] = []
        for period in sorted(self._dated):
            if joined and period.start - joined[-1].end <= SILENCE:
                joined[-1] = joined[-1].union(period)
            else:
                joined.append(period)
        self._dated = []
        for period in joined:
            start = period.start
            first = bisect_left(pauses, (period.start,))
            for pause in pauses[first : bisect_left(pauses, (period.end,))]:
                self._dated.append(Period(start, pause.start))
                start = min(pause.end, period.end)
            self._dated.append(Period(start, period.end))

    @property
    def dates(self) -> Period | None:
        """From the first to the last message that has a date."""
        return Period(self._dated[0].start, self._dated[-1].end) if self._dated else None

    @property
    def duration_s(self) -> float | None:
        lengths = [period.length for period in (self.dates, self._undated) if period]
        return seconds(sum(lengths)) if lengths else None

    def offset_s(self, moment: int) -> float:
        """How many seconds after the first message this moment of the input is."""
        extent = self.dates if has_date(moment) else self._undated
        assert extent is not None
        return seconds(moment - extent.start)

    def window(self, since: int | None, until: int | None) -> Period | None:
        """The window that was asked for. An open end closes at the data."""
        present = now() // SECOND * SECOND
        if dates := self.dates:
            since = dates.start if since is None else since
            until = dates.end if until is None else until
            present = max(present, dates.end)
        if since is None or until is None:
            return None
        if since < present:
            # Time that has yet to come is not a gap in the recording.
            until = min(until, present)
        return Period(since, until)

    def gaps(self, window: Period) -> list[Period]:
        if not self._dated:
            return [window]
        before = Period(window.start, self._dated[0].start)
        between = [Period(one.end, after.start) for one, after in pairwise(self._dated)]
        after = Period(self._dated[-1].end, window.end)
        return sorted(between + [end for end in (before, after) if end.length > SILENCE])

    def coverage(self, since: int | None, until: int | None) -> Coverage | None:
        window = self.window(since, until)
        if window is None:
            return None
        gaps = self.gaps(window)
        recorded = window.length - sum(gap.length for gap in gaps)
        longest = sorted(gaps, key=lambda gap: gap.length, reverse=True)[:MOST_GAPS]
        return {
            "start": iso(window.start),
            "end": iso(window.end),
            "window_s": seconds(window.length),
            "recorded_s": seconds(recorded),
            "share": round(recorded / window.length, 6) if window.length else 1.0,
            "gap_count": len(gaps),
            "gaps": [
                {"start": iso(gap.start), "end": iso(gap.end), "seconds": seconds(gap.length)}
                for gap in sorted(longest)
            ],
        }

    def shares(self, window: Period, edges: Ints) -> Floats:
        """For each step between two edges, the recorded share of its part of the window."""
        # The empty gap at the start gives every edge a gap that began before it.
        gaps = np.array([Period(window.start, window.start), *self.gaps(window)])
        gap_starts, gap_ends = gaps.T
        edges = np.clip(edges, window.start, window.end)
        latest_gap = np.searchsorted(gap_starts, edges, side="right") - 1
        rest_of_gap = np.maximum(gap_ends[latest_gap] - edges, 0)
        missing_before = np.cumsum(gap_ends - gap_starts)[latest_gap] - rest_of_gap
        shares: Floats = 1 - np.diff(missing_before) / np.maximum(np.diff(edges), 1)
        return shares
