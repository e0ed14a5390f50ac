"""The datagrams of a packet capture that hold ASTERIX. All other traffic is passed over.

No port is reserved for ASTERIX, so a datagram is told by its content: it is blocks from end to end.
Once a port has had such a datagram of CAT021, any other that goes there is a damaged one.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import inlined, kernel
from adsbtui.basics.records import Bools, Bytes, Int64, Records, RecordType
from adsbtui.basics.text import counted
from adsbtui.formats.asterix.packets_compiled import PIECE, Pieces, find_udp, uint16_at
from adsbtui.formats.asterix.packets_fragments import Fragments
from adsbtui.formats.asterix.pcap import CaptureFile
from adsbtui.formats.asterix.signature import SURVEILLANCE

_UDP_HEADER = 8
_PORTS = 1 << 16
_BLOCK_HEADER = 3
_ADSB = 21


class Datagram(TypedDict):
    """Where a payload of blocks lies."""

    start: Int64
    end: Int64
    sent_end: Int64
    """Beyond `end`, if not all of it was captured."""
    time: Int64
    """The moment of its capture, or `NO_TIME`."""


DatagramField: TypeAlias = Literal["start", "end", "sent_end", "time"]
Datagrams: TypeAlias = Records[Datagram, DatagramField]
DATAGRAM = RecordType[Datagram, DatagramField](Datagram)


@inlined
def _is_padding(data: Bytes, start: int, end: int) -> bool:
    for at in range(start, end):  # noqa: SIM110 (a kernel has no generators)
        if byte(data, at):
            return False
    return True


@kernel
def _find_asterix(data: Bytes, pieces: Pieces, adsb_ports: Bools, out: Datagrams) -> int:
    """Fills `out` from its beginning, and returns how many of the pieces were ASTERIX."""
    count = 0
    for piece in pieces:
        start = piece["start"] + _UDP_HEADER
        if start > piece["end"]:
            continue
        port = uint16_at(data, piece["start"] + 2)
        sent_end = piece["start"] + uint16_at(data, piece["start"] + 4)
        end = min(piece["end"], sent_end)
        at = start
        blocks = 0
        has_adsb = False
        while at + _BLOCK_HEADER <= end:
            length = uint16_at(data, at + 1)
            if length <= _BLOCK_HEADER or at + length > sent_end:
                break
            has_adsb |= byte(data, at) == _ADSB
            blocks += 1
            at += length
        if blocks and at < end == sent_end and _is_padding(data, at, end):
            end = at
            sent_end = at
        is_cut_short = blocks > 1 and end < sent_end and at + _BLOCK_HEADER > end
        is_blocks = blocks > 0 and (at == sent_end or is_cut_short)
        if is_blocks and has_adsb:
            adsb_ports[port] = True
        is_known = is_blocks and byte(data, start) in SURVEILLANCE
        if (is_known or adsb_ports[port]) and start < sent_end:
            datagram = out[count]
            datagram["start"] = start
            datagram["end"] = end
            datagram["sent_end"] = sent_end
            datagram["time"] = piece["time"]
            count += 1
    return count


class AsterixDatagrams:
    """Takes the bytes of a pcap or pcapng file, however they are split."""

    def __init__(self) -> None:
        self.packets = 0
        self.udp_packets = 0
        self._file = CaptureFile()
        self._fragments = Fragments()
        self._adsb_ports = np.zeros(_PORTS, np.bool_)
        self._cut = 0

    def feed(self, chunk: bytes, ended: bool = False) -> tuple[Bytes, Datagrams]:
        """Some bytes, and the datagrams in them."""
        data, packets = self._file.packets(chunk, ended)
        pieces = PIECE.empty(len(packets))
        pieces = pieces[: find_udp(data, packets, pieces)]
        self.packets += len(packets)
        self.udp_packets += len(pieces)
        data, pieces = self._fragments.joined(data, pieces, ended)
        datagrams = DATAGRAM.empty(len(pieces))
        datagrams = datagrams[: _find_asterix(data, pieces, self._adsb_ports, datagrams)]
        self._cut += int(np.count_nonzero(datagrams["end"] < datagrams["sent_end"]))
        return data, datagrams

    def warnings(self) -> list[str]:
        found = []
        if lost := self._file.lost_bytes:
            found.append(
                f"the capture is cut or damaged: {counted(lost, 'byte')} outside any whole packet"
            )
        if self._cut:
            found.append(
                f"{counted(self._cut, 'datagram')} captured only in part, as when the snap length "
                "is too short or a fragment is lost; the whole records in them were read"
            )
        return found
