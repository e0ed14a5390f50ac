"""Groups spells into events of suspected interference.

Only aircraft that were healthy at some time can make an event: any other may just be badly
equipped. Their spells are linked twice, each time only to spells nearby.

1. Spells within `gap_s` of one another are linked. A group with `min_aircraft` is an event.
2. Interference shows only while an aircraft flies through it, so a hole need not be its end. The
   spells of those events, and all outages, are linked across holes of up to `quiet_s`. Aircraft
   that are heard without a position keep a hole from counting as quiet.

Where traffic is too thin for the first step, outages of twice `min_aircraft` make an event too.

A busy site always has a few unrelated outages within `quiet_s` of one another. So in a *calm* hour,
in which nearly all aircraft were healthy, only the spells of the first step's events are linked.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from adsbtui.analysis.spells import Spell
from adsbtui.basics.geo import distance_km
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.settings import InterferenceSettings

THIN_TRAFFIC_FACTOR = 2
"""Aircraft that are far apart in time are weaker evidence, so more of them are needed."""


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

    def members(self) -> list[list[int]]:
        by_root = defaultdict(list)
        for member in range(len(self._parents)):
            by_root[self.root(member)].append(member)
        return list(by_root.values())


class _Stretch(NamedTuple):
    """A time within one capture."""

    capture: int
    start: int
    end: int


class _Signs:
    """The times at which aircraft were heard without GNSS, though nobody knows where they were."""

    def __init__(self, stretches: list[_Stretch], quiet: int) -> None:
        self._quiet = quiet
        self._chains: list[_Stretch] = []
        for stretch in sorted(stretches):
            latest = self._chains[-1] if self._chains else None
            if latest and latest.capture == stretch.capture and stretch.start <= latest.end + quiet:
                self._chains[-1] = latest._replace(end=max(latest.end, stretch.end))
            else:
                self._chains.append(stretch)

    def quiet_at(self, spell: Spell) -> int:
        """The first moment after this spell at which there has been no sign for long enough."""
        moment = spell.end + self._quiet
        begun = bisect_right(self._chains, (spell.capture, moment + 1))
        if begun and self._chains[begun - 1].capture == spell.capture:
            return max(moment, self._chains[begun - 1].end + self._quiet)
        return moment


def _order(spell: Spell) -> tuple[int, int, int]:
    return spell.capture, spell.start, spell.aircraft


def _is_in_calm(spell: Spell, calm_hours: set[int]) -> bool:
    return calm_hours.issuperset(range(spell.start // HOUR, spell.end // HOUR + 1))


def _is_sign(spell: Spell, calm_hours: set[int]) -> bool:
    """Whether a spell suggests interference even without others around it."""
    return spell.is_outage and not _is_in_calm(spell, calm_hours)


def events_of(
    spells: list[Spell],
    without_gnss: list[Spell],
    calm_hours: set[int],
    thresholds: InterferenceSettings,
) -> list[list[Spell]]:
    """The spells of each event, in time order.

    `without_gnss` are the spells of aircraft that never had GNSS. They are in none of the lists.
    `calm_hours` are numbered from 1970.
    """
    placed = sorted((spell for spell in spells if spell.points), key=_order)
    unplaced = sorted((spell for spell in spells if not spell.points), key=_order)
    gap = round(thresholds.gap_s * SECOND)
    groups = _Groups(len(placed))
    reaches = {index: spell.end + gap for index, spell in enumerate(placed)}
    _link(placed, reaches, groups, thresholds.distance_km)
    in_crowd: set[int] = set()
    for members in groups.members():
        if len({placed[index].aircraft for index in members}) >= thresholds.min_aircraft:
            in_crowd.update(members)

    stretches = [
        _Stretch(one.capture, one.start, one.end) for one in unplaced if _is_sign(one, calm_hours)
    ]
    outside_calm = [spell for spell in without_gnss if not _is_in_calm(spell, calm_hours)]
    stretches += _processions(outside_calm, thresholds)
    signs = _Signs(stretches, round(thresholds.longest_hole_s * SECOND))
    reaches = {
        index: signs.quiet_at(spell)
        for index, spell in enumerate(placed)
        if _is_sign(spell, calm_hours) or index in in_crowd
    }
    _link(placed, reaches, groups, thresholds.distance_km)

    events = []
    for members in groups.members():
        event = [placed[index] for index in members]
        with_outage = {spell.aircraft for spell in event if spell.is_outage}
        are_many = len(with_outage) >= THIN_TRAFFIC_FACTOR * thresholds.min_aircraft
        if are_many or not in_crowd.isdisjoint(members):
            events.append(event)
    joining = during(events, unplaced, thresholds)
    return [sorted(event + more, key=_order) for event, more in zip(events, joining, strict=True)]


def _link(spells: list[Spell], reaches: dict[int, int], groups: _Groups, limit_km: float) -> None:
    """Links the spells in `reaches`, each to later ones nearby that begin by the moment given.

    Recent spells are kept in clusters that are linked already. A new spell needs only one neighbour
    in a cluster, and the latest is nearly always one, so a crowded sky costs no more per spell.
    """
    clusters: list[deque[int]] = []
    for index in reaches:
        spell = spells[index]
        own = deque([index])
        apart = []
        for cluster in clusters:
            if spells[cluster[0]].capture != spell.capture:
                continue
            while cluster and reaches[cluster[0]] < spell.start:
                cluster.popleft()
            recent = (other for other in reversed(cluster) if reaches[other] >= spell.start)
            if any(_are_near(spell, spells[other], limit_km) for other in recent):
                groups.join(index, cluster[0])
                cluster.extend(own)
                own = cluster
            elif cluster:
                apart.append(cluster)
        clusters = [*apart, own]


def _are_near(one: Spell, other: Spell, limit_km: float) -> bool:
    pairs = product(one.points, other.points)
    return any(distance_km(here, there) <= limit_km for here, there in pairs)


def _processions(spells: list[Spell], thresholds: InterferenceSettings) -> Iterator[_Stretch]:
    """The times in which `min_aircraft` or more came one after another without a position.

    Each counts once and for a limited time, so that a broken installation that is heard all day
    cannot keep an event alive.
    """
    gap = round(thresholds.gap_s * SECOND)
    longest = round(thresholds.longest_hole_s * SECOND)
    current: _Stretch | None = None
    aircraft: set[int] = set()
    for spell in sorted((spell for spell in spells if spell.is_blind), key=_order):
        end = min(spell.end, spell.start + longest)
        if current is None or current.capture != spell.capture or spell.start > current.end + gap:
            if current and len(aircraft) >= thresholds.min_aircraft:
                yield current
            current = _Stretch(spell.capture, spell.start, end)
            aircraft = set()
        elif spell.aircraft not in aircraft:
            current = current._replace(end=max(current.end, end))
        aircraft.add(spell.aircraft)
    if current and len(aircraft) >= thresholds.min_aircraft:
        yield current


def during(
    events: list[list[Spell]], spells: list[Spell], thresholds: InterferenceSettings
) -> list[list[Spell]]:
    """For each event, those of `spells` that were under way with it and not known to be far off.

    A spell is given to the first event that fits.
    """
    ordered = sorted(spells, key=_order)
    keys = [_order(spell) for spell in ordered]
    ends = np.array([spell.end for spell in ordered], np.int64)
    is_free = np.ones(len(ordered), np.bool_)
    found = []
    for event in events:
        capture = event[0].capture
        start = min(spell.start for spell in event)
        end = max(spell.end for spell in event)
        low = bisect_left(keys, (capture,))
        high = bisect_left(keys, (capture, end + 1))
        overlapping = low + np.flatnonzero(is_free[low:high] & (ends[low:high] >= start))
        own = []
        for index in overlapping.tolist():
            spell = ordered[index]
            near = (_are_near(spell, other, thresholds.distance_km) for other in event)
            if not spell.points or any(near):
                is_free[index] = False
                own.append(spell)
        found.append(own)
    return found
