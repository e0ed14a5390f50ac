"""Whether an input's times are fine enough to measure the pauses between reports."""

import math

import numpy as np

from adsbtui.analysis.values import seconds
from adsbtui.basics.records import Bools, Ints
from adsbtui.basics.times import SECOND

_SURELY_FINE = SECOND // 1000
_PILE = 5
"""An aircraft sends at most three position reports in a second, so this many share no true time."""
_MOST_PILED_SHARE = 0.01
_ENOUGH_SPANS = 16
"""Only the ends of spans are seen, and those of fewer spans can share a step by chance."""


class TimeSteps:
    """Times that are all multiples of a step are rounded only if reports also share them.

    Otherwise the aircraft may simply have been heard at regular times.
    """

    def __init__(self) -> None:
        self.reports = 0
        self._spans = 0
        self._length = 0
        self._piled = 0
        self._origin: int | None = None
        self._step = 0

    def add(self, firsts: Ints, lasts: Ints, counts: Ints, decoded: Bools) -> None:
        """Takes spans of position reports. A station may repeat a `decoded` one with its time."""
        if not len(counts):
            return
        self.reports += int(counts.sum())
        self._spans += len(counts)
        self._length += int((lasts - firsts).sum())
        self._piled += int(counts[(firsts == lasts) & (counts >= _PILE) & ~decoded].sum())
        if self._origin is None:
            self._origin = int(firsts[0])
        if not 0 < self._step <= _SURELY_FINE:
            offsets = np.append(firsts, lasts) - self._origin
            self._step = math.gcd(self._step, int(np.gcd.reduce(offsets)))

    def fault(self, interval: int) -> str | None:
        """Why the times cannot measure an update interval, if they cannot."""
        is_step_known = self._spans >= _ENOUGH_SPANS or self._length == 0
        if is_step_known and self._step > min(SECOND, interval // 2):
            most_moments = self._spans + self._length // self._step
            if self.reports > most_moments:
                return (
                    f"the times are rounded to {seconds(self._step):g} s, "
                    f"which is too coarse for an interval of {seconds(interval):g} s"
                )
        if self._piled > self.reports * _MOST_PILED_SHARE:
            return "the times are too coarse: many reports of one aircraft have the same time"
        return None
