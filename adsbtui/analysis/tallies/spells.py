"""Spells in which one aircraft was degraded, and the events that spells close together make."""

import math
from dataclasses import dataclass

import numpy as np

from adsbtui.basics.geo import Point, distance_km
from adsbtui.basics.jit import Array
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import InterferenceSettings
from adsbtui.tracking.records import FIX_LIFE


@dataclass(slots=True)
class Spell:
    aircraft: int
    capture: int
    start: int
    end: int
    reports: int = 0
    last_position: Point | None = None
    regained_position: Point | None = None

    @property
    def points(self) -> list[Point]:
        return [point for point in (self.last_position, self.regained_position) if point]


class SpellFinder:
    def __init__(self, thresholds: InterferenceSettings) -> None:
        self._thresholds = thresholds
        self._open: dict[int, Spell] = {}
        self._closed: list[Spell] = []

    def add(self, spans: Array, degraded: Array) -> None:
        """Takes degraded spans and healthy ones with a fix, each aircraft's in order."""
        order = np.argsort(spans["aircraft"], kind="stable")
        owners, degraded = spans["aircraft"][order], degraded[order]
        # Of an aircraft's healthy spans in a row, only the first can tell anything.
        telling = (
            degraded | np.append(True, degraded[:-1] | (owners[1:] != owners[:-1]))[: len(order)]
        )
        rows = spans[order[telling]][
            ["aircraft", "capture", "first", "last", "count", "lat", "lon"]
        ].tolist()
        for (aircraft, capture, first, last, count, lat, lon), bad in zip(
            rows, degraded[telling].tolist(), strict=True
        ):
            spell = self._open.get(aircraft)
            if bad:
                spell = self._continued(spell, Spell(aircraft, capture, first, last))
                spell.end, spell.reports, spell.regained_position = (
                    max(spell.end, last),
                    spell.reports + count,
                    None,
                )
                if spell.last_position is None and not math.isnan(lat):
                    spell.last_position = Point(lat, lon)
            elif (
                spell
                and not spell.regained_position
                and spell.capture == capture
                and abs(first - spell.end) < FIX_LIFE
            ):
                spell.regained_position = Point(lat, lon)

    def _continued(self, spell: Spell | None, new: Spell) -> Spell:
        if (
            spell
            and spell.capture == new.capture
            and abs(new.start - spell.end) <= self._thresholds.gap_s * SECOND
        ):
            return spell
        if spell and spell.reports >= self._thresholds.min_reports:
            self._closed.append(spell)
        self._open[new.aircraft] = new
        return new

    def spells(self) -> list[Spell]:
        return self._closed + [
            spell for spell in self._open.values() if spell.reports >= self._thresholds.min_reports
        ]


def _order(spell: Spell) -> tuple[int, int, int]:
    return spell.capture, spell.start, spell.aircraft


def events_of(spells: list[Spell], thresholds: InterferenceSettings) -> list[list[Spell]]:
    """Groups of spells linked by being close in time and place, with enough aircraft in them."""
    gap = thresholds.gap_s * SECOND
    placed = sorted((spell for spell in spells if spell.points), key=_order)
    leaders = list(range(len(placed)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = index = leaders[leaders[index]]
        return index

    current: list[int] = []
    for index, spell in enumerate(placed):
        current = [
            n
            for n in current
            if placed[n].capture == spell.capture and placed[n].end + gap >= spell.start
        ]
        for other in current:
            pairs = ((mine, theirs) for mine in spell.points for theirs in placed[other].points)
            if leader(other) != leader(index) and any(
                distance_km(*pair) <= thresholds.distance_km for pair in pairs
            ):
                leaders[leader(index)] = leader(other)
        current.append(index)
    groups: dict[int, list[Spell]] = {}
    for index, spell in enumerate(placed):
        groups.setdefault(leader(index), []).append(spell)
    events = [
        group
        for group in groups.values()
        if len({s.aircraft for s in group}) >= thresholds.min_aircraft
    ]
    _join_placeless([spell for spell in spells if not spell.points], events)
    return [sorted(event, key=_order) for event in events]


def _join_placeless(spells: list[Spell], events: list[list[Spell]]) -> None:
    """A spell with no position cannot make an event, but joins one that lasts at the time."""
    extents = np.array([(e[0].capture, e[0].start, max(s.end for s in e)) for e in events]).reshape(
        -1, 3
    )
    capture, start, end = extents.T
    for spell in spells:
        for index in np.flatnonzero(
            (capture == spell.capture) & (start <= spell.end) & (end >= spell.start)
        )[:1]:
            events[index].append(spell)
