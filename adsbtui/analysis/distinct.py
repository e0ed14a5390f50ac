"""Sets of integers that are too large for Python's own."""

import numpy as np

from adsbtui.basics.records import Bools, Ints


def starts_of_runs(values: Ints) -> Bools:
    """Marks the first value, and each that differs from the one before it."""
    starts = np.ones(len(values), np.bool_)
    starts[1:] = values[1:] != values[:-1]
    return starts


def distinct(values: Ints) -> Ints:
    """As `np.unique`, whose hashing is several times slower than a sort if most values differ."""
    ordered = np.sort(values)
    return ordered[starts_of_runs(ordered)]


class IntegerSet:
    """A growing set, kept in arrays.

    Additions are merged in once they outnumber the set. That keeps merging rare, and memory within
    about twice what the set needs.
    """

    def __init__(self) -> None:
        self._merged: Ints = np.empty(0, np.int64)
        self._additions: list[Ints] = []
        self._added = 0

    def add(self, values: Ints) -> None:
        addition = self._reduced(values)
        self._additions.append(addition)
        self._added += len(addition)
        if self._added > len(self._merged):
            self._merge()

    def values(self) -> Ints:
        """The members, in ascending order."""
        self._merge()
        return self._merged

    def _reduced(self, values: Ints) -> Ints:
        return distinct(values)

    def _merge(self) -> None:
        self._merged = self._reduced(np.concatenate([self._merged, *self._additions]))
        self._additions = []
        self._added = 0


class GreatestByKey(IntegerSet):
    """Of the integers whose bits above `value_bits` are equal, this keeps only the greatest."""

    def __init__(self, value_bits: int) -> None:
        super().__init__()
        self._value_bits = value_bits

    def _reduced(self, values: Ints) -> Ints:
        descending = np.sort(values)[::-1]
        return descending[starts_of_runs(descending >> self._value_bits)][::-1]
