"""The plain parser of blocks, which takes any bytes.

**The layout is chosen for each block**, as the one whose records fill the block exactly. If several
do, the one with the fewest doubtful records wins, then the one that the station used last, and then
the one with the likeliest values. So one file may hold stations of different editions, and it does
not matter how late the first item comes that tells two editions apart.

**A block has no checksum or marker**, so only its fit vouches for it. A block is *sound* if it is
of CAT021, fits exactly, and has no doubtful record. After bytes that are no block, the parser hunts
for the next sound one. A block within which a sound one begins has lost bytes or has a wrong
length, and is not believed. Zeros after a block's last record, or a few after the block, are
padding. Of a block that the end cuts short, the whole records are kept.

**Other categories are counted by the block**: without their layouts, records cannot be told apart.
"""

import re
from typing import NamedTuple

import numpy as np

from adsbtui.formats.asterix import records
from adsbtui.formats.asterix.account import Account
from adsbtui.formats.asterix.editions import layouts_for
from adsbtui.formats.asterix.headers import (
    FOLLOWING_BYTES,
    LONGEST_BLOCK,
    MOST_PADDING,
    NO_BLOCK,
    NO_TIME,
    USUAL_FIRST_BITS,
    is_usual_header,
    next_block,
)
from adsbtui.formats.asterix.records import READSB_STATION, Record
from adsbtui.formats.asterix.signature import CAT021, HEADER_BYTES
from adsbtui.formats.asterix.stations import UNKNOWN, Stations
from adsbtui.formats.messages import Fate
from adsbtui.formats.reports import Report

LOOKAHEAD = 2 * LONGEST_BLOCK + FOLLOWING_BYTES
"""A step depends on no more bytes than this: a block, and another that begins within it."""

_FIRST_BYTES = bytes(value for value in range(256) if value & USUAL_FIRST_BITS == USUAL_FIRST_BITS)
_CANDIDATE = re.compile(b"%c(?=..[%s])" % (CAT021, _FIRST_BYTES), re.DOTALL)
_ZEROS = re.compile(b"\0*")
_HOLE = bytes(8 + MOST_PADDING)
"""Zeros from a block's last eight bytes on, and past any padding."""

# Bytes can be made in which a long block that almost fits begins every few bytes. To keep the time
# linear, a hunt passes over as many bytes as pay for the records that have been tried so far.
_BYTES_PER_TRY = 4
_FREE_TRIES = 50_000


class Fit(NamedTuple):
    """A block's records under one layout. The first of them names its station."""

    layout: int
    """Its place among the layouts that are tried."""
    records: list[Record]
    doubts: int
    is_padded: bool

    @property
    def station(self) -> int:
        return int.from_bytes(self.records[0]["010"])


