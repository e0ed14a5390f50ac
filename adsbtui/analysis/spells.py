"""Spells in which one aircraft was degraded, and the events that they make together.

Two spells are linked if they are close in both time and place. An event is a group of spells that
are linked directly or through others, and that belong to enough different aircraft.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.basics.geo import Point, distance_km
from adsbtui.basics.records import Bools
from adsbtui.basics.times import SECOND
from adsbtui.config.settings import InterferenceSettings
from adsbtui.tracking.records import FIX_LIFE, SpanField, Spans


@dataclass(slots=True)
class Spell:
    """One aircraft's degraded reports within one capture, with no long pause between them."""

    aircraft: int
    """An index into the fleet."""
    capture: int
    start: int
    end: int
    reports: int = 0
    last_position: Point | None = None
    """The first position that is known for the aircraft during the spell."""
    regained_position: Point | None = None
    """Its first healthy position after the spell."""

    @property
    def points(self) -> list[Point]:
        return [point for point in (self.last_position, self.regained_position) if point]


class _PlainSpan(NamedTuple):
    """Fields of a `Span` as Python's own numbers, which a loop reads faster than NumPy's."""

    aircraft: int
    capture: int
    first: int
    last: int
    reports: int
    lat: float
    lon: float


_PLAIN_FIELDS: list[SpanField] = ["aircraft", "capture", "first", "last", "count", "lat", "lon"]


class SpellFinder:
    """Joins spans into spells. Only an aircraft's latest spell can still grow."""

    def __init__(self, thresholds: InterferenceSettings) -> None:
        self._thresholds = thresholds
        self._latest: dict[int, Spell] = {}
        self._finished: list[Spell] = []

    def add(self, spans: Spans, degraded: Bools) -> None:
        """Takes degraded spans and healthy ones with a fix. Each aircraft's must be in order."""
        order = np.argsort(spans["aircraft"], kind="stable")
        degraded = degraded[order]
        # Of an aircraft's healthy spans in a row, only the first can give a regained position.
        needed = degraded | starts_of_runs(spans["aircraft"][order])
        needed[1:] |= degraded[:-1]
        rows = map(_PlainSpan._make, spans[order[needed]][_PLAIN_FIELDS].tolist())
        for span, is_degraded in zip(rows, degraded[needed].tolist(), strict=True):
            if is_degraded:
                self._add_degraded(span)
            else:
                self._add_healthy(span)

    def _add_degraded(self, span: _PlainSpan) -> None:
        spell = self._latest.get(span.aircraft)
        if spell is None or not self._continues(spell, span):
            if spell and self._is_long_enough(spell):
                self._finished.append(spell)
            spell = Spell(span.aircraft, span.capture, span.first, span.last)
            self._latest[span.aircraft] = spell
        spell.end = max(spell.end, span.last)
        spell.reports += span.reports
        spell.regained_position = None
        if spell.last_position is None and not math.isnan(span.lat):
            spell.last_position = Point(span.lat, span.lon)

    def _add_healthy(self, span: _PlainSpan) -> None:
        spell = self._latest.get(span.aircraft)
        if spell is None or spell.regained_position:
            return
        if spell.capture == span.capture and abs(span.first - spell.end) < FIX_LIFE:
            spell.regained_position = Point(span.lat, span.lon)

    def _continues(self, spell: Spell, span: _PlainSpan) -> bool:
        pause = abs(span.first - spell.end)
        return spell.capture == span.capture and pause <= self._thresholds.gap_s * SECOND

    def _is_long_enough(self, spell: Spell) -> bool:
        return spell.reports >= self._thresholds.min_reports

    def spells(self) -> list[Spell]:
        latest = [spell for spell in self._latest.values() if self._is_long_enough(spell)]
        return self._finished + latest


class _Groups:
    """A union-find over `range(size)`. Two members are in one group if they have the same root."""

    def __init__(self, size: int) -> None:
        self._parents = list(range(size))

    def root(self, member: int) -> int:
        parents = self._parents
        while parents[member] != member:
            # Skipping a generation keeps later searches short.
            parents[member] = parents[parents[member]]
            member = parents[member]
        return member

    def join(self, one: int, other: int) -> None:
        self._parents[self.root(one)] = self.root(other)


def _order(spell: Spell) -> tuple[int, int, int]:
    return spell.capture, spell.start, spell.aircraft


def events_of(spells: list[Spell], thresholds: InterferenceSettings) -> list[list[Spell]]:
    """The spells of each event, in time order."""
    placed = sorted((spell for spell in spells if spell.points), key=_order)
    events = []
    for group in _linked_groups(placed, thresholds):
        aircraft = {spell.aircraft for spell in group}
        if len(aircraft) >= thresholds.min_aircraft:
            events.append(group)
    _add_unplaced([spell for spell in spells if not spell.points], events)
    return [sorted(event, key=_order) for event in events]


def _linked_groups(spells: list[Spell], thresholds: InterferenceSettings) -> list[list[Spell]]:
    """Sweeps through spells in time order, comparing each only with those that are still recent."""
    gap = thresholds.gap_s * SECOND
    groups = _Groups(len(spells))
    recent: list[int] = []
    for index, spell in enumerate(spells):
        recent = [
            other
            for other in recent
            if spells[other].capture == spell.capture and spells[other].end + gap >= spell.start
        ]
        for other in recent:
            linked_already = groups.root(other) == groups.root(index)
            if not linked_already and _are_near(spell, spells[other], thresholds.distance_km):
                groups.join(index, other)
        recent.append(index)

    by_root = defaultdict(list)
    for index, spell in enumerate(spells):
        by_root[groups.root(index)].append(spell)
    return list(by_root.values())


def _are_near(one: Spell, other: Spell, limit_km: float) -> bool:
    pairs = product(one.points, other.points)
    return any(distance_km(here, there) <= limit_km for here, there in pairs)


def _add_unplaced(spells: list[Spell], events: list[list[Spell]]) -> None:
    """A spell whose position is unknown cannot start an event. It is added to one under way."""
    captures = np.array([event[0].capture for event in events])
    starts = np.array([event[0].start for event in events])
    ends = np.array([max(spell.end for spell in event) for event in events])
    for spell in spells:
        under_way = (captures == spell.capture) & (starts <= spell.end) & (ends >= spell.start)
        if under_way.any():
            first = int(under_way.argmax())
            events[first].append(spell)
