"""The datagrams of a packet capture that hold ASTERIX. All other traffic is passed over.

No port is reserved for ASTERIX, so a datagram is told by its content: it is blocks from end to end.
Once a port has had such a datagram of CAT021, any other that goes there is a damaged one.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from adsbtui.basics.byte_reads import byte
from adsbtui.basics.jit import kernel
from adsbtui.basics.records import Bools, Bytes, Int64, Records, RecordType
from adsbtui.basics.text import counted
from adsbtui.formats.asterix.headers import block_length, is_zeros
from adsbtui.formats.asterix.packets_compiled import PIECE, Pieces, find_udp, uint16_at
from adsbtui.formats.asterix.packets_fragments import Fragments
from adsbtui.formats.asterix.pcap import CaptureFile
from adsbtui.formats.asterix.signature import CAT021, HEADER_BYTES, SURVEILLANCE

_UDP_HEADER = 8
_PORTS = 1 << 16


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
        while at + HEADER_BYTES <= end:
            length = block_length(data, at)
            if length <= HEADER_BYTES or at + length > sent_end:
                break
            has_adsb |= byte(data, at) == CAT021
            blocks += 1
            at += length
        if blocks and at < end == sent_end and is_zeros(data, at, end):
            end = at
            sent_end = at
        is_cut_short = blocks > 1 and end < sent_end and at + HEADER_BYTES > end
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
        self.cut = 0
        """Datagrams that were captured only in part."""
        self._file = CaptureFile()
        self._fragments = Fragments()
        self._adsb_ports = np.zeros(_PORTS, np.bool_)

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
        self.cut += int(np.count_nonzero(datagrams["end"] < datagrams["sent_end"]))
        return data, datagrams

    def warnings(self) -> list[str]:
        found = []
        if lost := self._file.lost_bytes:
            found.append(
                f"the capture is cut or damaged: {counted(lost, 'byte')} outside any whole packet"
            )
        if self.cut:
            found.append(
                f"{counted(self.cut, 'datagram')} captured only in part, as when the snap length "
                "is too short or a fragment is lost; the whole records in them were read"
            )
        return found
