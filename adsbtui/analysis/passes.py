"""Follows aircraft through their passes, and finds the time in which they lacked an update.

A pass is an aircraft's counted airborne reports, with no pause over five minutes and no surface
report between. Each of its spans is a *leg*, which lasts until the next one begins, so that the
legs fill the pass exactly. No span holds a pause longer than the update interval. So the only time
that is *missed* is at the end of a leg: from one interval after the latest update onwards.

For example, with an interval of 5 s, a span of positions runs from second 0 to second 20, and the
next begins at second 32. The first leg is 32 s long, and its last 7 s are missed.

A leg's length is known only when the next span comes, which may be in a later block. So each
aircraft's last leg waits here until then, and nothing depends on where the blocks are cut.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, TypedDict

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.coverage import Period
from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.basics.records import (
    Bool,
    Bools,
    Float32,
    Int8,
    Int32,
    Int64,
    Ints,
    Records,
    RecordType,
    join,
    select,
)
from adsbtui.basics.times import MINUTE
from adsbtui.results.schema import OUTCOMES
from adsbtui.results.update import UPDATE_KINDS, UpdateKind
from adsbtui.tracking.bands import SURFACE_BAND
from adsbtui.tracking.records import NEVER, NO_CELL, Place

LONGEST_PAUSE = 5 * MINUTE


class Leg(TypedDict):
    """A span of position reports with times. Fields without a note are as in `Span`."""

    first: Int64
    last: Int64
    position_since: Int64
    """While it waits: the last update up to its end, or else the start of its pass."""
    usable_since: Int64
    aircraft: Int32
    cell: Int32
    lat: Float32
    lon: Float32
    band: Int8
    position: Bool
    """Whether its reports are updates of this kind. Likewise the next."""
    usable: Bool
    ends_pass: Bool
    """A surface report followed it."""
    left_area: Bool
    """An airborne report from outside the area followed it."""


LegField: TypeAlias = Literal[
    "first",
    "last",
    "position_since",
    "usable_since",
    "aircraft",
    "cell",
    "lat",
    "lon",
    "band",
    "position",
    "usable",
    "ends_pass",
    "left_area",
]
Legs: TypeAlias = Records[Leg, LegField]
LEG = RecordType[Leg, LegField](Leg, align=True)
_SINCE: dict[UpdateKind, LegField] = {"position": "position_since", "usable": "usable_since"}


class RecordingClock:
    """A clock that stands still while nothing is recorded."""

    def __init__(self, silences: list[Period]) -> None:
        # The empty silence gives every moment one that began before it.
        periods = np.array([Period(NEVER, NEVER), *silences], np.int64)
        self._starts = periods[:, 0].copy()
        self._ends = periods[:, 1].copy()
        self._silent_so_far = np.cumsum(self._ends - self._starts)

    def at(self, moments: Ints) -> Ints:
        if len(self._starts) == 1:
            return moments
        latest = np.searchsorted(self._starts, moments, side="right") - 1
        readings: Ints = np.maximum(moments, self._ends[latest]) - self._silent_so_far[latest]
        return readings


class Gaps(NamedTuple):
    """Gaps that are longer than the interval, each with the leg in which it ended."""

    starts: Ints
    lengths: Ints
    legs: Legs


@dataclass(frozen=True)
class Measured:
    """Legs with their lengths, in microseconds of the recording's clock. A waiting leg has none."""

    legs: Legs
    ends: Ints
    """The clock's reading at the end of each."""
    lengths: Ints
    missed: dict[UpdateKind, Ints]
    gaps: dict[UpdateKind, Gaps]
    ended_passes: int


