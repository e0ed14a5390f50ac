"""The probability of update: the share of the time in passes that `passes` does not find missed."""

import math
from typing import NamedTuple

import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.coverage import Period
from adsbtui.analysis.distinct import distinct, starts_of_runs
from adsbtui.analysis.passes import Gaps, Measured, PassFollower, RecordingClock
from adsbtui.analysis.tallies.altitude import BANDS_UPWARDS, band_name
from adsbtui.analysis.time_steps import TimeSteps
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.values import has_date, iso_if_dated, seconds
from adsbtui.basics.records import Ints
from adsbtui.basics.times import HOUR, SECOND, duration, iso
from adsbtui.results.decoded import Decoded, pace_text
from adsbtui.results.schema import Result
from adsbtui.results.shares import percent
from adsbtui.results.update import (
    UPDATE_KINDS,
    Probabilities,
    Update,
    UpdateGap,
    UpdateInCell,
    UpdateKind,
    UpdateOfAircraft,
)
from adsbtui.tracking.records import NO_CELL, SILENCE, address_text
from adsbtui.tracking.tracker import cell_corner

MOST_GAPS = 50
"""A result lists this many of the longest gaps of each kind."""


def _probabilities(length: int, no_position: int, none_usable: int) -> Probabilities:
    return {
        "seconds": seconds(length),
        "position": _share_met(no_position, length),
        "usable": _share_met(none_usable, length),
    }


def _share_met(missed: int, length: int) -> float:
    """To six decimals, and 1 only if nothing at all was missed."""
    if not missed:
        return 1.0
    return min(round(1 - missed / length, 6), 0.999999)


def _note_on_pace(decoded: Decoded, interval_s: float) -> str:
    """What the figure means where a ground station chose when to report."""
    note = f"Decoded reports are {pace_text(decoded)}, so this measures the station's output"
    pace_s = decoded["interval_s"]
    if pace_s is None or 2 * pace_s <= interval_s:
        return f"{note}, and not what the aircraft sent."
    if pace_s <= interval_s:
        return f"{note}: one missing report already makes a gap of over {interval_s:g} s."
    return (
        f"{note}, which cannot reach more than {percent(interval_s / pace_s, 0)} within "
        f"{interval_s:g} s. Set update.interval_s above {pace_s:g} to see what was lost."
    )


def _silences(tracked: TrackedInput) -> list[Period]:
    """The times in which nothing was recorded, in order."""
    recorded = tracked.recorded
    dates = recorded.dates
    dated = recorded.gaps(dates) if dates else []
    if dates and recorded.duration_s == seconds(dates.length):
        return dated
    # Coverage keeps no gaps for input without dates, but the summaries show them.
    stretches = sorted(
        Period(*stretch)
        for summary, _ in tracked.summaries()
        for stretch in summary.recorded
        if not has_date(stretch[0])
    )
    undated = []
    reached = stretches[0].end if stretches else 0
    for stretch in stretches:
        if stretch.start - reached > SILENCE:
            undated.append(Period(reached, stretch.start))
        reached = max(reached, stretch.end)
    return undated + dated


class _TimeByKey:
    """For each key, three sums: the time in passes, and the missed time of each kind."""

    def __init__(self) -> None:
        self._keys: Ints = np.empty(0, np.int64)
        self._sums = np.zeros((1 + len(UPDATE_KINDS), 0), np.int64)

    def add(self, keys: Ints, times: list[Ints]) -> None:
        if not len(keys):
            return
        # Legs that follow one another mostly share their key, and are looked up together.
        runs = np.flatnonzero(starts_of_runs(keys))
        keys = keys[runs].astype(np.int64)
        new = np.setdiff1d(distinct(keys), self._keys, assume_unique=True)
        if len(new):
            places = np.searchsorted(self._keys, new)
            self._keys = np.insert(self._keys, places, new)
            self._sums = np.insert(self._sums, places, 0, axis=1)
        places = np.searchsorted(self._keys, keys)
        for sums, addition in zip(self._sums, times, strict=True):
            np.add.at(sums, places, np.add.reduceat(addition, runs))

    def totals(self) -> list[int]:
        return [int(sums.sum()) for sums in self._sums]

    def probabilities(self) -> dict[int, Probabilities]:
        """In the order of the keys, for those that have any time."""
        rows = zip(self._keys.tolist(), self._sums.T.tolist(), strict=True)
        return {key: _probabilities(*sums) for key, sums in rows if sums[0]}


