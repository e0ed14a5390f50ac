"""How many aircraft were affected in each map cell, hour and altitude band."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from adsbtui.analysis.distinct import IntegerSet
from adsbtui.basics.records import Bools, Ints
from adsbtui.results.interference import Affected


class AffectedCounts:
    """Aircraft by a key, such as a cell. Each counts once for a key, however often it is added."""

    def __init__(self, fleet_size: int) -> None:
        self._fleet_size = max(fleet_size, 1)
        self._heard = IntegerSet()
        self._degraded = IntegerSet()
        self._left_out = IntegerSet()

    def add_heard(self, keys: Ints, aircraft: Ints, chosen: Bools) -> None:
        """A key below zero is unknown, and is left out."""
        self._heard.add(self._pairs(keys, aircraft, chosen))

    def add_degraded(self, keys: Ints, aircraft: Ints, chosen: Bools) -> None:
        self._degraded.add(self._pairs(keys, aircraft, chosen))

    def leave_out(self, keys: Ints, aircraft: Ints, chosen: Bools) -> None:
        """These aircraft do not count for these keys, whatever is added before or after."""
        self._left_out.add(self._pairs(keys, aircraft, chosen))

    def _kept(self, pairs: IntegerSet) -> Ints:
        return np.setdiff1d(pairs.values(), self._left_out.values(), assume_unique=True)

    def _pairs(self, keys: Ints, aircraft: Ints, chosen: Bools) -> Ints:
        known = chosen & (keys >= 0)
        pairs: Ints = keys[known].astype(np.int64) * self._fleet_size + aircraft[known]
        return pairs

    def counts(self, without_gnss: Bools) -> Iterator[tuple[int, Affected]]:
        """The keys in order. `without_gnss` marks the aircraft of that class in the fleet."""
        keys, aircraft = np.divmod(self._kept(self._degraded), self._fleet_size)
        degraded = _tallied(keys[~without_gnss[aircraft]])
        no_gnss = _tallied(keys[without_gnss[aircraft]])
        for key, heard in _tallied(self._kept(self._heard) // self._fleet_size).items():
            yield key, Affected(aircraft=heard, degraded=degraded[key], no_gnss=no_gnss[key])


def _tallied(keys: Ints) -> Counter[int]:
    values, counts = np.unique(keys, return_counts=True)
    return Counter(dict(zip(values.tolist(), counts.tolist(), strict=True)))
