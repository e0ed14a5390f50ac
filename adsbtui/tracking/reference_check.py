"""Notices when a capture was not made at the reference.

One report alone always decodes to a place near whatever reference it is given. That is how reports
without times, and the first reports on the surface, are placed. But an even and an odd report
together tell their own place. So the first pairs of each capture vote, before any of its messages
is tracked. If they agree on another place, its messages get the flag `ELSEWHERE`, and the tracker
decodes none of them against the reference.
"""

import math
from collections.abc import Generator, Iterable, Iterator

import numpy as np

from adsbtui.basics.geo import KM_PER_NM, Point, centre, distance_km
from adsbtui.basics.records import join, select
from adsbtui.basics.times import MINUTE
from adsbtui.formats.messages import ELSEWHERE, UNTIMED, Fate, Messages
from adsbtui.formats.reports import has_position, is_decoded, position_of
from adsbtui.modes import me
from adsbtui.modes.cpr import decode_pair
from adsbtui.tracking.records import PAIR_WINDOW

OPENING_MESSAGES = 5000
_MOST_VOTES = 30
_VOTES_PER_AIRCRAFT = 3
_LOCAL_RANGE_KM = 180 * KM_PER_NM
"""Further away than this, decoding an airborne report against the reference goes wrong."""
_AGREEMENT_KM = 500
"""Reports that were sent far apart pair to nonsense, so only places this close support another."""
_SURFACE_PAIR_WINDOW = 2 * MINUTE
"""A parked aircraft reports seldom, and hardly moves between its reports."""


class ReferenceCheck:
    """Flags the captures whose traffic is elsewhere. How the input is batched changes nothing."""

    def __init__(self, reference: Point | None, range_km: float) -> None:
        self._reference = reference
        self._range_km = range_km
        self.elsewhere: Point | None = None
        """Where the traffic of the first such capture is."""

    def flagged(self, batches: Iterable[Messages]) -> Generator[Messages, None, None]:
        """The same messages, in the same order."""
        if self._reference is None:
            yield from batches
            return
        capture = None
        opening: list[Messages] = []
        is_elsewhere = None
        for part in _by_capture(batches):
            if part[0]["capture"] != capture:
                if opening:
                    yield _with_flag(join(opening), self._is_elsewhere(join(opening)))
                capture = part[0]["capture"]
                opening = []
                is_elsewhere = None
            if is_elsewhere is None:
                opening.append(part)
                if sum(map(len, opening)) < OPENING_MESSAGES:
                    continue
                part = join(opening)
                opening = []
                is_elsewhere = self._is_elsewhere(part)
            yield _with_flag(part, is_elsewhere)
        if opening:
            yield _with_flag(join(opening), self._is_elsewhere(join(opening)))

    def _is_elsewhere(self, opening: Messages) -> bool:
        assert self._reference is not None
        is_timed = not opening[0]["flags"] & UNTIMED
        range_km = self._range_km if is_timed else min(self._range_km, _LOCAL_RANGE_KM)
        opening = opening[:OPENING_MESSAGES]
        sound = select(opening, opening["fate"] == Fate.COUNTED)
        places = _places_of_pairs(select(sound, ~is_decoded(sound)), self._reference)
        places += _places_of_reports(select(sound, is_decoded(sound)))
        far = [place for place in places if distance_km(place, self._reference) > range_km]
        groups = (
            [other for other in far if distance_km(other, one) < _AGREEMENT_KM] for one in far
        )
        agreeing = max(groups, key=len, default=[])
        if len(agreeing) <= len(places) - len(far):
            return False
        self.elsewhere = self.elsewhere or centre(agreeing)
        return True


def _with_flag(messages: Messages, is_elsewhere: bool) -> Messages:
    if is_elsewhere:
        messages["flags"] |= ELSEWHERE
    return messages


def _by_capture(batches: Iterable[Messages]) -> Iterator[Messages]:
    for batch in filter(len, batches):
        captures = batch["capture"]
        start = 0
        if captures[0] != captures[-1]:
            for change in np.flatnonzero(np.diff(captures)).tolist():
                yield batch[start : change + 1]
                start = change + 1
        yield batch[start:]


def _places_of_reports(reports: Messages) -> list[Point]:
    """The first place of each of the first aircraft. A decoded report needs no partner."""
    places: dict[int, Point] = {}
    for report in filter(has_position, reports):
        lat, lon = position_of(report)
        places.setdefault(int(report["head"]), Point(float(lat), float(lon)))
        if len(places) == _MOST_VOTES:
            break
    return list(places.values())


def _places_of_pairs(frames: Messages, reference: Point) -> list[Point]:
    """The places of the first pairs. No aircraft gives more than a few, since it may be wrong."""
    reports = select(frames, me.has_coordinates(frames["me"]))
    latest: dict[int, tuple[int, int]] = {}
    votes: dict[int, int] = {}
    places = []
    for time, head, field in reports[["time", "head", "me"]].tolist():
        earlier_time, earlier = latest.get(head, (time, field))
        latest[head] = (time, field)
        if votes.get(head, 0) < _VOTES_PER_AIRCRAFT and _are_pair(
            field, earlier, time - earlier_time
        ):
            lat, lon = decode_pair(field, earlier, reference.lat, reference.lon)
            if not math.isnan(lat):
                votes[head] = votes.get(head, 0) + 1
                places.append(Point(float(lat), float(lon)))
        if len(places) == _MOST_VOTES:
            break
    return places


def _are_pair(field: int, earlier: int, interval: int) -> bool:
    on_surface = me.is_surface(me.bits(field, me.TYPE_CODE))
    return bool(
        me.bits(field, me.CPR_ODD) != me.bits(earlier, me.CPR_ODD)
        and on_surface == me.is_surface(me.bits(earlier, me.TYPE_CODE))
        and abs(interval) <= (_SURFACE_PAIR_WINDOW if on_surface else PAIR_WINDOW)
    )