class BlockParser:
    """Reads `data`, a step at a time, into `reports`."""

    def __init__(self, stations: Stations, account: Account) -> None:
        self.layouts = layouts_for(account.edition)
        self.reports: list[Report] = []
        self.gap = 0
        """The bytes passed over since the last block. While there are any, the parser hunts."""
        self._stations = stations
        self._account = account
        self._is_cut = False
        self._tries = 0
        self._offset = 0
        self.load(b"", 0)

    def load(self, data: bytes, passed: int) -> None:
        """Goes on with `data`, which begins `passed` bytes later than the data before it."""
        self._data = data
        self.array = np.frombuffer(data, np.uint8)
        self._offset += passed

    def step(self, at: int, end: int, is_last: bool) -> int:
        """Reads a block or passes over other bytes, and returns where to go on.

        Unless the input ends at `end`, more than `LOOKAHEAD` bytes must lie before it.
        """
        if not self.gap:
            following = self._read_block(at, end)
            if following != NO_BLOCK:
                return following
            self.gap = 1
            return at + 1
        limit = end if is_last else end - LOOKAHEAD
        found = self.find_sound(at, limit, end)
        if found == NO_BLOCK:
            self.gap += limit - at
            return limit
        self.gap += found - at
        self.end_stretch()
        return found

    def end_stretch(self) -> None:
        """Accounts for the bytes passed over."""
        if self.gap:
            self._account.gaps[self.gap] += 1
        if self._is_cut:
            self._account.cut_blocks += 1
        self.gap = 0
        self._is_cut = False

    def find_sound(self, at: int, limit: int, end: int, known_only: bool = False) -> int:
        """Where the first sound block begins before `limit`, or `NO_BLOCK`."""
        while True:
            paid_at = (self._tries - _FREE_TRIES) * _BYTES_PER_TRY - self._offset
            match = _CANDIDATE.search(self._data, max(at, paid_at), min(limit + HEADER_BYTES, end))
            if not match:
                return NO_BLOCK
            at = match.start()
            self._tries += 1
            stop = at + self._length(at)
            fit = self._best_fit(at, stop, sound_only=True) if stop <= end else None
            if fit and (not known_only or self._stations.layouts[fit.station] != UNKNOWN):
                return at
            at += 1

    def _length(self, at: int) -> int:
        return int.from_bytes(self._data[at + 1 : at + HEADER_BYTES])

    def _read_block(self, at: int, end: int) -> int:
        """Returns where to go on, or `NO_BLOCK` if no block begins here."""
        stop = at + self._length(at)
        if at + HEADER_BYTES > end or stop > end:
            return self._read_cut_block(at, end)
        if stop < at + HEADER_BYTES:
            return NO_BLOCK
        following = int(next_block(self.array, stop, end))
        if self._data[at] != CAT021:
            return self._read_other_block(at, stop, following, end)
        if stop == at + HEADER_BYTES:
            # Some stations send an empty block as a sign of life.
            return following
        fit = self._best_fit(at, stop)
        if fit is None:
            if following != NO_BLOCK:
                self._account.misfit_blocks += 1
            return NO_BLOCK
        if following == NO_BLOCK:
            ends_in_hole = self._data.startswith(_HOLE, stop - 8, end)
            if fit.doubts or ends_in_hole or self.find_sound(at + 1, stop, end) != NO_BLOCK:
                return NO_BLOCK
            following = stop
        self._take(fit)
        return following

    def _read_other_block(self, at: int, stop: int, following: int, end: int) -> int:
        category = self._data[at]
        if category == 0 or following == NO_BLOCK:
            return NO_BLOCK
        # Among millions of these blocks, one holds bytes that fit by chance, but for the station.
        is_trusted = is_usual_header(self.array, at, end) and self._stations.any_known
        if self.find_sound(at + 1, stop, end, known_only=is_trusted) != NO_BLOCK:
            return NO_BLOCK
        self._account.other_blocks[category] += 1
        self.reports.append(Report(NO_TIME, fate=Fate.OTHER_CATEGORY))
        return following

    def _read_cut_block(self, at: int, end: int) -> int:
        if not is_usual_header(self.array, at, end):
            return NO_BLOCK
        if self.find_sound(at + 1, end, end) != NO_BLOCK:
            return NO_BLOCK
        is_adsb = self._data[at] == CAT021
        if is_adsb and (fit := self._best_fit(at, end, sound_only=True, is_cut=True)):
            self._take(fit)
        elif is_adsb:
            self._account.unread_cut_blocks += 1
        self._is_cut = True
        return end

    def _best_fit(
        self, at: int, stop: int, sound_only: bool = False, is_cut: bool = False
    ) -> Fit | None:
        fits = []
        for layout in range(len(self.layouts)):
            if fit := self._fit(layout, at + HEADER_BYTES, stop, sound_only, is_cut):
                if not fit.doubts and self._stations.layouts[fit.station] == layout:
                    return fit
                fits.append(fit)
        return min(fits, key=self._unlikeliness, default=None)

    def _unlikeliness(self, fit: Fit) -> tuple[int, bool, float]:
        layout = self.layouts[fit.layout]
        last = self._stations.layouts[fit.station]
        is_change = last != UNKNOWN and self.layouts[last].has_indicators != layout.has_indicators
        oddities = sum(records.oddities(layout, record) for record in fit.records)
        if fit.is_padded:
            oddities += 1
        return fit.doubts, bool(is_change), oddities / len(fit.records)

    def _fit(self, layout: int, at: int, stop: int, sound_only: bool, is_cut: bool) -> Fit | None:
        found: list[Record] = []
        doubts = 0
        while at < stop and not _ZEROS.fullmatch(self._data, at, stop):
            self._tries += 1
            try:
                record, at = records.parse_record(self.layouts[layout], self._data, at, stop)
            except records.MisfitError as error:
                if is_cut and isinstance(error, records.RanOutError):
                    break
                return None
            if records.is_doubtful(self.layouts[layout], record):
                doubts += 1
            if (doubts and sound_only) or (not found and "010" not in record):
                return None
            found.append(record)
        return Fit(layout, found, doubts, is_padded=at < stop) if found else None

    def _take(self, fit: Fit) -> None:
        layout = self.layouts[fit.layout]
        self._account.doubtful_records += fit.doubts
        station = fit.station
        for record in fit.records:
            if "010" in record:
                station = int.from_bytes(record["010"])
                self._stations.learn(station, fit.layout)
            report = records.report_of(layout, record, records.station_name(station))
            if report.fate == Fate.OLD_EDITION:
                self._account.old_stations.add(station)
            elif station == READSB_STATION and self._stations.is_readsb(record):
                report = report._replace(fate=Fate.READSB)
            if report.fate == Fate.COUNTED and records.is_version_unsupported(record):
                self._account.unsupported_versions += 1
            self.reports.append(report)
