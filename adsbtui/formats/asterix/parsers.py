"""Both parsers as one, of bare blocks or of a packet capture. Times are left as records have them.

The kernel reads as far as it can, the plain parser takes one step, and the kernel goes on.
"""

from typing import NamedTuple

import numpy as np

from adsbtui.basics.byte_reads import WORD_BYTES
from adsbtui.basics.records import Ints
from adsbtui.formats.asterix.account import Account
from adsbtui.formats.asterix.blocks import LOOKAHEAD, BlockParser
from adsbtui.formats.asterix.compiled import STATE, read_blocks
from adsbtui.formats.asterix.compiled_walk import SLOT_COUNT, steps_for
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.packets import AsterixDatagrams
from adsbtui.formats.asterix.stations import Proof, Stations
from adsbtui.formats.messages import MESSAGE, Messages, Receivers
from adsbtui.formats.reports import batch_of_reports

_BYTES_PER_ROW = 2
"""No block or record has fewer bytes for each of its rows."""


class Parsed(NamedTuple):
    """Rows, and the datagrams that they came in. Bare blocks count as one datagram."""

    rows: Messages
    """Each has a time of day, or `NO_TIME`."""
    row_ends: Ints
    """Where each datagram's rows end."""
    packet_times: Ints
    """When each datagram was captured, or `NO_TIME`."""


class _Stretches:
    """Reads stretches of bytes, each of which is blocks end to end."""

    def __init__(self, receivers: Receivers, edition: str | None, proof: Proof) -> None:
        self.account = Account(edition)
        self.stations = Stations(receivers, proof)
        self._receivers = receivers
        self._plain = BlockParser(self.stations, self.account)
        self._steps = steps_for(edition)
        self._places = np.zeros(SLOT_COUNT, np.int64)
        self._state = STATE.one()
        self._passed = 0

    def _read(self, data: bytes, starts: Ints, ends: Ints, is_last: bool) -> tuple[Messages, Ints]:
        """The rows, and where those of each stretch end. A word of padding ends `data`."""
        out = MESSAGE.empty(len(data) // _BYTES_PER_ROW)
        row_ends = np.zeros(len(ends), np.int64)
        state = self._state
        state["datagram"] = 0
        state["at"] = starts[0] if len(starts) else 0
        state["count"] = 0
        self._plain.load(data, self._passed)
        while True:
            if not self._plain.gap:
                self._read_compiled(starts, ends, is_last, out, row_ends)
            if state["datagram"] == len(ends):
                break
            end = int(ends[state["datagram"]])
            if not is_last and end - state["at"] <= LOOKAHEAD:
                row_ends[-1] = state["count"]
                break
            self._step_plainly(end, is_last, out)
        self._passed = int(state["at"])
        rows = out[: state["count"]]
        self.account.count(rows)
        return rows, row_ends

    def _read_compiled(
        self, starts: Ints, ends: Ints, is_last: bool, out: Messages, row_ends: Ints
    ) -> None:
        state = self._state
        state["proof"] = self.stations.proof
        state["unsupported"] = 0
        read_blocks(
            state,
            self._steps,
            self.stations.layouts,
            self.stations.receivers,
            self.account.other_blocks,
            self._places,
            self._plain.array,
            starts,
            ends,
            is_last,
            out,
            row_ends,
        )
        self.stations.proof = Proof(state["proof"])
        self.account.unsupported_versions += int(state["unsupported"])

    def _step_plainly(self, end: int, is_last: bool, out: Messages) -> None:
        state = self._state
        if state["at"] < end:
            state["at"] = self._plain.step(int(state["at"]), end, is_last)
        if state["at"] == end and is_last:
            self._plain.end_stretch()
        if self._plain.reports:
            rows = batch_of_reports(self._plain.reports, self._receivers)
            self._plain.reports.clear()
            out[state["count"] : state["count"] + len(rows)] = rows
            state["count"] += len(rows)

    def warnings(self) -> list[str]:
        """Each is to follow the file's name."""
        return self.account.remarks() + self.stations.remarks()


class BareParser(_Stretches):
    """Takes the bytes of blocks end to end, however they are split."""

    _unfinished = b""

    def feed(self, chunk: bytes, ended: bool = False) -> Parsed:
        data = b"".join((self._unfinished, chunk, bytes(WORD_BYTES)))
        end = len(data) - WORD_BYTES
        rows, row_ends = self._read(data, np.array([0]), np.array([end]), is_last=ended)
        self._unfinished = data[self._passed : end]
        return Parsed(rows, row_ends, np.array([NO_TIME]))


class CaptureParser(_Stretches):
    """Takes the bytes of a pcap or pcapng file, however they are split."""

    def __init__(self, receivers: Receivers, edition: str | None, proof: Proof) -> None:
        super().__init__(receivers, edition, proof)
        self.datagrams = AsterixDatagrams()

    def feed(self, chunk: bytes, ended: bool = False) -> Parsed:
        content, datagrams = self.datagrams.feed(chunk, ended)
        data = b"".join((content.data, bytes(WORD_BYTES)))
        starts = datagrams["start"].copy()
        ends = datagrams["end"].copy()
        rows, row_ends = self._read(data, starts, ends, is_last=True)
        if ended:
            # The capture has its own warning for the datagrams that it cut.
            self.account.cut_blocks = max(0, self.account.cut_blocks - self.datagrams.cut)
        return Parsed(rows, row_ends, datagrams["time"].copy())

    def warnings(self) -> list[str]:
        return self.datagrams.warnings() + super().warnings()
