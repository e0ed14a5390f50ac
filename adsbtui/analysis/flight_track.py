"""Thins a flight's reports to a track of bounded length.

When one aircraft is tracked, each of its reports is a span with its own place and altitude, so the
tracker does no extra work for this. The reports are cut into stretches, and each stretch becomes a
point. Cuts are made at even steps, and wherever something changes. If there are more changes than
points, the gravest kinds get their cuts first. A stretch that is left with a change inside it tells
its worst, and the track is not joined across it.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

import numpy as np

from adsbtui.analysis.classify import NO_VALUE, TraitTable
from adsbtui.analysis.flight_reports import Reports
from adsbtui.analysis.values import seconds
from adsbtui.basics.geo import KM_PER_NM, great_circle_km
from adsbtui.basics.records import Bools, Floats, Ints, select
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.plausibility import PlausibilitySettings
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.quality.indicators import CRITERIA
from adsbtui.quality.profiles import Outcome
from adsbtui.results.schema import OUTCOMES
from adsbtui.results.track import SILENCE_S, PositionState, TrackPoint
from adsbtui.tracking.bands import SURFACE_BAND

MOST_POINTS = 600
_EVEN_STEPS = 200
_SHORTEST_STEP = 5 * SECOND
_DECIMALS = 5
"""Of a degree: about a metre."""
_STATES: tuple[PositionState, ...] = get_args(PositionState)
_WORST_FIRST: tuple[Outcome, ...] = ("fail", "unknown", "pass")


@dataclass(frozen=True)
class _Path:
    """What is known of each report's place."""

    has_place: Bools
    states: Ints
    """Indices into `_STATES`."""
    jumps_km: Floats
    """The step from the last report with a place, if that is a jump; else 0."""
    silent_before: Bools
    joined: Bools
    """Whether the track leads to it from the report before."""


def track_of(reports: Reports, thresholds: PlausibilitySettings) -> list[TrackPoint]:
    order = np.argsort(reports.times, kind="stable")
    reports = Reports(select(reports.spans, order), select(reports.traits, order))
    path = _path(reports, thresholds)
    points = []
    previous = 0
    for start, stop in pairwise([*_cuts(reports, path), len(order)]):
        joined = start > 0 and bool(path.joined[previous + 1 : start + 1].all())
        points.append(_point(reports, path, slice(start, stop), joined))
        previous = start
    return points


def _path(reports: Reports, thresholds: PlausibilitySettings) -> _Path:
    traits = reports.traits
    fails_check = traits["fails"].any(axis=1)
    # Any other span holds the aircraft's last fix, which is not where this report puts it.
    has_place = traits["is_fix"] | (traits["rejected"] & fails_check)
    has_place &= ~np.isnan(reports.spans["lat"])

    states = np.full(len(traits), _STATES.index("none"))
    states[traits["has_position"]] = _STATES.index("undecoded")
    states[has_place] = _STATES.index("fix")
    states[traits["rejected"] | (has_place & fails_check)] = _STATES.index("doubted")

    silent_before = np.zeros(len(traits), bool)
    if reports.timed:
        silent_before[1:] = np.diff(reports.times) > SILENCE_S * SECOND
    jumps_km = _jumps_km(reports, has_place, thresholds)
    joined = has_place & ~silent_before & (jumps_km == 0)
    joined[1:] &= has_place[:-1]
    return _Path(has_place, states, jumps_km, silent_before, joined)


def _jumps_km(reports: Reports, has_place: Bools, thresholds: PlausibilitySettings) -> Floats:
    """Without times, any step over the bare margin counts: the track must not join it."""
    jumps = np.zeros(len(has_place))
    placed = np.flatnonzero(has_place)
    fixes = select(reports.spans, placed)[["first", "lat", "lon"]].tolist()
    for index, (before, after) in zip(placed[1:], pairwise(fixes), strict=True):
        reach_km = thresholds.jump_km
        if reports.timed:
            reach_km += thresholds.jump_kt * KM_PER_NM * (after[0] - before[0]) / HOUR
        step_km = great_circle_km(*before[1:], *after[1:])
        if step_km > reach_km:
            jumps[index] = step_km
    return jumps


def _changes(*columns: Ints | Bools) -> Ints:
    """The reports that differ from the one before in any of these columns."""
    table = np.column_stack(columns)
    return np.flatnonzero((table[1:] != table[:-1]).any(axis=1)) + 1


def _even_cuts(reports: Reports) -> Ints:
    if reports.timed:
        offsets = reports.times - reports.times[0]
        shortest_step = _SHORTEST_STEP
    else:
        offsets = np.arange(len(reports.times))
        shortest_step = 1
    step = max(int(offsets[-1]) // _EVEN_STEPS + 1, shortest_step)
    return _changes(offsets // step)


def _cuts(reports: Reports, path: _Path) -> list[int]:
    """The first report of each stretch, in ascending order."""
    traits = reports.traits
    jumps = np.flatnonzero(path.jumps_km)
    breaks = np.union1d(np.flatnonzero(path.silent_before), _changes(path.has_place))
    gravest_first = [
        # The report before a break is a point too, so that the track ends where it really did.
        np.union1d(jumps - 1, jumps),
        _changes(traits["outcome"]),
        np.union1d(breaks - 1, breaks),
        _changes(path.states, traits["implausible"], reports.spans["band"] == SURFACE_BAND),
        _changes(traits["judged_on"]),
    ]
    cuts = np.union1d([0, len(traits) - 1], _even_cuts(reports))
    for wanted in gravest_first:
        fresh = np.setdiff1d(wanted, cuts)
        room = MOST_POINTS - len(cuts)
        if room > 0 and len(fresh):
            cuts = np.union1d(cuts, fresh[:: math.ceil(len(fresh) / room)])
    return [int(cut) for cut in cuts]


def worst_values(traits: TraitTable) -> dict[str, int]:
    """The lowest value of each criterion that any of these reports was judged on."""
    worst = {}
    for name, column in zip(CRITERIA, traits["judged_on"].T.tolist(), strict=True):
        if values := set(column) - {NO_VALUE}:
            worst[name] = min(values)
    return worst


def _point(reports: Reports, path: _Path, stretch: slice, joined: bool) -> TrackPoint:
    first = reports.spans[stretch.start]
    has_place = path.has_place[stretch.start]
    offsets = reports.times[stretch] - reports.times[0]
    traits = reports.traits[stretch]
    outcomes = {OUTCOMES[index] for index in traits["outcome"].tolist()}
    failed = np.count_nonzero(traits["failed"], axis=0)
    indicators = worst_values(traits)
    indicators.pop("version", None)
    jump_km = float(path.jumps_km[stretch].max())
    return {
        "offset_s": seconds(int(offsets[0])) if reports.timed else None,
        "until_s": seconds(int(offsets[-1])) if reports.timed else None,
        "reports": len(traits),
        "lat": round(float(first["lat"]), _DECIMALS) if has_place else None,
        "lon": round(float(first["lon"]), _DECIMALS) if has_place else None,
        "altitude_ft": None if first["lowest_ft"] == NO_ALTITUDE else int(first["lowest_ft"]),
        "surface": bool(first["band"] == SURFACE_BAND),
        "joined": joined,
        "position": _STATES[int(path.states[stretch].max())],
        "jump_km": round(jump_km, 1) if jump_km and reports.timed else None,
        "verdict": next(outcome for outcome in _WORST_FIRST if outcome in outcomes),
        "implausible": bool(traits["implausible"].any()),
        "indicators": indicators,
        "failed": [name for name, fails in zip(CRITERIA, failed, strict=True) if fails],
    }
