"""How far apart decoded reports are, and so how many of them it takes to show something.

The thresholds that count reports were chosen for frames, of which an aircraft sends two a second. A
ground station gives one report every few seconds. So each aircraft's thresholds shrink until they
stand for the same time, though never to a number that one glitch could reach. The pace is the
aircraft's own, so that its report alone gives the same cause as the whole analysis.
"""

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.basics.records import Bools, Floats, Ints, select
from adsbtui.basics.times import SECOND
from adsbtui.results.decoded import FEWEST_FOR_FAULT, FRAME_INTERVAL_S
from adsbtui.tracking.records import NEVER, SILENCE, Kind

_STEP = SECOND // 10
"""Intervals are counted in steps of this length."""


class Pace:
    """The intervals between decoded reports. A pause over `SILENCE` is an absence, and no interval.

    Every `add` precedes the questions. An aircraft without an interval keeps the frames' numbers.
    """

    def __init__(self, fleet_size: int) -> None:
        self._frames = np.zeros(fleet_size, np.int64)
        self._decoded = np.zeros(fleet_size, np.int64)
        self._latest = np.full(fleet_size, NEVER, np.int64)
        self._intervals = np.zeros(fleet_size, np.int64)
        self._time = np.zeros(fleet_size, np.int64)
        self._by_step = np.zeros(SILENCE // _STEP + 1, np.int64)

    def add(self, block: Classified) -> None:
        traits = block.traits
        is_frame = (traits["kind"] == Kind.POSITION) & ~traits["decoded"]
        self._frames += self._by_aircraft(block, is_frame[block.which])
        if traits["decoded"].any():
            self._decoded += self._by_aircraft(block, block["decoded"])
            self._add_intervals(block)

    def _by_aircraft(self, block: Classified, chosen: Bools) -> Ints:
        spans = block.spans
        sums = np.bincount(spans["aircraft"][chosen], spans["count"][chosen], len(self._frames))
        return sums.astype(np.int64)

    def _add_intervals(self, block: Classified) -> None:
        rows = np.flatnonzero(block["decoded"] & block["timed"])
        # Each aircraft's spans are in time order already, and a stable sort keeps them so.
        rows = rows[np.argsort(block.spans["aircraft"][rows], kind="stable")]
        spans = select(block.spans, rows)
        aircraft = spans["aircraft"]
        is_first = starts_of_runs(aircraft)
        is_last = np.roll(is_first, -1)
        previous = np.where(is_first, self._latest[aircraft], np.roll(spans["last"], 1))
        self._latest[aircraft[is_last]] = spans["last"][is_last]

        pauses = spans["first"] - previous
        follows = (pauses >= 0) & (pauses <= SILENCE)
        self._count(aircraft[follows], pauses[follows], np.ones(follows.sum(), np.int64))
        runs = select(spans, spans["count"] > 1)
        intervals = runs["count"].astype(np.int64) - 1
        self._count(runs["aircraft"], runs["last"] - runs["first"], intervals)

    def _count(self, aircraft: Ints, lengths: Ints, intervals: Ints) -> None:
        """Each of `lengths` is the sum of that many `intervals`."""
        np.add.at(self._time, aircraft, lengths)
        np.add.at(self._intervals, aircraft, intervals)
        steps = np.rint(lengths / intervals / _STEP).astype(np.int64)
        np.add.at(self._by_step, np.minimum(steps, len(self._by_step) - 1), intervals)

    @property
    def usual_s(self) -> float | None:
        """The median interval of all aircraft, to a tenth of a second.

        It leaves out those that round to nothing, which are one position told by two stations.
        """
        so_far = np.cumsum(self._by_step[1:])
        if not so_far[-1]:
            return None
        steps = 1 + int(np.searchsorted(so_far, so_far[-1] / 2))
        return steps * _STEP / SECOND

    def needed(self, frames: int, fewest: int = FEWEST_FOR_FAULT) -> Ints:
        """For each aircraft, how many of its reports show as much as this many frames do."""
        scaled = np.ceil(frames / self._worth()).astype(np.int64)
        return np.maximum(scaled, min(fewest, frames))

    def _worth(self) -> Floats:
        """For each aircraft, the frames that one of its position reports stands for, on average."""
        mean_s = self._time / np.maximum(self._intervals, 1) / SECOND
        # Rounded, so that a little jitter does not move a threshold.
        of_decoded = np.maximum(np.round(mean_s / FRAME_INTERVAL_S, 1), 1)
        decoded_share = self._decoded / np.maximum(self._decoded + self._frames, 1)
        worth: Floats = 1 + (of_decoded - 1) * decoded_share
        return worth
