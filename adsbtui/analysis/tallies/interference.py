"""Suspected GNSS interference: who was degraded, where, and together with whom.

An aircraft that is degraded at some times and healthy at others is a suspect. One that is never
healthy, and mostly claims no integrity at all, is without GNSS: it may be jammed or badly equipped.
One with a steady low integrity is in neither class. The class is known only after all of an
aircraft's spans. So there are two passes: `add` finds the classes, and `trace` follows their
aircraft to find the spells, which `events` groups.

Reports of unlocated aircraft take part although they are not counted, because a jammed aircraft is
the very one that has no position.
"""

from statistics import median

import msgspec
import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.coverage import RecordedTime
from adsbtui.analysis.events import during, events_of
from adsbtui.analysis.pace import Pace
from adsbtui.analysis.spells import Spell, SpellFinder, is_doubted, is_unbounded
from adsbtui.analysis.tallies.affected import AffectedCounts
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.values import iso_if_dated, point_dict
from adsbtui.basics.geo import bearing_deg, centre, distance_km
from adsbtui.basics.records import Bools, Ints
from adsbtui.basics.times import HOUR, iso
from adsbtui.config.settings import InterferenceSettings
from adsbtui.results.decoded import FEWEST_FOR_HEALTH
from adsbtui.results.interference import CALM_SHARE, AffectedInBand, AffectedInHour
from adsbtui.results.schema import Cell, InterferenceEvent, Result, SpellRow
from adsbtui.tracking.bands import BAND_FT, HIGHEST_BAND
from adsbtui.tracking.records import Kind, Place, Spans, address_text
from adsbtui.tracking.tracker import cell_corner


def _lowest(altitudes: list[int | None]) -> int | None:
    return min((feet for feet in altitudes if feet is not None), default=None)


def _count_by_aircraft(totals: Ints, spans: Spans, chosen: Bools) -> None:
    np.add.at(totals, spans["aircraft"][chosen], spans["count"][chosen].astype(np.int64))


