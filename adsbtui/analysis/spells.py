"""Spells in which one aircraft was degraded. `events` groups them.

Real traffic has dozens of spans for each spell, so they are joined as arrays, and only the finished
spells become Python's objects.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.basics.geo import Point
from adsbtui.basics.records import (
    Bool,
    Bools,
    Float32,
    Int32,
    Int64,
    Ints,
    Records,
    RecordType,
    UInt16,
    join,
    select,
)
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.config.settings import InterferenceSettings
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.quality.indicators import PER_AIRCRAFT
from adsbtui.tracking.records import FIX_LIFE

_LEVELS = [PER_AIRCRAFT.index("nic"), PER_AIRCRAFT.index("nuc_p")]
_ABOVE_ALL_FT = np.iinfo(np.int32).max
"""Stands for an unknown altitude, so that it is never the lowest."""
_JUST_BEFORE = MINUTE
"""A spell that begins this soon after a healthy report shows where GNSS was lost."""


@dataclass(slots=True)
class Spell:
    """One aircraft's degraded reports within one capture, with no long pause between them."""

    aircraft: int
    """An index into the fleet."""
    capture: int
    start: int
    end: int
    reports: int
    is_outage: bool
    """Whether `min_reports` of its reports had no integrity at all, and not just a low one."""
    is_blind: bool
    """Whether most of its reports held no position."""
    lowest_ft: int | None
    onset_ft: int | None
    """The altitude at which it began, if the aircraft was heard to be healthy just before."""
    last_position: Point | None
    """The first position that is known for the aircraft during the spell."""
    regained_position: Point | None
    """Its first healthy position after the spell."""
    sure_points: list[Point]
    """Where it was healthy just before and after, by reports that failed no check."""
    points: list[Point]
    """Those, and `last_position` unless a report of the spell failed a check."""


class _Step(TypedDict):
    """What spells need of a span that is degraded, or healthy with a fix."""

    first: Int64
    last: Int64
    aircraft: Int32
    count: Int32
    lat: Float32
    lon: Float32
    lowest_ft: Int32
    capture: UInt16
    degraded: Bool
    unbounded: Bool
    blind: Bool
    doubted: Bool


_Copied: TypeAlias = Literal[
    "first", "last", "aircraft", "count", "lat", "lon", "lowest_ft", "capture"
]
_StepField: TypeAlias = Literal[_Copied, "degraded", "unbounded", "blind", "doubted"]
_Steps: TypeAlias = Records[_Step, _StepField]
_STEP = RecordType[_Step, _StepField](_Step)
_COPIED: list[_Copied] = ["first", "last", "aircraft", "count", "lat", "lon", "capture"]


def is_unbounded(block: Classified) -> Bools:
    """For each span, whether its reports claim no integrity at all: NIC or NUCp 0."""
    by_condition = (block.traits["values"][:, _LEVELS] == 0).any(axis=1)
    unbounded: Bools = np.asarray(by_condition)[block.which]
    return unbounded


def is_doubted(block: Classified) -> Bools:
    """For each span, whether its position failed a check or was rejected by the tracker."""
    by_condition = block.traits["fails"].any(axis=1) | block.traits["rejected"]
    doubted: Bools = by_condition[block.which]
    return doubted


class SpellFinder:
    """Keeps the degraded spans and their healthy neighbours, and joins them into spells."""

    def __init__(self, thresholds: InterferenceSettings) -> None:
        self._thresholds = thresholds
        self._parts = [_STEP.empty()]

    def add(self, block: Classified, chosen: Bools) -> None:
        """Takes degraded spans and healthy ones with a fix. Each aircraft's must be in order."""
        rows = np.flatnonzero(chosen)
        rows = rows[np.argsort(block.spans["aircraft"][rows], kind="stable")]
        degraded = block["degraded"][rows]
        # An aircraft's first and last span may have a degraded neighbour in another block.
        is_first = starts_of_runs(block.spans["aircraft"][rows])
        needed = degraded | is_first
        needed[1:] |= degraded[:-1]
        needed[:-1] |= degraded[1:] | is_first[1:]
        needed[-1:] = True
        rows = rows[needed]

        spans = select(block.spans, rows)
        steps = _STEP.zeros(len(rows))
        for name in _COPIED:
            steps[name] = spans[name]
        feet = spans["lowest_ft"]
        steps["lowest_ft"] = np.where(feet == NO_ALTITUDE, _ABOVE_ALL_FT, feet)
        steps["degraded"] = degraded[needed]
        steps["unbounded"] = is_unbounded(block)[rows]
        steps["blind"] = ~block["has_position"][rows]
        steps["doubted"] = is_doubted(block)[rows]
        self._parts.append(steps)

    def spells(self, min_reports: Ints) -> list[Spell]:
        """`min_reports` has, for each aircraft, the reports that a spell needs."""
        steps = join(self._parts)
        steps = select(steps, np.argsort(steps["aircraft"], kind="stable"))
        rows = np.flatnonzero(steps["degraded"])
        if not len(rows):
            return []
        degraded = select(steps, rows)
        begins = starts_of_runs(degraded["aircraft"]) | starts_of_runs(degraded["capture"])
        pauses = np.abs(degraded["first"][1:] - degraded["last"][:-1])
        begins[1:] |= pauses > self._thresholds.gap_s * SECOND

        # Short spells are dropped first: a noisy receiver makes more of them than of all others.
        starts = np.flatnonzero(begins)
        reports = np.add.reduceat(degraded["count"].astype(np.int64), starts)
        kept = (reports >= min_reports[degraded["aircraft"][starts]])[np.cumsum(begins) - 1]
        if not kept.any():
            return []
        return _spells(steps, rows[kept], np.flatnonzero(begins[kept]), min_reports)


