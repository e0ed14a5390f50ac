"""When there was a recording, and when there was none."""

from itertools import pairwise

import numpy as np

from adsbtui.basics.jit import Array
from adsbtui.basics.times import SECOND, iso, now
from adsbtui.modes.me import bits
from adsbtui.results.schema import Coverage
from adsbtui.tracking import condition
from adsbtui.tracking.records import SILENCE, Kind

MOST_GAPS = 200


class RecordedTime:
    """The stretches of time in which messages kept coming."""

    def __init__(self) -> None:
        self._dated: list[tuple[int, int]] = []
        self._undated: list[int] = []

    def add(self, spans: Array) -> None:
        packed = spans["condition"]
        own = np.flatnonzero(bits(packed, condition.KIND) == Kind.RECORDING.value)
        own = own[bits(packed[own], condition.UNTIMED) == 0]
        for first, last in zip(
            spans["first"][own].tolist(), spans["last"][own].tolist(), strict=True
        ):
            if first >= 0:
                self._dated.append((first, last))
            else:
                self._undated = [min([first, *self._undated]), max([last, *self._undated])]

    def finish(self) -> None:
        """Joins the stretches that touch. Everything below needs this done."""
        joined: list[tuple[int, int]] = []
        for first, last in sorted(self._dated):
            if joined and first - joined[-1][1] <= SILENCE:
                joined[-1] = joined[-1][0], max(joined[-1][1], last)
            else:
                joined.append((first, last))
        self._dated = joined

    @property
    def dates(self) -> tuple[int, int] | None:
        """The first and the last message with a date."""
        return (self._dated[0][0], self._dated[-1][1]) if self._dated else None

    @property
    def duration_s(self) -> float | None:
        lengths = [ends[1] - ends[0] for ends in (self.dates, self._undated) if ends]
        return round(sum(lengths) / SECOND, 3) if lengths else None

    def offset_s(self, moment: int) -> float:
        """Seconds after the first message."""
        return round(
            (moment - (self._dated[0][0] if moment >= 0 else self._undated[0])) / SECOND, 3
        )

    def window(self, since: int | None, until: int | None) -> tuple[int, int] | None:
        """The window asked for. Its open ends close at the data, and what has yet to come is left out."""
        first, last = self.dates or (None, None)
        start, end = first if since is None else since, last if until is None else until
        if start is None or end is None:
            return None
        present = max(now() // SECOND * SECOND, last or 0)
        return start, (min(end, present) if start < present else end)

    def gaps(self, start: int, end: int) -> list[tuple[int, int]]:
        if not self._dated:
            return [(start, end)]
        between = [
            (before[1], after[0])
            for before, after in pairwise([(start, start), *self._dated, (end, end)])
        ]
        return [(first, last) for first, last in between if last - first > SILENCE]

    def coverage(self, since: int | None, until: int | None) -> Coverage | None:
        window = self.window(since, until)
        if window is None:
            return None
        gaps, length = self.gaps(*window), window[1] - window[0]
        recorded = length - sum(last - first for first, last in gaps)
        longest = sorted(sorted(gaps, key=lambda gap: gap[0] - gap[1])[:MOST_GAPS])
        return {
            "start": iso(window[0]),
            "end": iso(window[1]),
            "window_s": round(length / SECOND, 3),
            "recorded_s": round(recorded / SECOND, 3),
            "share": round(recorded / length, 6) if length else 1.0,
            "gap_count": len(gaps),
            "gaps": [
                {"start": iso(a), "end": iso(b), "seconds": round((b - a) / SECOND, 3)}
                for a, b in longest
            ],
        }

    def shares(self, start: int, end: int, edges: Array) -> Array:
        """For each step between two edges, the share of its part of the window that was recorded."""
        gaps = np.array([(start, start), *self.gaps(start, end)]) - start
        lengths = gaps[:, 1] - gaps[:, 0]
        at = np.clip(edges, start, end) - start
        latest = np.searchsorted(gaps[:, 0], at, side="right") - 1
        missing_before = np.cumsum(lengths)[latest] - np.maximum(gaps[latest, 1] - at, 0)
        shares: Array = 1 - np.diff(missing_before) / np.maximum(np.diff(at), 1)
        return shares
