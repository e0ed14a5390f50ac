"""Tracks one hour after another, and gives the summary of each."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import get_args

import numpy as np

from adsbtui.analysis.distinct import starts_of_runs
from adsbtui.analysis.hours.cutting import Hour
from adsbtui.analysis.hours.summary import (
    PIECE,
    HourReception,
    LagSum,
    PieceField,
    Summary,
    packed,
    packed_spans,
)
from adsbtui.basics.geo import Point
from adsbtui.basics.records import Ints, join, select
from adsbtui.basics.times import MINUTE
from adsbtui.formats import reports
from adsbtui.formats.messages import MESSAGE, OVERLAPS, Fate, Messages, Receivers, path_name
from adsbtui.modes import me
from adsbtui.reading.merge import Batches
from adsbtui.tracking import condition
from adsbtui.tracking.admission import address_of
from adsbtui.tracking.checks.horizon import sites_for
from adsbtui.tracking.copies.finder import CopyFinder
from adsbtui.tracking.copies.totals import Lags
from adsbtui.tracking.counting import Counting
from adsbtui.tracking.decoded.claims import identified
from adsbtui.tracking.reception import heard_by, sample_of
from adsbtui.tracking.records import Kind, Spans, TotalsField
from adsbtui.tracking.reference_check import ReferenceCheck
from adsbtui.tracking.regions import region_for
from adsbtui.tracking.tracker import Tracker, rules_for

_UNNAMED = "unnamed"
_IDENTIFICATION_TYPE_CODES = (1, 2, 3, 4)
_FATES = [fate for fate in Fate if fate != Fate.DETAILS]
_COUNTS: tuple[TotalsField, ...] = (
    "fixes",
    "far_fixes",
    "zero_parity",
    "target_states",
    "statuses",
)


class Summariser:
    """Under the legacy method nothing expires, so there one tracker goes on through all hours."""

    def __init__(
        self,
        counting: Counting,
        receivers: Receivers,
        in_thread: Callable[[Batches], Batches] | None = None,
    ) -> None:
        """With `in_thread`, copies are found beside the tracker, which is the slowest step."""
        self._counting = counting
        self._in_thread = in_thread
        self._receivers = receivers
        self._receiver = receivers.number(counting.receiver) if counting.receiver else None
        self._rules = rules_for(counting, self._receiver)
        self._sites = sites_for(counting, self._rules, receivers)
        self._region = region_for(counting.area, counting.altitude)
        self._closed: list[Spans] = []
        self._sample: list[Messages] = []
        self._has_reception = counting.method != "legacy" and counting.only_address is None
        self._identifications: dict[int, int] = {}
        self._tracker = Tracker(self._rules, self._keep, self._sites, self._region)

    def _keep(self, spans: Spans) -> None:
        self._closed.append(spans.copy())

    def summarise(self, hour: Hour) -> Summary:
        is_legacy = self._counting.method == "legacy"
        if not is_legacy:
            self._tracker = Tracker(self._rules, self._keep, self._sites, self._region)
        copies = CopyFinder(self._receiver, count_from=hour.start)
        reference_check = ReferenceCheck(self._counting.reference, self._rules["max_range_km"])
        batches = reference_check.flagged(copies.marked(chain(hour.lead_in, hour.batches)))
        if self._in_thread:
            batches = self._in_thread(batches)
        lead_in, own = _split(batches, sum(map(len, hour.lead_in)))
        self._identifications = {}
        for batch in lead_in:
            if not is_legacy:
                self._track(batch)
        self._tracker.count_anew()
        self._closed = []
        self._sample = [MESSAGE.empty()]
        for batch in own:
            self._track(batch)
            if self._has_reception:
                self._sample.append(sample_of(batch))
        return self._summary(hour.start, copies, reference_check.elsewhere)

    def _track(self, batch: Messages) -> None:
        if self._counting.only_address is not None:
            batch = _of_aircraft(batch, self._counting.only_address)
            self._identifications.update(_identifications_by_minute(batch))
        self._tracker.feed(batch)

    def _summary(self, hour: int, copies: CopyFinder, elsewhere: Point | None) -> Summary:
        tracker = self._tracker
        totals = tracker.totals
        is_present = tracker.fleet["messages"] > 0
        pieces = PIECE.zeros(int(is_present.sum()))
        for name in get_args(PieceField):
            pieces[name] = tracker.fleet[name][is_present]
        spans = join([*self._closed, tracker.pending_spans()])
        is_recording = me.bits(spans["condition"], condition.KIND) == Kind.RECORDING
        is_timed = me.bits(spans["condition"], condition.UNTIMED) == 0
        recorded = spans[is_recording & is_timed][["first", "last"]].tolist()
        # The recording's spans belong to no aircraft, and keep the number 0.
        piece_of_slot = np.append(np.cumsum(is_present) - 1, 0)
        spans["aircraft"] = np.where(is_recording, 0, piece_of_slot[spans["aircraft"]])
        far_place = Point(float(totals["far_lat"]), float(totals["far_lon"]))
        by_receiver = {
            name: int(tracker.by_receiver[number]) for number, name in self._receivers.names.items()
        }
        return Summary(
            hour=hour,
            fates={fate.name.lower(): int(tracker.fates[fate]) for fate in _FATES},
            receivers={name: count for name, count in sorted(by_receiver.items()) if count},
            totals={name: int(totals[name]) for name in _COUNTS},
            far_place=far_place if totals["far_fixes"] else None,
            elsewhere=elsewhere,
            copies={self._name(path): count for path, count in copies.totals.by_path.items()},
            estimated_copies=copies.totals.estimated,
            lags=self._lag_sums(copies.totals.lags),
            too_late=self._lag_sums(copies.totals.too_late),
            passed_over=tracker.passed_over(),
            identifications=self._identifications,
            recorded=recorded,
            reception=self._reception(spans, pieces["address"]) if self._has_reception else None,
            packed_pieces=packed(pieces),
            packed_spans=packed_spans(_condensed(spans, self._counting.only_address is None)),
        )

    def _reception(self, spans: Spans, addresses: Ints) -> HourReception:
        numbers = {
            self._name(number * OVERLAPS): number
            for number in np.flatnonzero(self._tracker.by_receiver).tolist()
            if self._receiver in (None, number)
        }
        positions: dict[str, Point | None] = {}
        placed = []
        for name, number in sorted(numbers.items()):
            site = self._sites[number]
            positions[name] = None
            if site["is_known"]:
                positions[name] = Point(float(site["lat"]), float(site["lon"]))
                placed.append(number)
        heard = heard_by(placed, join(self._sample), spans, addresses, self._rules, self._sites)
        return HourReception(positions, heard.fixes, packed(heard.sectors))

    def _name(self, path: int) -> str:
        return path_name(path, self._receivers, _UNNAMED)

    def _lag_sums(self, lags: Lags) -> list[LagSum]:
        return [
            LagSum(self._name(later), self._name(earlier), count, lags.sums[later, earlier])
            for (later, earlier), count in lags.counts.items()
        ]


def _split(
    batches: Iterator[Messages], length: int
) -> tuple[Iterator[Messages], Iterator[Messages]]:
    """The first `length` messages, and the rest. The first must be read to its end first."""
    left_over: list[Messages] = []

    def beginning(missing: int) -> Iterator[Messages]:
        while missing > 0:
            batch = next(batches)
            yield batch[:missing]
            if len(batch) > missing:
                left_over.append(batch[missing:])
            missing -= len(batch)

    return beginning(length), chain(left_over, batches)


def _of_aircraft(batch: Messages, address: int) -> Messages:
    has_address = (batch["fate"] != Fate.NOT_ADSB) & (batch["fate"] != Fate.MODE_AC)
    has_address &= batch["fate"] != Fate.OTHER_CATEGORY
    return select(batch, has_address & (address_of(batch["head"]) == address))


def _identifications_by_minute(batch: Messages) -> dict[int, int]:
    """The last of each minute, in the form of `Aircraft.identification`."""
    is_named = np.isin(me.bits(batch["me"], me.TYPE_CODE), _IDENTIFICATION_TYPE_CODES)
    is_named &= (batch["fate"] == Fate.COUNTED) & ~reports.is_decoded(batch)
    is_named |= (batch["size"] == reports.DETAILS) & (me.bits(batch["me"], reports.CALLSIGN) != 0)
    return {
        time // MINUTE: identified(0, field) if size == reports.DETAILS else field
        for time, size, field in select(batch, is_named)[["time", "size", "me"]].tolist()
    }


def _condensed(spans: Spans, merge: bool) -> Spans:
    """The spans by aircraft and kind, in an order that does not depend on when each was closed.

    Nothing asks in which order status and velocity messages came. So with `merge`, all of an
    aircraft's spans of those kinds that have the same condition become one.
    """
    kinds = me.bits(spans["condition"], condition.KIND)
    is_merged = merge & ((kinds == Kind.STATUS) | (kinds == Kind.VELOCITY))
    order = np.lexsort((np.where(is_merged, spans["condition"], 0), spans["aircraft"], kinds))
    spans = select(spans, order)
    begins = (
        ~is_merged[order] | starts_of_runs(spans["aircraft"]) | starts_of_runs(spans["condition"])
    )
    starts = np.flatnonzero(begins)
    condensed = select(spans, starts)
    if len(starts):
        condensed["first"] = np.minimum.reduceat(spans["first"], starts)
        condensed["last"] = np.maximum.reduceat(spans["last"], starts)
        condensed["count"] = np.add.reduceat(spans["count"], starts)
    return condensed
