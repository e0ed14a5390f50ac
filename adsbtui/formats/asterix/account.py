"""What a reading met besides usable records, and how to tell the user."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from adsbtui.basics.records import Ints
from adsbtui.basics.text import counted
from adsbtui.formats.asterix.records import station_name
from adsbtui.formats.messages import Fate, Messages

_MOST_NAMES = 6
_LONGEST_WRAPPER = 32
_FEWEST_WRAPPERS = 3
_HOPELESS_RECORDS = 1000
_HOPELESS_BYTES = 64 * 1024
_USABLE_FATES = [
    Fate.COUNTED,
    Fate.TEST_TARGET,
    Fate.SIMULATED,
    Fate.FIELD_MONITOR,
    Fate.OTHER_LINK,
]

OLD_EDITION = (
    "CAT021 of edition 0.23 to 0.26, which has no ADS-B version, NIC, NACp or SIL; set the "
    "station to edition 2.1 or later, or record its raw frames"
)
READSB = (
    "readsb's own CAT021 (station 0/1), which has NIC 0 whatever the aircraft sent; record "
    "readsb's Beast port (30005) instead"
)


def _listed(names: list[str]) -> str:
    shown = ", ".join(names[:_MOST_NAMES])
    return f"{shown} and others" if len(names) > _MOST_NAMES else shown


@dataclass
class Account:
    """The counts of one reading, to which both parsers add."""

    edition: str | None = None
    """The one that the user chose."""
    other_blocks: Ints = field(default_factory=lambda: np.zeros(256, np.int64))
    """By category."""
    old_stations: set[int] = field(default_factory=set)
    old_records: int = 0
    readsb_records: int = 0
    incomplete_records: int = 0
    usable_records: int = 0
    """Those that an analysis takes or skips for what they say, and not for their form."""
    unsupported_versions: int = 0
    doubtful_records: int = 0
    gaps: Counter[int] = field(default_factory=Counter)
    """How many stretches of each length were part of no sound block."""
    cut_blocks: int = 0
    unread_cut_blocks: int = 0
    """Blocks of CAT021 that were cut within their first record."""
    misfit_blocks: int = 0
    """Whole blocks of CAT021 that no layout fits."""

    def count(self, rows: Messages) -> None:
        fates = np.bincount(rows["fate"], minlength=len(Fate))
        self.old_records += int(fates[Fate.OLD_EDITION])
        self.readsb_records += int(fates[Fate.READSB])
        self.incomplete_records += int(fates[Fate.INCOMPLETE])
        self.usable_records += int(fates[_USABLE_FATES].sum())

    @property
    def gap_bytes(self) -> int:
        return sum(length * count for length, count in self.gaps.items())

    @property
    def is_hopeless(self) -> bool:
        """Whether so much could not be used that there is no point in looking further."""
        records = self.old_records + self.readsb_records + self.incomplete_records
        return records >= _HOPELESS_RECORDS or self.gap_bytes >= _HOPELESS_BYTES

    def remarks(self) -> list[str]:
        """Warnings, each to follow the file's name."""
        found = []
        if self.old_records:
            stations = _listed([station_name(station) for station in sorted(self.old_stations)])
            records = counted(self.old_records, "record")
            found.append(f"skipped {records} of {stations}: that is {OLD_EDITION}")
        if self.readsb_records:
            found.append(f"skipped {counted(self.readsb_records, 'record')}: that is {READSB}")
        if self.unsupported_versions:
            found.append(
                f"in {counted(self.unsupported_versions, 'record')} the station does not support "
                "the aircraft's ADS-B version, so indicators that it does not know may read as 0"
            )
        if self.doubtful_records:
            found.append(
                f"{counted(self.doubtful_records, 'record')} had no address, or a time or position "
                "that is impossible and was left out"
            )
        if self.gaps:
            found.append(self._gaps_remark())
        if self.cut_blocks:
            blocks = counted(self.cut_blocks, "ASTERIX block")
            found.append(f"{blocks} cut short; the whole records before the cut were read")
        return found

    def _gaps_remark(self) -> str:
        total = counted(self.gap_bytes, "byte")
        places = self.gaps.total()
        skipped = f"skipped {total} in {counted(places, 'place')}"
        length, count = self.gaps.most_common(1)[0]
        if length <= _LONGEST_WRAPPER and count >= max(_FEWEST_WRAPPERS, places / 2):
            return (
                f"{skipped}, mostly {counted(length, 'byte')} between blocks: that looks like a "
                "recorder's wrapper (such as FINAL, IOSS or RFF), whose own times are not read"
            )
        if self.edition:
            return f"{skipped}, which are damaged or not ASTERIX of edition {self.edition}"
        return f"{skipped}, which are damaged or not ASTERIX of any edition that adsbtui knows"

    def refusal(self, extent: str) -> str | None:
        """Why there was no usable record, or None if nothing was ASTERIX.

        `extent` says how far the file was read, if not to its end.
        """
        if self.old_records:
            return f"this is ASTERIX {OLD_EDITION}"
        if self.readsb_records:
            return f"this is {READSB}"
        if self.incomplete_records:
            return (
                "no record of this ASTERIX CAT021 has both an address and a time; set the station "
                "to send items 080 and 073"
            )
        if self.edition and self.gaps:
            return (
                f"no block fits edition {self.edition} of ASTERIX CAT021; leave out "
                "--asterix-edition to have the edition detected"
            )
        if self.misfit_blocks:
            return (
                "this is ASTERIX CAT021, but its blocks fit no edition that adsbtui knows, or name "
                "no station; set the station to edition 2.1 to 2.7, with item 010"
            )
        if self.unread_cut_blocks:
            return (
                "this ASTERIX CAT021 has no whole record, since its blocks are cut short; if it "
                "was captured, use a longer snap length (tcpdump -s 0)"
            )
        if categories := [f"CAT{number:03}" for number in np.flatnonzero(self.other_blocks)]:
            unread = " that can be read" if self.gaps else ""
            return (
                f"this is ASTERIX {_listed(categories)}, with no CAT021{unread}{extent}; "
                "record the ADS-B station's CAT021, of edition 2.1 or later"
            )
        return None
