"""How the other aircraft fared while a flight was degraded."""

from dataclasses import dataclass

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.distinct import IntegerSet, starts_of_runs
from adsbtui.basics.records import Bools, Ints
from adsbtui.basics.times import MINUTE

STEP = 10 * MINUTE
"""Aircraft that are heard in one such step are heard "at the time"."""
FEWEST_OTHERS = 2
"""One other aircraft may be a coincidence."""
USUAL_SHARE = 0.05
"""A busy sky always holds a few aircraft without a GNSS source."""
SMALLEST_SHARE = 2 * USUAL_SHARE
"""The smallest share of degraded aircraft that suggests interference."""

_FLIGHT_BITS = 30


@dataclass(frozen=True)
class Company:
    """Each array has a value for each flight. They are zero if it was never degraded."""

    heard: Ints
    """With `degraded`, the other aircraft in the air in the step where most were degraded."""
    degraded: Ints
    shared: Bools
    """In some step, many of the others were degraded too."""
    lone: Bools
    """Several others were healthy, and no more were degraded than is usual."""


class Sky:
    """Which flights were heard in each step, and which were degraded.

    Aircraft outside the area count here, because an area leaves out those that have no position.
    """

    def __init__(self, flights: int) -> None:
        self._airborne = IntegerSet()
        self._degraded = IntegerSet()
        self._asking = IntegerSet()
        self._degraded_reports = np.zeros(flights, np.int64)

    def add(self, block: Classified, asking: Bools) -> None:
        """`asking` marks the spans whose company is wanted. They may be on the surface."""
        timed = block["timed"]
        degraded = block["degraded"] & timed
        self._airborne.add(_keys(block, degraded | (block["healthy"] & timed)))
        self._degraded.add(_keys(block, degraded))
        self._asking.add(_keys(block, asking & timed))
        np.add.at(self._degraded_reports, block.flights[degraded], block.spans["count"][degraded])

    def company(self, fewest_degraded: Ints) -> Company:
        """A flight with fewer than its `fewest_degraded` reports in the air had a glitch."""
        asking = self._asking.values()
        affected = self._degraded.values()
        affected = affected[(self._degraded_reports >= fewest_degraded)[_flights(affected)]]
        heard = _others(asking, self._airborne.values())
        degraded = _others(asking, affected)

        flights = _flights(asking)
        order = np.lexsort((-heard, -degraded, flights))
        worst = order[starts_of_runs(flights[order])]
        most_heard = np.zeros_like(self._degraded_reports)
        most_heard[flights[worst]] = heard[worst]
        most_degraded = np.zeros_like(self._degraded_reports)
        most_degraded[flights[worst]] = degraded[worst]

        shared = np.zeros(len(most_heard), np.bool_)
        shared[flights[(degraded >= FEWEST_OTHERS) & (degraded >= SMALLEST_SHARE * heard)]] = True
        were_few = (most_degraded < FEWEST_OTHERS) | (most_degraded <= USUAL_SHARE * most_heard)
        lone = were_few & ~shared & (most_heard - most_degraded >= FEWEST_OTHERS)
        return Company(most_heard, most_degraded, shared, lone)


def _keys(block: Classified, chosen: Bools) -> Ints:
    """The step above the flight, for every step that each chosen span touches."""
    first = block.spans["first"][chosen] // STEP
    lengths = np.maximum(block.spans["last"][chosen] // STEP - first, 0) + 1
    offsets = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    # Captures without dates are laid end to end, and must not share the step in which they meet.
    steps = np.repeat(first + block.spans["capture"][chosen], lengths) + offsets
    keys: Ints = (steps << _FLIGHT_BITS) | np.repeat(block.flights[chosen], lengths)
    # Neighbours are often equal, and dropping them shortens the sort that follows.
    return keys[starts_of_runs(keys)]


def _flights(keys: Ints) -> Ints:
    return keys & ((1 << _FLIGHT_BITS) - 1)


def _others(asking: Ints, keys: Ints) -> Ints:
    """For each of `asking`, how many other flights the sorted `keys` have in its step."""
    step_start = asking - _flights(asking)
    step_end = step_start + (1 << _FLIGHT_BITS)
    in_step = np.searchsorted(keys, step_end) - np.searchsorted(keys, step_start)
    own = np.searchsorted(keys, asking, "right") - np.searchsorted(keys, asking)
    return in_step - own
