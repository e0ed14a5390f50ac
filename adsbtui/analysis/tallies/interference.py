"""Suspected GNSS interference: who was degraded, where, and together with whom."""

from collections import Counter
from collections.abc import Callable

import msgspec
import numpy as np

from adsbtui.analysis.classify import Classified, Distinct
from adsbtui.analysis.query import point_dict
from adsbtui.analysis.tallies.spells import Spell, SpellFinder, events_of
from adsbtui.basics.geo import centre, distance_km
from adsbtui.basics.jit import Array
from adsbtui.basics.records import select
from adsbtui.basics.times import iso
from adsbtui.config.settings import InterferenceSettings
from adsbtui.results.schema import InterferenceEvent, InterferenceResult
from adsbtui.tracking.records import Kind, Place, address_text
from adsbtui.tracking.tracker import cell_corner


class InterferenceTally:
    """Goes over the spans twice, since an aircraft is a suspect only by what it sends in all of them.

    Unlocated reports take part although they are not counted: jammed aircraft are the ones with no position.
    """

    def __init__(self, fleet: Array, thresholds: InterferenceSettings) -> None:
        self._fleet, self._thresholds = fleet, thresholds
        self._degraded, self._healthy, self._reports, self._positions = np.zeros(
            (4, len(fleet)), np.int64
        )
        self._in_cell, self._degraded_in_cell = Distinct(), Distinct()
        self._finder = SpellFinder(thresholds)
        self._timed = False

    def add(self, block: Classified) -> None:
        """The first pass."""
        spans, not_outside = block.spans, block["place"] != Place.OUTSIDE
        degraded, healthy = block["degraded"], block["healthy"]
        for tally, which in (
            (self._degraded, degraded & not_outside),
            (self._healthy, healthy),
            (self._reports, (block["kind"] == Kind.POSITION) & not_outside),
            (self._positions, block["has_position"]),
        ):
            np.add.at(tally, spans["aircraft"][which], spans["count"][which].astype(np.int64))
        self._in_cell.add(self._cell_keys(spans, (degraded | healthy) & block["counted"]))
        self._timed |= bool(block.traits["timed"].any())

    def _cell_keys(self, spans: Array, which: Array) -> Array:
        which = which & (spans["cell"] >= 0)
        keys: Array = (
            spans["cell"][which].astype(np.int64) * len(self._fleet) + spans["aircraft"][which]
        )
        return keys

    @property
    def suspects(self) -> Array:
        """For each aircraft, whether it was both degraded and healthy often enough."""
        enough: Array = np.minimum(self._degraded, self._healthy) >= self._thresholds.min_reports
        return enough

    def trace(self, block: Classified) -> None:
        """The second pass, which needs only the suspects' spans."""
        spans = block.spans
        suspect, degraded = (
            self.suspects[spans["aircraft"]],
            block["degraded"] & (block["place"] != Place.OUTSIDE),
        )
        self._degraded_in_cell.add(self._cell_keys(spans, suspect & degraded & block["counted"]))
        telling = suspect & block["timed"] & (degraded | (block["healthy"] & block["is_fix"]))
        self._finder.add(select(spans, telling), degraded[telling])

    def events(self) -> list[list[Spell]]:
        return events_of(self._finder.spells(), self._thresholds)

    def _addresses(self, which: Array) -> list[str]:
        return [
            address_text(address) for address in np.unique(self._fleet["address"][which]).tolist()
        ]

    def result(self, offset_s: Callable[[int], float]) -> InterferenceResult:
        cell_deg, fleet_size = self._thresholds.cell_deg, max(len(self._fleet), 1)
        seen, degraded = (
            Counter((keys.values() // fleet_size).tolist())
            for keys in (self._in_cell, self._degraded_in_cell)
        )
        corners = {cell: cell_corner(cell, cell_deg) for cell in seen}
        return {
            "events": [self._event(spells, offset_s) for spells in self.events()],
            "timed": self._timed,
            "degraded": self._addresses(self.suspects),
            "no_position": self._addresses((self._reports > 0) & (self._positions == 0)),
            "cell_deg": cell_deg,
            "cells": [
                {
                    "south": corner.lat,
                    "west": corner.lon,
                    "aircraft": seen[cell],
                    "degraded": degraded[cell],
                }
                for cell, corner in corners.items()
            ],
            "thresholds": msgspec.to_builtins(self._thresholds),
        }

    def _event(self, spells: list[Spell], offset_s: Callable[[int], float]) -> InterferenceEvent:
        start, end = min(spell.start for spell in spells), max(spell.end for spell in spells)
        points = [point for spell in spells for point in spell.points]
        middle = centre(points)
        return {
            "start": dated(start),
            "end": dated(end),
            "start_s": offset_s(start),
            "end_s": offset_s(end),
            "aircraft": self._addresses(np.array([spell.aircraft for spell in spells])),
            "lat": round(middle.lat, 3),
            "lon": round(middle.lon, 3),
            "radius_km": round(max(distance_km(middle, point) for point in points), 1),
            "spells": [
                {
                    "address": address_text(int(self._fleet["address"][spell.aircraft])),
                    "start": dated(spell.start),
                    "end": dated(spell.end),
                    "start_s": offset_s(spell.start),
                    "end_s": offset_s(spell.end),
                    "reports": spell.reports,
                    "last_position": point_dict(spell.last_position)
                    if spell.last_position
                    else None,
                    "regained_position": point_dict(spell.regained_position)
                    if spell.regained_position
                    else None,
                }
                for spell in spells
            ],
        }


def dated(moment: int) -> str | None:
    """A time for the result, if it is one with a date."""
    return iso(moment) if moment >= 0 else None