def _spells(steps: _Steps, rows: Ints, starts: Ints, min_reports: Ints) -> list[Spell]:
    """`rows` are the steps that are in a spell, and `starts` says where in `rows` each begins."""
    own = select(steps, rows)
    stops = np.append(starts[1:], len(rows))
    first = select(own, starts)
    last = select(own, stops - 1)
    counts = own["count"].astype(np.int64)
    reports = np.add.reduceat(counts, starts)
    unbounded = np.add.reduceat(np.where(own["unbounded"], counts, 0), starts)
    blind = np.add.reduceat(np.where(own["blind"], counts, 0), starts)
    doubted = np.logical_or.reduceat(own["doubted"], starts)
    lowest = np.minimum.reduceat(own["lowest_ft"], starts)

    placed = np.where(np.isnan(own["lat"]), len(rows), np.arange(len(rows)))
    first_placed = np.minimum.reduceat(placed, starts)
    known = _points(select(own, np.minimum(first_placed, len(rows) - 1)), first_placed < stops)

    before = select(steps, np.maximum(rows[starts] - 1, 0))
    was_healthy = _is_healthy_neighbour(before, first)
    was_healthy &= np.abs(first["first"] - before["last"]) <= _JUST_BEFORE
    onset = np.where(was_healthy, first["lowest_ft"], _ABOVE_ALL_FT)
    # The spell's own first place is the fresher one, unless it is already false.
    lost_at = select(own, starts)
    lost_at["lat"] = np.where(first["doubted"], before["lat"], first["lat"])
    lost_at["lon"] = np.where(first["doubted"], before["lon"], first["lon"])
    lost = _points(lost_at, was_healthy & ~before["doubted"])

    after = select(steps, np.minimum(rows[stops - 1] + 1, len(steps) - 1))
    recovered = _is_healthy_neighbour(after, last)
    recovered &= np.abs(after["first"] - last["last"]) < FIX_LIFE
    regained = _points(after, recovered)
    surely_regained = _points(after, recovered & ~after["doubted"])

    spells = []
    identities = zip(first["aircraft"].tolist(), first["capture"].tolist(), strict=True)
    for n, (aircraft, capture) in enumerate(identities):
        began_at = lost[n]
        if began_at is None and not doubted[n]:
            began_at = known[n]
        spell = Spell(
            aircraft=aircraft,
            capture=capture,
            start=int(first["first"][n]),
            end=int(last["last"][n]),
            reports=int(reports[n]),
            is_outage=int(unbounded[n]) >= int(min_reports[aircraft]),
            is_blind=2 * int(blind[n]) > int(reports[n]),
            lowest_ft=_feet(int(lowest[n])),
            onset_ft=_feet(int(onset[n])),
            last_position=known[n],
            regained_position=regained[n],
            sure_points=[point for point in (lost[n], surely_regained[n]) if point],
            points=[point for point in (began_at, surely_regained[n]) if point],
        )
        spells.append(spell)
    return spells


def _is_healthy_neighbour(neighbours: _Steps, steps: _Steps) -> Bools:
    same: Bools = neighbours["aircraft"] == steps["aircraft"]
    same &= neighbours["capture"] == steps["capture"]
    same &= ~neighbours["degraded"]
    return same


def _points(steps: _Steps, wanted: Bools) -> list[Point | None]:
    usable = wanted & ~np.isnan(steps["lat"])
    places = zip(steps["lat"].tolist(), steps["lon"].tolist(), usable.tolist(), strict=True)
    return [Point(lat, lon) if is_usable else None for lat, lon, is_usable in places]


def _feet(feet: int) -> int | None:
    return None if feet == _ABOVE_ALL_FT else feet
