"""Totals for each hour or day."""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.coverage import Period
from adsbtui.analysis.distinct import GreatestByKey
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.basics.records import Ints
from adsbtui.basics.times import DAY, HOUR, iso
from adsbtui.quality.tables import VERSIONS
from adsbtui.results.schema import OUTCOMES, Result, TrendPoint, outcomes
from adsbtui.tracking.records import Kind

LONGEST_BY_HOUR = 7 * DAY
_LONGEST_EMPTY_END = 366 * DAY
"""A window that reaches further than this beyond the data is cut off at the data."""
_TIME_BITS = (DAY // 1000).bit_length()
_VERSION_BITS = max(VERSIONS).bit_length()
_LEAST_SHARE = 1e-4
"""A recorded share of 0 means a gap, so a step with any message has at least this."""


class TrendTally:
    """Counts by step, for input with dates. Step `n` lies between the edges `n` and `n + 1`."""

    def __init__(self, tracked: TrackedInput) -> None:
        dates = tracked.recorded.dates
        asked = tracked.recorded.window(tracked.query.since, tracked.query.until)
        assert dates is not None
        assert asked is not None
        self._window = Period(
            asked.start if dates.start - asked.start <= _LONGEST_EMPTY_END else dates.start,
            asked.end if asked.end - dates.end <= _LONGEST_EMPTY_END else dates.end,
        )
        self._step = HOUR if self._window.length <= LONGEST_BY_HOUR else DAY
        first_step = self._window.start // self._step
        last_step = max(self._window.end - 1, dates.end) // self._step
        step_count = last_step - first_step + 1
        self._edges = (first_step + np.arange(step_count + 1)) * self._step
        self._fleet_size = max(len(tracked.roster), 1)
        self._messages = np.zeros(step_count, np.int64)
        self._outcomes = np.zeros((step_count, len(OUTCOMES)), np.int64)
        # The key is a step times the size of the fleet, plus an aircraft heard in that step. The
        # value is when in the step a span ended, and below that the span's version.
        self._last_versions = GreatestByKey(_TIME_BITS + _VERSION_BITS)

    def add(self, block: Classified) -> None:
        spans = block.spans
        kinds = block["kind"]
        dated = (spans["first"] >= 0) & block["timed"]
        steps = (spans["first"] - self._edges[0]) // self._step
        counts = spans["count"].astype(np.int64)

        recording = dated & (kinds == Kind.RECORDING)
        np.add.at(self._messages, steps[recording], counts[recording])

        counted = dated & block["counted"]
        keys = steps[counted] * self._fleet_size + spans["aircraft"][counted]
        milliseconds = spans["last"][counted] % self._step // 1000
        values = (milliseconds << _VERSION_BITS) | block["version"][counted]
        self._last_versions.add((keys << (_TIME_BITS + _VERSION_BITS)) | values)

        reports = counted & (kinds == Kind.POSITION)
        # `np.add.at` has a fast path for one dimension only.
        flat_indices = steps[reports] * len(OUTCOMES) + block["outcome"][reports]
        np.add.at(self._outcomes.reshape(-1), flat_indices, counts[reports])

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        shares = tracked.recorded.shares(self._window, self._edges)
        shares = np.where(self._messages > 0, np.maximum(shares, _LEAST_SHARE), shares)
        points: list[TrendPoint] = []
        for step, aircraft in enumerate(self._aircraft_by_version().tolist()):
            versions = {str(version): count for version, count in enumerate(aircraft) if count}
            point = TrendPoint(
                start=iso(int(self._edges[step])),
                recorded=round(float(shares[step]), 4),
                messages=int(self._messages[step]),
                aircraft=sum(aircraft),
                versions=versions,
                overall=outcomes(self._outcomes[step].tolist()),
            )
            points.append(point)
        result["trends"] = {"step": "hour" if self._step == HOUR else "day", "points": points}

    def _aircraft_by_version(self) -> Ints:
        """For each step, the number of aircraft by their last version in that step."""
        members = self._last_versions.values()
        steps = (members >> (_TIME_BITS + _VERSION_BITS)) // self._fleet_size
        versions = members % (1 << _VERSION_BITS)
        counts = np.zeros((len(self._messages), len(VERSIONS)), np.int64)
        np.add.at(counts, (steps, versions), 1)
        return counts
