"""What a reading has learnt of each station, in arrays that the kernel reads and Python fills."""

from enum import IntEnum

import numpy as np

from adsbtui.formats.asterix import records
from adsbtui.formats.messages import Receivers

UNKNOWN = -1
_STATIONS = 1 << 16


class Proof(IntEnum):
    """What speaks for station 0/1 being a real one, and not readsb. It only ever rises."""

    NONE = 0
    ITEMS = 1
    """It has sent items that readsb does not, as a real station does even under jamming."""
    NIC = 2


class Stations:
    """A station's number is its SAC and SIC as two bytes."""

    def __init__(self, receivers: Receivers, proof: Proof = Proof.NONE) -> None:
        self.layouts = np.full(_STATIONS, UNKNOWN, np.int8)
        """The layout of each station's last block."""
        self.receivers = np.zeros(_STATIONS, np.uint16)
        self.any_known = False
        self.proof = proof
        self._names = receivers

    def learn(self, station: int, layout: int) -> None:
        if self.layouts[station] == UNKNOWN:
            self.receivers[station] = self._names.number(records.station_name(station))
        self.layouts[station] = layout
        self.any_known = True

    def is_readsb(self, record: records.Record) -> bool:
        """Takes in a record of station 0/1, and tells whether all so far could be readsb's."""
        if records.has_nic(record):
            self.proof = Proof.NIC
        elif not records.could_be_from_readsb(record):
            self.proof = max(self.proof, Proof.ITEMS)
        return self.proof == Proof.NONE

    def remarks(self) -> list[str]:
        if self.proof != Proof.ITEMS:
            return []
        return [
            f"every record of {records.station_name(records.READSB_STATION)} has NIC 0; if they "
            "come from readsb, which uses that station number, this says nothing about the "
            "aircraft, so record readsb's Beast port (30005) instead"
        ]
