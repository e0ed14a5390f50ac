"""Totals for each hour or day."""

import numpy as np

from adsbtui.analysis.classify import OUTCOMES, Classified, Distinct
from adsbtui.analysis.tallies.coverage import RecordedTime
from adsbtui.analysis.tallies.fleet import last_versions
from adsbtui.basics.jit import Array
from adsbtui.basics.times import DAY, HOUR, iso
from adsbtui.quality.tables import VERSIONS
from adsbtui.results.schema import TrendPoint, Trends, outcomes
from adsbtui.tracking.records import Kind

LONGEST_BY_HOUR = 7 * DAY
_LONGEST_EMPTY_END = 366 * DAY
"""A window that reaches further than this beyond the data is drawn only where the data is."""
_LEAST_SHARE = 1e-4


class TrendTally:
    def __init__(self, recorded: RecordedTime, window: tuple[int, int], fleet: Array) -> None:
        assert recorded.dates
        first, last = recorded.dates
        self._start = window[0] if first - window[0] <= _LONGEST_EMPTY_END else first
        self._end = window[1] if window[1] - last <= _LONGEST_EMPTY_END else last
        self._recorded, self._fleet = recorded, fleet
        self._step = HOUR if self._end - self._start <= LONGEST_BY_HOUR else DAY
        self._edges = (
            np.arange(self._start // self._step, max(self._end - 1, last) // self._step + 2)
            * self._step
        )
        self._messages = np.zeros(len(self._edges) - 1, np.int64)
        self._outcomes = np.zeros((len(self._messages), len(OUTCOMES)), np.int64)
        self._present = Distinct()

    def add(self, block: Classified) -> None:
        spans, kinds = block.spans, block["kind"]
        dated = (spans["first"] >= 0) & block["timed"]
        steps, counts = (
            (spans["first"] - self._edges[0]) // self._step,
            spans["count"].astype(np.int64),
        )
        recording, counted = dated & (kinds == Kind.RECORDING), dated & block["counted"]
        reports = counted & (kinds == Kind.POSITION)
        np.add.at(self._messages, steps[recording], counts[recording])
        np.add.at(
            self._outcomes.reshape(-1),
            steps[reports] * len(OUTCOMES) + block["outcome"][reports],
            counts[reports],
        )
        self._present.add(steps[counted] * len(self._fleet) + spans["aircraft"][counted])

    def trends(self) -> Trends:
        steps, owners = np.divmod(self._present.values(), max(len(self._fleet), 1))
        versions = np.zeros((len(self._messages), len(VERSIONS)), np.int64)
        np.add.at(versions, (steps, last_versions(self._fleet)[owners]), 1)
        shares = self._recorded.shares(self._start, self._end, self._edges)
        shares = np.where(self._messages > 0, np.maximum(shares, _LEAST_SHARE), shares)
        columns = (
            column.tolist()
            for column in (self._edges[:-1], shares, self._messages, versions, self._outcomes)
        )
        points = [
            TrendPoint(
                start=iso(start),
                recorded=round(share, 4),
                messages=messages,
                aircraft=sum(by_version),
                versions={str(version): count for version, count in enumerate(by_version) if count},
                overall=outcomes(judged),
            )
            for start, share, messages, by_version, judged in zip(*columns, strict=True)
        ]
        return {"step": "hour" if self._step == HOUR else "day", "points": points}