class _Gap(NamedTuple):
    length: int
    start: int
    aircraft: int
    lat: float
    lon: float


class _LongestGaps:
    """The longest of all, the earlier first among equals, and the length of each aircraft's."""

    def __init__(self, fleet_size: int) -> None:
        self.listed: list[_Gap] = []
        self.by_aircraft = np.zeros(fleet_size, np.int64)

    def add(self, gaps: Gaps) -> None:
        aircraft = gaps.legs["aircraft"]
        np.maximum.at(self.by_aircraft, aircraft, gaps.lengths)
        least = self.listed[-1].length if len(self.listed) == MOST_GAPS else 0
        rivals = np.flatnonzero(gaps.lengths >= least)
        order = np.lexsort((aircraft[rivals], gaps.starts[rivals], -gaps.lengths[rivals]))
        best = rivals[order[:MOST_GAPS]]
        columns = (gaps.lengths, gaps.starts, aircraft, gaps.legs["lat"], gaps.legs["lon"])
        self.listed += map(_Gap, *(column[best].tolist() for column in columns))
        self.listed.sort(key=lambda gap: (-gap.length, gap.start, gap.aircraft))
        del self.listed[MOST_GAPS:]


class UpdateTally:
    """Time belongs to its own hour, and to the band and cell of the aircraft's latest report."""

    def __init__(self, tracked: TrackedInput) -> None:
        fleet_size = len(tracked.roster)
        self._tracked = tracked
        self._settings = tracked.query.settings
        self._interval = round(self._settings.update.interval_s * SECOND)
        self._clock = RecordingClock(_silences(tracked))
        self._follower = PassFollower(fleet_size, self._interval, self._clock)
        self._steps = TimeSteps()
        self._by_band = _TimeByKey()
        self._by_hour = _TimeByKey()
        self._by_aircraft = _TimeByKey()
        self._by_cell = _TimeByKey()
        self._gaps = {kind: _LongestGaps(fleet_size) for kind in UPDATE_KINDS}
        self._passes = 0
        self._untimed_reports = 0
        self._missed_outside = 0

    def add(self, block: Classified) -> None:
        spans = block.spans
        counted = (block.traits["airborne"] & block.traits["counted"])[block.which]
        timed = counted & block["timed"]
        self._untimed_reports += int(spans["count"][counted & ~timed].sum())
        self._steps.add(
            spans["first"][timed],
            spans["last"][timed],
            spans["count"][timed],
            block["decoded"][timed],
        )
        self._count(self._follower.add(block))

    def _count(self, measured: Measured) -> None:
        legs = measured.legs
        times = [measured.lengths, *(measured.missed[kind] for kind in UPDATE_KINDS)]
        self._by_band.add(legs["band"], times)
        self._by_aircraft.add(legs["aircraft"], times)
        self._by_cell.add(legs["cell"], times)

        # A leg can reach into the next hour, and whatever it missed is at its end.
        hours = legs["first"] // HOUR
        overhang = np.maximum(measured.ends - self._clock.at((hours + 1) * HOUR), 0)
        late = [np.minimum(time, overhang) for time in times]
        self._by_hour.add(hours, [time - part for time, part in zip(times, late, strict=True)])
        reaching = np.flatnonzero(overhang)
        self._by_hour.add(hours[reaching] + 1, [part[reaching] for part in late])

        for kind in UPDATE_KINDS:
            self._gaps[kind].add(measured.gaps[kind])
        self._passes += measured.ended_passes
        self._missed_outside += int(measured.missed["position"][legs["left_area"]].sum())

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        self._count(self._follower.finish())
        update: Update = {
            "interval_s": seconds(self._interval),
            "position": None,
            "usable": None,
            "unavailable": self._why_unavailable(),
            "seconds": 0.0,
            "passes": 0,
            "notes": [],
            "longest_gaps": {kind: [] for kind in UPDATE_KINDS},
            "by_altitude": {},
            "by_hour": [],
            "by_aircraft": [],
            "cell_deg": self._settings.interference.cell_deg,
            "cells": [],
        }
        if update["unavailable"] is None:
            self._fill(update)
            if decoded := result["input"].get("decoded"):
                update["notes"].insert(0, _note_on_pace(decoded, update["interval_s"]))
        result["update"] = update

    def _why_unavailable(self) -> str | None:
        if self._untimed_reports and not self._steps.reports:
            return "the input has no times"
        if fault := self._steps.fault(self._interval):
            return fault
        if not any(self._by_band.totals()):
            return "no aircraft was followed in the air for any length of time"
        return None

    def _fill(self, update: Update) -> None:
        whole = _probabilities(*self._by_band.totals())
        update["position"] = whole["position"]
        update["usable"] = whole["usable"]
        update["seconds"] = whole["seconds"]
        update["passes"] = self._passes
        update["notes"] = self._notes()
        update["longest_gaps"] = {
            kind: [self._gap_row(gap) for gap in gaps.listed] for kind, gaps in self._gaps.items()
        }
        bands = self._by_band.probabilities()
        update["by_altitude"] = {
            band_name(band): bands[band] for band in BANDS_UPWARDS if band in bands
        }
        update["by_hour"] = [
            {"start": iso(hour * HOUR), **figures}
            for hour, figures in self._by_hour.probabilities().items()
            if has_date(hour * HOUR)
        ]
        update["by_aircraft"] = self._aircraft_rows()
        update["cells"] = self._cells()

    def _notes(self) -> list[str]:
        notes = []
        if self._untimed_reports:
            notes.append(f"Reports without a time are left out: {self._untimed_reports:,}.")
        if self._missed_outside >= SECOND:
            notes.append(
                "Aircraft that left the area and came back within five minutes account for "
                f"{duration(seconds(self._missed_outside))} of the time without an update."
            )
        return notes

    def _address(self, aircraft: int) -> str:
        return address_text(int(self._tracked.roster["address"][aircraft]))

    def _gap_row(self, gap: _Gap) -> UpdateGap:
        has_place = not math.isnan(gap.lat)
        return {
            "address": self._address(gap.aircraft),
            "start": iso_if_dated(gap.start),
            "start_s": self._tracked.recorded.offset_s(gap.start),
            "seconds": seconds(gap.length),
            "lat": round(gap.lat, 3) if has_place else None,
            "lon": round(gap.lon, 3) if has_place else None,
        }

    def _longest_s(self, kind: UpdateKind, aircraft: int) -> float | None:
        length = int(self._gaps[kind].by_aircraft[aircraft])
        return seconds(length) if length else None

    def _aircraft_rows(self) -> list[UpdateOfAircraft]:
        return [
            {
                "address": self._address(aircraft),
                **figures,
                "longest_position_gap_s": self._longest_s("position", aircraft),
                "longest_usable_gap_s": self._longest_s("usable", aircraft),
            }
            for aircraft, figures in self._by_aircraft.probabilities().items()
        ]

    def _cells(self) -> list[UpdateInCell]:
        cells: list[UpdateInCell] = []
        for number, figures in self._by_cell.probabilities().items():
            if number != NO_CELL:
                corner = cell_corner(number, self._settings.interference.cell_deg)
                cells.append({"south": corner.lat, "west": corner.lon, **figures})
        return cells