class InterferenceTally:
    """Counts each aircraft's reports, and follows the suspects. Every `add` precedes `trace`."""

    def __init__(
        self, addresses: Ints, thresholds: InterferenceSettings, pace: Pace | None = None
    ) -> None:
        """A span's `aircraft` is an index into `addresses`. Frames alone need no `pace`."""
        self._pace = pace or Pace(len(addresses))
        self._all_addresses = addresses
        self._thresholds = thresholds
        self._reports = np.zeros(len(addresses), np.int64)
        self._with_position = np.zeros(len(addresses), np.int64)
        self._degraded = np.zeros(len(addresses), np.int64)
        self._healthy = np.zeros(len(addresses), np.int64)
        self._unbounded = np.zeros(len(addresses), np.int64)
        self._by_cell = AffectedCounts(len(addresses))
        self._by_hour = AffectedCounts(len(addresses))
        self._by_band = AffectedCounts(len(addresses))
        self._spell_finder = SpellFinder(thresholds)
        self._timed = False

    def add(self, block: Classified) -> None:
        """The first pass."""
        spans = block.spans
        not_outside = block["place"] != Place.OUTSIDE
        degraded = block["degraded"]
        healthy = block["healthy"]
        _count_by_aircraft(self._reports, spans, (block["kind"] == Kind.POSITION) & not_outside)
        _count_by_aircraft(self._with_position, spans, block["has_position"])
        _count_by_aircraft(self._degraded, spans, degraded & not_outside)
        _count_by_aircraft(self._healthy, spans, healthy)
        _count_by_aircraft(self._unbounded, spans, degraded & not_outside & is_unbounded(block))
        for counts, keys, chosen in self._breakdowns(block, (degraded | healthy) & not_outside):
            counts.add_heard(keys, spans["aircraft"], chosen)
        # Not every report from a false place fails a check, and type code 0 stays at the last fix.
        is_false_fix = block["is_fix"] & block["implausible"]
        self._by_cell.leave_out(spans["cell"], spans["aircraft"], is_false_fix)
        if block.traits["timed"].any():
            self._timed = True

    @property
    def suspects(self) -> Bools:
        """For each aircraft, whether it was both degraded and healthy often enough."""
        return (self._degraded >= self._min_reports) & self._had_gnss

    @property
    def without_gnss(self) -> Bools:
        """For each aircraft, whether it was hardly ever healthy, and mostly had no integrity."""
        mostly_unbounded = 2 * self._unbounded > self._degraded
        return (self._degraded >= self._min_reports) & ~self._had_gnss & mostly_unbounded

    @property
    def _min_reports(self) -> Ints:
        return self._pace.needed(self._thresholds.min_reports)

    @property
    def _had_gnss(self) -> Bools:
        return self._healthy >= self._pace.needed(self._thresholds.min_reports, FEWEST_FOR_HEALTH)

    def _breakdowns(
        self, block: Classified, chosen: Bools
    ) -> list[tuple[AffectedCounts, Ints, Bools]]:
        """Each breakdown, with every span's key in it and those of `chosen` that it takes."""
        spans = block.spans
        is_misplaced = block["is_fix"] & is_doubted(block)
        return [
            (self._by_cell, spans["cell"], chosen & block["counted"] & ~is_misplaced),
            (self._by_hour, spans["hour"] // HOUR, chosen & block["timed"]),
            (self._by_band, spans["band"], chosen & (spans["band"] <= HIGHEST_BAND)),
        ]

    def trace(self, block: Classified) -> None:
        """The second pass, which needs only the spans of the two classes."""
        aircraft = block.spans["aircraft"]
        followed = (self.suspects | self.without_gnss)[aircraft]
        degraded = followed & block["degraded"] & (block["place"] != Place.OUTSIDE)
        for counts, keys, chosen in self._breakdowns(block, degraded):
            counts.add_degraded(keys, aircraft, chosen)
        healthy_fix = followed & block["healthy"] & block["is_fix"]
        self._spell_finder.add(block, block["timed"] & (degraded | healthy_fix))

    def _spells(self) -> tuple[list[Spell], list[Spell]]:
        """Those of the suspects, and those of the aircraft without GNSS."""
        spells = self._spell_finder.spells(self._min_reports)
        is_suspect = self.suspects.tolist()
        return (
            [spell for spell in spells if is_suspect[spell.aircraft]],
            [spell for spell in spells if not is_suspect[spell.aircraft]],
        )

    def events(self) -> list[list[Spell]]:
        """The suspects' spells in each event."""
        return events_of(*self._spells(), self._calm_hours(), self._thresholds)

    def _calm_hours(self) -> set[int]:
        return {
            hour
            for hour, counts in self._by_hour.counts(self.without_gnss)
            if counts["degraded"] + counts["no_gnss"] < CALM_SHARE * counts["aircraft"]
        }

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        followed = self.suspects | self.without_gnss
        if followed.any():
            for block in tracked.blocks(followed):
                self.trace(block)
        spells, without_gnss = self._spells()
        events = events_of(spells, without_gnss, self._calm_hours(), self._thresholds)
        also_heard = during(events, without_gnss, self._thresholds)
        thresholds = msgspec.to_builtins(self._thresholds)
        thresholds["quiet_s"] = self._thresholds.longest_hole_s
        result["interference"] = {
            "events": [
                self._event(event, others, tracked)
                for event, others in zip(events, also_heard, strict=True)
            ],
            "timed": self._timed,
            "degraded": self._addresses(self.suspects),
            "no_position": self._addresses((self._reports > 0) & (self._with_position == 0)),
            "cell_deg": self._thresholds.cell_deg,
            "cells": self._cells(),
            "thresholds": thresholds,
            "no_gnss": self._addresses(self.without_gnss),
            "by_hour": self._hours(),
            "by_altitude": self._bands(),
        }

    def _addresses(self, aircraft: Bools | Ints) -> list[str]:
        addresses = np.unique(self._all_addresses[aircraft])
        return [address_text(address) for address in addresses.tolist()]

    def _cells(self) -> list[Cell]:
        cells = []
        for number, counts in self._by_cell.counts(self.without_gnss):
            corner = cell_corner(number, self._thresholds.cell_deg)
            cell = Cell(
                south=corner.lat,
                west=corner.lon,
                aircraft=counts["aircraft"],
                degraded=counts["degraded"],
            )
            if counts["no_gnss"]:
                cell["no_gnss"] = counts["no_gnss"]
            cells.append(cell)
        return cells

    def _hours(self) -> list[AffectedInHour]:
        hours = self._by_hour.counts(self.without_gnss)
        return [{"start": iso(hour * HOUR), **counts} for hour, counts in hours]

    def _bands(self) -> list[AffectedInBand]:
        return [
            {
                "from_ft": band * BAND_FT if band > 0 else None,
                "to_ft": (band + 1) * BAND_FT if band < HIGHEST_BAND else None,
                **counts,
            }
            for band, counts in self._by_band.counts(self.without_gnss)
        ]

    def _event(
        self, spells: list[Spell], without_gnss: list[Spell], tracked: TrackedInput
    ) -> InterferenceEvent:
        recorded = tracked.recorded
        receiver = tracked.query.settings.reference
        start = min(spell.start for spell in spells)
        end = max(spell.end for spell in spells)
        # A position sent without integrity may be false and yet fail no check.
        points = [point for spell in spells for point in spell.sure_points]
        if not points:
            points = [point for spell in spells for point in spell.points]
        middle = centre(points)
        radii = [distance_km(middle, point) for point in points]
        return {
            "start": iso_if_dated(start),
            "end": iso_if_dated(end),
            "start_s": recorded.offset_s(start),
            "end_s": recorded.offset_s(end),
            "aircraft": self._addresses(np.array([spell.aircraft for spell in spells])),
            "lat": round(middle.lat, 3),
            "lon": round(middle.lon, 3),
            "radius_km": round(max(radii), 1),
            "spells": [self._spell_row(spell, recorded) for spell in spells],
            "no_gnss": self._addresses(np.array([one.aircraft for one in without_gnss], np.int64)),
            "no_gnss_spells": [self._spell_row(spell, recorded) for spell in without_gnss],
            "median_radius_km": round(median(radii), 1),
            "bearing_deg": round(bearing_deg(receiver, middle)) % 360 if receiver else None,
            "distance_km": round(distance_km(receiver, middle), 1) if receiver else None,
            "lowest_ft": _lowest([spell.lowest_ft for spell in spells]),
            "lowest_onset_ft": _lowest([spell.onset_ft for spell in spells]),
        }

    def _spell_row(self, spell: Spell, recorded: RecordedTime) -> SpellRow:
        return {
            "address": address_text(int(self._all_addresses[spell.aircraft])),
            "start": iso_if_dated(spell.start),
            "end": iso_if_dated(spell.end),
            "start_s": recorded.offset_s(spell.start),
            "end_s": recorded.offset_s(spell.end),
            "reports": spell.reports,
            "last_position": point_dict(spell.last_position),
            "regained_position": point_dict(spell.regained_position),
            "lowest_ft": spell.lowest_ft,
        }