class PassFollower:
    """Takes blocks in time order. `finish` comes after the last one."""

    def __init__(self, fleet_size: int, interval: int, clock: RecordingClock) -> None:
        self._interval = interval
        self._clock = clock
        self._waiting = LEG.zeros(fleet_size)
        self._is_waiting = np.zeros(fleet_size, np.bool_)

    def add(self, block: Classified) -> Measured:
        spans = block.spans
        airborne = block["airborne"]
        on_surface = ~airborne & (spans["band"] == SURFACE_BAND)
        outside = airborne & (block["place"] == Place.OUTSIDE)
        in_pass = airborne & block["counted"]
        chosen = np.flatnonzero(block["timed"] & (in_pass | on_surface | outside))

        resumed = np.zeros_like(self._is_waiting)
        resumed[spans["aircraft"][chosen]] = True
        resumed &= self._is_waiting
        self._is_waiting &= ~resumed
        earlier = select(self._waiting, resumed)
        rows = join([earlier, _as_legs(block, chosen)])

        # Each aircraft's spans are in time order already, and a stable sort keeps them so.
        order = np.argsort(rows["aircraft"], kind="stable")
        is_leg = np.append(np.ones(len(earlier), np.bool_), in_pass[chosen])[order]
        is_surface = np.append(np.zeros(len(earlier), np.bool_), on_surface[chosen])[order]
        legs = select(rows, order[is_leg])
        _note_interruptions(legs, is_leg, is_surface, rows["aircraft"][order])

        waits = np.roll(starts_of_runs(legs["aircraft"]), -1)
        measured = self._measure(legs, waits)
        owners = legs["aircraft"][waits]
        self._waiting[owners] = select(legs, waits)
        self._is_waiting[owners] = True
        return measured

    def finish(self) -> Measured:
        legs = select(self._waiting, self._is_waiting)
        return self._measure(legs, waits=np.zeros(len(legs), np.bool_))

    def _measure(self, legs: Legs, waits: Bools) -> Measured:
        pauses = np.roll(legs["first"], -1) - legs["last"]
        goes_on = ~np.roll(starts_of_runs(legs["aircraft"]), -1) & ~legs["ends_pass"]
        # Times that run far backwards belong to no one pass.
        goes_on &= (-self._interval <= pauses) & (pauses <= LONGEST_PAUSE)
        begins_pass = ~np.roll(goes_on, 1)
        ends_pass = ~goes_on & ~waits

        starts = self._clock.at(legs["first"])
        ends = np.where(goes_on, np.roll(starts, -1), self._clock.at(legs["last"]))
        lengths = np.where(waits, 0, np.maximum(ends - starts, 0))
        missed = {}
        gaps = {}
        for kind in UPDATE_KINDS:
            since = _latest_updates(legs, kind, begins_pass)
            legs[_SINCE[kind]] = since
            without_update = ends - self._clock.at(since)
            missed[kind] = np.clip(without_update - self._interval, 0, lengths)
            ends_gap = ends_pass | (goes_on & np.roll(legs[kind], -1))
            found = np.flatnonzero(ends_gap & (without_update > self._interval))
            ended_in = np.where(goes_on[found], found + 1, found)
            gaps[kind] = Gaps(since[found], without_update[found], select(legs, ended_in))
        return Measured(legs, ends, lengths, missed, gaps, int(ends_pass.sum()))


def _as_legs(block: Classified, chosen: Ints) -> Legs:
    spans = select(block.spans, chosen)
    which = block.which[chosen]
    traits = block.traits
    legs = LEG.zeros(len(spans))
    legs["first"] = spans["first"]
    legs["last"] = spans["last"]
    legs["aircraft"] = spans["aircraft"]
    legs["band"] = spans["band"]
    legs["position_since"] = NEVER
    legs["usable_since"] = NEVER
    legs["position"] = traits["has_position"][which]
    legs["usable"] = (traits["has_position"] & (traits["outcome"] != OUTCOMES.index("fail")))[which]
    # A place that cannot be true must not put the aircraft on the map.
    doubted = np.asarray(traits["fails"].any(axis=1))
    legs["cell"] = np.where((doubted & traits["is_fix"])[which], NO_CELL, spans["cell"])
    legs["lat"] = np.where(doubted[which], np.nan, spans["lat"])
    legs["lon"] = spans["lon"]
    return legs


def _note_interruptions(legs: Legs, is_leg: Bools, is_surface: Bools, aircraft: Ints) -> None:
    """The last three arguments describe the legs and the spans between them, in order."""
    leg_before = np.cumsum(is_leg) - 1
    others = np.flatnonzero(~is_leg & (leg_before >= 0))
    others = others[legs["aircraft"][leg_before[others]] == aircraft[others]]
    legs["ends_pass"][leg_before[others[is_surface[others]]]] = True
    legs["left_area"][leg_before[others[~is_surface[others]]]] = True


def _latest_updates(legs: Legs, kind: UpdateKind, begins_pass: Bools) -> Ints:
    """For each leg, the moment of the last update up to its end, or else its pass's start."""
    remembered = legs[_SINCE[kind]]
    moments = np.where(legs[kind], legs["last"], legs["first"])
    moments = np.where(remembered == NEVER, moments, remembered)
    sources = np.where(legs[kind] | begins_pass, np.arange(len(legs)), 0)
    latest: Ints = moments[np.maximum.accumulate(sources)]
    return latest
