"""Groups the aircraft that claim the same false place at about the same time.

One aircraft with a false position may have a faulty receiver. Several that are sent to one place
have probably heard the same false signal.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.analysis.plausibility.description import claimed_place
from adsbtui.analysis.plausibility.failures import Failures, place_cells, with_place
from adsbtui.analysis.tracking import TrackedInput
from adsbtui.analysis.values import iso_if_dated
from adsbtui.basics.geo import Point, centre, distance_km
from adsbtui.basics.records import select
from adsbtui.basics.times import HOUR, MINUTE
from adsbtui.results.plausibility import SpoofingGroup
from adsbtui.tracking.records import address_text

SAME_PLACE_KM = 20
SAME_TIME = 15 * MINUTE
SPOT_KM = 5
SPOT_TIME = 2 * HOUR
"""A false signal can hold one spot for hours, while a receiver hears few of its victims."""
_ROW_DEG = 0.2
"""Only stays in neighbouring rows of latitude are compared. A row is over `SAME_PLACE_KM` high."""


class _Stay(NamedTuple):
    """A time for which one aircraft claimed one small cell. It stands for many spans."""

    first: int
    last: int
    aircraft: int
    point: Point


def spoofing_groups(failures: Failures, tracked: TrackedInput) -> list[SpoofingGroup]:
    """The groups in time order."""
    stays = _stays(with_place(select(failures, failures["timed"])))
    return [_group(members, tracked) for members in _linked(stays)]


def _stays(failures: Failures) -> list[_Stay]:
    """In the order of their beginnings."""
    if not len(failures):
        return []
    cells = place_cells(failures)
    order = np.lexsort((failures["first"], cells, failures["aircraft"]))
    failures = select(failures, order)
    begins = starts_of_runs(failures["aircraft"]) | starts_of_runs(cells[order])
    begins[1:] |= failures["first"][1:] - failures["last"][:-1] > SAME_TIME
    heads = select(failures, begins)
    lasts = np.maximum.reduceat(failures["last"], np.flatnonzero(begins))
    points = map(Point, heads["lat"].tolist(), heads["lon"].tolist())
    stays = map(_Stay, heads["first"].tolist(), lasts.tolist(), heads["aircraft"].tolist(), points)
    return sorted(stays, key=lambda stay: stay.first)


def _meetings(stays: list[_Stay]) -> Iterator[tuple[int, int]]:
    """The pairs of stays, of different aircraft, that are near in place and time."""
    recent_by_row: defaultdict[int, list[int]] = defaultdict(list)
    for index, stay in enumerate(stays):
        own_row = int(stay.point.lat // _ROW_DEG)
        for row in (own_row - 1, own_row, own_row + 1):
            recent = recent_by_row[row]
            recent[:] = [other for other in recent if stay.first - stays[other].last <= SPOT_TIME]
            yield from ((other, index) for other in recent if _meet(stays[other], stay))
        recent_by_row[own_row].append(index)


def _meet(earlier: _Stay, later: _Stay) -> bool:
    """They are at most `SPOT_TIME` apart."""
    if earlier.aircraft == later.aircraft:
        return False
    reach_km = SAME_PLACE_KM if later.first - earlier.last <= SAME_TIME else SPOT_KM
    return distance_km(earlier.point, later.point) <= reach_km


def _linked(stays: list[_Stay]) -> Iterator[list[_Stay]]:
    """The sets of stays that are joined by meetings, directly or through others."""
    neighbours: defaultdict[int, list[int]] = defaultdict(list)
    for one, other in _meetings(stays):
        neighbours[one].append(other)
        neighbours[other].append(one)
    for start in sorted(neighbours):
        members = []
        waiting = [start]
        while waiting:
            index = waiting.pop()
            if index in neighbours:
                members.append(stays[index])
                waiting += neighbours.pop(index)
        if members:
            yield members


def _group(stays: list[_Stay], tracked: TrackedInput) -> SpoofingGroup:
    first = min(stay.first for stay in stays)
    last = max(stay.last for stay in stays)
    middle = centre(stay.point for stay in stays)
    addresses = tracked.roster["address"][sorted({stay.aircraft for stay in stays})]
    return {
        "aircraft": [address_text(address) for address in addresses.tolist()],
        "first": iso_if_dated(first),
        "last": iso_if_dated(last),
        "first_s": tracked.recorded.offset_s(first),
        "last_s": tracked.recorded.offset_s(last),
        "place": claimed_place(middle, tracked.query.settings.reference),
        "radius_km": round(max(distance_km(middle, stay.point) for stay in stays), 1),
    }
