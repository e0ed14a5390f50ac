"""How many copies were found, and how late. Paths are named as by `messages.path_of`."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from adsbtui.basics.records import Ints
from adsbtui.tracking.copies.frames import Frames


@dataclass
class Lags:
    """How late frames came again, keyed by the later frame's path and the earlier one's."""

    counts: Counter[tuple[int, int]] = field(default_factory=Counter)
    sums: Counter[tuple[int, int]] = field(default_factory=Counter)
    """In microseconds."""

    def add(self, frames: Frames, later: Ints, earlier: Ints) -> None:
        names = frames.path_names.tolist()
        pairs = frames.paths[later] * len(names) + frames.paths[earlier]
        counts = np.bincount(pairs)
        sums = np.bincount(pairs, frames.times[later] - frames.times[earlier])
        for pair in np.flatnonzero(counts).tolist():
            later_path, earlier_path = divmod(pair, len(names))
            key = (names[later_path], names[earlier_path])
            self.counts[key] += int(counts[pair])
            self.sums[key] += int(sums[pair])


@dataclass
class CopyTotals:
    """What the search for copies has found so far."""

    by_path: Counter[int] = field(default_factory=Counter)
    estimated: int = 0
    """Copies that could be told from an aircraft's own repeats only by their number."""
    lags: Lags = field(default_factory=Lags)
    too_late: Lags = field(default_factory=Lags)
    """Position reports that came again by another path, too late to be taken for copies."""

    def add_copies(self, frames: Frames, copies: Ints, estimated: int) -> None:
        counts = np.bincount(frames.paths[copies], minlength=len(frames.path_names))
        self.by_path.update(dict(zip(frames.path_names.tolist(), counts.tolist(), strict=True)))
        self.estimated += estimated
