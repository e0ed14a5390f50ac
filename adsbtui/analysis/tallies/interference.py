"""Suspected GNSS interference: who was degraded, where, and together with whom.

An aircraft that is always degraded has a poor installation. Only one that is degraded at some times
and healthy at others is a suspect, and that is known only after all its spans. So there are two
passes: `add` finds the suspects, and `trace` follows them to find their spells, which `spells`
groups into events.

Reports of unlocated aircraft take part although they are not counted, because a jammed aircraft is
the very one that has no position.
"""

from collections import Counter

import msgspec
import numpy as np

from adsbtui.analysis.classify import Classified
from adsbtui.analysis.coverage import RecordedTime
from adsbtui.analysis.distinct import IntegerSet
from adsbtui.analysis.spells import Spell, SpellFinder, events_of
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.values import iso_if_dated, point_dict
from adsbtui.basics.geo import centre, distance_km
from adsbtui.basics.records import Bools, Ints, select
from adsbtui.config.settings import InterferenceSettings
from adsbtui.results.schema import Cell, InterferenceEvent, Result, SpellRow
from adsbtui.tracking.records import Kind, Place, Spans, address_text
from adsbtui.tracking.tracker import cell_corner


class _AircraftByCell:
    """Which aircraft were in which map cells. Each pair counts once, however often it is added."""

    def __init__(self, fleet_size: int) -> None:
        self._fleet_size = max(fleet_size, 1)
        self._pairs = IntegerSet()

    def add(self, spans: Spans, chosen: Bools) -> None:
        placed = chosen & (spans["cell"] >= 0)
        cells = spans["cell"][placed].astype(np.int64)
        self._pairs.add(cells * self._fleet_size + spans["aircraft"][placed])

    def counts(self) -> Counter[int]:
        return Counter((self._pairs.values() // self._fleet_size).tolist())


def _count_by_aircraft(totals: Ints, spans: Spans, chosen: Bools) -> None:
    np.add.at(totals, spans["aircraft"][chosen], spans["count"][chosen].astype(np.int64))


class InterferenceTally:
    """Counts each aircraft's reports, and follows the suspects. Every `add` precedes `trace`."""

    def __init__(self, addresses: Ints, thresholds: InterferenceSettings) -> None:
        """A span's `aircraft` is an index into `addresses`."""
        self._all_addresses = addresses
        self._thresholds = thresholds
        self._reports = np.zeros(len(addresses), np.int64)
        self._with_position = np.zeros(len(addresses), np.int64)
        self._degraded = np.zeros(len(addresses), np.int64)
        self._healthy = np.zeros(len(addresses), np.int64)
        self._airborne_by_cell = _AircraftByCell(len(addresses))
        self._degraded_by_cell = _AircraftByCell(len(addresses))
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
        self._airborne_by_cell.add(spans, (degraded | healthy) & block["counted"])
        if block.traits["timed"].any():
            self._timed = True

    @property
    def suspects(self) -> Bools:
        """For each aircraft, whether it was both degraded and healthy often enough."""
        enough = self._thresholds.min_reports
        return (self._degraded >= enough) & (self._healthy >= enough)

    def trace(self, block: Classified) -> None:
        """The second pass, which needs only the suspects' spans."""
        spans = block.spans
        suspect = self.suspects[spans["aircraft"]]
        degraded = block["degraded"] & (block["place"] != Place.OUTSIDE)
        self._degraded_by_cell.add(spans, suspect & degraded & block["counted"])
        healthy_fix = block["healthy"] & block["is_fix"]
        relevant = suspect & block["timed"] & (degraded | healthy_fix)
        self._spell_finder.add(select(spans, relevant), degraded[relevant])

    def events(self) -> list[list[Spell]]:
        return events_of(self._spell_finder.spells(), self._thresholds)

    def write_to(self, result: Result, tracked: TrackedInput) -> None:
        suspects = self.suspects
        if suspects.any():
            for block in tracked.blocks(suspects):
                self.trace(block)
        result["interference"] = {
            "events": [self._event(spells, tracked.recorded) for spells in self.events()],
            "timed": self._timed,
            "degraded": self._addresses(suspects),
            "no_position": self._addresses((self._reports > 0) & (self._with_position == 0)),
            "cell_deg": self._thresholds.cell_deg,
            "cells": self._cells(),
            "thresholds": msgspec.to_builtins(self._thresholds),
        }

    def _addresses(self, aircraft: Bools | Ints) -> list[str]:
        addresses = np.unique(self._all_addresses[aircraft])
        return [address_text(address) for address in addresses.tolist()]

    def _cells(self) -> list[Cell]:
        degraded = self._degraded_by_cell.counts()
        cells = []
        for cell, aircraft in self._airborne_by_cell.counts().items():
            corner = cell_corner(cell, self._thresholds.cell_deg)
            cells.append(
                Cell(south=corner.lat, west=corner.lon, aircraft=aircraft, degraded=degraded[cell])
            )
        return cells

    def _event(self, spells: list[Spell], recorded: RecordedTime) -> InterferenceEvent:
        start = min(spell.start for spell in spells)
        end = max(spell.end for spell in spells)
        points = [point for spell in spells for point in spell.points]
        middle = centre(points)
        return {
            "start": iso_if_dated(start),
            "end": iso_if_dated(end),
            "start_s": recorded.offset_s(start),
            "end_s": recorded.offset_s(end),
            "aircraft": self._addresses(np.array([spell.aircraft for spell in spells])),
            "lat": round(middle.lat, 3),
            "lon": round(middle.lon, 3),
            "radius_km": round(max(distance_km(middle, point) for point in points), 1),
            "spells": [self._spell_row(spell, recorded) for spell in spells],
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
        }
